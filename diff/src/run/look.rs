//! What a job does with one failure from the queue.

use ladle_records::{Finding, Recorded};

use super::bug_list::BugList;
use super::jobs::Job;
use super::recognition::{Sorted, sort};
use crate::error::Error;
use crate::examine::{Context, Examined, examine};
use crate::judge::{Batch, Caution, Ending, Failure, Judge, Symptom};
use crate::settings::Settings;

/// What the examinations of one moment share.
#[derive(Clone, Copy)]
pub(super) struct Examiner<'a> {
    pub(super) list: &'a BugList,
    pub(super) settings: &'a Settings,
    /// Whether the bugs that a search meets on its way are wanted too.
    pub(super) follows_leads: bool,
    pub(super) is_stopped: &'a (dyn Fn() -> bool + Sync),
}

/// What has come of a look.
#[derive(Default)]
pub(super) struct Looked {
    pub(super) sorted: Sorted,
    pub(super) examined: Option<(Failure, Examined)>,
    /// The failures that the examination has met on its way.
    pub(super) leads: Vec<Failure>,
    /// How much the engines have been sent for it.
    pub(super) cost: u64,
}

impl Examiner<'_> {
    /// Examines `failure`, unless what has been learned since it was queued accounts for it.
    pub(super) fn look(
        self,
        job: &mut Job,
        failure: Failure,
        is_sample: bool,
    ) -> Result<Looked, Error> {
        let (mut looked, sent, receipt) =
            (Looked::default(), job.judge.sent(), failure.context.receipt.clone());
        let ending = job.judge.reconsider(failure);
        let now = match receipt {
            Some(receipt) if !matches!(ending, Ending::Failed(_)) => {
                job.counts.end(receipt, ending)
            }
            _ => ending.into_failure(),
        };
        let Some(mut failure) = now else { return Ok(looked) };
        if let (true, Symptom::Explained(id), Some(engine)) =
            (is_sample, &failure.symptom, failure.engine)
        {
            if self.list.models[engine].get(id).is_none_or(|one| one.has_findings) {
                return Ok(looked);
            }
        } else if !is_sample {
            let looks = failure.context.looks;
            looked.sorted = sort(job, self.list, vec![failure])?;
            // What is left of a case without its bugs waits for its own turn.
            let Some(open) = looked.sorted.open.pop_if(|open| open.context.looks == looks) else {
                return Ok(looked);
            };
            failure = open;
        }
        // A sample seems to have a listed bug, to which shrinking would slip.
        let is_faithful = is_sample || failure.context.origin.is_some();
        let (examined, hangs) = self.examine(&mut job.judge, &failure, is_faithful, true)?;
        looked.leads = hangs;
        if let (Examined::Found(found), Some(engine), None) =
            (&examined, failure.engine, failure.change)
            && self.follows_leads
        {
            let batch = Batch::new(failure.comparison, &found.leads, failure.limit);
            let endings = job.judge.try_cases(engine, batch, Recorded::Unknown)?;
            looked.leads.extend(endings.into_iter().filter_map(Ending::into_failure));
        }
        Ok(Looked { examined: Some((failure, examined)), cost: job.judge.sent() - sent, ..looked })
    }

    /// Also gives the first hang that it meets, if that is not what it examines.
    pub(super) fn examine(
        self,
        judge: &mut Judge,
        failure: &Failure,
        is_faithful: bool,
        searches: bool,
    ) -> Result<(Examined, Vec<Failure>), Error> {
        let Self { list, is_stopped, .. } = self;
        let undiagnosed = list.witnessed.iter().filter(|one| one.failure.engine == failure.engine);
        let context = Context {
            is_stopped,
            other_bugs: undiagnosed
                .flat_map(|one| one.patterns.iter().filter(|it| !it.is_empty()).cloned())
                .collect(),
            is_searched: &|finding: &Finding| {
                let is_searched = finding.like_id().is_some_and(|id| list.searched.contains(&id));
                !searches || is_searched || list.contents.decision(finding).is_some()
            },
            is_old: &|finding: &Finding| {
                let is_old =
                    |it: &Finding| !it.fixed && !it.is_worse() && it.like_id() == finding.like_id();
                list.stored(&finding.id).is_some_and(|it| !it.fixed && !it.is_worse())
                    || list.contents.findings.iter().any(is_old) && finding.likeness.is_some()
            },
        };
        self.cautiously(judge, failure, |judge| examine(judge, failure, is_faithful, &context))
    }

    /// Does `work` on cases made from that of `failure`, and sends none that is known to be costly.
    pub(super) fn cautiously<T>(
        self,
        judge: &mut Judge,
        failure: &Failure,
        work: impl FnOnce(&mut Judge) -> Result<T, Error>,
    ) -> Result<(T, Vec<Failure>), Error> {
        let (list, case) = (self.list, &failure.case);
        let marks = crate::pattern::Marks::of(case);
        let hazards = list.hazards().filter(|(_, pattern)| !pattern.is_in(&marks));
        let caution = Caution {
            avoided: hazards.map(|it| it.1).collect(),
            without: self.settings.without.iter().filter(|it| it.allows(case)).cloned().collect(),
            expects_hangs: list.hazards().any(|it| it.0.failure.symptom == Symptom::Timeout),
            hangs: Vec::new(),
        };
        let is_due = !failure.symptom.is_costly();
        judge
            .engines
            .iter_mut()
            .for_each(|tested| tested.caution = is_due.then(|| caution.clone()));
        let (result, limit) = (work(judge), failure.limit);
        let hangs = judge.engines.iter_mut().enumerate().filter_map(|(engine, tested)| {
            let (comparison, case) = tested.caution.take()?.hangs.into_iter().next()?;
            Some(Failure::new(
                (Some(engine), comparison),
                &case,
                limit,
                ladle_engines::Answer::Timeout,
                Symptom::Timeout,
            ))
        });
        // Under a baseline, it is not known whether such a hang is a change.
        let hangs = Vec::from_iter(hangs)
            .into_iter()
            .filter(|_| list.stores_all && judge.baseline.is_none());
        Ok((result?, hangs.collect()))
    }
}
