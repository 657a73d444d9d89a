//! A finding with what the other records say about it.

use ladle_records::{Change, Contents, Decision, Finding, Records, Status};

use crate::totals::Totals;

/// The records of a report. A program written for the first release has no more than `records`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Source<'a> {
    pub records: &'a Records,
    pub contents: Option<&'a Contents>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry<'a> {
    pub finding: &'a Finding,
    pub status: Status,
    /// The decision that holds for it.
    pub decision: Option<&'a Decision>,
    /// Whether the latest batch of runs found it first.
    pub latest: bool,
    pub regression: bool,
    pub flaky: bool,
    pub change: Option<Change>,
}

impl<'a> Entry<'a> {
    pub fn new(finding: &'a Finding, source: Source<'a>, totals: &Totals) -> Self {
        let latest = totals.latest.ids.contains(finding.run.as_str());
        let Some(contents) = source.contents else {
            let triage = &source.records.triage;
            return Self {
                finding,
                status: Status::of(finding, triage),
                decision: triage.covering(finding),
                latest,
                regression: !finding.fixed && triage.is_outdated(finding),
                flaky: false,
                change: None,
            };
        };
        let details = contents.details(finding);
        Self {
            finding,
            status: contents.status(finding),
            decision: contents.decision(finding),
            latest,
            regression: contents.is_regression(finding),
            flaky: details.flaky,
            change: details.change,
        }
    }

    /// Whether it is new since the last run.
    pub fn is_news(&self) -> bool {
        self.latest && self.status == Status::New
    }

    pub fn urgency(&self) -> (Status, bool) {
        (self.status, !self.is_news())
    }
}
