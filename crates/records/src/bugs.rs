//! Sorting findings into bugs.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::{BugChanges, Contents, Diagnosis, Finding, Kind, Location, Place, Run, Status};

/// The findings that have one cause, as far as the evidence tells.
#[derive(Clone, Debug, PartialEq)]
pub struct Bug {
    /// That of its diagnosis, or else that of its first finding.
    pub id: String,
    /// The engine's name.
    pub against: String,
    /// None if no edit explains it. For a bug of several parts, it has the edits of them all.
    pub diagnosis: Option<Diagnosis>,
    /// The stored diagnoses that are listed as this bug.
    pub parts: Vec<Diagnosis>,
    /// The ids of its findings: the one that names it, if any, then the smallest first. Empty only
    /// if the bug had its verdict before this folder met it.
    pub findings: Vec<String>,
    /// The most urgent among its findings.
    pub status: Status,
    /// Whether it came back after a fix, or with another tree after a verdict.
    pub regression: bool,
    /// The failing cases that runs counted for it; at least one for each finding.
    pub hits: u64,
    /// How many of the user's files and crawled pages it changes, in the run that saw most.
    pub pages: u64,
    /// The fresh cases that bore its diagnosis out.
    pub confirmed: u64,
    /// Where in the engine's source it is likely to be, the likeliest first.
    pub lines: Vec<Place>,
    /// As in a [`Location`].
    pub(crate) likeliest: BTreeSet<Place>,
}

