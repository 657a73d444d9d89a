//! Making the contexts of fragments.

use arbitrary::Unstructured;

use super::dice::Dice;
use super::vocabulary;
use super::writer::any_tag;

/// Any fragment context.
pub fn any_context(source: &mut Unstructured<'_>) -> String {
    context(&mut Dice(source))
}

pub(super) fn context(dice: &mut Dice<'_, '_>) -> String {
    join_context(context_parts(dice))
}

pub(super) fn join_context(parts @ [prefix, name]: [&str; 2]) -> String {
    if prefix.is_empty() { name.to_ascii_lowercase() } else { parts.concat() }
}

/// The namespace's prefix, and the name.
pub(super) fn context_parts(dice: &mut Dice<'_, '_>) -> [&'static str; 2] {
    const STEERING: &[&str] =
        &["div", "select", "html", "head", "body", "frameset", "form", "template"];
    match dice.below(16) {
        0 => ["svg ", dice.pick(vocabulary::SVG)],
        1 => ["math ", dice.pick(vocabulary::MATHML)],
        2 if dice.one_in(2) => ["svg ", dice.pick(STEERING)],
        2 => [dice.pick(&["svg ", "math "]), any_tag(dice)],
        3..=5 => ["", dice.pick(vocabulary::TABLE)],
        6..=9 => ["", dice.pick(STEERING)],
        10 | 11 => ["", dice.pick(vocabulary::RAW_TEXT)],
        _ => ["", any_tag(dice)],
    }
}
