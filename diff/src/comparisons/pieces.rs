//! However the input is cut up, the tree is the same. A case's `chunks` are the cuts.

use ladle_engines::tree::Tree;
use ladle_engines::{Abilities, Ability};
use ladle_records::Case;

use super::comparison::{Comparison, Difference, Expected, insert_between_tags};
use crate::generate::{Dice, large};
use crate::markup;

/// What a tokenizer must look ahead for, or remember.
#[rustfmt::skip]
const FRAGILE: &[&str] = &[
    "\r\n", "\r\n", "\r\n", "\rx", "\u{E9}", "\u{20AC}", "\u{1F600}", "x\u{FEFF}", "&amp;", "&notin;",
    "&notit;", "&#x41;", "&#65;", "<!--x-->", "<!DOCTYPE html>", "<b>", "</p>", "<a b=\"c\">",
    "<!DOCTYPE x PUBLIC \"a\">", "<svg><![CDATA[x]]>", "<pre>\n", "<title>x</title>",
    "<script><!--<script></script>--></script>", "<?a b?>", "x\0", " x",
];

/// A user's input is cut into pieces of these sizes, unless that makes too many.
const SIZES: [usize; 3] = [1, 61, 4096];
const MOST_PIECES: usize = 20_000;
/// A large case is cut into pieces of each of these sizes in turn.
const LARGE_SIZES: [usize; 3] = [4096, 251, 1000];

pub(super) struct Pieces;

impl Comparison for Pieces {
    fn name(&self) -> &'static str {
        "pieces"
    }

    fn asks(&self) -> Abilities {
        Abilities::of(&[Ability::Pieces])
    }

    fn aim(&self, dice: &mut Dice<'_, '_>, case: &mut Case) {
        if dice.one_in(3) {
            case.data.clear();
        }
        insert_between_tags(dice, &mut case.data, FRAGILE);
        let all: Vec<usize> = case.data.char_indices().map(|(at, _)| at).collect();
        case.chunks = match dice.pick(&[0, 0, 1, 1, 2, 4]) {
            0 => all,
            count => (0..count).map(|_| dice.pick(&all)).collect(),
        };
        case.chunks.retain(|&cut| cut > 0);
        case.chunks.sort_unstable();
        case.chunks.dedup();
    }

    fn large(&self, seed: &[u64], number: u64) -> Option<Case> {
        let (mut case, size) =
            (large::case(seed, number), LARGE_SIZES[number as usize % LARGE_SIZES.len()]);
        case.chunks = (size..case.data.len())
            .step_by(size)
            .map(|at| case.data.floor_char_boundary(at))
            .collect();
        Some(case).filter(|case| self.is_decided(case))
    }

    fn cases_for(&self, input: &Case, _: Option<&[u8]>) -> Vec<Case> {
        let length = input.data.len();
        let sizes = SIZES.into_iter().filter(|&size| size < length && length / size <= MOST_PIECES);
        let cuts = sizes.map(|size| {
            (size..length).step_by(size).filter(|&at| input.data.is_char_boundary(at)).collect()
        });
        let own = (!input.chunks.is_empty()).then(|| input.chunks.clone());
        own.into_iter().chain(cuts).map(|chunks| Case { chunks, ..input.clone() }).collect()
    }

    fn is_decided(&self, case: &Case) -> bool {
        case.pieces().nth(1).is_some()
    }

    fn difference(&self, case: &Case, ours: Expected<'_>, theirs: &Tree) -> Option<Difference> {
        if ours.answer.agrees_with(theirs) {
            return None;
        }
        // Finding a place takes a scan, so of many cuts only those beside odd characters count.
        let is_telling = |&(index, &cut): &(usize, &usize)| {
            let (head, tail) = case.data.split_at_checked(cut).unwrap_or_default();
            index < 8 || head.ends_with('\r') || tail.starts_with('\u{FEFF}')
        };
        let cuts = case.chunks.iter().enumerate().filter(is_telling).take(16);
        let places = cuts.map(|(_, &cut)| Place::of(&case.data, cut));
        let title = format!("builds another tree when a piece ends {}", places.min()?.words());
        let difference = Difference::new(title).in_class("cuts");
        let pieces: Vec<&str> = case.pieces().take(8).collect();
        let is_short = case.data.len() <= 200 && case.chunks.len() < 8;
        Some(difference.with_detail(is_short.then(|| format!("Pieces: {pieces:?}"))))
    }

    /// Fewer cuts, then plain text, then the characters beside the cut.
    fn plainer(&self, case: &Case) -> Vec<Case> {
        let cut_in_two = |head: &str, tail: &str| Case {
            chunks: vec![head.len()],
            ..Case::new([head, tail].concat())
        };
        let mut cases = vec![cut_in_two("x", "x")];
        if let [head, tail] = case.pieces().take(3).collect::<Vec<_>>()[..] {
            let last = &head[head.floor_char_boundary(head.len() - 1)..];
            let first = &tail[..tail.ceil_char_boundary(1)];
            cases.extend([cut_in_two("x", first), cut_in_two(last, "x"), cut_in_two(last, first)]);
        } else if case.data.len() <= 2048 {
            cases.extend(case.chunks.iter().map(|&cut| Case { chunks: vec![cut], ..case.clone() }));
        }
        // None may be longer than the case, or two would replace each other.
        cases.retain(|plainer| plainer.data.len() <= case.data.len());
        cases
    }
}

/// Where an offset falls, the most telling first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    InCharacter,
    AfterCr,
    BeforeBom,
    InReference,
    InMarkup,
    Elsewhere,
}

impl Place {
    fn of(data: &str, offset: usize) -> Self {
        let Some((head, tail)) = data.split_at_checked(offset.min(data.len())) else {
            return Self::InCharacter;
        };
        let before_name = head.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '#');
        let last = markup::pieces(head).last().map_or("", |piece| &head[piece]);
        if head.ends_with('\r') {
            Self::AfterCr
        } else if tail.starts_with('\u{FEFF}') {
            Self::BeforeBom
        } else if before_name.ends_with('&') {
            Self::InReference
        } else if last.starts_with('<') && !last.ends_with('>') {
            Self::InMarkup
        } else {
            Self::Elsewhere
        }
    }

    fn words(self) -> &'static str {
        match self {
            Self::InCharacter => "inside a character",
            Self::AfterCr => "after a CR",
            Self::BeforeBom => "before U+FEFF",
            Self::InReference => "inside a character reference",
            Self::InMarkup => "inside markup",
            Self::Elsewhere => "in text or between tokens",
        }
    }
}
