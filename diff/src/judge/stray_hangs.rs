//! The hangs that cases made for another fault run into, while it is shrunk, diagnosed or probed.
//!
//! Such cases are alike, so one hang tends to bring dozens, and each costs a wait.

use std::time::Duration;

use ladle_records::Case;

use super::short_limit;
use crate::markup::is_long;

/// After this many, one examination tries no further cases.
const MOST_HANGS: usize = 12;
/// Below this, a busy machine would pass for a hang.
const LEAST_LIMIT: Duration = Duration::from_millis(100);

#[derive(Default)]
pub(crate) struct StrayHangs {
    /// Each with its opponent.
    cases: Vec<(usize, Case)>,
    /// Whether the run has met a hang before this examination.
    are_expected: bool,
    /// The run's time for one case.
    timeout: Duration,
}

impl StrayHangs {
    /// For a new examination.
    pub(crate) fn new(timeout: Duration, are_expected: bool) -> Self {
        Self { cases: Vec::new(), are_expected, timeout }
    }

    pub(crate) fn note(&mut self, opponent: usize, case: &Case) {
        if !self.are_too_many() {
            self.cases.push((opponent, case.clone()));
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.cases.is_empty()
    }

    pub(crate) fn are_too_many(&self) -> bool {
        self.cases.len() >= MOST_HANGS
    }

    /// The time for each of `cases`, which nothing depends on, if it would otherwise be `usual`.
    pub(crate) fn limit_for(&self, cases: &[Case], usual: Duration) -> Duration {
        let is_short = (self.are_expected || !self.is_empty()) && !cases.iter().any(is_long);
        if is_short { usual.min(short_limit(self.timeout).max(LEAST_LIMIT)) } else { usual }
    }

    /// Whether `case` has hung already, or its data has under two other sets of options.
    pub(crate) fn foretell(&self, case: &Case) -> bool {
        let alike = || self.cases.iter().map(|one| &one.1).filter(|one| one.data == case.data);
        alike().any(|one| one == case) || alike().count() >= 2
    }

    /// The one that is cheapest to examine, with its opponent.
    pub(crate) fn into_shortest(self) -> Option<(usize, Case)> {
        self.cases.into_iter().min_by_key(|(_, case)| case.data.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TIMEOUT: Duration = Duration::from_secs(8);

    #[test]
    fn the_limit_is_short_only_once_a_hang_is_known_and_only_for_short_cases() {
        let (short, long) = ([Case::new("<p>")], [Case::new("<p>".repeat(100_000))]);
        let mut hangs = StrayHangs::new(TIMEOUT, false);
        assert_eq!(hangs.limit_for(&short, TIMEOUT), TIMEOUT);
        hangs.note(0, &Case::new("<b>"));
        assert_eq!(hangs.limit_for(&short, TIMEOUT), TIMEOUT / 16);
        assert_eq!(hangs.limit_for(&long, TIMEOUT), TIMEOUT);
    }

    #[test]
    fn data_that_hung_in_two_contexts_is_not_tried_in_a_third() {
        let within = |context: &str| Case { context: Some(context.into()), ..Case::new("<b>") };
        let mut hangs = StrayHangs::new(TIMEOUT, false);
        hangs.note(0, &within("td"));
        assert!(hangs.foretell(&within("td")) && !hangs.foretell(&within("tr")));
        hangs.note(0, &within("th"));
        assert!(hangs.foretell(&within("tr")) && !hangs.foretell(&Case::new("<i>")));
    }
}
