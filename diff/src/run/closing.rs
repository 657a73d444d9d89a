//! Accounting for what is left when a session ends.

use super::session::{Purpose, Round, Session};

use ladle_engines::Abilities;
use ladle_records::Run;

use super::jobs::Job;
use super::recognition::sort;
use crate::comparisons::GROWTH;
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
        let has_costly = self.list.witnessed.iter().any(|one| one.failure.symptom.is_costly());
        self.tally.run.unaccounted += if has_costly { 0 } else { self.tally.deaths };
        self.tally.close(self.list.fails);
        self.tally.run.bugs = self.list.contents.changes_since(&self.before);
        let run = &self.tally.run;
        for (engine, tally) in run.engines.iter().filter(|it| it.1.unsupported > it.1.compared()) {
            let (compared, inputs, why) =
                (tally.compared(), run.inputs, run.unsupported_reasons.get(engine));
            let warning = why.filter(|_| compared > 0).map(|why| {
                format!("only {compared} of {inputs} cases were compared with {engine}: {why}")
            });
            warning.inspect(|warning| self.frontend.warn(warning));
        }
        let Run { comparisons, mostly_declined, unsupported_reasons, .. } = &mut self.tally.run;
        for (engine, comparisons) in comparisons {
            for (check, counted) in comparisons.iter().filter(|it| it.1.tally.compared() == 0) {
                let reason = counted.reason.as_deref().unwrap_or("the run had no case for it");
                self.frontend.warn(&format!("{check} was not compared with {engine}: {reason}"));
                let is_able = Abilities::ALL.iter().all(|ability| ability.lack() != reason);
                if is_able
                    && self.purpose == Purpose::Fuzzing
                    && self.settings.compare.contains(&&**check)
                    && counted.reason.is_some()
                    && check != GROWTH
                {
                    unsupported_reasons.entry(engine.clone()).or_insert(reason.into());
                    mostly_declined.insert(
                        engine.clone(),
                        format!("Leave {check} out of --compare, or mend the adapter"),
                    );
                }
            }
        }
        self.save()
    }
}
