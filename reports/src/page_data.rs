//! What the page's script reads. `page/data.js` has the same types.

use std::collections::{BTreeMap, HashMap};

use ladle_records::{Finding, Status, Step, Verdict};
use serde::Serialize;

use crate::bug::BugEntry;
use crate::entry::Entry;
use crate::evidence::{Fact, VOTES_CAVEAT, camps, fact, facts, provenance};
use crate::excerpt::{clamp, options};
use crate::group::Group;
use crate::report::Report;
use crate::titles::{cause_title, failure, place};
use crate::trees::{Trees, rows};

/// An index into the table of strings. Findings share most of their lines, so with thousands of
/// them the table makes the page several times smaller.
type Text = usize;

#[derive(Default)]
struct Strings {
    table: Vec<String>,
    indices: HashMap<String, Text>,
}

impl Strings {
    fn add(&mut self, text: &str) -> Text {
        if let Some(index) = self.indices.get(text) {
            return *index;
        }
        self.indices.insert(text.to_owned(), self.table.len());
        self.table.push(text.to_owned());
        self.table.len() - 1
    }

    fn add_all<'t>(&mut self, texts: impl IntoIterator<Item = &'t str>) -> Vec<Text> {
        texts.into_iter().map(|text| self.add(text)).collect()
    }

    fn add_facts(&mut self, facts: &[Fact]) -> Vec<FactData> {
        let add = |f: &Fact| (self.add(f.label), self.add(&f.text), f.link.map(|l| self.add(l)));
        facts.iter().map(add).collect()
    }
}

#[derive(Serialize)]
pub(crate) struct PageData<'a> {
    folder: &'a str,
    verdicts: [Verdict; 4],
    caveat: &'static str,
    /// Ids and titles.
    causes: Vec<(&'a str, String)>,
    cells: &'a BTreeMap<&'a str, BTreeMap<&'a str, u64>>,
    rules: &'a BTreeMap<&'a str, u64>,
    bugs: Vec<BugData<'a>>,
    groups: Vec<GroupData<'a>>,
    strings: Vec<String>,
}

#[derive(Serialize)]
struct BugData<'a> {
    id: &'a str,
    status: Status,
    latest: bool,
    diagnosed: bool,
    /// Text and code by turns.
    title: Vec<String>,
    support: String,
    engine: &'a str,
    labels: Vec<&'static str>,
    hits: u64,
    verdict: Option<Verdict>,
    facts: Vec<FactData>,
    findings: Vec<&'a str>,
}

/// Label, text and link.
type FactData = (Text, Text, Option<Text>);

#[derive(Serialize)]
struct GroupData<'a> {
    place: String,
    failure: String,
    engine: &'a str,
    mode: &'a str,
    class: &'a str,
    count: u64,
    findings: Vec<FindingData<'a>>,
}

#[derive(Serialize)]
struct FindingData<'a> {
    id: &'a str,
    status: Status,
    latest: bool,
    verdict: Option<Verdict>,
    causes: Vec<&'a str>,
    input: &'a str,
    span: [usize; 2],
    options: Option<String>,
    facts: Vec<FactData>,
    labels: Vec<Text>,
    pairs: Vec<[Option<Text>; 2]>,
    /// Label, engines and the rows of their answer.
    camps: Vec<(Text, Text, Vec<Text>)>,
    steps: Vec<StepData>,
    /// Provenance and input.
    original: Option<(String, &'a str)>,
    report: Vec<Text>,
}

/// Span, mode, rules, open elements, formatting list and the rows of the tree.
type StepData = ([usize; 2], Text, Vec<Text>, Text, Text, Vec<Text>);

impl Report<'_> {
    pub(crate) fn page_data(&self) -> PageData<'_> {
        let mut strings = Strings::default();
        let causes = self.causes().into_iter().map(|count| count.cause);
        PageData {
            folder: &self.commands.folder,
            verdicts: Verdict::ALL,
            caveat: VOTES_CAVEAT,
            causes: causes.map(|cause| (cause.id.as_str(), cause_title(cause))).collect(),
            cells: &self.totals.cells,
            rules: &self.totals.rules,
            bugs: self.bugs.iter().map(|bug| bug_data(bug, &mut strings)).collect(),
            groups: self.groups.iter().map(|g| self.group_data(g, &mut strings)).collect(),
            strings: strings.table,
        }
    }

    fn group_data<'a>(&self, group: &Group<'a>, strings: &mut Strings) -> GroupData<'a> {
        let finding = group.lead.finding;
        GroupData {
            place: place(finding),
            failure: failure(finding),
            engine: &finding.against,
            mode: &finding.trigger.mode,
            class: &finding.trigger.token_class,
            count: group.count,
            findings: group.entries.iter().map(|e| self.finding_data(e, strings)).collect(),
        }
    }

    fn finding_data<'a>(&self, entry: &Entry<'a>, s: &mut Strings) -> FindingData<'a> {
        let finding = entry.finding;
        let Finding { case, evidence, trigger, .. } = finding;
        let Trees { labels, pairs } = Trees::new(finding);
        let camps = camps(finding).into_iter();
        let original = evidence.original.as_ref();
        FindingData {
            id: &finding.id,
            status: entry.status,
            latest: entry.is_news(),
            verdict: entry.decision.map(|decision| decision.verdict),
            causes: finding.causes.iter().map(|cause| cause.id.as_str()).collect(),
            input: &case.data,
            span: utf16_span(&case.data, trigger.start, trigger.end),
            options: options(case),
            facts: s.add_facts(&facts(entry)),
            labels: s.add_all(labels.iter().map(String::as_str)),
            pairs: pairs.into_iter().map(|pair| pair.map(|row| Some(s.add(&row?)))).collect(),
            camps: camps
                .map(|c| (s.add(c.label), s.add(&c.engines), s.add_all(rows(c.answer))))
                .collect(),
            steps: evidence.steps.iter().map(|step| step_data(step, &case.data, s)).collect(),
            original: original.map(|original| (provenance(original), original.case.data.as_str())),
            report: s.add_all(self.bug_report(finding).split('\n')),
        }
    }
}

fn bug_data<'a>(entry: &'a BugEntry, strings: &mut Strings) -> BugData<'a> {
    let bug = &entry.bug;
    let mut facts = entry.facts();
    facts.extend(entry.edits().map(|edit| fact("Edit", edit)));
    BugData {
        id: &bug.id,
        status: bug.status,
        latest: entry.is_news(),
        diagnosed: bug.diagnosis.is_some(),
        title: entry.title_parts(),
        support: entry.support(),
        engine: &bug.against,
        labels: entry.labels(),
        hits: bug.hits,
        verdict: entry.decision.map(|decision| decision.verdict),
        facts: strings.add_facts(&facts),
        findings: entry.entries.iter().map(|entry| entry.finding.id.as_str()).collect(),
    }
}

fn step_data(step: &Step, data: &str, strings: &mut Strings) -> StepData {
    (
        utf16_span(data, step.start, step.end),
        strings.add(&step.mode),
        strings.add_all(step.rules.iter().map(String::as_str)),
        strings.add(&step.open_elements.join(" > ")),
        strings.add(&step.formatting.join(", ")),
        strings.add_all(rows(&step.tree)),
    )
}

/// JavaScript counts in UTF-16 code units.
fn utf16_span(data: &str, start: usize, end: usize) -> [usize; 2] {
    let span = clamp(data, start, end);
    [span.start, span.end].map(|at| data[..at].encode_utf16().count())
}