/// What the findings of one bug share.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Key<'a> {
    Diagnosis(&'a str),
    Causes(&'a str, BTreeSet<&'a str>),
    Cluster(&'a str, Kind, &'a str),
    Alone(&'a str),
}

type Counts<'a> = HashMap<&'a str, u64>;

impl Contents {
    /// The bugs, sorted by id. Every finding is in exactly one.
    pub fn bugs(&self) -> Vec<Bug> {
        let mut bugs = self.join(self.unjoined_bugs());
        bugs.sort_by(|a, b| a.id.cmp(&b.id));
        bugs
    }

    /// One for each diagnosis, and one for each way in which the other findings fail.
    pub(crate) fn unjoined_bugs(&self) -> Vec<Bug> {
        let hits = self.sum(&self.runs, |run| &run.bug_hits);
        let confirmed = |id: &String| {
            self.runs
                .iter()
                .filter_map(|run| run.confirmed.get(id))
                .fold(0, |a: u64, b| a.saturating_add(*b))
        };
        let batches = BTreeSet::from_iter(self.runs.iter().map(|run| &run.batch));
        let of_batch = |batch: &String| {
            let batch = batch.clone();
            self.runs.iter().filter(move |run| run.batch == batch)
        };
        let pages: Vec<Counts<'_>> =
            batches.into_iter().map(|batch| self.sum(of_batch(batch), |run| &run.pages)).collect();

        let mut members: BTreeMap<Key, Vec<&Finding>> = BTreeMap::new();
        for finding in &self.findings {
            members.entry(self.key(finding)).or_default().push(finding);
        }
        for diagnosis in hits.keys().filter_map(|id| self.current(id)) {
            if self.verdict_id(diagnosis).is_some() {
                members.entry(Key::Diagnosis(&diagnosis.id)).or_default();
            }
        }
        let build = |(key, mut findings): (Key, Vec<&Finding>)| {
            findings.sort_by_key(|finding| finding.size());
            let diagnosis =
                if let Key::Diagnosis(id) = key { self.diagnoses.get(id) } else { None };
            let (id, against) = match diagnosis {
                Some(diagnosis) => (&diagnosis.id, &diagnosis.against),
                None => {
                    let first = (0..findings.len()).min_by_key(|&at| self.age(findings[at]))?;
                    findings[..=first].rotate_right(1);
                    (&findings[0].id, &findings[0].against)
                }
            };
            let ids = || findings.iter().map(|one| &one.id).chain(diagnosis.map(|one| &one.id));
            let total = |counts: &Counts<'_>| {
                ids().filter_map(|id| counts.get(id.as_str()).copied()).fold(0, u64::saturating_add)
            };
            let (status, regression) = self.state(diagnosis, &findings);
            let located = findings.iter().filter(|finding| finding.location.is_some());
            let located = located.min_by_key(|finding| finding.fixed);
            let Location { lines, likeliest, .. } =
                located.and_then(|one| one.location.clone()).unwrap_or_default();
            Some(Bug {
                id: id.clone(),
                against: against.clone(),
                diagnosis: diagnosis.cloned(),
                parts: diagnosis.into_iter().cloned().collect(),
                findings: findings.iter().map(|finding| finding.id.clone()).collect(),
                status,
                regression,
                hits: total(&hits).max(findings.len() as u64),
                pages: pages.iter().map(total).max().unwrap_or(0),
                confirmed: confirmed(id),
                lines,
                likeliest,
            })
        };
        members.into_iter().filter_map(build).collect()
    }

    /// When the run began that first found it.
    pub(crate) fn age(&self, finding: &Finding) -> u64 {
        self.runs.iter().find(|run| run.id == finding.run).map_or(u64::MAX, |run| run.started)
    }

    fn key<'a>(&'a self, finding: &'a Finding) -> Key<'a> {
        let Finding { id, against, kind, causes, known, cluster, .. } = finding;
        if let Some(diagnosis) = self.diagnosis_of(finding) {
            Key::Diagnosis(&diagnosis.id)
        } else if !causes.is_empty() {
            // Two known differences together are no third bug. A verdict must cover no more than
            // it was given on, though, so that holds only where none is needed.
            let ids: BTreeSet<&str> = causes.iter().map(|cause| cause.id.as_str()).collect();
            Key::Causes(
                against,
                ids.into_iter().take(if *known { 1 } else { usize::MAX }).collect(),
            )
        } else {
            cluster.as_ref().map_or(Key::Alone(id), |key| Key::Cluster(against, *kind, key))
        }
    }

    /// The counts of `runs` by id. Those of a diagnosis go to the one that replaces it.
    fn sum<'a>(
        &'a self,
        runs: impl IntoIterator<Item = &'a Run>,
        counts: fn(&Run) -> &BTreeMap<String, u64>,
    ) -> Counts<'a> {
        let mut totals = Counts::new();
        for (id, count) in runs.into_iter().flat_map(counts) {
            let total = totals.entry(self.current(id).map_or(id, |now| &now.id)).or_default();
            *total = total.saturating_add(*count);
        }
        totals
    }

    /// The status of a bug, and whether it is a regression.
    fn state(&self, diagnosis: Option<&Diagnosis>, findings: &[&Finding]) -> (Status, bool) {
        match diagnosis {
            // The diagnosis can tell of a return that no finding shows.
            Some(diagnosis)
                if findings.iter().all(|finding| finding.fixed)
                    && !diagnosis.fixed
                    && (findings.is_empty() || diagnosis.was_fixed) =>
            {
                match self.decision_on(diagnosis) {
                    Some(_) => (Status::Triaged, diagnosis.was_fixed),
                    None => (Status::New, true),
                }
            }
            _ => (
                findings.iter().map(|finding| self.status(finding)).min().unwrap_or(Status::Fixed),
                findings.iter().any(|finding| self.is_regression(finding)),
            ),
        }
    }

    /// The findings of a bug, in its order.
    pub fn findings_of(&self, bug: &Bug) -> Vec<&Finding> {
        let by_id: HashMap<&String, &Finding> =
            self.findings.iter().map(|finding| (&finding.id, finding)).collect();
        bug.findings.iter().filter_map(|id| by_id.get(id).copied()).collect()
    }

    /// What has become of the list since it was `before`.
    pub fn changes_since(&self, before: &[Bug]) -> BugChanges {
        let (mut changes, bugs) = (BugChanges::default(), self.bugs());
        for bug in &bugs {
            let shares = |old: &&Bug| {
                old.id == bug.id || old.findings.iter().any(|id| bug.findings.contains(id))
            };
            let earlier: Vec<&Bug> = before.iter().filter(shares).collect();
            let list = match (earlier.iter().map(|old| old.status).min(), bug.status) {
                (None, _) => Some(&mut changes.added),
                (Some(was), Status::New) if was != Status::New => Some(&mut changes.reopened),
                (Some(was), Status::Fixed) if was != Status::Fixed => Some(&mut changes.fixed),
                _ => None,
            };
            list.into_iter().for_each(|list| _ = list.insert(bug.id.clone()));
            let absorbed = earlier.iter().filter(|old| old.id != bug.id && earlier.len() > 1);
            changes.joined.extend(absorbed.map(|old| old.id.clone()));
        }
        let is_withdrawn = |id: &String| self.diagnoses.get(id).is_some_and(|one| one.withdrawn);
        let parts = before.iter().flat_map(|old| &old.parts).map(|part| part.id.clone());
        changes.withdrawn.extend(parts.filter(is_withdrawn));
        changes
    }
}
