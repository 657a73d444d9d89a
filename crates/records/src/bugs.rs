//! Sorting findings into bugs, and finding either by the start of its id.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::Path;

use crate::{Contents, Diagnosis, Error, Finding, Kind, Status, Triage, Verdict};

/// The findings that have one cause, as far as the evidence tells.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bug {
    /// That of its diagnosis, or else that of its first finding.
    pub id: String,
    /// The engine's name.
    pub against: String,
    /// None if no edit explains it. For a bug of several parts, it has the edits of them all.
    pub diagnosis: Option<Diagnosis>,
    /// Empty, or the stored diagnoses that are listed as this one.
    pub(crate) parts: Vec<Diagnosis>,
    /// The ids of its findings: the one that names it, if any, then the smallest first. Empty only
    /// if the bug had its verdict before this folder met it.
    pub findings: Vec<String>,
    /// The most urgent among its findings.
    pub status: Status,
    /// Whether it came back after a fix, or with another tree after a verdict.
    pub regression: bool,
    /// The failing cases that runs counted for it; at least one for each finding.
    pub hits: u64,
    /// The fresh cases that bore its diagnosis out.
    pub confirmed: u64,
}

/// What an id names. An undiagnosed bug shares its id with its first finding, so it may be both.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Named<'a> {
    /// The bug with this id.
    pub bug: Option<&'a Bug>,
    /// The finding with this id.
    pub finding: Option<&'a Finding>,
}

