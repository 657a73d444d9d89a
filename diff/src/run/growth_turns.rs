//! The turns of the search for growth. It runs on one job while the others rest, so that they do
//! not disturb its timing.

use std::time::{Duration, Instant};

use ladle_records::Change;

use super::session::Session;
use crate::comparisons::GROWTH;
use crate::error::Error;
use crate::growth::{self, Search, Timed};
use crate::settings::Settings;

/// However short a run is, it tries this many pumps.
const FEWEST_PUMPS: usize = 12;
/// Once the listed pumps have been tried, the search gets this share of the time.
const LATER_SHARE: f64 = 0.1;

pub(super) struct GrowthTurns {
    /// By engine. Empty unless growth is compared.
    searches: Vec<Search>,
    last_turn_ended: Instant,
    /// How far the last turn overran its time.
    debt: Duration,
}

impl GrowthTurns {
    pub(super) fn new(settings: &Settings, seed: &[u64]) -> Self {
        let engines = settings.against.iter().filter(|_| settings.compare.contains(&GROWTH));
        Self {
            searches: engines.map(|_| Search::new(seed)).collect(),
            last_turn_ended: Instant::now(),
            debt: Duration::ZERO,
        }
    }

    /// Searches for as long as the rest of the run has taken since the last turn.
    pub(super) fn take_turn(&mut self, session: &mut Session<'_>) -> Result<(), Error> {
        let is_late = self.searches.iter().all(Search::has_tried_the_list);
        let earned =
            self.last_turn_ended.elapsed().mul_f64(if is_late { LATER_SHARE } else { 1.0 });
        let (started, is_stopped) = (Instant::now(), session.is_stopped);
        while let Some((engine, search)) = self
            .searches
            .iter_mut()
            .enumerate()
            .filter(|it| !it.1.is_futile())
            .min_by_key(|it| it.1.tried())
            && (self.debt + started.elapsed() < earned || search.tried() < FEWEST_PUMPS)
            && !is_stopped()
        {
            let judge = session.jobs.judge(&session.list.models);
            let Some(timed) = search.step(judge, engine, is_stopped)? else { continue };
            let counted = session.tally.counts.of(engine, Some(GROWTH));
            match timed {
                Timed::Linear => counted.tally.agreed += 1,
                Timed::NotCompared(why) => {
                    counted.tally.unsupported += 1;
                    counted.reason.get_or_insert(why);
                }
                Timed::Slow(mut finding) => {
                    let earlier = judge
                        .baseline
                        .map(|it| growth::rerun(judge, it, &finding.case))
                        .transpose()?;
                    if matches!(&earlier, Some(Timed::Slow(earlier)) if earlier.kind == finding.kind)
                    {
                        counted.tally.known += 1;
                        continue;
                    }
                    (finding.change, finding.known) = (
                        earlier.map(|_| Change::Regressed),
                        finding.known && !session.settings.no_known,
                    );
                    *if finding.known {
                        &mut counted.tally.known
                    } else {
                        &mut counted.tally.failed
                    } += 1;
                    session.tally.hit(&session.list.put(*finding)?);
                }
            }
        }
        self.debt =
            (self.debt + started.elapsed()).saturating_sub(earned).min(Duration::from_secs(1));
        self.last_turn_ended = Instant::now();
        Ok(())
    }
}
