//! Examining failures in small batches, each with all that the ones before it have taught.

use std::collections::HashSet;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use ladle_records::{Case, Change, Contents, Finding, Kind, Status, StoredFinding};

use super::super::blocks::{BlockResults, count};
use super::super::diagnoses::CasesById;
use super::super::refile::Filed;
use super::{Host, Session};
use crate::Error;
use crate::aspects::is_about_aspect;
use crate::compare::{Fault, SavedOutcome, Symptom};
use crate::coverage::Features;
use crate::examine::{
    Context, Examined, Shrinking, Shrunk, Suspect, examine, review, shrink_suspect, slip,
};
use crate::judge::{BatchOptions, Judge};
use crate::markup::pieces;
use crate::pattern::{self, Pattern};

/// How many cases are examined before the run learns from them. It does not depend on the number
/// of jobs, so that the findings do not.
const BATCH: usize = 8;
/// How often one input is examined for a further bug.
const MOST_LOOKS: usize = 24;
/// How often a witness is searched for a diagnosis, as other diagnoses come in.
const MOST_SEARCHES: usize = 3;
/// After this many looks, an input is rid of a whole pattern, and not of one trigger at a time.
const CAREFUL_LOOKS: usize = 8;
const MOST_FUTILE_SEARCHES: usize = 8;
/// How many sorts of case that slip to one witness are shrunk again: generated ones, and files.
const MOST_SLIPS: [usize; 2] = [1, 16];
/// How many cases in which an engine has improved on its baseline are examined.
const MOST_IMPROVED: usize = 12;

/// What became of a witness that no edit explained.
pub(super) struct Undiagnosed {
    finding: Option<String>,
    searches: usize,
    /// The number of changes to the diagnoses at the latest search.
    changes: u64,
}

impl Session {
    /// Learns from the findings of earlier runs.
    pub(super) fn recall(&mut self, contents: &Contents) {
        for finding in contents.records.findings.iter().filter(|finding| !finding.fixed) {
            let details = contents.details(finding);
            let opponent = self.diagnoses.opponent_named(&finding.against);
            let Some(opponent) = opponent.filter(|_| !details.flaky && !is_about_aspect(finding))
            else {
                continue;
            };
            self.filed.extend(Filed::of(opponent, finding, details));
            let symptom = match finding.kind {
                Kind::Timeout => Symptom::Timeout,
                Kind::Panic => Symptom::panic(finding.message.as_deref().unwrap_or_default()),
                _ if contents.diagnosis_of(finding).is_some() || finding.known => continue,
                _ => finding.check.clone().map_or(Symptom::Unexplained, Symptom::Check),
            };
            let fault = Fault { opponent: Some(opponent), symptom, change: None };
            if fault.symptom.is_hang_or_crash() {
                self.hazards.add(&fault, finding.against.clone(), &finding.case, false);
            }
            // A tree may be diagnosed now that was not then, so its pattern must not hold it back.
            if fault.symptom != Symptom::Unexplained {
                self.backlog.learn(&fault, Pattern::of(&finding.case), finding.case.id());
            }
        }
    }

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

    /// Ends a run. A failure that may be news is still recorded, if need be unshrunk, unless it is
    /// only a tree that was not examined to the end and the run fails anyway.
    pub(super) fn wind_down(&mut self, host: &dyn Host) -> Result<(), Error> {
        let (models, baseline) = (self.diagnoses.models.clone(), self.baseline);
        let batch = self.backlog.take_last(|fault| match (&fault.symptom, fault.opponent) {
            _ if fault.change == Some(Change::Improved) => false,
            (_, Some(_)) if fault.opponent == baseline => false,
            (Symptom::Explained(id), Some(at)) => {
                models[at].get(id).is_some_and(|one| !one.is_excused)
            }
            _ => true,
        });
        let examined = self.examine_all(batch, host, &mut Vec::new());
        self.backlog.drain(|_| true).iter().for_each(|suspect| self.pass_over(suspect));
        examined.and_then(|()| self.refile(false))?;
        let mut cut_short = std::mem::take(&mut self.cut_short);
        cut_short.retain(|stored| stored.details.change != Some(Change::Improved));
        cut_short.sort_by_key(|stored| stored.finding.case.data.len());
        for stored in cut_short {
            if self.fails_anyway()? {
                break;
            }
            self.record(Some(stored), false, &mut Vec::new())?;
        }
        Ok(())
    }

