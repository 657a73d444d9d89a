//! The engine's parse of its own markup, where the standard's would give the same tree again.

use ladle_engines::Abilities;
use ladle_engines::tree::Tree;
use ladle_records::Case;

use super::comparison::{Comparison, Difference, Expected};
use super::serializer::{Serializer, in_markup};
use crate::checks::ROUND_TRIP;
use crate::generate::Dice;

pub(super) struct RoundTrip;

impl Comparison for RoundTrip {
    fn name(&self) -> &'static str {
        ROUND_TRIP
    }

    fn option(&self) -> Option<&'static str> {
        Serializer.option()
    }

    fn asks(&self) -> Abilities {
        Serializer.asks()
    }

    fn parses_again(&self) -> bool {
        true
    }

    fn aim(&self, dice: &mut Dice<'_, '_>, case: &mut Case) {
        Serializer.aim(dice, case);
    }

    fn is_decided(&self, case: &Case) -> bool {
        Serializer.is_decided(case)
    }

    fn difference(&self, _: &Case, ours: Expected<'_>, theirs: &Tree) -> Option<Difference> {
        let html = theirs.details.html.as_ref().filter(|_| !ours.answer.agrees_with(theirs))?;
        // Where its markup is wrong, this is the same bug as the serializer's.
        let cause =
            in_markup(ours, html).unwrap_or_else(|| Difference::new("misreads its own markup"));
        let shown = &html[..html.floor_char_boundary(400)];
        Some(
            cause.with_detail(Some(format!(
                "Its tree changes when it parses its markup, {shown:?}"
            ))),
        )
    }
}
