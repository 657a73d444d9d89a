//! `report.json`. Outside scripts read it: add fields, never change one.

use std::collections::BTreeMap;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use ladle_records::{Exit, FORMAT, Finding, Kind, Status};
use serde_json::{Value, json};

use crate::bug::BugEntry;
use crate::entry::Entry;
use crate::group::Group;
use crate::report::Report;
use crate::text::{self, clip_title, plain};

impl Report<'_> {
    /// The text of `report.json`.
    pub fn json(&self) -> String {
        let totals = &self.totals;
        let unreached = totals.rules_not_reached();
        let runs = totals.runs.iter().map(|run| {
            json!({
                "id": run.id, "command": run.command, "batch": run.batch, "started": run.started,
                "seconds": run.seconds, "seed": run.seed, "inputs": run.inputs,
                "version": run.version,
            })
        });
        let [fixed, broken, remaining] =
            self.replayed().map(|bugs| Vec::from_iter(bugs.iter().map(|one| &one.bug.id)));
        let count =
            |status| (status, self.entries().filter(|entry| entry.status == status).count());
        let outcome = match self.exit {
            Exit::Passed => "passed",
            Exit::NewBugs(_) => "new-bugs",
            Exit::Inconclusive(_) => "inconclusive",
        };
        let report = json!({
            "format": FORMAT, "outcome": outcome, "inconclusive": self.shortcoming,
            "bugs": Value::from_iter(self.bugs.iter().map(|one| self.bug_json(one))),
            "replay": {"fixed": fixed, "broken": broken, "remaining": remaining},
            "latest_run": totals.latest, "progress": totals.progress,
            "runs": Value::from_iter(runs), "inputs": totals.inputs, "repeats": totals.repeats,
            "engines": totals.engines, "skipped": totals.skipped,
            "statuses": BTreeMap::from(Status::ALL.map(count)),
            "new_since_last_run": self.entries().filter(|entry| entry.is_news).count(),
            "coverage": {
                "rules": totals.rules.len(), "rules_covered": totals.rules.len() - unreached.len(),
                "rules_not_reached": unreached,
            },
            "causes": self.causes(),
            "groups": Value::from_iter(self.groups.iter().map(|group| self.group_json(group))),
        });
        text::json(&report, true, &[]) + "\n"
    }

    fn bug_json(&self, entry: &BugEntry) -> Value {
        let (bug, decision) = (&entry.bug, entry.decision);
        let symptom = entry
            .smallest()
            .map_or_else(|| clip_title(&entry.title(), 100), |one| one.symptom().text);
        let lines = entry.lines().map(|(at, text)| with_any(json!(at), json!({"text": text})));
        let fields = json!({
            "id": bug.id, "against": bug.against, "status": bug.status, "fails": self.fails(entry),
            "title": entry.plain_title(), "symptom": plain(&symptom), "labels": entry.labels(),
            "kind": entry.lead().map_or(Kind::Divergence, |lead| lead.finding.kind),
            "harm": entry.harm(),
            "diagnosed": bug.diagnosis.is_some(), "edits": Vec::from_iter(entry.edits()),
            "confirmed": bug.confirmed, "hits": bug.hits, "pages": bug.pages,
            "findings": bug.findings, "lines": Value::from_iter(lines), "witness": entry.witness(),
            "link": entry.link(), "requirement": entry.requirement().as_deref().map(plain),
            "standard_change": entry.standard_change, "regression": bug.regression,
            "first_seen_in_last_run": entry.is_first_seen,
            "fixed_by": entry.fixed_by.map(|run| &run.id),
            "verdict": decision.map(|one| one.verdict), "note": decision.map(|one| &one.note),
        });
        with_any(fields, json!({"change": entry.change()}))
    }

    fn group_json(&self, group: &Group) -> Value {
        let Finding { kind, against, trigger, .. } = group.lead.finding;
        // A run counts by group only the cases that it shrinks. A bug with no other group has more.
        let led = group.entries.iter().filter_map(|entry| {
            self.bug_of(entry.finding).filter(|bug| bug.entries[0].finding.id == entry.finding.id)
        });
        let own =
            led.filter(|bug| bug.entries.iter().all(|one| one.finding.group_id() == group.id));
        json!({
            "id": group.id, "kind": kind, "against": against, "status": group.lead.status,
            "mode": trigger.mode, "token_class": trigger.token_class,
            "count": own.map(|one| one.bug.hits).fold(0, u64::saturating_add).max(group.count),
            "findings": Value::from_iter(group.entries.iter().map(|one| self.finding_json(one))),
        })
    }

    fn finding_json(&self, entry: &Entry) -> Value {
        let Entry { finding, decision, .. } = *entry;
        let Finding { case, evidence, trigger, .. } = finding;
        let original = evidence.original.as_ref();
        let votes = evidence
            .votes
            .iter()
            .map(|one| json!({"engine": one.engine, "version": one.version, "camp": one.camp}));
        let fields = json!({
            "id": finding.id, "bug": self.bug_of(finding).map_or(&finding.id, |one| &one.bug.id),
            "status": entry.status, "regression": entry.regression, "flaky": finding.flaky,
            "run": finding.run, "new_since_last_run": entry.is_news,
            "causes": Vec::from_iter(finding.causes.iter().map(|cause| &cause.id)),
            "data": case.data, "context": case.context, "scripting": case.scripting,
            "chunks": case.chunks,
            "token": finding.token(), "span": [trigger.start, trigger.end],
            "inferred": trigger.inferred,
            "ours": finding.ours, "theirs": finding.theirs, "quirks": finding.quirks,
            "check": finding.check.as_ref().filter(|_| !finding.shadow_roots()),
            "message": finding.message,
            "verdict": decision.map(|one| one.verdict), "note": decision.map(|one| &one.note),
            "rules": evidence.rules, "open_elements": evidence.open_elements,
            "formatting": evidence.formatting,
            "votes": Value::from_iter(votes), "editions": evidence.editions,
            "source": original.map(|one| &one.source), "line": original.map(|one| one.line),
        });
        let bytes = finding
            .bytes()
            .map(|all| Vec::from_iter(all.iter().map(|one| BASE64_STANDARD.encode(one))));
        let optional = json!({
            "change": finding.change, "context_state": case.context_state, "bytes": bytes,
            "shadow_roots": finding.shadow_roots().then_some(true),
            "earlier": (!finding.earlier.is_empty()).then_some(&finding.earlier),
        });
        with_any(fields, optional)
    }
}

/// An object with those fields of `optional` that are not null.
fn with_any(mut object: Value, optional: Value) -> Value {
    for (name, value) in optional.as_object().into_iter().flatten().filter(|one| !one.1.is_null()) {
        object[name] = value.clone();
    }
    object
}
