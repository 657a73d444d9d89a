//! The engine's parse of its own markup, where the standard's would give the same tree again.

use ladle_engines::query::{Ability, Parsed, Query};
use ladle_records::Case;

use super::serializer::{Serializer, in_markup};
use super::{Difference, Expected, Probe};
use crate::checks::ROUND_TRIP;
use crate::generate::Dice;

pub(super) struct RoundTrip;

impl Probe for RoundTrip {
    fn check(&self) -> &'static str {
        ROUND_TRIP
    }

    fn ability(&self) -> Option<Ability> {
        Serializer.ability()
    }

    fn aim(&self, dice: &mut Dice<'_, '_>, case: &mut Case) {
        Serializer.aim(dice, case);
    }

    fn query(&self, case: &Case) -> Option<Query> {
        Serializer.query(case)
    }

    fn second_query(&self, case: &Case, first: &Parsed) -> Option<Query> {
        Some(Query::plain(Case { data: first.html.clone()?, ..case.clone() }))
    }

    fn difference(&self, _: &Case, ours: Expected<'_>, theirs: &Parsed) -> Option<Difference> {
        let html = theirs.html.as_ref().filter(|_| !ours.answer.tree.agrees_with(&theirs.tree))?;
        // Where its markup is wrong, this is the same bug as the serializer's.
        let cause =
            in_markup(ours, html).unwrap_or_else(|| Difference::new("misreads its own markup"));
        let shown = &html[..html.floor_char_boundary(400)];
        Some(cause.with_detail(format!("Its tree changes when it parses its markup, {shown:?}")))
    }
}
