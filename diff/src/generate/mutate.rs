//! Small changes to a case: to its tokens, its options, its characters or its bytes.

use std::ops::Range;

use ladle_records::Case;

use super::dice::Dice;
use super::vocabulary::{CHARACTERS, FAMILIES};
use super::writer::{Writer, any_tag};
use crate::markup;

type Mutator = fn(&mut Dice<'_, '_>, &mut Case, &Case);

/// Each mutator with its weight. It gets the case to change, and another to take pieces from.
const MUTATORS: &[(usize, Mutator)] = &[
    (11, |dice, case, _| insert_new_tokens(dice, &mut case.data)),
    (3, |dice, case, _| remove_tokens(dice, &mut case.data)),
    (3, |dice, case, other| insert_tokens_of(dice, &mut case.data, &other.data)),
    (2, |dice, case, other| take_ending_of(dice, &mut case.data, &other.data)),
    (2, |dice, case, _| repeat_tokens(dice, &mut case.data)),
    (3, |dice, case, _| close_a_tag(dice, &mut case.data)),
    (3, |dice, case, _| rename_a_tag(dice, &mut case.data)),
    (2, |dice, case, _| edit_characters(dice, &mut case.data)),
    (1, |dice, case, _| edit_bytes(dice, &mut case.data)),
    (1, |dice, case, _| change_context(dice, case)),
    (1, |_, case, _| toggle_scripting(case)),
];

pub(super) fn once(dice: &mut Dice<'_, '_>, case: &mut Case, other: &Case) {
    dice.weighted(MUTATORS)(dice, case, other);
}

fn insert_new_tokens(dice: &mut Dice<'_, '_>, data: &mut String) {
    let at = if dice.one_in(3) { data.len() } else { boundary(dice, data) };
    let (tail, count) = (data.split_off(at), 1 + dice.below(3));
    Writer::new(dice, data).tokens(count);
    data.push_str(&tail);
}

fn remove_tokens(dice: &mut Dice<'_, '_>, data: &mut String) {
    data.drain(some_tokens(dice, data));
}

fn insert_tokens_of(dice: &mut Dice<'_, '_>, data: &mut String, other: &str) {
    let (piece, at) = (some_tokens(dice, other), boundary(dice, data));
    data.insert_str(at, &other[piece]);
}

fn take_ending_of(dice: &mut Dice<'_, '_>, data: &mut String, other: &str) {
    data.truncate(boundary(dice, data));
    data.push_str(&other[boundary(dice, other)..]);
}

fn repeat_tokens(dice: &mut Dice<'_, '_>, data: &mut String) {
    let (piece, times) = (some_tokens(dice, data), dice.pick(&[1, 1, 1, 2, 3, 4, 8]));
    let at = if dice.one_in(2) { piece.end } else { boundary(dice, data) };
    data.insert_str(at, &data[piece].repeat(times));
}

fn change_context(dice: &mut Dice<'_, '_>, case: &mut Case) {
    case.context = dice.one_in(2).then(|| super::contexts::context(dice));
}

fn toggle_scripting(case: &mut Case) {
    case.scripting = !case.scripting;
}

/// The first place from `at` on that is likely to lie between two tokens.
fn boundary_from(data: &str, at: usize) -> usize {
    let bytes = data.as_bytes();
    (at..bytes.len())
        .find(|&i| i == 0 || bytes[i] == b'<' || bytes[i - 1] == b'>')
        .unwrap_or(bytes.len())
}

fn boundary(dice: &mut Dice<'_, '_>, data: &str) -> usize {
    boundary_from(data, dice.below(data.len() + 2).saturating_sub(2))
}

fn some_tokens(dice: &mut Dice<'_, '_>, data: &str) -> Range<usize> {
    let start = boundary(dice, data);
    start..(0..dice.pick(&[1, 1, 2, 3])).fold(start, |end, _| boundary_from(data, end + 1))
}

/// Where the name of some tag stands.
fn some_name(dice: &mut Dice<'_, '_>, data: &str) -> Option<Range<usize>> {
    let from = boundary(dice, data);
    let start = from + data[from..].find('<')?;
    markup::name_range(&data[start..]).map(|name| start + name.start..start + name.end)
}

fn close_a_tag(dice: &mut Dice<'_, '_>, data: &mut String) {
    if let Some(name) = some_name(dice, data) {
        let at = boundary_from(data, name.end + dice.below(data.len() - name.end + 1));
        data.insert_str(at, &["</", &data[name], ">"].concat());
    }
}

/// Renames one tag or all of that name, often within its family: rules list tags, and a bug is
/// often one tag missing from a list.
fn rename_a_tag(dice: &mut Dice<'_, '_>, data: &mut String) {
    let Some(range) = some_name(dice, data) else { return };
    let old = &data[range.clone()];
    let family = FAMILIES.iter().find(|family| family.contains(&old)).filter(|_| dice.one_in(2));
    let new = match family {
        Some(family) => dice.pick(family),
        None => any_tag(dice),
    };
    if dice.one_in(2) {
        let renamed = |open: &str, text: &str| {
            text.replace(&[open, old, ">"].concat(), &[open, new, ">"].concat())
        };
        *data = renamed("</", &renamed("<", data));
    } else {
        data.replace_range(range, new);
    }
}

/// Inserts, replaces or removes a character, or cuts the input short, anywhere at all.
pub(super) fn edit_characters(dice: &mut Dice<'_, '_>, data: &mut String) {
    let at = data.floor_char_boundary(dice.below(data.len() + 1));
    let next = data.ceil_char_boundary(at + 1);
    match dice.below(8) {
        0..=3 => data.insert_str(at, dice.pick(CHARACTERS)),
        4 | 5 => data.replace_range(at..next, dice.pick(CHARACTERS)),
        6 => data.replace_range(at..next, ""),
        _ => data.truncate(at),
    }
}

/// Writes any bytes, valid UTF-8 or not, and decodes the result as a file would be.
fn edit_bytes(dice: &mut Dice<'_, '_>, data: &mut String) {
    let mut bytes = std::mem::take(data).into_bytes();
    let at = dice.below(bytes.len() + 1);
    let replaced = at..bytes.len().min(at + dice.below(2));
    let length = 1 + dice.below(3);
    bytes.splice(replaced, (0..length).map(|_| dice.below(256) as u8));
    *data = String::from_utf8_lossy(&bytes).into_owned();
}
