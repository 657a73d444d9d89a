//! Storing a finding that the folder may hold already.

use super::Folder;
use crate::writer::{Durability, Writer};
use crate::{Change, Error, Finding, Record};

impl Folder {
    /// Stores a finding, and says whether it was new.
    ///
    /// It is new again, and replaces the stored one, if that was fixed or corrupt, had another
    /// wrong tree, or was excused while this one is not. Otherwise the stored one keeps its run,
    /// its original and its votes, and takes over the rest.
    pub fn put_finding(&self, new: &Finding) -> Result<bool, Error> {
        let writer = Writer::lock(&self.path)?;
        let old = self.get_sound::<Finding>(&new.name())?;
        let (next, is_new) = match &old {
            Some(old) if !reopens(old, new) => (updated(old, new), false),
            _ => (new.clone(), true),
        };
        self.succeed(&writer, old.as_ref(), next)?;
        Ok(is_new)
    }

    /// Changes the stored finding with this id, if there is one, and returns it as it is then.
    pub fn edit_finding(
        &self,
        id: &str,
        edit: impl FnOnce(&mut Finding),
    ) -> Result<Option<Finding>, Error> {
        let writer = Writer::lock(&self.path)?;
        let Some(old) = self.get_sound::<Finding>(id)? else { return Ok(None) };
        let mut next = old.clone();
        edit(&mut next);
        self.succeed(&writer, Some(&old), next).map(Some)
    }

    /// Writes `next` in the place of `old`. The triage file is brought up to date first, so that
    /// no crash in between leaves a verdict on something that it was not given for.
    fn succeed(
        &self,
        writer: &Writer,
        old: Option<&Finding>,
        mut next: Finding,
    ) -> Result<Finding, Error> {
        if old == Some(&next) {
            return Ok(next);
        }
        let mut returned = old.is_some_and(|old| old.fixed || old.regression);
        let outdated = old.filter(|old| old.fixed || old.tree_id() != next.tree_id());
        if outdated.is_some() || next.fixed {
            self.rewrite_triage(writer, |triage| {
                outdated
                    .into_iter()
                    .chain(next.fixed.then_some(&next))
                    .for_each(|one| triage.pin(one));
            })?;
        }
        // A slip in the file while a run is going must not end it. The report will name the slip.
        returned |= self.triage().is_ok_and(|triage| {
            let bug = outdated.and_then(|old| old.diagnosis.as_ref());
            triage.is_outdated(&next) || bug.is_some_and(|id| triage.get(id).is_some())
        });
        let is_wrong = !next.fixed && next.change != Some(Change::Improved);
        next.regression = is_wrong && (next.regression || returned);
        if let Some(old) = old {
            next.former_diagnoses
                .extend(old.former_diagnoses.iter().chain(&old.diagnosis).cloned());
            next.former_diagnoses.retain(|id| Some(id) != next.diagnosis.as_ref());
        }
        self.store(writer, &next, Durability::Synced).map(|()| next)
    }
}

fn reopens(old: &Finding, new: &Finding) -> bool {
    let is_excused = |one: &Finding| one.change.map_or(one.known, |it| it == Change::Improved);
    !new.fixed
        && (old.fixed || old.tree_id() != new.tree_id() || is_excused(old) && !is_excused(new))
}

fn updated(old: &Finding, new: &Finding) -> Finding {
    let mut next = Finding { run: old.run.clone(), fixed: old.fixed, ..new.clone() };
    next.evidence.original = old.evidence.original.clone().or(next.evidence.original);
    if old.evidence.votes.len() > next.evidence.votes.len() {
        next.evidence.votes.clone_from(&old.evidence.votes);
    }
    next.diagnosis = next.diagnosis.or(old.diagnosis.clone());
    next.location = next.location.or(old.location.clone());
    next.regression |= old.regression;
    // Only a comparison with the earlier answers can tell that a change is gone.
    if next.change.is_none() && old.is_worse() {
        (next.change, next.changed_answers) = (old.change, old.changed_answers.clone());
    }
    next
}
