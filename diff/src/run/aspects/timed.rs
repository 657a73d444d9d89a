//! The turns of the search for growth. It runs on one job while the others rest, so that they do
//! not disturb its timing.

use std::time::{Duration, Instant};

use super::{Subject, pass_what_the_baseline_shares, recording, trial};
use crate::aspects::Verdict;
use crate::aspects::findings::Witness;
use crate::aspects::growth::Search;
use crate::run::Host;
use crate::run::jobs::Job;
use crate::run::session::Session;
use crate::{Aspect, Error};

/// However short a run is, it tries this many pumps.
const FEWEST_PUMPS: usize = 12;
/// Once the listed pumps have been tried, the search gets this share of the time.
const LATER_SHARE: f64 = 0.1;

pub(super) struct Schedule {
    /// By opponent.
    searches: Vec<Search>,
    last_turn_ended: Instant,
    /// How far the last turn overran its time, and the engine whose turn it is.
    debt: Duration,
    next: usize,
}

impl Schedule {
    pub(super) fn new() -> Self {
        Self {
            searches: Vec::new(),
            last_turn_ended: Instant::now(),
            debt: Duration::ZERO,
            next: 0,
        }
    }

    /// Searches for as long as the rest of the run has taken since the last turn.
    pub(super) fn take_turn(
        &mut self,
        subjects: &mut [Subject],
        session: &mut Session,
        seed: &[u64],
        host: &dyn Host,
    ) -> Result<(), Error> {
        self.searches.resize_with(subjects.len(), || Search::new(seed));
        let timed: Vec<usize> = (0..subjects.len()).filter(|&at| subjects[at].is_timed).collect();
        let is_late = timed.iter().all(|&at| self.searches[at].has_tried_the_list());
        let earned =
            self.last_turn_ended.elapsed().mul_f64(if is_late { LATER_SHARE } else { 1.0 });
        let started = Instant::now();
        while !timed.is_empty() && !host.is_stopped() {
            let opponent = timed[self.next % timed.len()];
            let (subject, search) = (&mut subjects[opponent], &mut self.searches[opponent]);
            if self.debt + started.elapsed() >= earned && search.tried() >= FEWEST_PUMPS {
                break;
            }
            self.next += 1;
            let (check, model) = (Aspect::Growth.name(), &subject.model);
            let step = |job: &mut Job, search: &mut Search| {
                let mut tried =
                    search.step(&mut trial(job, opponent, model), &|| host.is_stopped())?;
                if let Some((case, verdict)) = &mut tried {
                    pass_what_the_baseline_shares(job, model, check, case, verdict)?;
                }
                Ok(tried)
            };
            let Some((case, verdict)) = session.jobs.map(vec![search], step)?.remove(0) else {
                continue;
            };
            let (tally, reason) = recording::tally(std::slice::from_ref(&verdict));
            recording::count(session, &subject.name, check, &tally, reason);
            if let Verdict::Fails(failure) = verdict {
                subject.store_unless_repeated(
                    session,
                    check,
                    Witness { case, failure: *failure },
                    |_| {},
                )?;
            }
        }
        self.debt =
            (self.debt + started.elapsed()).saturating_sub(earned).min(Duration::from_secs(1));
        self.last_turn_ended = Instant::now();
        Ok(())
    }
}
