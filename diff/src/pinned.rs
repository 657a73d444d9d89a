//! The pinned cases: short ones that every run asks, and whose answers are recorded.

use std::sync::LazyLock;

use ladle_records::Case;

use crate::comparisons::{self, Compared, TREES};
use crate::generate::Entropy;
use crate::generate::sweep::sweep;
use crate::markup::seed_of;

/// A new release voids the answers to each block that it changes, so blocks are small.
pub(crate) const BLOCK: usize = 64;
/// A comparison gets as many aimed cases as it would beside this many trees.
const AIMED_FOR: u64 = 2048;
const SAMPLE: usize = 6144;

/// Some pinned cases of one comparison.
pub struct PinnedBlock {
    /// Its list and its number there, such as `sweep-012`.
    pub name: String,
    /// Its cases.
    pub cases: Vec<Case>,
    pub(crate) comparison: Compared,
}

impl PinnedBlock {
    /// The `check` of its comparison. None for plain trees.
    pub fn check(&self) -> Option<&'static str> {
        self.comparison.check()
    }

    /// Whether it holds cases of the built-in suite.
    pub(crate) fn is_of_suite(&self) -> bool {
        self.name.starts_with("suite-")
    }
}

/// Every block, the most telling first.
pub fn blocks() -> &'static [PinnedBlock] {
    static ALL: LazyLock<Vec<PinnedBlock>> = LazyLock::new(|| {
        let mut lists = vec![("suite", TREES, ladle_corpus::suite_cases())];
        for &one in comparisons::ALL {
            lists.push((one.name(), one, aimed(one, (AIMED_FOR / one.rarity()) as usize)));
        }
        lists.extend([("sweep", TREES, sweep().to_vec()), ("sample", TREES, aimed(TREES, SAMPLE))]);
        let blocks_of = |(list, comparison, cases): &(&str, Compared, Vec<Case>)| {
            let block = |(number, cases): (usize, &[Case])| PinnedBlock {
                name: format!("{list}-{number:03}"),
                cases: cases.to_vec(),
                comparison: *comparison,
            };
            Vec::from_iter(cases.chunks(BLOCK).enumerate().map(block))
        };
        lists.iter().flat_map(blocks_of).collect()
    });
    &ALL
}

fn aimed(comparison: Compared, count: usize) -> Vec<Case> {
    let (mut entropy, mut cases) =
        (Entropy::new(&[seed_of(comparison.name())]), vec![Case::default(); count]);
    cases.iter_mut().for_each(|case| comparisons::aim(comparison, &mut entropy, &[], case));
    cases
}
