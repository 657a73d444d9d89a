//! A bug with its findings, and the order of bugs.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};

use ladle_records::{
    Bug, Case, Cause, CauseKind, Change, Contents, Decision, Finding, Run, StandardChange, Status,
    Verdict,
};

use crate::entry::{Blame, Entry, is_readers};
use crate::group::Group;
use crate::symptom::{Harm, Symptom};
use crate::totals::Totals;

/// How [`bugs`] sorts those of one status.
pub(crate) const ORDER: &str = "Bugs are ranked by a change for the worse, then the pages \
    changed, then harm, then how often they show.";

#[derive(Debug)]
pub(crate) struct BugEntry<'a> {
    pub bug: Bug,
    /// What to call its engine.
    pub engine: String,
    /// The first is the one to show: among the most urgent, the smallest that shows its harm.
    pub entries: Vec<Entry<'a>>,
    /// That of the first entry.
    pub symptom: Option<Symptom>,
    pub decision: Option<&'a Decision>,
    /// For an undiagnosed bug, the known differences that all its findings name.
    pub causes: Vec<&'a Cause>,
    pub standard_change: Option<StandardChange>,
    /// Whether the folder did not hold it before the last run.
    pub is_first_seen: bool,
    /// The run that found it fixed.
    pub fixed_by: Option<&'a Run>,
    /// For each of its lines, the source text if that is at hand.
    pub source: Vec<Option<String>>,
}

impl<'a> BugEntry<'a> {
    fn new(
        bug: Bug,
        mut entries: Vec<Entry<'a>>,
        contents: &'a Contents,
        totals: &Totals<'a>,
    ) -> Self {
        // Only a diagnosis shows that a larger finding has the same cause, and so may speak for it.
        entries.sort_by_cached_key(|entry| {
            let (harm, finding) = (entry.symptom().harm, entry.finding);
            let rank = bug.diagnosis.is_some().then(|| (harm, finding.token().is_empty()));
            (entry.status, harm != Harm::TextAsMarkup, rank, finding.size())
        });
        let lead = entries.first().filter(|_| bug.diagnosis.is_none());
        let is_shared = |cause: &&Cause| {
            entries.iter().all(|entry| entry.finding.causes.iter().any(|one| one.id == cause.id))
        };
        let causes: Vec<&Cause> =
            lead.iter().flat_map(|lead| &lead.finding.causes).filter(is_shared).collect();
        let decision = bug.parts.first().and_then(|diagnosis| contents.decision_on(diagnosis));
        let recent = &totals.recent;
        // The runs of earlier releases do not say what they added.
        let is_recent = |entry: &Entry| {
            !entry.regression && recent.iter().any(|run| run.id == entry.finding.run)
        };
        let has_fixed = |run: &&&Run| {
            entries.iter().any(|entry| entry.finding.fixed_by.as_ref() == Some(&run.id))
        };
        Self {
            engine: totals.name(&bug.against).into(),
            symptom: entries.first().map(Entry::symptom),
            decision: decision.or(entries.first().and_then(|lead| lead.decision)),
            standard_change: match &bug.diagnosis {
                Some(diagnosis) => diagnosis.standard_change.clone(),
                None => lead.and_then(|lead| standard_change(&causes, lead.finding)),
            },
            is_first_seen: recent.iter().any(|run| run.bugs.added.contains(&bug.id))
                || !entries.is_empty() && entries.iter().all(is_recent),
            fixed_by: totals
                .runs
                .iter()
                .rfind(has_fixed)
                .copied()
                .filter(|_| bug.status == Status::Fixed),
            source: Vec::new(),
            causes,
            entries,
            bug,
        }
    }

