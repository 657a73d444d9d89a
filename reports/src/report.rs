use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use ladle_records::{Cause, Change, Contents, Finding, Status};
use serde::Serialize;

use crate::bug::{BugEntry, bugs};
use crate::entry::Entry;
use crate::group::{Group, group};
use crate::shell::Commands;
use crate::text::{counted, number};
use crate::totals::Totals;

/// Records sorted into bugs and groups and summed, ready to be written in any format.
///
/// The same records give the same bytes, whatever their order.
#[derive(Debug)]
pub struct Report<'a> {
    pub(crate) contents: &'a Contents,
    pub(crate) bugs: Vec<BugEntry<'a>>,
    /// By a finding's id, the index of its bug.
    bug_indices: HashMap<&'a str, usize>,
    pub(crate) groups: Vec<Group<'a>>,
    pub(crate) totals: Totals<'a>,
    pub(crate) commands: Commands,
}

/// A cause with the number of findings that name it.
#[derive(Serialize)]
pub(crate) struct CauseCount<'a> {
    #[serde(flatten)]
    pub cause: &'a Cause,
    pub findings: usize,
}

impl<'a> Report<'a> {
    /// `out` is the output folder, for the commands that reports offer. It is not read.
    pub fn of(contents: &'a Contents, out: impl AsRef<Path>) -> Self {
        let totals = Totals::new(contents);
        let entries: Vec<Entry> =
            contents.findings.iter().map(|f| Entry::new(f, contents, &totals)).collect();
        let groups = group(&entries, &totals);
        let bugs = bugs(contents, &groups);
        let mut bug_indices = HashMap::new();
        for (index, bug) in bugs.iter().enumerate() {
            bug_indices.extend(bug.entries.iter().map(|entry| (entry.finding.id.as_str(), index)));
        }
        Self { contents, bugs, bug_indices, groups, totals, commands: Commands::new(out.as_ref()) }
    }

    /// The number of bugs with this status. A run fails if any is new.
    pub fn count_bugs(&self, status: Status) -> usize {
        self.bugs_with(status).len()
    }

    /// The number of findings with this status.
    pub fn count(&self, status: Status) -> usize {
        self.entries().filter(|e| e.status == status).count()
    }

    /// The number of new findings that the latest batch of runs was the first to find.
    pub fn new_since_last_run(&self) -> usize {
        self.entries().filter(|e| e.is_news()).count()
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = &Entry<'a>> {
        self.groups.iter().flat_map(|group| &group.entries)
    }

