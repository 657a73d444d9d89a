//! Storing a finding that the folder may hold already.

use super::Folder;
use crate::writer::{Durability, Writer};
use crate::{Change, Error, Finding, Record, StoredFinding};

impl Folder {
    /// Stores a finding unless it is there already, and says whether it was new.
    ///
    /// It is new again, and replaces the stored one, if that was fixed or corrupt, had another
    /// wrong tree, or was known while this one is not. Otherwise the stored one only takes over
    /// `known` and `causes`.
    pub fn put_finding(&self, finding: &Finding) -> Result<bool, Error> {
        self.put_stored_finding(&finding.clone().into())
    }

    /// [`put_finding`](Self::put_finding) with details. A stored one that stays takes over `flaky`
    /// and `change`, and any cluster or diagnosis, the latter with its trigger and evidence.
    pub fn put_stored_finding(&self, new: &StoredFinding) -> Result<bool, Error> {
        let writer = Writer::lock(&self.path)?;
        let old = self.get_sound::<StoredFinding>(&new.name())?;
        let (next, is_new) = match &old {
            Some(old) if !reopens(old, new) => (updated(old, new), false),
            _ => (new.clone(), true),
        };
        if old.as_ref() != Some(&next) {
            self.succeed(&writer, old.as_ref(), next)?;
        }
        Ok(is_new)
    }

    /// Stores a finding over any earlier one with its id, as a replay or added votes require.
    /// The details stay, but the diagnosis and the cluster only if their tree is the same.
    pub fn replace_finding(&self, finding: &Finding) -> Result<(), Error> {
        let writer = Writer::lock(&self.path)?;
        let old = self.get_sound::<StoredFinding>(&finding.name())?;
        let mut next = StoredFinding::from(finding.clone());
        if let Some(old) = &old {
            next.details = old.details.clone();
            if old.finding.tree_id() != finding.tree_id() {
                (next.details.diagnosis, next.details.cluster) = (None, None);
            }
        }
        self.succeed(&writer, old.as_ref(), next)
    }

    /// Stores a finding and its details over any earlier one with its id.
    pub fn replace_stored_finding(&self, next: &StoredFinding) -> Result<(), Error> {
        let writer = Writer::lock(&self.path)?;
        self.succeed(&writer, self.get_sound(&next.name())?.as_ref(), next.clone())
    }

    /// Writes `next` in the place of `old`. The triage file is brought up to date first, so that
    /// no crash in between leaves a verdict on something that it was not given for.
    fn succeed(
        &self,
        writer: &Writer,
        old: Option<&StoredFinding>,
        mut next: StoredFinding,
    ) -> Result<(), Error> {
        let StoredFinding { finding, details } = &mut next;
        let differs = |old: &StoredFinding| old.finding.tree_id() != finding.tree_id();
        let mut returned = old.is_some_and(|old| old.finding.fixed || old.details.regression);
        let outdated = old.filter(|old| old.finding.fixed || differs(old));
        if outdated.is_some() || finding.fixed {
            self.rewrite_triage(writer, |triage| {
                if let Some(StoredFinding { finding, details }) = outdated {
                    triage.pin(finding);
                    returned |= details.diagnosis.iter().any(|id| triage.get(id).is_some());
                }
                if finding.fixed {
                    triage.pin(finding);
                }
            })?;
        }
        // A slip in the file while a run is going must not end it. The report will name the slip.
        returned |= self.triage().is_ok_and(|triage| triage.is_outdated(finding));
        let is_wrong = !finding.fixed && details.change != Some(Change::Improved);
        details.regression = is_wrong && (details.regression || returned);
        self.store(writer, &next, Durability::Synced)
    }
}

fn reopens(old: &StoredFinding, new: &StoredFinding) -> bool {
    let is_excused = |one: &StoredFinding| {
        one.details.change.map_or(one.finding.known, |change| change == Change::Improved)
    };
    !new.finding.fixed
        && (old.finding.fixed
            || old.finding.tree_id() != new.finding.tree_id()
            || is_excused(old) && !is_excused(new))
}

fn updated(old: &StoredFinding, new: &StoredFinding) -> StoredFinding {
    let mut next = old.clone();
    let StoredFinding { finding, details } = &mut next;
    finding.known = new.finding.known;
    finding.causes.clone_from(&new.finding.causes);
    finding.ours.clone_from(&new.finding.ours);
    finding.quirks.clone_from(&new.finding.quirks);
    (details.flaky, details.change) = (new.details.flaky, new.details.change);
    details.regression |= new.details.regression;
    details.cluster = new.details.cluster.clone().or(details.cluster.take());
    if new.details.diagnosis.is_some() && new.details.diagnosis != details.diagnosis {
        details.diagnosis.clone_from(&new.details.diagnosis);
        finding.trigger = new.finding.trigger.clone();
        let votes = std::mem::take(&mut finding.evidence.votes);
        finding.evidence = new.finding.evidence.clone();
        if votes.len() > finding.evidence.votes.len() {
            finding.evidence.votes = votes;
        }
    }
    next
}
