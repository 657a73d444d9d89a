//! Cases near a witness, which show how far its bug reaches.

use arbitrary::Unstructured;
use ladle_records::Case;

use super::dice::Dice;
use super::mutate;
use super::vocabulary::LONGEST;
use super::vocabulary::{FAMILIES, OPENINGS, PROBES};
use super::writer::{Writer, any_tag};
use crate::markup::{name_range, pieces};

type Change = fn(&mut Dice<'_, '_>, &mut Case);

/// Each with its weight.
const CHANGES: &[(usize, Change)] = &[
    (8, rename_one_tag),
    (5, |dice, case| case.data.insert_str(0, dice.pick(OPENINGS))),
    (8, |dice, case| mutate::once(dice, case, &case.clone())),
    (3, |dice, case| mutate::edit_characters(dice, &mut case.data)),
    (2, insert_a_plain_character),
    (1, swap_quotes),
    (1, swap_foreign_namespaces),
    (3, put_after_other_tokens),
    (3, keep_only_the_end),
    (2, exchange_context_and_tag),
    (1, turn_a_tag_round),
    (1, |dice, case| case.context = Some(super::contexts::context(dice))),
];

/// Overwrites `case` with a variation of `parent`.
pub(crate) fn vary(source: &mut Unstructured<'_>, parent: &Case, case: &mut Case) {
    let dice = &mut Dice(source);
    case.clone_from(parent);
    case.chunks.clear();
    for _ in 0..dice.pick(&[0, 1, 1, 1, 1, 2, 2, 3]) {
        dice.weighted(CHANGES)(dice, case);
    }
    for _ in 0..dice.pick(&[0, 0, 1, 1, 1, 2, 3]) {
        match dice.one_in(3) {
            true => Writer::new(dice, &mut case.data).tokens(1),
            false => case.data.push_str(dice.pick(PROBES)),
        }
    }
    case.data.truncate(case.data.floor_char_boundary(LONGEST));
}

fn some_name(dice: &mut Dice<'_, '_>, data: &str) -> Option<std::ops::Range<usize>> {
    let names = pieces(data).filter_map(|piece| {
        name_range(&data[piece.clone()])
            .map(|name| piece.start + name.start..piece.start + name.end)
    });
    let names: Vec<_> = names.collect();
    names.get(dice.below(names.len().max(1))).cloned()
}

/// Renames one tag, or every tag of its name.
fn rename_one_tag(dice: &mut Dice<'_, '_>, case: &mut Case) {
    let Some(range) = some_name(dice, &case.data) else { return };
    let old = case.data[range.clone()].to_owned();
    let families: Vec<_> = FAMILIES.iter().filter(|family| family.contains(&&*old)).collect();
    let new = match families.is_empty() || dice.one_in(2) {
        true => any_tag(dice),
        false => {
            let family = dice.pick(&families);
            dice.pick(family)
        }
    };
    case.data.replace_range(range, new);
    if dice.one_in(2) {
        for open in ["<", "</"] {
            case.data = case.data.replace(&format!("{open}{old}>"), &format!("{open}{new}>"));
        }
    }
}

/// A shrunk name, number or value is as short as can be, and a longer one may fare otherwise.
fn insert_a_plain_character(dice: &mut Dice<'_, '_>, case: &mut Case) {
    let ends = case.data.match_indices(|c: char| c.is_ascii_alphanumeric()).map(|(at, _)| at + 1);
    let ends: Vec<usize> = ends.collect();
    if let Some(&at) = ends.get(dice.below(ends.len().max(1))) {
        case.data.insert(at, dice.pick(&['x', 'x', '1', ' ', ';']));
    }
}

/// The tokenizer has twin states for the two, which a parser is likely to get wrong together.
fn swap_quotes(_: &mut Dice<'_, '_>, case: &mut Case) {
    let (from, to) = if case.data.contains('"') { ('"', "'") } else { ('\'', "\"") };
    case.data = case.data.replace(from, to);
}

/// A parser that forgets to ask for an element's namespace does so for both.
fn swap_foreign_namespaces(_: &mut Dice<'_, '_>, case: &mut Case) {
    let is_svg = case.data.contains("<svg") || case.context.iter().any(|it| it.starts_with("svg "));
    let twins = [("svg", "math"), ("desc", "mi"), ("title", "mo"), ("foreignobject", "mtext")];
    for (svg, math) in twins {
        let (from, to) = if is_svg { (svg, math) } else { (math, svg) };
        for open in ["<", "</"] {
            case.data = case.data.replace(&format!("{open}{from}>"), &format!("{open}{to}>"));
        }
        if let Some(context) = case.context.as_mut().filter(|context| context.contains(' ')) {
            let names = context.split(' ').map(|name| if name == from { to } else { name });
            *context = names.collect::<Vec<_>>().join(" ");
        }
    }
}

fn put_after_other_tokens(dice: &mut Dice<'_, '_>, case: &mut Case) {
    let (own, count) = (std::mem::take(&mut case.data), 1 + dice.below(4));
    Writer::new(dice, &mut case.data).tokens(count);
    case.data.push_str(&own);
}

/// The last tokens are most often the trigger, and so are tried in another mode.
fn keep_only_the_end(dice: &mut Dice<'_, '_>, case: &mut Case) {
    let starts: Vec<usize> = pieces(&case.data).map(|piece| piece.start).collect();
    let start = starts.get(dice.below(starts.len().max(1))).copied().unwrap_or(0);
    case.data.replace_range(..start, dice.pick(OPENINGS));
}

fn exchange_context_and_tag(_: &mut Dice<'_, '_>, case: &mut Case) {
    if let Some(context) = case.context.take() {
        let tags: String = context.split(' ').map(|name| format!("<{name}>")).collect();
        case.data.insert_str(0, &tags);
        return;
    }
    let first = pieces(&case.data).next();
    if let Some(first) = first
        && let Some(name) = name_range(&case.data[first.clone()])
        && case.data[name.clone()].bytes().all(|byte| byte.is_ascii_lowercase())
    {
        case.context = Some(case.data[name].to_owned());
        case.data.drain(first);
    }
}

/// Makes a start tag an end tag, or the other way round.
fn turn_a_tag_round(dice: &mut Dice<'_, '_>, case: &mut Case) {
    match some_name(dice, &case.data) {
        Some(name) if case.data[..name.start].ends_with('/') => {
            _ = case.data.remove(name.start - 1)
        }
        Some(name) => case.data.insert(name.start, '/'),
        None => {}
    }
}
