//! Making a whole case, anew or from others.

use arbitrary::Unstructured;
use ladle_records::Case;

use super::contexts::{context_parts, join_context};
use super::dice::Dice;
use super::mutate::{edit_characters, once};
use super::vocabulary::LONGEST;
use super::writer::Writer;

/// Overwrites `case` with a new one. Any bytes will do.
pub fn generate(source: &mut Unstructured<'_>, case: &mut Case) {
    let dice = &mut Dice(source);
    case.data.clear();
    let context = dice.one_in(5).then(|| context_parts(dice));
    Writer::new(dice, &mut case.data).document(context.map(|[_, name]| name));
    // Parsers change their ways once a stack outgrows its first room.
    if dice.one_in(64) {
        let parents = dice.pick(&["<x>", "<div>"]).repeat(dice.below(70));
        case.data.insert_str(0, &parents);
    }
    if dice.one_in(8) {
        edit_characters(dice, &mut case.data);
    }
    case.scripting = dice.one_in(4);
    case.context = context.map(join_context);
    choose_chunks(dice, case);
}

/// Changes `case` a little, perhaps with pieces of `other`.
pub fn mutate(source: &mut Unstructured<'_>, case: &mut Case, other: &Case) {
    let dice = &mut Dice(source);
    for _ in 0..dice.pick(&[1, 1, 2, 2, 3, 4]) {
        once(dice, case, other);
    }
    case.data.truncate(case.data.floor_char_boundary(LONGEST));
    choose_chunks(dice, case);
}

/// Overwrites `case` with a new one, or with a mutation of an entry of `corpus`.
pub fn next_case(source: &mut Unstructured<'_>, corpus: &[Case], case: &mut Case) {
    let mut dice = Dice(source);
    if corpus.is_empty() || dice.one_in(2) {
        return generate(source, case);
    }
    let (parent, other) = (&corpus[dice.below(corpus.len())], &corpus[dice.below(corpus.len())]);
    case.data.clone_from(&parent.data);
    case.context.clone_from(&parent.context);
    case.scripting = parent.scripting;
    mutate(source, case, other);
}

fn choose_chunks(dice: &mut Dice<'_, '_>, case: &mut Case) {
    case.chunks.clear();
    if dice.one_in(64) {
        let cuts = (0..=dice.below(4))
            .map(|_| case.data.floor_char_boundary(dice.below(case.data.len() + 1)));
        case.chunks.extend(cuts);
        case.chunks.sort_unstable();
        case.chunks.dedup();
    }
}