    fn fails_anyway(&self) -> Result<bool, Error> {
        let contents = self.recorder.folder.contents()?;
        let counts = |finding: &&Finding| {
            self.baseline.is_none() || contents.details(finding).change.is_some()
        };
        Ok(contents
            .records
            .findings
            .iter()
            .filter(counts)
            .any(|one| contents.status(one) == Status::New))
    }

    fn add_suspects(&mut self, mut suspects: Vec<Suspect>) {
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
        let (hazards, is_stopped) = (&self.hazards.patterns(), &|| host.is_stopped());
        let context = Context {
            is_stopped,
            is_sparing: self.futile_searches > MOST_FUTILE_SEARCHES,
            hazards,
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

    fn examine_all(
        &mut self,
        batch: Vec<Suspect>,
        host: &dyn Host,
        findings: &mut Vec<Finding>,
    ) -> Result<(), Error> {
        // An engine that is lost must not take the findings before it along.
        let (is_broken, mut error) = (AtomicBool::new(false), None);
        let results =
            self.with_context(batch.iter().collect(), host, |judge, suspect, context| {
                Ok(unless_broken(&is_broken, || shrink_suspect(judge, suspect, context)))
            })?;
        let (mut pending, mut remainders) = (Vec::new(), Vec::new());
        for (suspect, result) in batch.into_iter().zip(results) {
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
                    let examined =
                        unless_broken(&is_broken, || examine(judge, &suspect, shrunk, context));
                    Ok((suspect, examined, host.is_stopped()))
                })?;
            for (suspect, result, was_stopped) in results {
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
        if host.is_stopped() { Ok(()) } else { self.judge_again(remainders).map(drop) }
    }

    /// Records what a suspect was shrunk to. Returns its input without the trigger, if that may
    /// hold another bug.
    fn take_in(
        &mut self,
        mut suspect: Suspect,
        examined: Examined,
        changes: u64,
        findings: &mut Vec<Finding>,
    ) -> Result<Option<Suspect>, Error> {
        let Examined { witness, with_own_names, mut stored, confirmed, has_one_cause, offset } =
            examined;
        let fault = suspect.fault.clone();
        if let Some((opponent, confirmed, SavedOutcome::Tree(theirs))) = confirmed {
            if self.diagnoses.adopt(opponent, confirmed, (&witness, &theirs), &mut self.recorder)? {
                self.futile_searches = self.futile_searches.saturating_sub(2);
                self.record(stored, has_one_cause, findings)?;
            }
            self.look_again(suspect);
            return Ok(None);
        }
        suspect.looks += 1;
        if matches!(fault.symptom, Symptom::Explained(_)) {
            return self.record(stored, has_one_cause, findings).map(|_| None);
        }
        self.improved += usize::from(fault.change == Some(Change::Improved));
        let is_hazard = fault.symptom.is_hang_or_crash() && with_own_names.is_some();
        if let Some((stored, alike)) = stored.as_mut().zip(self.hazards.alike(&fault, &witness)) {
            stored.details.cluster = Some(format!("needs {}", alike.id()));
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
        let Some(named) = with_own_names else { return Ok(None) };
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
        }
        // Removing one token spares what another bug may need.
        let data = &suspect.case.data;
        let trigger = pieces(data).find(|piece| piece.end > offset);
        match trigger.filter(|_| suspect.looks <= CAREFUL_LOOKS) {
            Some(trigger) if !is_hazard && fault.symptom == Symptom::Unexplained => {
                pattern::remove(&mut suspect.case, [trigger]);
            }
            _ if pattern::remove_patterns(&mut suspect.case, patterns[..1].iter()) => {}
            _ => return Ok(None),
        }
        Ok(Some(suspect)
            .filter(|one| one.looks < MOST_LOOKS && fault.change != Some(Change::Improved)))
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

    /// A new diagnosis either explains all of `suspect`, or leaves the next bug in it.
    fn look_again(&mut self, mut suspect: Suspect) {
        suspect.looks += 1;
        self.backlog.refund(&suspect.fault);
        self.backlog.add((suspect.looks < MOST_LOOKS).then_some(suspect));
    }

    /// Stores a finding, after its diagnosis. Returns its id if the folder has it now.
    fn record(
        &mut self,
        stored: Option<StoredFinding>,
        has_one_cause: bool,
        findings: &mut Vec<Finding>,
    ) -> Result<Option<String>, Error> {
        let Some(mut stored) = stored else { return Ok(None) };
        self.store_diagnosis_of(&stored, has_one_cause)?;
        let is_kept = self.recorder.add(&mut stored)?;
        if is_kept {
            self.file(&stored);
        }
        let id = is_kept.then(|| stored.finding.id.clone());
        findings.push(stored.finding);
        Ok(id)
    }

    fn store_diagnosis_of(
        &mut self,
        stored: &StoredFinding,
        has_one_cause: bool,
    ) -> Result<(), Error> {
        let opponent = self.diagnoses.opponent_named(&stored.finding.against);
        let Some(key) = opponent.zip(stored.details.diagnosis.as_deref()) else { return Ok(()) };
        let witness = Some(&stored.finding.case).filter(|_| has_one_cause);
        self.diagnoses.store(key, witness, &self.recorder)
    }

    fn file(&mut self, StoredFinding { finding, details, .. }: &StoredFinding) {
        self.filed.retain(|filed| !filed.is_of(finding));
        let opponent = self.diagnoses.opponent_named(&finding.against);
        self.filed.extend(opponent.and_then(|opponent| Filed::of(opponent, finding, details)));
    }

    /// Gives each stored finding that has no standing diagnosis the one that explains it now.
    pub(super) fn refile(&mut self, is_first: bool) -> Result<(), Error> {
        if !is_first && self.refiled_at == self.diagnoses.changes {
            return Ok(());
        }
        self.refiled_at = self.diagnoses.changes;
        let is_open = |filed: &&Filed| match &filed.diagnosis {
            Some(id) => {
                let now = self.diagnoses.models[filed.opponent].get(id);
                self.diagnoses.retired.contains(id)
                    || !filed.is_known && now.is_some_and(|one| one.is_excused)
            }
            None => true,
        };
        let (open, folder) = (self.filed.iter().filter(is_open).collect(), &self.recorder.folder);
        let refiled = self.map(open, |job, filed: &Filed| {
            Ok(filed.refiled(&mut job.judge, folder)?.map(|refiled| (filed.opponent, refiled)))
        })?;
        for (opponent, (stored, has_one_cause)) in refiled.into_iter().flatten() {
            self.store_diagnosis_of(&stored, has_one_cause)?;
            self.recorder.folder.replace_stored_finding(&stored)?;
            self.backlog.forget(opponent, &stored.finding.case.id());
            self.file(&stored);
        }
        Ok(())
    }

    /// Tries the diagnoses that have come in on the cases that wait.
    fn catch_up(&mut self) -> Result<(), Error> {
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

    fn change_faults(&mut self, suspect: Suspect, mut faults: Vec<Fault>) {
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
    fn pass_over_the_rest(&mut self) -> Result<bool, Error> {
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

    fn pass_over(&mut self, Suspect { fault, looks, .. }: &Suspect) {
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
    fn judge_again(&mut self, suspects: Vec<Suspect>) -> Result<bool, Error> {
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