    pub(crate) fn entry<'f>(&self, finding: &'f Finding) -> Entry<'f>
    where
        'a: 'f,
    {
        Entry::new(finding, self.contents, &self.totals)
    }

    /// None for a finding that is not among the records.
    pub(crate) fn bug_of(&self, finding: &Finding) -> Option<&BugEntry<'a>> {
        self.bugs.get(*self.bug_indices.get(finding.id.as_str())?)
    }

    pub(crate) fn bugs_with(&self, status: Status) -> Vec<&BugEntry<'a>> {
        self.bugs.iter().filter(|entry| entry.bug.status == status).collect()
    }

    /// The bugs that fail no run, under their headings.
    pub(crate) fn settled_bugs(&self) -> [(&'static str, Vec<&BugEntry<'a>>); 4] {
        let with = |status| {
            self.bugs_with(status).into_iter().filter(|bug| !bug.is_improvement()).collect()
        };
        [
            ("Improved", self.bugs.iter().filter(|bug| bug.is_improvement()).collect()),
            ("Triaged", with(Status::Triaged)),
            ("Known", with(Status::Known)),
            ("Fixed", with(Status::Fixed)),
        ]
    }

    /// The groups that have a new finding.
    pub(crate) fn new_groups(&self) -> Vec<&Group<'a>> {
        self.groups.iter().filter(|group| group.status() == Status::New).collect()
    }

    /// Each cause once, sorted by id.
    pub(crate) fn causes(&self) -> Vec<CauseCount<'_>> {
        let mut by_id = BTreeMap::new();
        for cause in self.entries().flat_map(|entry| &entry.finding.causes) {
            by_id.entry(&cause.id).or_insert(CauseCount { cause, findings: 0 }).findings += 1;
        }
        by_id.into_values().collect()
    }

    /// The outcome in one sentence, such as `9 bugs, 2 of them new`.
    pub(crate) fn headline(&self) -> String {
        let count = |has: fn(&BugEntry) -> bool| self.bugs.iter().filter(|bug| has(bug)).count();
        let changes = count(|bug| bug.standard_change.is_some());
        // What the engine's own edition explains is no bug of it.
        let excused = count(|one| one.standard_change.is_some() && one.bug.status == Status::Known);
        let excused = if excused == self.bugs.len() { 0 } else { excused };
        let (all, new) = (self.bugs.len() - excused, self.count_bugs(Status::New));
        let changes = changes - excused;
        let changes_in_words = format!("{} in the standard", counted(changes, "change"));
        let bugs = if changes == all { changes_in_words.clone() } else { counted(all, "bug") };
        let mut headline = match (all, new) {
            (0, _) => "No findings".into(),
            (_, 0) => format!("Nothing new among {bugs}"),
            (1, _) => format!("{bugs}, which is new"),
            _ => format!("{bugs}, {} of them new", number(new as u64)),
        };
        let regressions = count(|one| one.bug.regression && one.bug.status == Status::New);
        let fixed = count(|one| one.bug.status == Status::Fixed && !one.is_improvement());
        let against_baseline =
            [Change::Regressed, Change::Changed, Change::Improved].map(|change| {
                let bugs = self.bugs.iter().filter(|bug| bug.change() == Some(change)).count();
                (bugs > 0).then(|| format!("{} {}", number(bugs as u64), change.as_str()))
            });
        let asides = [
            (regressions > 0).then(|| counted(regressions, "regression")),
            (fixed > 0).then(|| format!("{} fixed", number(fixed as u64))),
            (0 < changes && changes < all).then_some(changes_in_words),
        ];
        let asides: Vec<String> = against_baseline.into_iter().chain(asides).flatten().collect();
        if !asides.is_empty() {
            headline += &format!(" ({})", asides.join(", "));
        }
        if excused > 0 {
            headline += &format!(", besides {} in the standard", counted(excused, "known change"));
        }
        match self.totals.latest.unexamined.values().copied().fold(0, u64::saturating_add) {
            0 => headline,
            n => format!("{headline}, with {} not examined", counted(n, "failure")),
        }
    }

    /// The findings behind the bugs, and the effort.
    pub(crate) fn overview(&self) -> String {
        let Totals { inputs, runs, .. } = &self.totals;
        let effort = format!("{} in {}", counted(*inputs, "input"), counted(runs.len(), "run"));
        if self.groups.is_empty() {
            return effort;
        }
        let findings = counted(self.entries().count(), "finding");
        format!("{findings} in {}, from {effort}", counted(self.groups.len(), "group"))
    }

    /// What the latest run left out, and the edition that would suit an engine better.
    pub(crate) fn notices(&self) -> Vec<String> {
        let mut editions: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        for BugEntry { bug, standard_change, .. } in &self.bugs {
            let edition = standard_change.as_ref().and_then(|change| change.edition.as_deref());
            if let Some(edition) = edition.filter(|_| bug.status < Status::Known) {
                editions.entry(&bug.against).or_default().push(edition);
            }
        }
        // Editions are named by their year, and only the oldest lacks every one of the changes.
        let advice = editions.into_iter().filter_map(|(engine, editions)| {
            let (changes, edition) = (counted(editions.len(), "change"), editions.iter().min()?);
            Some(format!(
                "{engine} has not followed {changes} in the standard. \
                 To hold it to the earlier text, run with --edition {edition}."
            ))
        });
        advice.chain(self.totals.latest.gaps()).collect()
    }

    /// How many rules were reached, if any run measured that.
    pub(crate) fn coverage(&self) -> Option<String> {
        let all = self.totals.rules.len();
        let reached = all - self.totals.rules_not_reached().len();
        (all > 0).then(|| format!("{reached} of {} reached", counted(all, "rule")))
    }
}
