//! Examining failures in small batches, each with all that the ones before it have taught.

use std::collections::HashSet;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use ladle_records::{Case, Change, Finding};

use super::{Host, Session};
use crate::Error;
use crate::compare::{Fault, SavedOutcome, Symptom};
use crate::examine::{
    Context, Examined, Shrinking, Shrunk, Suspect, examine, holds_any, review, shrink_suspect, slip,
};
use crate::judge::Judge;
use crate::markup::pieces;
use crate::pattern::{self, Pattern};
use crate::record::cluster;

/// How many cases are examined before the run learns from them. It does not depend on the number
/// of jobs, so that the findings do not.
const BATCH: usize = 8;
/// How often one input is examined for a further bug.
pub(super) const MOST_LOOKS: usize = 24;
/// How often a witness is searched for a diagnosis, as other diagnoses come in.
const MOST_SEARCHES: usize = 3;
/// After this many looks, an input is rid of a whole pattern, and not of one trigger at a time.
const CAREFUL_LOOKS: usize = 8;
const MOST_FUTILE_SEARCHES: usize = 8;
/// How many sorts of case that slip to one witness are shrunk again: generated ones, and files.
const MOST_SLIPS: [usize; 2] = [1, 16];

/// What became of a witness that no edit explained.
pub(super) struct Undiagnosed {
    finding: Option<String>,
    searches: usize,
    /// The number of changes to the diagnoses at the latest search.
    changes: u64,
}

impl Session {
    /// Examines as many of `suspects`, and of those that wait, as the run can afford.
    pub(super) fn learn_from(
        &mut self,
        suspects: Vec<Suspect>,
        host: &dyn Host,
    ) -> Result<Vec<Finding>, Error> {
        let mut findings = Vec::new();
        self.add_suspects(suspects);
        self.review_doubts(host)?;
        while !host.is_stopped() {
            self.catch_up()?;
            let batch = self.backlog.take(BATCH);
            if batch.is_empty() && !self.pass_over_the_rest()? {
                break;
            }
            self.examine_all(batch, host, &mut findings)?;
        }
        self.catch_up()?;
        self.refile(false)?;
        Ok(findings)
    }