/// What the findings of one bug share.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Key<'a> {
    Diagnosis(&'a str),
    Causes(&'a str, BTreeSet<&'a str>),
    Cluster(&'a str, Kind, &'a str),
    Alone(&'a str),
}

impl Contents {
    /// The bugs, sorted by id. Every finding is in exactly one.
    pub fn bugs(&self) -> Vec<Bug> {
        let (hits, confirmed) = self.counts();
        let mut members: BTreeMap<Key, Vec<&Finding>> = BTreeMap::new();
        for finding in &self.records.findings {
            members.entry(self.key(finding)).or_default().push(finding);
        }
        for diagnosis in hits.keys().filter_map(|id| self.current(id)) {
            if self.verdict_id(diagnosis).is_some() {
                members.entry(Key::Diagnosis(&diagnosis.id)).or_default();
            }
        }
        let runs = self.records.runs.iter();
        let started: HashMap<&str, u64> = runs.map(|run| (run.id.as_str(), run.started)).collect();
        let build = |(key, mut findings): (Key, Vec<&Finding>)| {
            findings.sort_by_key(|finding| finding.size());
            let diagnosis = match key {
                Key::Diagnosis(id) => self.diagnoses.get(id),
                _ => None,
            };
            let (id, against) = match diagnosis {
                Some(diagnosis) => (&diagnosis.id, &diagnosis.against),
                None => {
                    let age =
                        |at: &usize| started.get(findings[*at].run.as_str()).unwrap_or(&u64::MAX);
                    let first = (0..findings.len()).min_by_key(age)?;
                    findings[..=first].rotate_right(1);
                    (&findings[0].id, &findings[0].against)
                }
            };
            let ids = findings.iter().map(|finding| &finding.id).chain(diagnosis.map(|d| &d.id));
            let hits = ids.filter_map(|id| hits.get(id.as_str())).fold(0, sum);
            let (status, regression) = self.state(diagnosis, &findings);
            Some(Bug {
                id: id.clone(),
                against: against.clone(),
                diagnosis: diagnosis.cloned(),
                parts: Vec::new(),
                findings: findings.iter().map(|finding| finding.id.clone()).collect(),
                status,
                regression,
                hits: hits.max(findings.len() as u64),
                confirmed: confirmed.get(id.as_str()).copied().unwrap_or(0),
            })
        };
        let mut bugs = self.join_kin(members.into_iter().filter_map(build).collect());
        bugs.sort_by(|a, b| a.id.cmp(&b.id));
        bugs
    }

    fn key<'a>(&'a self, finding: &'a Finding) -> Key<'a> {
        let Finding { id, against, kind, causes, known, .. } = finding;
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
        } else if let Some(cluster) = &self.details(finding).cluster {
            Key::Cluster(against, *kind, cluster)
        } else {
            Key::Alone(id)
        }
    }

    /// The hits and the confirming cases by id, summed over runs.
    fn counts(&self) -> (HashMap<&str, u64>, HashMap<&str, u64>) {
        let (mut hits, mut confirmed) = (HashMap::new(), HashMap::new());
        for details in self.run_details.values() {
            for (id, count) in &details.bug_hits {
                let id = self.current(id).map_or(id, |widest| &widest.id);
                let total = hits.entry(id.as_str()).or_default();
                *total = sum(*total, count);
            }
            for (id, count) in &details.confirmed {
                let total = confirmed.entry(id.as_str()).or_default();
                *total = sum(*total, count);
            }
        }
        (hits, confirmed)
    }

    /// The status of a bug, and whether it is a regression.
    fn state(&self, diagnosis: Option<&Diagnosis>, findings: &[&Finding]) -> (Status, bool) {
        let status = findings.iter().map(|finding| self.status(finding)).min();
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
            _ => {
                let regression = findings.iter().any(|finding| self.is_regression(finding));
                (status.unwrap_or(Status::Fixed), regression)
            }
        }
    }

    /// The findings of a bug, in its order.
    pub fn findings_of(&self, bug: &Bug) -> Vec<&Finding> {
        let all = self.records.findings.iter();
        let by_id: HashMap<&String, &Finding> = all.map(|finding| (&finding.id, finding)).collect();
        bug.findings.iter().filter_map(|id| by_id.get(id).copied()).collect()
    }

    /// The one of `bugs` or of the findings whose id starts with `id`. The id of a diagnosis that
    /// was widened names the wider one, and that of a part names the whole bug.
    /// Errors name the `folder`.
    pub fn find<'a>(
        &'a self,
        bugs: &'a [Bug],
        id: &str,
        folder: &Path,
    ) -> Result<Named<'a>, Error> {
        let prefix = id.to_ascii_lowercase();
        let fits = |id: &&String| !prefix.is_empty() && id.starts_with(&prefix);
        let findings = &self.records.findings;
        let bug = |id: &String| bugs.iter().find(|bug| bug.id == *id);
        let diagnosed = self.diagnoses.keys().filter(fits).filter_map(|id| self.current(id));
        let whole = |part: &Diagnosis| {
            bugs.iter().find(|bug| bug.diagnoses().iter().any(|own| own.id == part.id))
        };
        let mut matches: BTreeSet<&String> =
            diagnosed.filter_map(whole).map(|bug| &bug.id).collect();
        matches.extend(bugs.iter().map(|bug| &bug.id).filter(fits));
        matches.extend(findings.iter().map(|finding| &finding.id).filter(fits));
        let id = id.to_owned();
        match Vec::from_iter(matches)[..] {
            [id] => Ok(Named { bug: bug(id), finding: findings.iter().find(|f| f.id == *id) }),
            [] => {
                let in_group = findings.iter().filter(|finding| fits(&&finding.group_id()));
                let findings: Vec<String> = in_group.map(|finding| finding.id.clone()).collect();
                Err(match findings.is_empty() {
                    true => Error::NoSuchFinding { path: folder.to_owned(), id },
                    false => Error::GroupId { id, findings },
                })
            }
            ref several => {
                Err(Error::AmbiguousId { id, matches: several.iter().copied().cloned().collect() })
            }
        }
    }

    /// Gives a bug its verdict in `triage`. Without a note, it keeps the one that it has.
    pub fn decide(&self, triage: &mut Triage, bug: &Bug, verdict: Verdict, note: Option<&str>) {
        for diagnosis in bug.diagnoses() {
            let earlier = self.verdict_id(diagnosis).and_then(|id| self.records.triage.get(id));
            let note = note.or(earlier.map(|decision| decision.note.as_str()));
            let mut diagnosis = diagnosis.clone();
            diagnosis.fixed = bug.status == Status::Fixed;
            triage.set_diagnosis(&diagnosis, verdict, note);
        }
        for finding in self.findings_of(bug) {
            // A finding's own line counts before that of its bug, so it must not lag behind.
            if bug.diagnosis.is_none() || triage.get(&finding.id).is_some() {
                triage.set(finding, verdict, note);
            }
        }
    }
}

fn sum(total: u64, count: &u64) -> u64 {
    total.saturating_add(*count)
}
