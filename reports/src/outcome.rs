//! How things stand, worded once for every format.

use std::collections::BTreeMap;

use ladle_records::{Change, Exit, Status};

use crate::bug::BugEntry;
use crate::entry::LADLE;
use crate::report::Report;
use crate::text::{counted, number};

pub(crate) type Section<'r, 'a> = (&'static str, Vec<&'r BugEntry<'a>>);

impl<'a> Report<'a> {
    pub(crate) fn bugs_that(&self, are: impl Fn(&BugEntry) -> bool) -> Vec<&BugEntry<'a>> {
        self.bugs.iter().filter(|bug| are(bug)).collect()
    }

    /// Each bug under the first heading that fits it. The first holds the new ones.
    pub(crate) fn sections(&self) -> [Section<'_, 'a>; 6] {
        let heading = |bug: &BugEntry| match bug.bug.status {
            Status::New => "New",
            _ if bug.is_improvement() => "Improved",
            _ if bug.is_to_fix() => "To fix",
            Status::Triaged => "Triaged",
            Status::Known => "Known",
            Status::Fixed => "Fixed",
        };
        ["New", "To fix", "Improved", "Triaged", "Known", "Fixed"]
            .map(|name| (name, self.bugs_that(|bug| heading(bug) == name)))
    }

    /// What the latest run found fixed, what it found newly broken, and the other open bugs.
    pub(crate) fn replayed(&self) -> [Vec<&BugEntry<'a>>; 3] {
        let latest = &self.totals.latest;
        let is_fixed = |one: &BugEntry| {
            let by_latest = one.fixed_by.is_some_and(|run| latest.ids.contains(run.id.as_str()));
            one.bug.status == Status::Fixed
                && (by_latest || latest.bugs.fixed.contains(&one.bug.id))
        };
        let is_broken = |one: &BugEntry| {
            let mut lists = [&latest.bugs.added, &latest.bugs.reopened].into_iter();
            one.is_setback() || self.fails(one) && lists.any(|ids| ids.contains(&one.bug.id))
        };
        let is_open = |one: &BugEntry| {
            one.bug.status != Status::Fixed && !is_broken(one) && !one.is_known_change()
        };
        [self.bugs_that(is_fixed), self.bugs_that(is_broken), self.bugs_that(is_open)]
    }

    /// Whether it is one of the bugs that fail the run. Under a baseline, an old one is not.
    pub(crate) fn fails(&self, one: &BugEntry) -> bool {
        let Exit::NewBugs(count) = self.exit else { return false };
        let counts =
            one.is_setback() || one.bug.against == LADLE || count == self.count_bugs(Status::New);
        one.bug.status == Status::New && counts
    }

    /// Such as `9 bugs, 2 of them new`. It never reads as an all-clear unless the run has passed.
    pub(crate) fn headline(&self) -> String {
        let count = |are: &dyn Fn(&BugEntry) -> bool| self.bugs_that(are).len();
        let known_changes = count(&|one| one.is_known_change());
        let all = self.bugs.len() - known_changes;
        let (bugs, to_fix) = (counted(all, "bug"), count(&|one| one.is_to_fix()));
        let replays = self.totals.runs.last().filter(|run| run.command == "replay");
        let excused: u64 =
            replays.iter().flat_map(|it| it.engines.values()).map(|it| it.known).sum();
        let mut headline = match (all, self.count_bugs(Status::New)) {
            _ if matches!(self.exit, Exit::Inconclusive(_)) => {
                format!("Inconclusive, with {bugs} so far")
            }
            // A replay excuses the recorded answers, whose bugs a fresh clone does not list.
            (0, _) if known_changes == 0 && excused > 0 => {
                format!("Nothing new in {}", counted(excused, "wrong answer"))
            }
            (0, _) => "No bugs".into(),
            (1, 1) => format!("{bugs}, which is new"),
            (_, 0) if to_fix == 0 => format!("Nothing new among {bugs}"),
            (1, _) => format!("{bugs}, which is not new"),
            (_, 0) => format!("{bugs}, none of them new"),
            (_, new) => format!("{bugs}, {} of them new", number(new as u64)),
        };
        let changed =
            |change: Change| (count(&|one| one.change() == Some(change)), change.as_str());
        let first_seen = count(&|one| one.is_first_seen && !one.is_known_change());
        let asides = [
            changed(Change::Regressed),
            changed(Change::Changed),
            changed(Change::Improved),
            (count(&|one| one.bug.regression && one.bug.status == Status::New), "back again"),
            (if first_seen < all { first_seen } else { 0 }, "first seen in the last run"),
            (to_fix, "still to fix"),
            (count(&|one| one.bug.status == Status::Fixed && !one.is_improvement()), "fixed"),
        ];
        let asides = asides.into_iter().filter(|(count, _)| *count > 0);
        let asides = Vec::from_iter(asides.map(|(n, what)| format!("{} {what}", number(n as u64))));
        headline.extend((!asides.is_empty()).then(|| format!(" ({})", asides.join(", "))));
        if known_changes > 0 {
            headline +=
                &format!(", besides {} in the standard", counted(known_changes, "known change"));
        }
        match self.totals.latest.unexamined.values().copied().fold(0, u64::saturating_add) {
            0 => headline,
            n => format!("{headline}, with {} not examined", counted(n, "failure")),
        }
    }

    /// The effort behind the bugs.
    pub(crate) fn overview(&self) -> String {
        let runs = counted(self.totals.runs.len(), "run");
        format!("{} in {runs}", counted(self.totals.inputs, "input"))
    }

    /// What the reader must know to trust the list, the most pressing first.
    pub(crate) fn notices(&self) -> Vec<String> {
        let mut notices = Vec::from_iter(
            self.shortcoming.iter().map(|why| format!("This is no all-clear: {why}")),
        );
        let spared = self.bugs_that(|one| one.bug.status == Status::New && !self.fails(one)).len();
        if spared > 0 {
            let bugs = counted(spared, "new bug");
            notices.push(format!(
                "Under a baseline only a change counts, so the run does not fail for {bugs}."
            ));
        }
        let is_guess = |one: &BugEntry| {
            let is_beyond_trees = one.lead().is_some_and(|lead| lead.finding.check.is_some());
            let status = one.bug.status;
            one.bug.diagnosis.is_none()
                && (status == Status::Triaged || status == Status::Known && is_beyond_trees)
        };
        if let count @ 1.. = self.bugs_that(is_guess).len() {
            notices.push(format!(
                "Without a diagnosis, a triaged or known bug also covers what fails in the same \
                 way, so it may hide others until it is fixed. That holds for {}.",
                counted(count, "bug")
            ));
        }
        let mut editions: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        for one in self.bugs_that(|one| one.bug.status < Status::Known && !one.is_known_change()) {
            if let Some(edition) =
                one.standard_change.as_ref().and_then(|change| change.edition.as_deref())
            {
                editions.entry(&one.bug.against).or_default().push(edition);
            }
        }
        // Editions are named by their year, and only the oldest lacks every one of the changes.
        notices.extend(editions.into_iter().filter_map(|(engine, editions)| {
            let (changes, edition) = (counted(editions.len(), "change"), editions.iter().min()?);
            Some(format!(
                "{engine} has not followed {changes} in the standard. \
                 To hold it to the earlier text, run with --edition {edition}."
            ))
        }));
        let is_bug =
            |id: &&String| !self.bugs.iter().any(|one| one.bug.id == **id && one.is_known_change());
        notices.extend(
            self.totals.latest.gaps().into_iter().chain(self.totals.latest.changes(is_bug)),
        );
        notices
    }
}
