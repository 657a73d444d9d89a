//! Finding the earlier cases without which a failure does not recur.

use std::ops::Range;

use ladle_records::{Case, Request};

use crate::comparisons::{self, Compared, TREES};
use crate::error::Error;
use crate::judge::{Ending, Failure, Judge, Symptom, short_limit};
use crate::markup::pieces;

/// Each try starts a process.
const MOST_TRIES: usize = 80;
/// A finding holds no more earlier cases than this.
const MOST_KEPT: usize = 4096;

type Requests = Vec<(Compared, Case)>;

/// What becomes of the case of `failure` in a new process that has first been sent `earlier`.
pub(crate) fn ending_after(
    judge: &mut Judge,
    failure: &Failure,
    earlier: &[Request],
) -> Result<Ending, Error> {
    let comparison =
        |one: &Request| one.check.as_deref().and_then(|it| comparisons::named(it, &one.case));
    let earlier = earlier.iter().map(|one| (comparison(one).unwrap_or(TREES), one.case.clone()));
    last_ending(
        judge,
        failure,
        &Vec::from_iter(earlier.chain([(failure.comparison, failure.case.clone())])),
    )
}

fn last_ending(
    judge: &mut Judge,
    like: &Failure,
    requests: &[(Compared, Case)],
) -> Result<Ending, Error> {
    let (Some(engine), Some((comparison, case))) = (like.engine, requests.last()) else {
        return Ok(Ending::Unasked);
    };
    let tested = &mut judge.engines[engine];
    tested.restart();
    let asked = Vec::from_iter(requests.iter().map(|(comparison, case)| (comparison.asks(), case)));
    let answer = tested.engine.answer_after(&asked, like.limit)?;
    tested.restart();
    let like = Failure { comparison: *comparison, change: None, ..like.clone() };
    Ok(if judge.stop.is_raised() { Ending::Unasked } else { judge.reassess(&like, case, &answer) })
}

/// The shortest run of requests from the history of `failure` that shows it in a new process: the
/// failure of the last, and those before it. None if not even the whole history does.
pub(super) fn shortest_run(
    judge: &mut Judge,
    failure: &Failure,
    is_stopped: &dyn Fn() -> bool,
) -> Result<Option<(Failure, Vec<Request>)>, Error> {
    let batches = failure.context.history.iter();
    let all = batches.flat_map(|batch| batch.1.iter().map(|case| (batch.0, case.clone())));
    let mut requests: Requests = all.collect();
    // A process may hold replies back, so the case that ended it may be any later one of its batch.
    if !failure.symptom.is_costly() {
        let own =
            requests.iter().rposition(|one| *one == (failure.comparison, failure.case.clone()));
        requests.truncate(own.map_or(0, |own| own + 1));
    }
    let mut search =
        Search { judge, like: failure.clone(), requests: Vec::new(), tries: 0, is_stopped };
    if !search.offer(requests)? {
        return Ok(None);
    }
    if failure.symptom == Symptom::Timeout {
        search.like.limit = short_limit(failure.limit);
    }
    if failure.symptom.is_costly() {
        search.drop_most(|all, count| count..all)?;
    }
    // Each pass leaves first a request that is needed.
    let mut needed = 0;
    while needed + 1 < search.requests.len() && !search.is_spent() {
        search.drop_most(|all, count| {
            needed..(all + needed).saturating_sub(count).clamp(needed, all - 1)
        })?;
        needed += 1;
    }
    search.shrink_each()?;
    let Search { mut requests, like, .. } = search;
    let (comparison, case) = requests.pop().expect("the last request is never dropped");
    let earlier = requests
        .into_iter()
        .map(|(one, case)| Request { check: one.check().map(String::from), case });
    let found = Failure {
        comparison,
        case,
        limit: failure.limit,
        change: failure.change,
        earlier: failure.earlier,
        ..like
    };
    Ok(Some((found, Vec::from_iter(earlier))).filter(|(_, earlier)| earlier.len() <= MOST_KEPT))
}

struct Search<'a> {
    judge: &'a mut Judge,
    /// The failure as `requests` show it.
    like: Failure,
    requests: Requests,
    tries: usize,
    is_stopped: &'a dyn Fn() -> bool,
}

impl Search<'_> {
    fn is_spent(&self) -> bool {
        self.tries >= MOST_TRIES || (self.is_stopped)()
    }

    /// Takes `requests` if they show the fault, and says whether they do.
    fn offer(&mut self, requests: Requests) -> Result<bool, Error> {
        self.tries += 1;
        let found = last_ending(self.judge, &self.like, &requests)?.into_failure();
        let Some(found) = found.filter(|found| found.symptom == self.like.symptom) else {
            return Ok(false);
        };
        (self.like, self.requests) = (found, requests);
        Ok(true)
    }

    /// Bisects for the least count with which `dropped`, given the number of all and that count,
    /// leaves the fault.
    fn drop_most(&mut self, dropped: impl Fn(usize, usize) -> Range<usize>) -> Result<(), Error> {
        let all = self.requests.clone();
        let (mut low, mut high) = (1, all.len());
        while low < high && !self.is_spent() {
            // Most faults need one earlier case, so the least is tried first.
            let middle = if low == 1 { low } else { low.midpoint(high) };
            let mut fewer = all.clone();
            let is_same = fewer.drain(dropped(all.len(), middle)).count() == 0;
            match is_same || self.offer(fewer)? {
                true => high = middle,
                false => low = middle + 1,
            }
        }
        Ok(())
    }

    /// Removes the options and the pieces of markup that the cases do not need.
    fn shrink_each(&mut self) -> Result<(), Error> {
        for index in (0..self.requests.len()).rev() {
            let mut size = pieces(&self.requests[index].1.data).count().div_ceil(2);
            let mut from = 0;
            while size > 0 && !self.is_spent() && self.requests[index].1.chunks.is_empty() {
                let mut smaller = self.requests.clone();
                let data = &mut smaller[index].1.data;
                let run: Vec<_> = pieces(data).skip(from).take(size).collect();
                match run.first().zip(run.last()) {
                    Some((first, last)) => {
                        data.drain(first.start..last.end);
                        from += if self.offer(smaller)? { 0 } else { size };
                    }
                    None => (size, from) = (size / 2, 0),
                }
            }
        }
        Ok(())
    }
}
