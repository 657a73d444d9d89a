//! The stored findings of `pieces` that have no cuts: whole inputs, padded with a run of `x` so
//! that something lies across the end of a buffer. No run makes these; large cases find such bugs.

use ladle_engines::Abilities;
use ladle_engines::tree::Tree;
use ladle_records::Case;

use super::comparison::{Comparison, Difference, Expected};
use super::pieces::Pieces;
use crate::generate::Dice;

pub(super) struct Padding;

impl Comparison for Padding {
    fn name(&self) -> &'static str {
        "padding"
    }

    fn check(&self) -> Option<&'static str> {
        Pieces.check()
    }

    fn asks(&self) -> Abilities {
        Abilities::NONE
    }

    fn aim(&self, _: &mut Dice<'_, '_>, _: &mut Case) {}

    fn is_decided(&self, case: &Case) -> bool {
        case.data.len() >= 1024
    }

    fn plain_case(&self, case: &Case) -> Case {
        let (mut short, padding) =
            (case.clone(), case.repeats().into_iter().max_by_key(|it| it.count));
        padding.inspect(|padding| short.data.replace_range(padding.copies(1..padding.count), ""));
        short
    }

    fn difference(&self, _: &Case, ours: Expected<'_>, theirs: &Tree) -> Option<Difference> {
        let differs = !ours.answer.agrees_with(theirs);
        differs.then(|| Difference::new("builds another tree when the input is padded"))
    }
}
