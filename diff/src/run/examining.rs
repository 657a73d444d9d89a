//! Working off a session's queue.

use std::collections::HashSet;
use std::time::Instant;

use ladle_engines::Answer;
use ladle_records::{Change, Finding, Panic, Recorded, Status};

use super::look::Looked;
use super::queue::Urgency;
use super::recognition::{MOST_LOOKS, Sorted};
use super::session::{Purpose, Round, Session};
use crate::comparisons::TREES;
use crate::error::Error;
use crate::examine::{Examined, Found, locate};
use crate::judge::{Ending, Failure, Receipt, Symptom};

/// How many failures are examined side by side. It is fixed, so that no result depends on the jobs.
const WAVE: usize = 4;

impl Session<'_> {
    pub(super) fn take(&mut self, sorted: Sorted) {
        self.tally.run.repeats += sorted.hits.len() as u64;
        sorted.hits.iter().for_each(|bug| self.tally.hit(bug));
        sorted
            .changes
            .into_iter()
            .for_each(|(id, change)| self.changes.entry(id).or_default().push(change));
        sorted.escaped.into_iter().for_each(|index| self.list.avoid_widely(index));
        sorted.open.into_iter().for_each(|failure| self.queue.push(failure));
        sorted
            .samples
            .into_iter()
            .filter(|_| self.purpose != Purpose::Replay)
            .for_each(|it| self.queue.offer(it));
    }

    /// A death is a failure even if it has come of a case that an examination made.
    pub(super) fn queue_deaths(&mut self) {
        let (mut all, settings, list) = (Vec::new(), &self.settings, &self.list);
        self.jobs.each(|job| {
            let engines = job.judge.engines.iter_mut().enumerate().take(settings.against.len());
            engines.for_each(|(engine, it)| all.extend(it.deaths.drain(..).map(|it| (engine, it))));
        });
        for (engine, death) in all {
            let (panic, answer) = (Panic::read(&death.message), Answer::Panic(death.message));
            let symptom = Symptom::Panic(panic.clone());
            let its = [Some(engine), settings.baseline_index().or(Some(engine))];
            let is_listed = list
                .witnessed
                .iter()
                .any(|it| its.contains(&it.failure.engine) && it.failure.symptom == symptom);
            if !is_listed && self.deaths.insert((engine, panic)) {
                let request = (Some(engine), death.comparison);
                let mut failure =
                    Failure::new(request, &death.case, settings.timeout, answer, symptom);
                failure.context.history = death.history.into();
                if settings.baseline.is_some() {
                    (failure.change, failure.earlier) = (Some(Change::Regressed), Recorded::Ours);
                }
                self.tally.counts.asked += 1;
                let counted = self
                    .tally
                    .counts
                    .end(Receipt::new(None, TREES), Ending::Failed(failure.into()));
                counted.into_iter().for_each(|failure| self.queue.push(failure));
            }
        }
    }

    /// While the run would pass, examines all that waits. Once it fails, only as the budget allows.
    pub(super) fn examine(&mut self, round: &mut Round) -> Result<(), Error> {
        let began = Instant::now();
        while !(self.settings.stop.is_raised() || self.is_stopped() && self.list.fails) {
            self.queue_deaths();
            let least = match (self.budget > 0 && !self.is_stopped(), self.list.fails) {
                (true, _) => Urgency::Sample,
                (false, false) => Urgency::Open,
                (false, true) => Urgency::Changed,
            };
            let Some((urgency, wave)) = self.queue.pop(WAVE, least) else { break };
            let (examiner, is_sample) =
                (self.examiner(), matches!(urgency, Urgency::Sample | Urgency::Contradiction));
            let (models, stored) = (self.list.models.clone(), round.findings.len());
            for looked in self
                .jobs
                .map(&models, wave, |job, failure| examiner.look(job, failure, is_sample))?
            {
                self.file(looked, round)?;
            }
            self.locate(&round.findings[stored..])?;
            self.save_now_and_then()?;
        }
        self.began += began.elapsed();
        let dropped = if self.list.fails { self.queue.trim() } else { Vec::new() };
        dropped.into_iter().for_each(|failure| self.tally.pass_over(failure));
        Ok(())
    }

    fn file(
        &mut self,
        Looked { sorted, examined, leads, cost }: Looked,
        round: &mut Round,
    ) -> Result<(), Error> {
        self.take(sorted);
        self.budget -= cost as i64;
        leads.into_iter().for_each(|lead| self.queue.push(lead));
        let Some((mut failure, examined)) = examined else { return Ok(()) };
        self.queue.note_examined(failure.signature);
        match (examined, failure.engine) {
            (Examined::Found(found), _) => self.store(&mut failure, *found, round)?,
            (Examined::OldBug(old), Some(engine)) => {
                self.list.model(engine).add(old.clone());
                self.list.model(engine).change(&old.id, |one| one.is_old = true);
            }
            (Examined::Refuted(id, case), Some(engine)) => {
                self.list
                    .withdraw(engine, &id, case)?
                    .into_iter()
                    .for_each(|it| self.queue.push(it));
            }
            (Examined::Again(ending), _) if failure.context.looks == 0 => {
                let Some(receipt) = failure.context.receipt.take() else { return Ok(()) };
                self.tally.skip("timeouts that did not recur");
                let again = self.tally.counts.end(receipt, ending);
                again.into_iter().for_each(|it| self.queue.push(it.looked_at_again()));
            }
            _ => self.tally.counts.settle(&mut failure),
        }
        // Its next look finds the bug that it has been put down to, and then seeks another.
        if failure.context.receipt.is_some() {
            self.queue.push(failure);
        }
        Ok(())
    }

    pub(super) fn store(
        &mut self,
        failure: &mut Failure,
        mut found: Found,
        round: &mut Round,
    ) -> Result<(), Error> {
        if let Some((engine, (departure, support))) = failure.engine.zip(found.diagnosis.take()) {
            let (judge, witness) = (self.jobs.judge(&self.list.models), &found.witness);
            // Another failure of this wave may have had the same bug.
            let now = judge.reassess(witness, &witness.case, &witness.answer);
            if !matches!(now, Ending::Failed(it) if it.explanation.causes.is_empty()) {
                return Ok(());
            }
            self.list.adopt(engine, &departure, judge)?;
            *self.tally.run.confirmed.entry(departure.id.to_string()).or_default() +=
                support as u64;
        }
        if found.finding.flaky && self.settings.baseline.is_none() {
            // No record can be held against an answer that varies.
            failure.forget_the_change();
            found.finding.change = None;
        }
        let finding = &mut found.finding;
        finding.changed_answers.extend(failure.context.pinned.clone());
        *self.tally.run.hits.entry(finding.group_id()).or_default() += 1;
        let (had_it, is_page) =
            (self.list.stored(&finding.id).cloned(), failure.context.looks == 0);
        // If a new diagnosis does not explain the whole case, that has another bug.
        let is_spent =
            failure.context.examined.len() >= MOST_LOOKS || found.finding.diagnosis.is_none();
        let symptom =
            if is_spent { failure.symptom.clone() } else { found.witness.symptom.clone() };
        let id = self.list.store(found)?;
        self.tally
            .add_page(self.list.name_of(&id), failure.context.origin.as_ref().filter(|_| is_page));
        round
            .findings
            .extend(self.list.stored(&id).filter(|&now| Some(now) != had_it.as_ref()).cloned());
        failure.context.examined.push((symptom, id));
        Ok(())
    }

    /// Finds the lines of the bugs of `findings`, unless they have some.
    fn locate(&mut self, findings: &[Finding]) -> Result<(), Error> {
        if findings.is_empty() {
            return Ok(());
        }
        let (list, examiner) = (&self.list, self.examiner());
        let located = list.contents.findings.iter().filter(|it| it.location.is_some() && !it.fixed);
        let mut bugs: HashSet<String> = located.map(|it| list.name_of(&it.id)).collect();
        let due = findings.iter().filter(|it| {
            !it.flaky
                && list.contents.status(it) == Status::New
                && bugs.insert(list.name_of(&it.id))
        });
        let due = Vec::from_iter(
            due.filter_map(|finding| list.witnessed.iter().rfind(|it| it.id == finding.id)),
        );
        let found = self.jobs.map(&list.models, due, |job, one| {
            let located = examiner
                .cautiously(&mut job.judge, &one.failure, |judge| locate(judge, &one.failure))?;
            Ok(located.0.map(|location| (one.id.clone(), location)))
        })?;
        found
            .into_iter()
            .flatten()
            .try_for_each(|(id, it)| self.list.edit(&id, |finding| finding.location = Some(it)))
    }
}
