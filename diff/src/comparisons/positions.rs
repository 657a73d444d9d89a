//! Where each element's start tag begins.

use ladle_engines::tree::Tree;
use ladle_engines::{Abilities, Ability};
use ladle_records::Case;

use super::comparison::{Comparison, Difference, Expected, insert_between_tags, wanted};
use crate::generate::{Dice, large};

/// What has one length in the input, and another once it is decoded or in another unit.
#[rustfmt::skip]
const SHIFTING: &[&str] = &[
    "\u{E9}", "\u{20AC}", "\u{1F600}", "\r\n", "\r\n", "\r", "\n", "\0", "&amp;", "&#x1F600;", "<!--x-->",
    "<li>x<li>", "<p>x<p>", "<b><p>x</b>", "<p><i>x<p>y", "",
];

pub(super) struct Positions;

impl Comparison for Positions {
    fn name(&self) -> &'static str {
        "positions"
    }

    fn asks(&self) -> Abilities {
        Abilities::of(&[Ability::Positions])
    }

    fn large(&self, seed: &[u64], number: u64) -> Option<Case> {
        Some(large::case(seed, number))
    }

    fn aim(&self, dice: &mut Dice<'_, '_>, case: &mut Case) {
        case.chunks.clear();
        insert_between_tags(dice, &mut case.data, SHIFTING);
    }

    fn difference(&self, case: &Case, ours: Expected<'_>, theirs: &Tree) -> Option<Difference> {
        let given = match wanted("positions", &theirs.details.positions, ours.answer, theirs) {
            Ok(given) => given,
            Err(difference) => return Some(difference),
        };
        let expected = ours.answer.details.positions.as_ref()?;
        if expected.len() != given.len() {
            return Some(Difference::new("does not give one position for each element"));
        }
        // The standard takes `</br>` for a start tag, so its offset is as good as none.
        let is_br_end = |offset: i64| {
            let tag = usize::try_from(offset).ok().and_then(|at| case.data.get(at..at + 4));
            tag.is_some_and(|tag| tag.eq_ignore_ascii_case("</br"))
        };
        let differs = |(ours, theirs): &(&Option<i64>, &Option<i64>)| {
            ours != theirs && !(ours.is_none() && theirs.is_some_and(is_br_end))
        };
        let difference = match expected.iter().zip(given).find(differs)? {
            (None, _) => Difference::new("gives a position to an implied element or a clone"),
            (_, None) => Difference::new("gives no position to an element that has a start tag"),
            (Some(start), _) => {
                let before = case.data.get(..*start as usize).unwrap_or_default();
                let after = match (before.is_ascii(), before.contains('\r')) {
                    (false, _) => " after a character beyond ASCII",
                    (_, true) => " after a CR",
                    _ => "",
                };
                Difference::new(format!("gives a wrong position{after}")).in_class("wrong")
            }
        };
        Some(difference)
    }

    fn describe(&self, answer: &Tree) -> Option<String> {
        let is_element = |row: &&str| {
            row.starts_with('<') && row.ends_with('>') && !row[1..].starts_with(['!', '?'])
        };
        let mut elements = answer.dump.rows().map(|row| row.text).filter(is_element);
        let lines = answer.details.positions.iter().flatten().map(|position| {
            let position = position.map_or("null".into(), |offset| offset.to_string());
            format!("{} {position}", elements.next().unwrap_or("(no element)"))
        });
        Some(Vec::from_iter(lines).join("\n"))
    }
}
