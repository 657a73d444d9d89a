//! The pumps to try.

use std::sync::LazyLock;

use super::pump::Pump;
use crate::generate::Dice;
use crate::generate::vocabulary::{FAMILIES, MARKERS, ODD_MARKUP, OPENINGS, REFERENCES, TEXT};

pub(super) const NESTING: [&str; 3] = ["", "<div>", ""];
pub(super) const ATTRIBUTES: [&str; 3] = ["<div", " a{n}=1", ">"];

/// Where a literal reading of the standard walks a list, and then each class of token.
#[rustfmt::skip]
const FIRST: &[[&str; 3]] = &[
    NESTING, ATTRIBUTES, ["", "<b id={n}>", ""], ["", "x", ""], ["", "<p>x", ""], ["", "<x>", ""],
    ["", "</x>", ""], ["", "<!---->", ""], ["", "&amp;", ""], ["", "<span></p>", ""],
    ["", "<span><li></li>", ""], ["", "<x></y>", ""], ["<svg>", "<g></x>", ""],
    ["", "<body a{n}=1>", ""], ["", "<html a{n}=1>", ""], ["<div", " a=1", ">"], ["</div", " a{n}", ">"],
    ["<table>", "x<br>", ""], ["<table>", "x<!---->", ""], ["<table>", "<tr><td>", ""],
    ["", "<table><td>", ""], ["", "<div><table></table>", ""], ["<select>", "<option>", ""],
    ["<select>", "<option selected>", ""], ["<select><selectedcontent></selectedcontent>", "<option selected>x", ""],
    ["<b>", "<div>", "</b>"], ["<b><p>", "<br>", "</b>"], ["", "<b><p>x</b></p>", ""], ["", "<a><div>", ""],
    ["", "<x{n}></x{n}>", ""], ["", "<br id=a{n}>", ""], ["", "x</x>", ""], ["<", "x", ">"], ["<x ", "a", ">"],
    ["<x a=\"", "x", "\">"], ["<x a=\"", "&amp;", "\">"], ["<x a=", "x", ">"], ["<!--", "x", "-->"],
    ["<!--", "-", ">"], ["<?a ", "x", "?>"], ["<!DOCTYPE ", "x", ">"], ["<!DOCTYPE x PUBLIC \"", "x", "\">"],
    ["&", "a", ";"], ["&#", "0", ";"], ["<svg><![CDATA[", "]", ">"], ["<title>", "</t", ""],
    ["<textarea>", "&lt;", ""], ["<style>", "<", ""], ["<script>", "<!--<script>", ""],
    ["<script></", "s", ""], ["<table>", " ", ""], ["", "<!DOCTYPE html>", ""],
];

/// A parser may read an unfinished token again with each piece. These come in pieces of 16 units.
#[rustfmt::skip]
const IN_PIECES: &[[&str; 3]] = &[
    ["<!--", "x", "-->"], ["<x a=\"", "x", "\">"], ["", "x", ""], ["<script>", "x", "</script>"],
    ["<", "x", ">"], ["<x ", "a", ">"], ["<textarea>", "x", ""], ["<!DOCTYPE ", "x", ">"],
    ["<svg><![CDATA[", "x", "]]>"], ["&", "a", ";"], ["&#", "0", ";"], ["<table>", " ", ""], ["", "<br>", ""],
];

/// The two rules for which the standard itself asks for more than linear work.
const SEARCHING: [[&str; 3]; 2] = [
    ["", "<br><?marker name=\"a\"><?marker name=\"a\"><template for=a></template>", ""],
    ["<select>", "<selectedcontent></selectedcontent><option selected></option>", ""],
];

/// Tried in this order by every run.
pub(super) fn listed() -> &'static [Pump] {
    static ALL: LazyLock<Vec<Pump>> = LazyLock::new(|| {
        let mut tags: Vec<&str> = Vec::new();
        for tag in FAMILIES.iter().copied().flatten() {
            tags.extend((!tags.contains(tag)).then_some(tag));
        }
        let each_tag = |form: &'static str| tags.iter().map(move |tag| form.replace('@', tag));
        let words = [TEXT, REFERENCES, ODD_MARKUP, MARKERS, OPENINGS].concat();
        let units = each_tag("<@>").chain(words.into_iter().map(String::from));
        let units = units.chain(each_tag("</@>")).chain(each_tag("<@></@>"));
        let units = units.map(|unit| Pump::new("", &unit, ""));
        let in_pieces = IN_PIECES.iter().map(|[prefix, unit, suffix]| Pump {
            is_in_pieces: true,
            ..Pump::new(prefix, &unit.repeat(16), suffix)
        });
        let (first, others) = FIRST.split_at(4);
        let whole = |some: &'static [[&str; 3]]| some.iter().copied().map(pump);
        whole(first)
            .chain(in_pieces)
            .chain(whole(others))
            .chain(units)
            .chain(SEARCHING.map(pump))
            .collect()
    });
    &ALL
}

pub(super) fn pump([prefix, unit, suffix]: [&str; 3]) -> Pump {
    Pump::new(prefix, unit, suffix)
}

/// One or two tokens, perhaps in some insertion mode. Or a listed pump, which noise may have hidden.
pub(super) fn random(dice: &mut Dice<'_, '_>) -> Pump {
    if dice.one_in(4) {
        return listed()[dice.below(listed().len())].clone();
    }
    let prefix = if dice.one_in(3) { "" } else { dice.pick(OPENINGS) };
    let mut token = || {
        let family = dice.pick(FAMILIES);
        match dice.below(8) {
            0..=3 => format!("<{}>", dice.pick(family)),
            4 | 5 => format!("</{}>", dice.pick(family)),
            6 => format!("<{} id={{n}}>", dice.pick(family)),
            _ => dice.pick(&["x", " ", "<!---->", "&lt;", "\0", ""]).into(),
        }
    };
    Pump::new(prefix, &(token() + &token()), "")
}
