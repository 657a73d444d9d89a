//! The nodes that one tree has and the other lacks, wherever they stand.

use std::collections::{BTreeMap, BTreeSet};

use crate::markup::{ANY_NAME, hash};
use crate::tree::Tree;

/// Hashes of the elements and the sorts of other markup that their tree has fewer or more of.
/// Shrinking a case should bring no new ones. If it does, it has probably slipped to another bug.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Losses(BTreeSet<(u64, bool)>);

impl Losses {
    pub(crate) fn of(ours: &Tree, theirs: &Tree) -> Self {
        let mut balance: BTreeMap<&str, i64> = BTreeMap::new();
        for (tree, step) in [(ours, 1), (theirs, -1)] {
            let markup = tree.dump.rows().filter_map(|row| row.text.strip_prefix('<'));
            for text in markup.filter(|text| text.strip_suffix('>') != Some(ANY_NAME)) {
                let key = if text.starts_with(['!', '?']) { &text[..1] } else { text };
                *balance.entry(key).or_default() += step;
            }
        }
        let uneven = balance.into_iter().filter(|&(_, count)| count != 0);
        Self(uneven.map(|(key, count)| (hash(key), count > 0)).collect())
    }

    /// Whether their tree both lacks some markup and has some that ours lacks.
    pub(crate) fn replace_markup(&self) -> bool {
        [true, false].into_iter().all(|is_lost| self.0.iter().any(|one| one.1 == is_lost))
    }

    pub(crate) fn are_among(&self, others: &Self) -> bool {
        self.0.is_subset(&others.0)
    }
}
