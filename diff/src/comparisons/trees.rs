//! The tree, and the document's mode.

use ladle_engines::Abilities;
use ladle_engines::tree::Tree;
use ladle_records::Case;

use super::comparison::{Comparison, Difference, Expected};
use crate::generate::{Dice, large};

pub(crate) struct Trees;

impl Comparison for Trees {
    fn name(&self) -> &'static str {
        "trees"
    }

    fn check(&self) -> Option<&'static str> {
        None
    }

    fn asks(&self) -> Abilities {
        Abilities::NONE
    }

    fn large(&self, seed: &[u64], number: u64) -> Option<Case> {
        Some(large::case(seed, number))
    }

    fn aim(&self, _: &mut Dice<'_, '_>, _: &mut Case) {}

    fn difference(&self, _: &Case, ours: Expected<'_>, theirs: &Tree) -> Option<Difference> {
        (!ours.answer.agrees_with(theirs)).then(Difference::default)
    }

    fn is_of_trees(&self) -> bool {
        true
    }
}
