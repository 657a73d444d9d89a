//! A finding with what the other records say about it.

use ladle_records::{Change, Contents, Decision, Finding, Status};

use crate::totals::Totals;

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
    pub fn new(finding: &'a Finding, contents: &'a Contents, totals: &Totals) -> Self {
        let latest = totals.latest.ids.contains(finding.run.as_str());
        Self {
            finding,
            status: contents.status(finding),
            decision: contents.decision(finding),
            latest,
            regression: contents.is_regression(finding),
            flaky: finding.flaky,
            change: finding.change,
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
