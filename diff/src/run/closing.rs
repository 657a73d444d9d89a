//! Accounting for what is left when a session ends.

use super::jobs::Job;
use super::recognition::sort;
use super::session::{Purpose, Round, Session};
use crate::comparisons::Compared;
use crate::error::Error;
use crate::examine::as_it_is;
use crate::judge::Failure;

impl Session<'_> {
    /// Accounts for what is left, and completes the records, however the run has ended.
    pub(crate) fn finish<T>(&mut self, result: Result<T, Error>) -> Result<T, Error> {
        let closed = self.close();
        result.and_then(|value| closed.map(|()| value))
    }

    pub(super) fn close(&mut self) -> Result<(), Error> {
        self.queue_deaths();
        self.list.reload()?;
        for failure in self.queue.drain().into_iter().filter(|it| it.context.receipt.is_some()) {
            // A run must not pass for want of time, so one failure is stored as it is.
            let is_due =
                !self.list.fails && failure.context.examined.is_empty() && !failure.is_excused();
            let mut left = vec![failure];
            if is_due {
                let list = &self.list;
                let work = |job: &mut Job, failure: Failure| {
                    let now = job.judge.reconsider(failure.clone()).into_failure();
                    sort(job, list, vec![now.unwrap_or(failure)])
                };
                let mut sorted = self.jobs.map(&list.models, left, work)?.remove(0);
                left = std::mem::take(&mut sorted.open);
                self.take(sorted);
            }
            for mut failure in left {
                if is_due {
                    let found = as_it_is(self.jobs.judge(&self.list.models), &failure)?;
                    self.store(&mut failure, found, &mut Round::default())?;
                }
                self.tally.pass_over(failure);
            }
        }
        self.list.note_changes(&self.changes, &self.asked_blocks)?;
        self.list.reload()?;
        self.jobs.each(|job| self.tally.collect(&mut job.counts));
        // Only a parser in the fuzzer's own process can have ended it.
        let is_ours = |at| self.settings.engines().nth(at).is_some_and(|it| it.runs_in_process());
        let mut costly = self.list.witnessed.iter().filter(|one| one.failure.symptom.is_costly());
        if !costly.any(|one| one.failure.engine.is_none_or(is_ours)) {
            self.tally.run.unaccounted += self.tally.deaths;
        }
        self.tally.close(self.list.fails);
        self.tally.run.bugs = self.list.contents.changes_since(&self.before);
        self.note_refusals();
        self.save()
    }

    /// Warns of what the engines have declined. A fuzzer fails if an engine has declined all of a
    /// comparison that was asked for, and that it says it can do.
    fn note_refusals(&mut self) {
        let mut due = self.comparisons();
        due.retain(|one| one.option().is_some() && self.purpose == Purpose::Fuzzing);
        let run = &mut self.tally.run;
        for tested in &self.jobs.judge(&self.list.models).engines {
            let (name, inputs) = (tested.name.to_string(), run.inputs);
            let (trees, why) = (&run.engines[&name], run.unsupported_reasons.get(&name));
            let compared = trees.compared();
            if let Some(why) = why.filter(|_| (1..trees.unsupported).contains(&compared)) {
                let warning =
                    format!("only {compared} of {inputs} cases were compared with {name}");
                self.frontend.warn(&format!("{warning}: {why}"));
            }
            let others = run.comparisons.get(&name).into_iter().flatten();
            for (check, counted) in others.filter(|it| it.1.tally.compared() == 0) {
                let reason = counted.reason.as_deref().unwrap_or("the run had no case for it");
                self.frontend.warn(&format!("{check} was not compared with {name}: {reason}"));
                let is_able = |one: &Compared| {
                    one.name() == check && one.asks().beyond(tested.engine.can()).is_none()
                };
                if counted.reason.is_some() && due.iter().any(is_able) {
                    run.unsupported_reasons.entry(name.clone()).or_insert(reason.into());
                    let advice = format!("Leave {check} out of --compare, or mend the adapter");
                    run.mostly_declined.insert(name.clone(), advice);
                }
            }
        }
    }
}