    /// The finding to show.
    pub fn lead(&self) -> Option<&Entry<'a>> {
        self.entries.first()
    }

    pub fn smallest(&self) -> Option<&Entry<'a>> {
        self.entries.iter().min_by_key(|entry| entry.finding.size())
    }

    pub fn harm(&self) -> Harm {
        self.symptom.as_ref().map_or(Harm::Other, |symptom| symptom.harm)
    }

    pub fn blame(&self) -> Blame {
        self.lead().map_or(Blame::Engine, |lead| lead.blame)
    }

    pub fn edits(&self) -> impl Iterator<Item = &str> {
        self.bug.diagnosis.iter().flat_map(|diagnosis| &diagnosis.edits).map(String::as_str)
    }

    /// The worst way in which its findings differ from earlier answers, fixed ones aside.
    pub fn change(&self) -> Option<Change> {
        let open = self.entries.iter().filter(|entry| !entry.finding.fixed);
        open.filter_map(|entry| entry.finding.change).min()
    }

    pub fn is_improvement(&self) -> bool {
        self.bug.status != Status::New && self.change() == Some(Change::Improved)
    }

    /// Whether it is a change for the worse, or a return, that has no verdict.
    pub fn is_setback(&self) -> bool {
        let is_worse = |entry: &Entry| entry.status == Status::New && entry.finding.is_worse();
        self.bug.status == Status::New && (self.bug.regression || self.entries.iter().any(is_worse))
    }

    /// Whether the engine's own edition explains it, with or without a verdict. That is no bug.
    pub fn is_known_change(&self) -> bool {
        let is_known = self.lead().is_some_and(|lead| lead.finding.known);
        is_known && self.standard_change.is_some() && self.bug.status != Status::New
    }

    /// Whether it fails no run, and yet is a bug of the reader's parser.
    pub fn is_to_fix(&self) -> bool {
        let is_bug = match self.bug.status {
            Status::Triaged => self.decision.is_some_and(|one| one.verdict == Verdict::TheirBug),
            Status::Known => self.causes.iter().any(|cause| cause.kind == CauseKind::Bug),
            Status::New | Status::Fixed => false,
        };
        is_bug && is_readers(&self.bug.against) && !self.is_known_change()
    }

    /// The smallest case that shows it.
    pub fn witness(&self) -> Option<&Case> {
        let diagnosed = self.bug.diagnosis.iter().map(|diagnosis| &diagnosis.witness);
        let smallest = self.smallest().map(|entry| &entry.finding.case);
        let cases = smallest.into_iter().chain(diagnosed.filter(|case| **case != Case::default()));
        cases.min_by_key(|case| case.data.len())
    }
}

/// The change that known differences tell of, if they are all changes in the standard.
fn standard_change(causes: &[&Cause], lead: &Finding) -> Option<StandardChange> {
    let date = causes.iter().filter_map(|cause| cause.date.clone()).min().unwrap_or_default();
    let years = lead.evidence.editions.iter().filter(|name| name.starts_with(char::is_numeric));
    let kinds =
        BTreeSet::from_iter(causes.iter().map(|cause| cause.kind == CauseKind::StandardChange));
    (kinds == [true].into()).then(|| StandardChange { date, edition: years.max().cloned() })
}

/// The bugs by status, and then as [`ORDER`] says.
pub(crate) fn bugs<'a>(
    contents: &'a Contents,
    groups: &[Group<'a>],
    totals: &Totals<'a>,
) -> Vec<BugEntry<'a>> {
    let mut by_id = HashMap::new();
    for group in groups {
        by_id.extend(group.entries.iter().map(|entry| (&entry.finding.id, (*entry, group))));
    }
    let build = |mut bug: Bug| {
        let members: Vec<_> = bug.findings.iter().filter_map(|id| by_id.get(id)).collect();
        // The first release counted hits only by group. Those of a group within the bug are its.
        let mut shares: HashMap<&str, (usize, &Group)> = HashMap::new();
        members.iter().for_each(|(_, group)| shares.entry(&group.id).or_insert((0, group)).0 += 1);
        let hits = shares.values().map(|&(share, group)| match share == group.entries.len() {
            true => group.count,
            false => share as u64,
        });
        if bug.hits == members.len() as u64 && bug.diagnosis.is_none() {
            bug.hits = hits.fold(0, u64::saturating_add);
        }
        BugEntry::new(bug, members.iter().map(|(entry, _)| *entry).collect(), contents, totals)
    };
    let mut bugs: Vec<BugEntry> = contents.bugs().into_iter().map(build).collect();
    bugs.sort_by_cached_key(|one| {
        let Bug { status, pages, hits, .. } = one.bug;
        let size = one.lead().map(|lead| lead.finding.size());
        (status, !one.is_setback(), Reverse(pages), one.harm(), Reverse(hits), size)
    });
    bugs
}
