//! What the file of a finding or a run holds beyond [`Finding`] and [`Run`], which cannot grow.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Not;

use serde::{Deserialize, Serialize};

use crate::{Finding, Record, Run, Tally};

/// The whole file of a finding.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StoredFinding {
    /// The case, the trees and the evidence.
    #[serde(flatten)]
    pub finding: Finding,
    /// The rest.
    #[serde(flatten)]
    pub details: FindingDetails,
}

/// Which bug a finding belongs to, and how it came to be recorded.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct FindingDetails {
    /// The id of the [`Diagnosis`](crate::Diagnosis) whose edits reproduce it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub diagnosis: Option<String>,
    /// Undiagnosed findings of one engine and kind with equal keys are one bug.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cluster: Option<String>,
    /// Whether it came back after a fix, or with another tree after a verdict. The folder sets it.
    #[serde(skip_serializing_if = "Not::not")]
    pub regression: bool,
    /// Whether it did not recur when it was run alone.
    #[serde(skip_serializing_if = "Not::not")]
    pub flaky: bool,
    /// How the engine differs from the baseline, if the run had one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub change: Option<Change>,
}

/// The direction in which an engine differs from its baseline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Change {
    /// The baseline's tree is ours.
    Regressed,
    /// Both are wrong, in different ways.
    Changed,
    /// The engine's tree is ours, or shows only bugs that the baseline has. It fails no run.
    Improved,
}

impl Change {
    /// The name in reports.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Regressed => "regressed",
            Self::Changed => "changed",
            Self::Improved => "improved",
        }
    }
}

/// The whole file of a run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StoredRun {
    /// The settings and the counts.
    #[serde(flatten)]
    pub run: Run,
    /// The rest.
    #[serde(flatten)]
    pub details: RunDetails,
}

/// What a run counted for each bug, and what it left out.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct RunDetails {
    /// The failing cases, by the id of their diagnosis, or else of one finding of their bug.
    pub bug_hits: BTreeMap<String, u64>,
    /// By the id of a diagnosis, the fresh cases that bore it out.
    pub confirmed: BTreeMap<String, u64>,
    /// By engine, the failures that were neither explained nor examined.
    pub unexamined: BTreeMap<String, u64>,
    /// By engine, its reason for answering "cannot compare".
    pub unsupported_reasons: BTreeMap<String, String>,
    /// What was not generated, and why: `inputs with <table><table>, which hangs parse5`.
    pub avoided: BTreeSet<String>,
    /// By engine and then by check, the comparisons beyond trees.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub comparisons: BTreeMap<String, BTreeMap<String, Compared>>,
}

/// How one comparison beyond trees went with one engine.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Compared {
    /// The counts. `unsupported` is that of the cases that were not compared.
    #[serde(flatten)]
    pub tally: Tally,
    /// Why the first of those was not.
    pub reason: Option<String>,
}

impl From<Finding> for StoredFinding {
    fn from(finding: Finding) -> Self {
        Self { finding, details: FindingDetails::default() }
    }
}

impl From<Run> for StoredRun {
    fn from(run: Run) -> Self {
        Self { run, details: RunDetails::default() }
    }
}

impl Record for StoredFinding {
    const FOLDER: &'static str = Finding::FOLDER;

    fn name(&self) -> String {
        self.finding.name()
    }

    fn flaw(&self) -> Option<String> {
        self.finding.flaw()
    }
}

impl Record for StoredRun {
    const FOLDER: &'static str = Run::FOLDER;

    fn name(&self) -> String {
        self.run.name()
    }
}
