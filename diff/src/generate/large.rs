//! Large cases, for the limits on lengths and counts and for the edges of buffers.
//!
//! Few are needed. One case finds every limit below its size, and a unit of L bytes that is
//! repeated, and shifted L times, lies across every offset.

use std::ops::Range;
use std::time::Duration;

use ladle_records::Case;

use super::cases::generate;
use super::dice::{Dice, Entropy};
use super::vocabulary::LONGEST;
use crate::markup::pieces;

/// The bytes in the largest case.
pub(crate) const LARGEST: usize = 128 << 10;

/// What opens a case, the unit that is repeated, and what ends the case.
type Shape = [&'static str; 3];

/// In a unit, this stands for a number that differs in each copy.
const NUMBER: &str = "####";

/// The copies of a unit that costs many parsers, and every dump, time for each earlier copy.
const MOST_NESTED: usize = 2100;

/// The shapes that are repeated [`MOST_NESTED`] times.
#[rustfmt::skip]
const COUNTS: &[Shape] = &[
    ["", "<span>", "x"], ["<p", " a####", ">x"], ["", "<div>", "x"], ["<p>", "<b a=####>", "</p>x"],
    ["<svg>", "<g>", "x"], ["", "<x####></x####>", ""], ["", "<body a####>", ""], ["<p>", "<b>", "</p>x"],
    ["", "<template>", "x"], ["", "<object>", "x"], ["<svg", " a####=b", "/>x"], ["<p", " a=b", " c>x"],
    ["<select>", "<option>x", ""], ["<table>", "x<br>", ""], ["<b><p>", "<br>", "</b>x"],
];

/// The shapes that fill [`LARGEST`].
#[rustfmt::skip]
const LENGTHS: &[Shape] = &[
    ["<p a=\"", "x", "\">x"], ["<p>", "x", "<p>"], ["<!--", "x", "-->x"], ["<", "x", ">x"], ["<p ", "x", "=a>x"],
    ["<script>", "x", "</script>x"], ["", "<br>", ""], ["&#", "0", "65;x"], ["<title>", "x", "</title>x"],
    ["<!DOCTYPE ", "x", ">x"], ["<!DOCTYPE html PUBLIC \"", "x", "\">x"], ["<p a=", "x", ">x"],
    ["<p>", "é", "<p>"], ["<p a='", "x", "'>x"], ["<!DOCTYPE html SYSTEM \"", "x", "\">x"],
    ["<style>", "x", "</style>x"], ["<svg><![CDATA[", "x", "]]>x"], ["&#x", "0", "41;x"], ["&#", "9", ";x"],
    ["&", "x", ";x"], ["<table>", "x", "<tr>"], ["<table>", " ", "x<tr>"], ["<p", " ", "a>x"], ["<p>a</", "x", ">x"],
    ["<?a ", "x", "?>x"], ["<!", "x", ">x"], ["<textarea>", "x", "</textarea>x"], ["<plaintext>", "x", ""],
    ["<title></", "x", "></title>x"], ["<script><!--<", "x", "></script>x"], ["", " ", "<!DOCTYPE html>"],
    ["<pre>", "\n", "x"], ["<p>", "</x>", "x"], ["<table>", "<tr><td>x</td></tr>", ""],
];

/// The shapes whose unit a parser may misread if a buffer ends inside it.
#[rustfmt::skip]
const EDGES: &[Shape] = &[
    ["<p a=\"", "&lt;&a=", "\">"], ["<p>", "\r\n😀", ""], ["<p>", "&#65;&notit", ""],
    ["<p>", "<i a=b c=\"d\"></i>", ""], ["<p>", "<!--a-->", ""], ["<p a=\"", "\r\n😀", "\">"],
    ["<p>", "<script></a</script>", ""], ["<p>", "<title>&lt</title>", ""], ["<svg>", "<![CDATA[]]]>", ""],
    ["<!--", "a--!\r\n", "-->"], ["<svg>", "<g a='b'/>", ""], ["", "<pre>\r\n</pre>", ""], ["<p>", "&#x41;<\0", ""],
    ["<p>", "x\u{FEFF}", ""],
];

/// A parser's time for a case: `timeout` for a short one, and up to ten times that.
pub(crate) fn time_limit(timeout: Duration, case: &Case) -> Duration {
    timeout * (1 + case.data.len() / (2 * LONGEST)).min(10) as u32
}

/// The large cases of a run, without end. The listed ones come first, the most telling first.
pub(crate) fn case(seed: &[u64], number: u64) -> Case {
    match listed().nth(number.try_into().unwrap_or(usize::MAX)) {
        Some((shape, shift, count)) => Case::new(text(shape, shift, count)),
        None => Entropy::new(&[seed, &[number]].concat()).with(|bytes| stretched(&mut Dice(bytes))),
    }
}

/// How many cases are listed.
pub(crate) fn listed_count() -> u64 {
    listed().count() as u64
}

/// Each with the letters that go before its units, and the number of those.
fn listed() -> impl Iterator<Item = (Shape, usize, usize)> {
    let filling = |shape @ [opening, unit, ending]: Shape, shift| {
        (shape, shift, (LARGEST - opening.len() - shift - ending.len()) / unit.len())
    };
    let counts = |range: Range<usize>| COUNTS[range].iter().map(|&shape| (shape, 0, MOST_NESTED));
    let lengths = move |range: Range<usize>| LENGTHS[range].iter().map(move |&it| filling(it, 0));
    let edges = move |range: Range<usize>| {
        let shifts = move |&shape: &Shape| (0..shape[1].len()).map(move |by| filling(shape, by));
        EDGES[range].iter().flat_map(shifts)
    };
    // A slow engine should meet the first of each sort.
    let first = lengths(0..9).chain(counts(0..4)).chain(edges(0..2));
    first
        .chain(lengths(9..LENGTHS.len()))
        .chain(counts(4..COUNTS.len()))
        .chain(edges(2..EDGES.len()))
}

fn text([opening, unit, ending]: Shape, shift: usize, count: usize) -> String {
    let units = match unit.contains(NUMBER) {
        true => {
            (1000..1000 + count).map(|number| unit.replace(NUMBER, &number.to_string())).collect()
        }
        false => unit.repeat(count),
    };
    [opening, &"x".repeat(shift), &units, ending].concat()
}

/// A generated case in which one thing is long or many, or which lies across a likely edge.
fn stretched(dice: &mut Dice<'_, '_>) -> Case {
    let mut case = Case::default();
    generate(dice.0, &mut case);
    case.chunks.clear();
    let data = &mut case.data;
    data.truncate(data.floor_char_boundary(LONGEST / 2));
    let at = data.floor_char_boundary(dice.below(data.len().max(1)));
    let size = dice.pick(&[2, 3]) << (9 + dice.below(7));
    match dice.below(3) {
        0 => {
            let character = &data[at..data.ceil_char_boundary(at + 1)];
            data.insert_str(at, &character.repeat(size / character.len().max(1)));
        }
        // Browsers flatten what lies deeper than 512, each in a way of its own.
        1 => {
            let token = pieces(data).find(|piece| piece.contains(&at)).unwrap_or_default();
            let count = (LARGEST / 2 / token.len().max(1)).min(300);
            data.insert_str(token.start, &data[token].repeat(count));
        }
        _ => {
            let [opening, ending] = dice.pick(&[["<!--", "-->"], ["", ""], ["<p a=\"", "\">"]]);
            let padding = size - at - opening.len() - ending.len();
            data.insert_str(0, &text([opening, "x", ending], 0, padding));
        }
    }
    case
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_case_is_too_large_and_each_follows_from_its_number() {
        for number in 0..listed_count() + 300 {
            assert!(case(&[1], number).data.len() <= LARGEST, "{number}");
        }
        let past = listed_count();
        assert!(case(&[1], past) == case(&[1], past) && case(&[1], past) != case(&[2], past));
    }

    #[test]
    fn each_fragile_pair_lies_across_any_offset() {
        let all: Vec<Case> = (0..listed_count()).map(|number| case(&[], number)).collect();
        for offset in [100, 1024, 24_576, 65_536, 100_003, LARGEST - 64] {
            for pair in ["&l", "t;", "\r\n", "</", "<!", "--", "]]", "=\"", "/>", "😀"] {
                let has = |case: &Case| {
                    case.data.get(offset - 1..).is_some_and(|rest| rest.starts_with(pair))
                };
                assert!(all.iter().any(has), "{pair:?} at {offset}");
            }
        }
    }

    #[test]
    fn depth_and_attributes_pass_2048() {
        let dump = |shape| ladle_parser::parse(&text(shape, 0, MOST_NESTED)).unwrap().dump();
        assert!(dump(COUNTS[0]).rows().any(|row| row.depth > 2048));
        assert!(dump(COUNTS[1]).rows().filter(|row| row.text.starts_with('a')).count() > 2048);
    }
}
