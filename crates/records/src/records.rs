use serde::Serialize;

use crate::{Error, Finding, Run, Triage};

/// Everything that reports are made from.
#[derive(Debug, Default)]
pub struct Records {
    /// The findings, each once.
    pub findings: Vec<Finding>,
    /// The runs, each once.
    pub runs: Vec<Run>,
    /// The verdicts.
    pub triage: Triage,
    /// What was passed over while loading, to tell the user.
    pub skipped: Vec<Error>,
}

/// Where a finding stands. The order is that of urgency.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    /// Nothing explains it, and it has no verdict. Only these fail a run.
    New,
    /// It has a verdict that still holds.
    Triaged,
    /// Known differences reproduce it.
    Known,
    /// Its latest replay passed.
    Fixed,
}

impl Status {
    /// Every status, most urgent first.
    pub const ALL: [Self; 4] = [Self::New, Self::Triaged, Self::Known, Self::Fixed];

    /// The first that applies of fixed, triaged, known and new.
    pub fn of(finding: &Finding, triage: &Triage) -> Self {
        if finding.fixed {
            Self::Fixed
        } else if triage.covering(finding).is_some() {
            Self::Triaged
        } else if finding.known {
            Self::Known
        } else {
            Self::New
        }
    }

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
