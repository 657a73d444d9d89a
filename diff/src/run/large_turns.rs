//! The turns of the large cases, between the rounds of short ones.

use std::ops::Range;
use std::time::Duration;

use ladle_engines::EngineName;

use super::block::{Block, Source};
use super::session::{Round, Session};
use crate::comparisons::{Compared, TREES};
use crate::error::Error;
use crate::generate::large;

/// The time that they get for each second of short cases: while some are listed, and later.
const SHARES: [f64; 2] = [0.3, 0.02];

pub(super) struct LargeTurns {
    seed: [u64; 2],
    comparisons: Vec<Compared>,
    /// A run that must repeat exactly cannot go by the clock.
    goes_by_inputs: bool,
    last_turn_ended: Duration,
    /// The seconds that they may still take.
    credit: f64,
}

impl LargeTurns {
    pub(super) fn new(session: &mut Session<'_>, seed: [u64; 2], goes_by_inputs: bool) -> Self {
        let takes_html = session.settings.against != [EngineName::Xml];
        let all = [TREES].into_iter().chain(session.comparisons());
        let comparisons = all.filter(|_| takes_html).collect();
        let last_turn_ended = session.time_on_cases();
        Self { seed, comparisons, goes_by_inputs, last_turn_ended, credit: 0.0 }
    }

    /// The seconds that cases have taken since the last call.
    fn lap(&mut self, session: &Session<'_>) -> f64 {
        let since = std::mem::replace(&mut self.last_turn_ended, session.time_on_cases());
        self.last_turn_ended.saturating_sub(since).as_secs_f64()
    }

    /// The numbers of the cases to ask now, from `next` on. Empty if it is not their turn.
    pub(super) fn due(&mut self, session: &Session<'_>, next: u64) -> Range<u64> {
        let share = SHARES[usize::from(next >= large::listed_count())];
        self.credit += share * self.lap(session);
        let end = match self.goes_by_inputs {
            _ if self.comparisons.is_empty() || session.is_stopped() => next,
            true => session.tally.run.inputs.isqrt() / 8,
            false if self.credit > 0.0 => next + session.settings.threads() as u64,
            false => next,
        };
        next..end.max(next)
    }

    pub(super) fn ask(
        &mut self,
        session: &mut Session<'_>,
        numbers: Range<u64>,
    ) -> Result<Round, Error> {
        let mut blocks = Vec::new();
        for number in numbers {
            for &comparison in &self.comparisons {
                let rarity = if comparison == TREES { 1 } else { comparison.rarity() };
                let is_due = number.is_multiple_of(rarity);
                let case = is_due.then(|| comparison.large(&self.seed, number / rarity)).flatten();
                blocks.extend(case.map(|case| Block::new(comparison, Source::Large(case))));
            }
        }
        // With no engine to compare with, only the costly checks can tell a limit of our parser.
        let thorough_every = usize::from(session.settings.against.is_empty());
        blocks.iter_mut().for_each(|block| block.thorough_every = thorough_every);
        let round = session.round(blocks);
        self.credit -= self.lap(session);
        round
    }
}
