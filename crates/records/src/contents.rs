//! All that an output folder holds, and what its records say about one another.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use crate::{Change, Decision, Diagnosis, Error, Finding, Run, Triage};

/// Everything that reports are made from.
#[derive(Debug, Default)]
pub struct Contents {
    /// The findings, each once.
    pub findings: Vec<Finding>,
    /// The runs, each once.
    pub runs: Vec<Run>,
    /// By id; the withdrawn and the replaced too.
    pub diagnoses: BTreeMap<String, Diagnosis>,
    /// The verdicts.
    pub triage: Triage,
    /// The findings and diagnoses that could not be read. Any of them may have been a new bug.
    pub damaged: Vec<Error>,
    /// What else was passed over while loading.
    pub warnings: Vec<Error>,
}

/// Where a finding stands. The order is that of urgency.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    /// Nothing excuses it. Only these fail a run.
    New,
    /// It has a verdict that still holds.
    Triaged,
    /// Known differences reproduce it.
    Known,
    /// The engine no longer fails on it.
    Fixed,
}

impl Status {
    /// Every status, most urgent first.
    pub const ALL: [Self; 4] = [Self::New, Self::Triaged, Self::Known, Self::Fixed];

    /// The name in reports.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::New => "new",
            Self::Triaged => "triaged",
            Self::Known => "known",
            Self::Fixed => "fixed",
        }
    }
}

impl Contents {
    /// Adds a diagnosis, or merges it into the one with its id.
    pub fn add_diagnosis(&mut self, diagnosis: Diagnosis) {
        let entry = self.diagnoses.entry(diagnosis.id.clone());
        entry.and_modify(|old| old.merge(&diagnosis)).or_insert(diagnosis);
    }

    /// The runs of the latest batch, which a user calls the latest run.
    pub fn latest_runs(&self) -> Vec<&Run> {
        let last = self.runs.iter().max_by_key(|run| (run.started, &run.id));
        let is_with = |run: &Run, last: &Run| {
            run.id == last.id || !run.batch.is_empty() && run.batch == last.batch
        };
        self.runs.iter().filter(|run| last.is_some_and(|last| is_with(run, last))).collect()
    }

    /// The diagnosis that stands for the one with this id: the last that replaces it, or itself.
    /// None if that is withdrawn or missing.
    pub fn current(&self, id: &str) -> Option<&Diagnosis> {
        let standing = self.diagnoses.values().filter(|diagnosis| !diagnosis.withdrawn);
        let mut reached: Vec<&Diagnosis> = standing.clone().filter(|one| one.id == id).collect();
        let mut ids = vec![id];
        while let Some(old) = ids.pop() {
            for new in standing.clone().filter(|new| new.replaces.contains(old)) {
                if reached.iter().all(|seen| seen.id != new.id) {
                    reached.push(new);
                    ids.push(&new.id);
                }
            }
        }
        // Shards may replace one diagnosis in two ways, or even each replace the other's.
        let is_replaced = |id: &str| reached.iter().any(|new| new.replaces.contains(id));
        reached.iter().copied().max_by_key(|one| (!is_replaced(&one.id), one.edits.len(), &one.id))
    }

    /// The diagnosis that a finding belongs to now.
    pub fn diagnosis_of(&self, finding: &Finding) -> Option<&Diagnosis> {
        self.current(finding.diagnosis.as_ref()?)
    }

    /// The id under which the verdict on a diagnosis stands: its own, or that of one it replaces.
    pub fn verdict_id<'a>(&'a self, diagnosis: &'a Diagnosis) -> Option<&'a str> {
        if self.triage.get(&diagnosis.id).is_some() {
            return Some(&diagnosis.id);
        }
        let mut replaced = BTreeSet::new();
        let mut waiting: Vec<&String> = diagnosis.replaces.iter().collect();
        while let Some(id) = waiting.pop() {
            if replaced.insert(id.as_str()) {
                waiting.extend(self.diagnoses.get(id).into_iter().flat_map(|one| &one.replaces));
            }
        }
        // A part that was fixed and is back must not hide behind another part's verdict.
        let decided = replaced.into_iter().filter(|id| self.triage.get(id).is_some());
        decided.min_by_key(|id| !self.triage.is_fixed(id))
    }

    /// The decision on a diagnosis, unless it was fixed since.
    pub fn decision_on(&self, diagnosis: &Diagnosis) -> Option<&Decision> {
        self.triage.get(self.verdict_id(diagnosis).filter(|id| !self.triage.is_fixed(id))?)
    }

    /// The decision that holds for a finding: its own if it ever had one, else that on its bug. A
    /// change for the worse needs a verdict on that change.
    pub fn decision(&self, finding: &Finding) -> Option<&Decision> {
        let decision = match (self.triage.get(&finding.id), self.diagnosis_of(finding)) {
            (Some(_), _) => self.triage.covering(finding),
            (None, Some(diagnosis)) => self.decision_on(diagnosis),
            (None, None) => self.triage.covering_alike(finding).filter(|_| !finding.regression),
        };
        // A record without a likeness is from before verdicts said that they accept a change.
        let is_change = finding.is_worse() && finding.likeness.is_some();
        decision
            .filter(|one| finding.changed_answers.is_empty() && (one.accepts_change || !is_change))
    }

    /// The first that applies of fixed, triaged, known and new. What has improved is never new, and
    /// no known difference excuses another change, or a return after a fix.
    pub fn status(&self, finding: &Finding) -> Status {
        let improved = finding.change == Some(Change::Improved);
        if finding.fixed || improved && finding.ours == finding.theirs && finding.quirks.is_none() {
            Status::Fixed
        } else if self.decision(finding).is_some() {
            Status::Triaged
        } else if improved || finding.known && !finding.is_worse() && !self.is_regression(finding) {
            Status::Known
        } else {
            Status::New
        }
    }

    /// Whether a finding, or its bug, came back after a fix, or with another tree after a verdict.
    pub fn is_regression(&self, finding: &Finding) -> bool {
        !finding.fixed
            && finding.change != Some(Change::Improved)
            && (finding.regression
                || self.triage.is_outdated(finding)
                || self.diagnosis_of(finding).is_some_and(|one| self.was_fixed(one)))
    }

    /// Whether this folder or its triage file has ever seen the bug fixed.
    pub fn was_fixed(&self, diagnosis: &Diagnosis) -> bool {
        diagnosis.fixed
            || diagnosis.was_fixed
            || self.verdict_id(diagnosis).is_some_and(|id| self.triage.is_fixed(id))
    }
}
