//! Moving stored findings to the diagnosis that explains them now.

use std::sync::Arc;

use ladle_parser::{Dump, QuirksMode};
use ladle_records::{Case, Change, Finding, FindingDetails, Folder, Kind, Record, StoredFinding};

use crate::Error;
use crate::compare::{Fault, SavedOutcome, Symptom};
use crate::examine::finding_as_it_is;
use crate::judge::Judge;
use crate::record::is_cut;
use crate::tree::{Quirks, Tree};

/// What is kept in memory of a stored divergence.
pub(super) struct Filed {
    pub(super) opponent: usize,
    name: String,
    pub(super) case: Case,
    theirs: SavedOutcome,
    pub(super) diagnosis: Option<String>,
    change: Option<Change>,
    pub(super) is_known: bool,
}

impl Filed {
    /// None unless the record holds a whole tree that edits might reproduce.
    pub(super) fn of(opponent: usize, finding: &Finding, details: &FindingDetails) -> Option<Self> {
        let is_open = !finding.fixed && !details.flaky && details.change != Some(Change::Improved);
        let is_whole = finding.check.is_none() && !is_cut(&finding.theirs);
        (finding.kind == Kind::Divergence && is_open && is_whole).then_some(())?;
        let modes = [QuirksMode::Quirks, QuirksMode::LimitedQuirks, QuirksMode::NoQuirks];
        let mut all = modes.map(Quirks::Is).into_iter().chain([Quirks::NotQuirks]);
        let quirks =
            finding.quirks.as_ref().and_then(|modes| all.find(|one| one.as_str() == modes.1));
        let (dump, quirks) = (Dump::parse(&finding.theirs)?, quirks.unwrap_or_default());
        Some(Self {
            opponent,
            name: finding.name(),
            case: finding.case.clone(),
            theirs: SavedOutcome::Tree(Arc::new(Tree { dump, quirks, violations: Vec::new() })),
            diagnosis: details.diagnosis.clone(),
            change: details.change,
            is_known: finding.known,
        })
    }

    pub(super) fn their_tree(&self) -> Option<&Tree> {
        if let SavedOutcome::Tree(tree) = &self.theirs { Some(tree) } else { None }
    }

    pub(super) fn is_of(&self, finding: &Finding) -> bool {
        self.name == finding.name()
    }

    /// Its finding by what is known now, if that files it otherwise, and whether it has one cause.
    pub(super) fn refiled(
        &self,
        judge: &mut Judge,
        folder: &Folder,
    ) -> Result<Option<(StoredFinding, bool)>, Error> {
        let faults = judge.faults_in(self.opponent, &self.case, &self.theirs)?;
        let diagnosis = |fault: &Fault| match &fault.symptom {
            Symptom::Explained(id) => Some(id.to_string()),
            _ => None,
        };
        let same = faults.iter().find(|fault| diagnosis(fault) == self.diagnosis);
        let Some(fault) = same.or(faults.first()) else { return Ok(None) };
        let Some(reproduction) = judge.reproduce_from(fault, &self.case, &self.theirs) else {
            return Ok(None);
        };
        let is_unchanged =
            same.is_some_and(|fault| fault.change.is_none_or(|_| fault.change == self.change));
        if is_unchanged && (self.is_known || !reproduction.is_excused())
            || judge.parsers.stop.is_raised()
        {
            return Ok(None);
        }
        let Ok(Some(mut stored)) = folder.get::<StoredFinding>(&self.name) else { return Ok(None) };
        let StoredFinding { finding: new, details, .. } =
            finding_as_it_is(judge, fault, &self.case, &reproduction)?;
        let old = &mut stored.finding;
        (old.trigger, old.causes, old.known) = (new.trigger, new.causes, old.known || new.known);
        let earlier = std::mem::replace(&mut old.evidence, new.evidence);
        (old.evidence.original, old.evidence.votes) = (earlier.original, earlier.votes);
        (stored.details.diagnosis, stored.details.cluster) = (details.diagnosis, details.cluster);
        stored.details.change = details.change.or(self.change);
        Ok(Some((stored, reproduction.explanation.is_some_and(|one| one.causes.len() == 1))))
    }
}
