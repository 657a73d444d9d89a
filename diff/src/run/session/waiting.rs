//! The failures that wait: explaining them by later diagnoses, and counting those that are left.

use ladle_records::Change;

use super::super::blocks::{BlockResults, count};
use super::super::diagnoses::CasesById;
use super::Session;
use super::learning::MOST_LOOKS;
use crate::Error;
use crate::compare::{Fault, SavedOutcome, Symptom};
use crate::coverage::Features;
use crate::examine::Suspect;
use crate::judge::BatchOptions;
use crate::pattern;

/// How many cases in which an engine has improved on its baseline are examined.
const MOST_IMPROVED: usize = 12;

impl Session {
    pub(super) fn add_suspects(&mut self, mut suspects: Vec<Suspect>) {
        suspects.retain(|one| {
            one.fault.change != Some(Change::Improved) || self.improved < MOST_IMPROVED
        });
        for Suspect { fault, case, .. } in
            suspects.iter().filter(|one| one.fault.symptom.is_hang_or_crash())
        {
            self.hazards.note(fault, case);
        }
        self.backlog.add(suspects);
    }

    /// A new diagnosis either explains all of `suspect`, or leaves the next bug in it.
    pub(super) fn look_again(&mut self, mut suspect: Suspect) {
        suspect.looks += 1;
        self.backlog.refund(&suspect.fault);
        self.backlog.add((suspect.looks < MOST_LOOKS).then_some(suspect));
    }

    /// Tries the diagnoses that have come in on the cases that wait.
    pub(super) fn catch_up(&mut self) -> Result<(), Error> {
        if std::mem::replace(&mut self.caught_up_at, self.diagnoses.changes)
            == self.diagnoses.changes
        {
            return Ok(());
        }
        let waiting = self.backlog.drain(|fault| fault.symptom == Symptom::Unexplained);
        let faults = self.map(waiting.chunks(64).collect(), |job, chunk: &[Suspect]| {
            let judge = &mut job.judge;
            let faults_now = |Suspect { case, fault, outcome, .. }: &Suspect| {
                let (Some(opponent), SavedOutcome::Tree(theirs)) = (fault.opponent, outcome) else {
                    return Ok(None);
                };
                // One parse tells most. What only a subset explains shows when it is examined.
                let edits = judge.explainer.models[opponent].edits();
                let is_explained = judge.explainer.mimic.reproduces(case, edits, theirs);
                is_explained.then(|| judge.faults_in(opponent, case, outcome)).transpose()
            };
            chunk.iter().map(faults_now).collect::<Result<Vec<_>, Error>>()
        })?;
        for (suspect, faults) in waiting.into_iter().zip(faults.into_iter().flatten()) {
            match faults {
                Some(faults) => self.change_faults(suspect, faults),
                None => self.backlog.add([suspect]),
            }
        }
        Ok(())
    }

    pub(super) fn change_faults(&mut self, suspect: Suspect, mut faults: Vec<Fault>) {
        let (models, mut hits) = (self.diagnoses.models.clone(), CasesById::new());
        faults.retain(|fault| match (&fault.symptom, fault.opponent) {
            (Symptom::Explained(id), Some(opponent)) => {
                models[opponent].get(id).is_some_and(|cause| {
                    let is_reported = self.baseline != Some(opponent);
                    if is_reported
                        && !cause.is_excused
                        && suspect.fault.symptom == Symptom::Unexplained
                    {
                        count(&mut hits, opponent, cause, &suspect.case);
                    }
                    is_reported && !cause.is_settled
                })
            }
            _ => true,
        });
        self.diagnoses.count(hits, CasesById::new(), &mut self.recorder);
        self.recorder.run.repeats += u64::from(faults.is_empty());
        self.add_suspects(
            faults.into_iter().map(|fault| Suspect { fault, ..suspect.clone() }).collect(),
        );
    }

    /// Counts the cases that will not be examined. A user's file is first run once more without
    /// the patterns that it holds. Says whether one of those still fails.
    pub(super) fn pass_over_the_rest(&mut self) -> Result<bool, Error> {
        let mut rest = self.backlog.trim();
        rest.iter().for_each(|suspect| self.pass_over(suspect));
        rest.retain_mut(|suspect| {
            let is_due = suspect.origin.is_some() && suspect.looks < MOST_LOOKS;
            let patterns = is_due.then(|| self.backlog.patterns(|fault| *fault == suspect.fault));
            suspect.looks += 1;
            patterns.is_some_and(|all| pattern::remove_patterns(&mut suspect.case, all.iter()))
        });
        self.judge_again(rest)
    }

    pub(super) fn pass_over(&mut self, Suspect { fault, looks, .. }: &Suspect) {
        if *looks > 0 || fault.opponent.is_some() && fault.opponent == self.baseline {
            return;
        }
        self.recorder.run.repeats += 1;
        let details = &mut self.recorder.details;
        match (&fault.symptom, self.first_findings.get(fault)) {
            (Symptom::Explained(_), _) => {}
            _ if fault.change == Some(Change::Improved) => {}
            // Its place tells which bug it is.
            (Symptom::Panic(place), Some(id)) if !place.is_empty() => {
                *details.bug_hits.entry(id.clone()).or_default() += 1;
            }
            _ => {
                let engine = fault.opponent.map_or("ladle", |at| self.diagnoses.name(at));
                *details.unexamined.entry(engine.into()).or_default() += 1;
            }
        }
    }

    /// Judges the changed cases of `suspects`, which count as no inputs. Says whether any fails.
    pub(super) fn judge_again(&mut self, suspects: Vec<Suspect>) -> Result<bool, Error> {
        let features = Features::default();
        let options = BatchOptions { features: &features, thorough_every: 0 };
        let found = self.map(suspects, |job, Suspect { case, fault, origin, looks, .. }| {
            let (counters, mut results) =
                (std::mem::take(&mut job.counters), BlockResults::default());
            let judged = results.add_batch(job, options, &[case], origin.as_slice());
            job.counters = counters;
            results.suspects.retain(|one| one.fault.opponent == fault.opponent);
            results.suspects.iter_mut().for_each(|one| one.looks = looks);
            judged.map(|()| results.suspects)
        })?;
        let found: Vec<Suspect> = found.into_iter().flatten().collect();
        let has_failures = !found.is_empty();
        self.add_suspects(found);
        Ok(has_failures)
    }
}
