//! What a cargo-fuzz target asks beside libFuzzer's inputs: large cases, and the comparisons
//! beyond trees.

use ladle_records::Finding;

use super::block::{Block, Source};
use super::growth_turns::GrowthTurns;
use super::large_turns::LargeTurns;
use super::session::Session;
use crate::comparisons::Compared;
use crate::error::Error;
use crate::markup::seed_of;
use crate::pinned::BLOCK;

pub(crate) struct TargetTurns {
    seed: u64,
    comparisons: Vec<Compared>,
    large: LargeTurns,
    growth: GrowthTurns,
    taken: u64,
    next_large: u64,
}

impl TargetTurns {
    pub(crate) fn new(session: &mut Session<'_>, seed: u64) -> Self {
        Self {
            seed,
            comparisons: session.comparisons(),
            large: LargeTurns::new(session, [seed, 0], false),
            growth: GrowthTurns::new(&session.settings, &[seed]),
            taken: 0,
            next_large: 0,
        }
    }

    /// Gives the findings that it has stored.
    pub(crate) fn take(&mut self, session: &mut Session<'_>) -> Result<Vec<Finding>, Error> {
        let due = self.comparisons.iter().filter(|one| self.taken.is_multiple_of(one.rarity()));
        let aimed = due.map(|&one| {
            let seed = vec![self.seed, seed_of(one.name()), self.taken];
            Block::new(one, Source::Generated { seed, count: BLOCK, corpus: &[] })
        });
        let mut findings = session.round(aimed.collect())?.findings;
        self.taken += 1;
        let numbers = self.large.due(session, self.next_large);
        if !numbers.is_empty() {
            self.next_large = numbers.end;
            findings.extend(self.large.ask(session, numbers)?.findings);
        }
        self.growth.take_turn(session)?;
        Ok(findings)
    }
}
