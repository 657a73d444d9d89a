//! All that an output folder holds, and what its records say about one another.

use std::collections::{BTreeMap, BTreeSet};

use crate::{
    Change, Decision, Diagnosis, Finding, FindingDetails, Records, RunDetails, Status,
    StoredFinding, StoredRun,
};

static NO_DETAILS: FindingDetails = FindingDetails {
    diagnosis: None,
    cluster: None,
    regression: false,
    flaky: false,
    change: None,
};

/// [`Records`] with their details, and the diagnoses.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Contents {
    /// The findings, runs and verdicts.
    pub records: Records,
    /// By the finding's id.
    pub finding_details: BTreeMap<String, FindingDetails>,
    /// By the run's id.
    pub run_details: BTreeMap<String, RunDetails>,
    /// By id; the withdrawn and the replaced too.
    pub diagnoses: BTreeMap<String, Diagnosis>,
}

impl From<Records> for Contents {
    fn from(records: Records) -> Self {
        Self { records, ..Self::default() }
    }
}

impl Contents {
    /// Adds a finding that is not yet here.
    pub fn add_finding(&mut self, StoredFinding { finding, details }: StoredFinding) {
        self.finding_details.insert(finding.id.clone(), details);
        self.records.findings.push(finding);
    }

    /// Adds a run that is not yet here.
    pub fn add_run(&mut self, StoredRun { run, details }: StoredRun) {
        self.run_details.insert(run.id.clone(), details);
        self.records.runs.push(run);
    }

    /// Adds a diagnosis, or merges it into the one with its id.
    pub fn add_diagnosis(&mut self, diagnosis: Diagnosis) {
        let entry = self.diagnoses.entry(diagnosis.id.clone());
        entry.and_modify(|old| old.merge(&diagnosis)).or_insert(diagnosis);
    }

    /// The details of a finding; empty ones if it has none.
    pub fn details(&self, finding: &Finding) -> &FindingDetails {
        self.finding_details.get(&finding.id).unwrap_or(&NO_DETAILS)
    }

    /// The diagnosis that stands for the one with this id: the widest that replaces it, or itself.
    /// None if that is withdrawn or missing.
    pub fn current(&self, id: &str) -> Option<&Diagnosis> {
        let standing = self.diagnoses.values().filter(|diagnosis| !diagnosis.withdrawn);
        let mut reached: Vec<&Diagnosis> = standing.clone().filter(|one| one.id == id).collect();
        let mut ids = vec![id];
        while let Some(narrow) = ids.pop() {
            for wide in standing.clone().filter(|wide| wide.replaces.contains(narrow)) {
                if reached.iter().all(|seen| seen.id != wide.id) {
                    reached.push(wide);
                    ids.push(&wide.id);
                }
            }
        }
        // Shards may widen one diagnosis in two ways, or even each replace the other's.
        let is_replaced = |id: &str| reached.iter().any(|wide| wide.replaces.contains(id));
        reached.iter().copied().max_by_key(|one| (!is_replaced(&one.id), one.edits.len(), &one.id))
    }

    /// The diagnoses of `engine` that explain cases: neither withdrawn, replaced nor fixed.
    pub fn open_diagnoses(&self, engine: &str) -> Vec<&Diagnosis> {
        let stands = |one: &Diagnosis| self.current(&one.id).is_some_and(|it| it.id == one.id);
        let all = self.diagnoses.values();
        all.filter(|one| one.against == engine && !one.fixed && stands(one)).collect()
    }

    /// The diagnosis that a finding belongs to now.
    pub fn diagnosis_of(&self, finding: &Finding) -> Option<&Diagnosis> {
        self.current(self.details(finding).diagnosis.as_ref()?)
    }

    /// The id under which the verdict on a diagnosis stands: its own, or that of a narrower one.
    pub fn verdict_id<'a>(&'a self, diagnosis: &'a Diagnosis) -> Option<&'a str> {
        let triage = &self.records.triage;
        if triage.get(&diagnosis.id).is_some() {
            return Some(&diagnosis.id);
        }
        let mut narrower = BTreeSet::new();
        let mut waiting: Vec<&String> = diagnosis.replaces.iter().collect();
        while let Some(id) = waiting.pop() {
            if narrower.insert(id.as_str()) {
                waiting.extend(self.diagnoses.get(id).into_iter().flat_map(|one| &one.replaces));
            }
        }
        // A part that was fixed and is back must not hide behind another part's verdict.
        let decided = narrower.into_iter().filter(|id| triage.get(id).is_some());
        decided.min_by_key(|id| !triage.is_fixed(id))
    }

    /// The decision on a diagnosis, unless it was fixed since.
    pub fn decision_on(&self, diagnosis: &Diagnosis) -> Option<&Decision> {
        let triage = &self.records.triage;
        triage.get(self.verdict_id(diagnosis).filter(|id| !triage.is_fixed(id))?)
    }

    /// The decision that holds for a finding: its own if it ever had one, else that on its bug.
    pub fn decision(&self, finding: &Finding) -> Option<&Decision> {
        let triage = &self.records.triage;
        match triage.get(&finding.id) {
            Some(_) => triage.covering(finding),
            None => self.decision_on(self.diagnosis_of(finding)?),
        }
    }

    /// [`Status::of`], with the verdicts on bugs. What improved on a baseline is never new, and no
    /// known difference excuses any other change.
    pub fn status(&self, finding: &Finding) -> Status {
        let change = self.details(finding).change;
        let improved = change == Some(Change::Improved);
        if finding.fixed || improved && finding.ours == finding.theirs && finding.quirks.is_none() {
            Status::Fixed
        } else if self.decision(finding).is_some() {
            Status::Triaged
        } else if improved || finding.known && change.is_none() {
            Status::Known
        } else {
            Status::New
        }
    }

    /// Whether a finding, or its bug, came back after a fix, or with another tree after a verdict.
    pub fn is_regression(&self, finding: &Finding) -> bool {
        let (details, triage) = (self.details(finding), &self.records.triage);
        let is_back = |diagnosis: &Diagnosis| {
            diagnosis.fixed
                || diagnosis.was_fixed
                || self.verdict_id(diagnosis).is_some_and(|id| triage.is_fixed(id))
        };
        !finding.fixed
            && details.change != Some(Change::Improved)
            && (details.regression
                || triage.is_outdated(finding)
                || self.diagnosis_of(finding).is_some_and(is_back))
    }
}
