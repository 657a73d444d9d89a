//! Which blocks the built-in fuzzer asks, and in which order.
//!
//! A block's cases follow from the seed, its number and the corpus, which only grows between
//! rounds. So the number of jobs changes nothing but the speed.

use ladle_records::{Case, Shard};

use super::block::{Block, Source};
use crate::comparisons::{Compared, TREES};
use crate::markup::seed_of;
use crate::pinned::{self, BLOCK, PinnedBlock};

pub(super) struct Schedule {
    seed: [u64; 2],
    /// That of trees first, each with this shard's share of its pinned blocks.
    comparisons: Vec<(Compared, Vec<&'static PinnedBlock>)>,
    /// How many cases the corpus had at first.
    seeds: usize,
}

impl Schedule {
    pub(super) fn new(
        (seed, shard): (u64, Shard),
        others: &[Compared],
        seeds: usize,
        is_wanted: impl Fn(&PinnedBlock) -> bool,
    ) -> Self {
        let share = |&comparison: &Compared| {
            let own = pinned::blocks()
                .iter()
                .filter(|block| block.comparison == comparison && is_wanted(block));
            (comparison, own.skip(shard.index()).step_by(shard.count()).collect())
        };
        Self {
            seed: [seed, shard.index() as u64],
            comparisons: [TREES].iter().chain(others).map(share).collect(),
            seeds,
        }
    }

    /// The block of trees with this number, of at most `most` cases, and then the blocks of other
    /// comparisons that go with it. Pinned blocks take every second turn while they last.
    pub(super) fn blocks<'a>(
        &self,
        number: u64,
        most: usize,
        corpus: &'a [Case],
    ) -> (Block<'a>, Vec<Block<'a>>) {
        let generated = |comparison: Compared, number, count| {
            let seed = [&self.seed[..], &[seed_of(comparison.name()), number]].concat();
            Block::new(comparison, Source::Generated { seed, count, corpus })
        };
        let (pinned, turn) = (self.comparisons[0].1.get(number as usize / 2), number as usize / 2);
        let trees = match (number % 2, pinned, corpus[..self.seeds].chunks(BLOCK).nth(turn)) {
            (1, Some(block), _) if block.cases.len() <= most => Block::pinned(block),
            (0, _, Some(seeds)) => {
                Block::new(TREES, Source::Corpus(&seeds[..seeds.len().min(most)]))
            }
            _ => generated(TREES, number, BLOCK.min(most)),
        };
        let due =
            self.comparisons[1..].iter().filter(|(one, _)| number.is_multiple_of(one.rarity()));
        let aimed =
            due.map(|&(one, ref pinned)| match pinned.get((number / one.rarity()) as usize) {
                Some(block) => Block::pinned(block),
                None => generated(one, number, BLOCK),
            });
        (trees, aimed.collect())
    }

    /// The pinned blocks that the first `count` numbers have not reached.
    pub(super) fn pinned_after(&self, count: u64) -> impl Iterator<Item = &'static PinnedBlock> {
        self.comparisons.iter().flat_map(move |(one, pinned)| {
            let reached = if *one == TREES { count / 2 } else { count.div_ceil(one.rarity()) };
            pinned.iter().skip(reached as usize).copied()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::comparisons::ALL;

    #[test]
    fn the_shards_of_a_campaign_ask_each_pinned_block_once() {
        let mut asked = Vec::new();
        for shard in ["0/3", "1/3", "2/3"] {
            let schedule = Schedule::new((1, shard.parse().unwrap()), ALL, 0, |_| true);
            let blocks = (0..51).map(|number| schedule.blocks(number, BLOCK, &[]));
            for block in blocks.flat_map(|(trees, aimed)| aimed.into_iter().chain([trees])) {
                asked.extend(if let Source::Pinned(block) = block.source {
                    Some(&block.name)
                } else {
                    None
                });
            }
            asked.extend(schedule.pinned_after(51).map(|block| &block.name));
        }
        let mut all = Vec::from_iter(pinned::blocks().iter().map(|block| &block.name));
        all.sort();
        asked.sort();
        assert_eq!(asked, all);
    }
}
