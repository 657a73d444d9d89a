//! What the page's script reads. `page/data.js` says what each field holds.

use std::collections::{BTreeMap, HashMap};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use ladle_records::{Finding, Step, Verdict};
use serde_json::{Value, json};

use crate::bug::{BugEntry, ORDER};
use crate::entry::{Entry, verdict_words};
use crate::evidence::{Camp, Fact, VOTES_CAVEAT, camps, cause_title, fact, facts, provenance};
use crate::excerpt::{clamp, escape_bytes};
use crate::group::place;
use crate::input::{file, options, save_command};
use crate::report::Report;
use crate::shell::engine_option;
use crate::text::title_parts;
use crate::totals::score;
use crate::trees::{Trees, rows};

/// Findings share most of their lines, so with thousands of them a table of strings makes the page
/// several times smaller. A text is then given by its index.
#[derive(Default)]
struct Strings {
    table: Vec<String>,
    indices: HashMap<String, usize>,
}

impl Strings {
    fn add(&mut self, text: &str) -> usize {
        *self.indices.entry(text.to_owned()).or_insert_with(|| {
            self.table.push(text.to_owned());
            self.table.len() - 1
        })
    }

    fn add_all<'t>(&mut self, texts: impl IntoIterator<Item = &'t str>) -> Vec<usize> {
        texts.into_iter().map(|text| self.add(text)).collect()
    }

    fn add_title(&mut self, title: &str) -> Vec<usize> {
        self.add_all(title_parts(title).into_iter().map(|(_, part)| part))
    }

    fn add_facts(&mut self, facts: &[Fact]) -> Value {
        let add =
            |f: &Fact| json!([self.add(f.label), self.add(&f.text), f.link.map(|l| self.add(l))]);
        facts.iter().map(add).collect()
    }
}

impl Report<'_> {
    pub(crate) fn page_data(&self) -> Value {
        let mut strings = Strings::default();
        let mut progress: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for run in &self.totals.runs {
            for (engine, parts) in &run.progress {
                progress.entry(engine).or_default().push((run.started, score(parts)));
            }
        }
        let bugs = Value::from_iter(self.bugs.iter().map(|bug| bug_data(bug, &mut strings)));
        let groups = Value::from_iter(self.groups.iter().map(|group| {
            let lead @ Finding { against, trigger, .. } = group.lead.finding;
            let findings = group.entries.iter().map(|entry| self.finding_data(entry, &mut strings));
            json!({
                "place": place(lead), "engine": against, "mode": trigger.mode,
                "class": trigger.token_class, "findings": Value::from_iter(findings),
            })
        }));
        let causes = self.causes().into_iter().map(|one| one.cause);
        json!({
            "folder": self.commands.folder, "verdicts": Verdict::ALL, "caveat": VOTES_CAVEAT,
            "order": ORDER,
            "causes": Vec::from_iter(causes.map(|cause| (&cause.id, cause_title(cause)))),
            "cells": self.totals.cells, "rules": self.totals.rules, "progress": progress,
            "bugs": bugs, "groups": groups, "strings": strings.table,
        })
    }

    fn finding_data(&self, entry: &Entry, s: &mut Strings) -> Value {
        let finding @ Finding { case, evidence, trigger, .. } = entry.finding;
        let Trees { labels, pairs } = Trees::new(entry);
        let bytes = finding.bytes().map(|pieces| pieces.concat());
        let original = evidence.original.as_ref().filter(|_| bytes.is_none());
        let span = utf16_span(&case.data, trigger.start, trigger.end);
        let pairs = Vec::from_iter(pairs.into_iter().map(|two| two.map(|row| Some(s.add(&row?)))));
        let camp = |c: &Camp| (s.add(&c.label), s.add(&c.engines), s.add_all(rows(c.answer)));
        let camps = Vec::from_iter(camps(entry).iter().map(camp));
        let steps = Vec::from_iter(evidence.steps.iter().map(|one| step_data(one, &case.data, s)));
        json!({
            "id": finding.id, "status": entry.status, "symptom": s.add_title(&entry.symptom().text),
            "causes": Vec::from_iter(finding.causes.iter().map(|cause| &cause.id)),
            "input": bytes.as_deref().map_or_else(|| case.data.clone(), escape_bytes),
            "bytes": bytes.map(|bytes| BASE64_STANDARD.encode(bytes)),
            "is_whole": file(finding).is_some(), "save": save_command(finding),
            "span": (!trigger.mode.is_empty()).then_some(span),
            "options": options(case, finding.check.as_deref()), "facts": s.add_facts(&facts(entry)),
            "labels": s.add_all(labels.iter().map(String::as_str)),
            "pairs": pairs, "camps": camps, "steps": steps,
            "original": original.map(|original| (provenance(original), &original.case.data)),
            "report": s.add_all(self.bug_report(finding).split('\n')),
        })
    }
}

fn bug_data(entry: &BugEntry, s: &mut Strings) -> Value {
    let (bug, mut facts) = (&entry.bug, entry.facts());
    facts.extend(entry.edits().map(|edit| fact("Edit", edit)));
    json!({
        "id": bug.id, "status": bug.status, "first_seen": entry.is_first_seen,
        "known_change": entry.is_known_change(), "to_fix": entry.is_to_fix(),
        "title": s.add_title(&entry.title()), "support": entry.support(), "labels": entry.labels(),
        "engine": bug.against, "engine_option": engine_option(&bug.against),
        "choices": Verdict::ALL.map(|verdict| s.add(&verdict_words(verdict, &entry.engine))),
        "verdict": entry.decision.map(|one| one.verdict),
        "note": entry.decision.map_or("", |one| &one.note), "facts": s.add_facts(&facts),
        "findings": Vec::from_iter(entry.entries.iter().map(|entry| &entry.finding.id)),
    })
}

fn step_data(step: &Step, data: &str, s: &mut Strings) -> Value {
    let (span, rules) =
        (utf16_span(data, step.start, step.end), step.rules.iter().map(String::as_str));
    let lists =
        [step.open_elements.join(" > "), step.formatting.join(", ")].map(|list| s.add(&list));
    json!([
        span,
        s.add(&step.mode),
        s.add_all(rules),
        lists[0],
        lists[1],
        s.add_all(rows(&step.tree))
    ])
}

/// JavaScript counts in UTF-16 code units.
fn utf16_span(data: &str, start: usize, end: usize) -> [usize; 2] {
    let span = clamp(data, start, end);
    [span.start, span.end].map(|at| data[..at].encode_utf16().count())
}