    /// Runs `work` on each item, with all that the run knows.
    fn with_context<T: Send, R: Send>(
        &self,
        items: Vec<T>,
        host: &dyn Host,
        work: impl Fn(&mut Judge, T, &Context<'_>) -> Result<R, Error> + Sync,
    ) -> Result<Vec<R>, Error> {
        let (undiagnosed, changes) = (&self.undiagnosed, self.diagnoses.changes);
        let is_exhausted = |fault: &Fault, case: &Case| {
            undiagnosed.get(&(fault.clone(), case.id())).is_some_and(|old| {
                fault.symptom != Symptom::Unexplained
                    || old.changes == changes
                    || old.searches >= MOST_SEARCHES
            })
        };
        let context = Context {
            is_stopped: &|| host.is_stopped(),
            is_sparing: self.futile_searches > MOST_FUTILE_SEARCHES,
            hazards: &self.hazards.all_patterns(|_| true),
            hangs: &self.hazards.all_patterns(|symptom| *symptom == Symptom::Timeout),
            is_exhausted: &is_exhausted,
        };
        self.map(items, |job, item| work(&mut job.judge, item, &context))
    }

    fn review_doubts(&mut self, host: &dyn Host) -> Result<(), Error> {
        let doubts = self.diagnoses.doubts();
        let due = doubts.iter().filter(|_| !host.is_stopped()).collect();
        let reviews = self.with_context(due, host, review)?;
        let mut pairs = doubts.iter().zip(reviews);
        pairs.try_for_each(|(doubt, one)| self.diagnoses.conclude(doubt, one, &mut self.recorder))
    }

    pub(super) fn examine_all(
        &mut self,
        batch: Vec<Suspect>,
        host: &dyn Host,
        findings: &mut Vec<Finding>,
    ) -> Result<(), Error> {
        // An engine that is lost must not take the findings before it along.
        let (is_broken, mut error) = (AtomicBool::new(false), None);
        let results =
            self.with_context(batch.iter().collect(), host, |judge, suspect, context| {
                Ok(context.with_limit_for(suspect, judge, |judge| {
                    unless_broken(&is_broken, || shrink_suspect(judge, suspect, context))
                }))
            })?;
        let (mut pending, mut remainders, mut hangs) = (Vec::new(), Vec::new(), Vec::new());
        for (suspect, (result, hang)) in batch.into_iter().zip(results) {
            hangs.extend(hang);
            match result {
                Some(Ok(Shrinking::Shrunk(shrunk))) => pending.push((suspect, shrunk)),
                Some(Ok(Shrinking::Otherwise(faults))) => self.change_faults(suspect, faults),
                Some(Ok(Shrinking::Passing)) => self.skip("timeouts that did not recur"),
                Some(Err(cause)) => error = error.or(Some(cause)),
                None => self.pass_over(&suspect),
            }
        }
        while !pending.is_empty() {
            // Of those that look alike, one goes first. Its diagnosis often explains the others.
            let (mut seen, changes) = (HashSet::new(), self.diagnoses.changes);
            let is_first = |(suspect, shrunk): &mut (Suspect, Shrunk)| {
                seen.insert((suspect.fault.clone(), shrunk.key()))
            };
            let firsts = pending.extract_if(.., is_first).collect();
            let results =
                self.with_context(firsts, host, |judge, (suspect, shrunk), context| {
                    let (examined, hang) = context.with_limit_for(&suspect, judge, |judge| {
                        unless_broken(&is_broken, || examine(judge, &suspect, shrunk, context))
                    });
                    Ok((suspect, examined, host.is_stopped(), hang))
                })?;
            for (suspect, result, was_stopped, hang) in results {
                hangs.extend(hang);
                match result {
                    Some(Ok(Some(examined)))
                        if was_stopped && is_cut_short(&suspect, &examined) =>
                    {
                        self.cut_short.extend(examined.stored);
                        self.pass_over(&suspect);
                    }
                    Some(Ok(Some(examined))) => {
                        remainders.extend(self.take_in(suspect, examined, changes, findings)?);
                    }
                    Some(Ok(None)) => self.look_again(suspect),
                    Some(Err(cause)) => error = error.or(Some(cause)),
                    None => self.pass_over(&suspect),
                }
            }
        }
        let backlog = &self.backlog;
        self.diagnoses.settle(|opponent, one| {
            let fault = |change| Fault {
                opponent: Some(opponent),
                symptom: Symptom::Explained(one.id.clone()),
                change,
            };
            [None, Some(Change::Regressed)]
                .into_iter()
                .any(|change| backlog.is_settled(&fault(change)))
        });
        error.map_or(Ok(()), Err)?;
        let hanging = self.hazards.all_patterns(|symptom| *symptom == Symptom::Timeout);
        remainders.retain(|one| one.origin.is_some() || !holds_any(&one.case, &hanging));
        // Under a baseline, only judging a case tells whose hang it is.
        match hangs.into_iter().min_by_key(|hang| hang.case.data.len()) {
            hang if self.baseline.is_some() => remainders.extend(hang),
            hang => self.backlog.add(hang),
        }
        if host.is_stopped() { Ok(()) } else { self.judge_again(remainders).map(drop) }
    }

    /// Records what a suspect was shrunk to. Returns cases that may hold another bug, such as its
    /// input without the trigger.
    fn take_in(
        &mut self,
        mut suspect: Suspect,
        examined: Examined,
        changes: u64,
        findings: &mut Vec<Finding>,
    ) -> Result<Vec<Suspect>, Error> {
        let Examined { witness, with_own_names, mut stored, confirmed, has_one_cause, offset } =
            examined;
        let fault = suspect.fault.clone();
        if let Some((opponent, mut confirmed, SavedOutcome::Tree(theirs))) = confirmed {
            // Whoever brings files asks about those alone.
            let leads = std::mem::take(&mut confirmed.leads).into_iter();
            let leads = leads.filter(|_| suspect.origin.is_none());
            let leads = leads.map(|case| Suspect { case, looks: 1, ..suspect.clone() }).collect();
            if self.diagnoses.adopt(opponent, confirmed, (&witness, &theirs), &mut self.recorder)? {
                self.futile_searches = self.futile_searches.saturating_sub(2);
                self.record(stored, has_one_cause, findings)?;
            }
            self.look_again(suspect);
            return Ok(leads);
        }
        suspect.looks += 1;
        if matches!(fault.symptom, Symptom::Explained(_)) {
            return self.record(stored, has_one_cause, findings).map(|_| Vec::new());
        }
        self.improved += usize::from(fault.change == Some(Change::Improved));
        let is_hazard = fault.symptom.is_hang_or_crash() && with_own_names.is_some();
        if let Some((stored, alike)) = stored.as_mut().zip(self.hazards.alike(&fault, &witness)) {
            let key = &mut stored.details.cluster;
            *key = key.as_deref().map(|key| cluster::like_earlier(key, alike));
        }
        let is_flaky = stored.as_ref().is_some_and(|stored| stored.details.flaky);
        let is_repeat = stored.is_none() && fault.opponent != self.baseline;
        let finding = self.record(stored, false, findings)?;
        if !is_flaky {
            let new = Undiagnosed { finding: None, searches: 0, changes };
            let entry = self.undiagnosed.entry((fault.clone(), witness.id())).or_insert(new);
            entry.finding = finding.or(entry.finding.take());
            if !is_repeat {
                (entry.searches, entry.changes) = (entry.searches + 1, changes);
            }
            if let Some(id) = &entry.finding {
                *self.recorder.details.bug_hits.entry(id.clone()).or_default() += 1;
                self.first_findings.entry(fault.clone()).or_insert_with(|| id.clone());
            }
        }
        let Some(named) = with_own_names else { return Ok(Vec::new()) };
        if fault.symptom == Symptom::Unexplained && fault.change != Some(Change::Improved) {
            if !is_repeat {
                self.futile_searches += 1;
                self.backlog.charge(&fault);
            }
            self.shrink_again_if_slipped(&suspect, &named, witness.id())?;
        }
        let patterns = [Pattern::of(&named), Pattern::of(&witness)];
        patterns.iter().for_each(|one| self.backlog.learn(&fault, one.clone(), witness.id()));
        if is_hazard {
            let engine = fault.opponent.map_or("ladle", |at| self.diagnoses.name(at));
            [&witness, &named]
                .into_iter()
                .for_each(|one| self.hazards.add(&fault, engine.into(), one, true));
            if self.hazards.add_mathml_twin(&fault, engine.into(), &witness) {
                self.avoid_unmet_hangs()?;
            }
        }
        // Removing one token spares what another bug may need.
        let data = &suspect.case.data;
        let trigger = pieces(data).find(|piece| piece.end > offset);
        match trigger.filter(|_| suspect.looks <= CAREFUL_LOOKS) {
            Some(trigger) if !is_hazard && fault.symptom == Symptom::Unexplained => {
                pattern::remove(&mut suspect.case, [trigger]);
            }
            _ if pattern::remove_patterns(&mut suspect.case, patterns[..1].iter()) => {}
            _ => return Ok(Vec::new()),
        }
        let is_due = suspect.looks < MOST_LOOKS && fault.change != Some(Change::Improved);
        Ok(Vec::from_iter(is_due.then_some(suspect)))
    }

    /// A case can hold the makings of a simpler bug, which shrinking then ends in.
    fn shrink_again_if_slipped(
        &mut self,
        suspect: &Suspect,
        named: &Case,
        witness: String,
    ) -> Result<(), Error> {
        let most = MOST_SLIPS[usize::from(suspect.origin.is_some())];
        if suspect.losses.is_none()
            && self.slips.get(&witness).is_none_or(|all| all.len() < most)
            && let Some(losses) =
                self.map(vec![()], |job, ()| slip(&mut job.judge, suspect, named))?.remove(0)
            && self.slips.entry(witness).or_default().insert(losses.clone())
        {
            self.backlog.add([Suspect { losses: Some(losses), ..suspect.clone() }]);
        }
        Ok(())
    }
}

/// The result of `work`, unless an earlier one has been an error.
fn unless_broken<T>(
    is_broken: &AtomicBool,
    work: impl FnOnce() -> Result<T, Error>,
) -> Option<Result<T, Error>> {
    let result = (!is_broken.load(Relaxed)).then(work);
    is_broken.fetch_or(matches!(result, Some(Err(_))), Relaxed);
    result
}

/// Whether the end of the run may have kept a diagnosis from this finding.
fn is_cut_short(suspect: &Suspect, examined: &Examined) -> bool {
    suspect.fault.symptom == Symptom::Unexplained && examined.confirmed.is_none()
}
