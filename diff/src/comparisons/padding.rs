//! Whole inputs, padded so that something fragile lies across the end of a likely buffer.
//!
//! The padding is a run of `x`. The compact form of a case leaves it out, and has two `chunks`:
//! where the padding goes, and the offset that then falls on the boundary.

use ladle_engines::Abilities;
use ladle_engines::tree::Tree;
use ladle_records::Case;

use super::comparison::{Comparison, Difference, Expected};
use super::pieces::{FRAGILE, Pieces, Place};
use crate::generate::Dice;

const BOUNDARIES: [usize; 4] = [1 << 10, 4 << 10, 8 << 10, 64 << 10];
/// No generated case has a run of `x` this long, and none that is padded is much longer.
const SHORTEST_PADDING: usize = 256;

pub(super) struct Padding;

impl Comparison for Padding {
    fn name(&self) -> &'static str {
        "padding"
    }

    fn check(&self) -> Option<&'static str> {
        Pieces.check()
    }

    fn asks(&self) -> Abilities {
        Abilities::NONE
    }

    fn rarity(&self) -> u64 {
        32
    }

    fn aim(&self, dice: &mut Dice<'_, '_>, case: &mut Case) {
        let (before, after) =
            dice.pick(&[("", ""), ("", ""), ("<!--", "-->"), ("<p a=\"", "\">"), ("<p a=\"", "")]);
        let mut compact = Case::new([before, after].concat());
        if dice.one_in(4) && !case.data.is_empty() {
            compact.data.push_str(&case.data[..case.data.floor_char_boundary(SHORTEST_PADDING)]);
        } else {
            compact.data.push_str(dice.pick(FRAGILE));
        }
        let start = before.len() + after.len();
        let straddled = start + 1 + dice.below((compact.data.len() - start).max(2) - 1);
        compact.chunks = vec![before.len(), straddled];
        compact.data.push_str(if after.is_empty() && !before.is_empty() { "\">" } else { "x" });
        *case = padded(&compact, dice.pick(&BOUNDARIES));
    }

    fn cases_for(&self, _: &Case, _: Option<&[u8]>) -> Vec<Case> {
        Vec::new()
    }

    fn is_decided(&self, case: &Case) -> bool {
        boundary(case).is_some()
    }

    fn plain_case(&self, case: &Case) -> Case {
        let mut short = self.compact(case);
        short.data.insert(short.chunks.first().copied().unwrap_or(0), 'x');
        Case { chunks: Vec::new(), ..short }
    }

    fn difference(&self, case: &Case, ours: Expected<'_>, theirs: &Tree) -> Option<Difference> {
        let boundary = boundary(case).filter(|_| !ours.answer.agrees_with(theirs))?;
        let place = Place::of(&case.data, boundary).words();
        let difference = Difference::new("builds another tree when the input is padded");
        Some(difference.with_detail(Some(format!("Byte {boundary} falls {place}"))))
    }

    fn plainer(&self, case: &Case) -> Vec<Case> {
        let smaller = BOUNDARIES.into_iter().filter(|&size| Some(size) < boundary(case));
        smaller.map(|size| padded(&self.compact(case), size)).collect()
    }

    fn compact(&self, case: &Case) -> Case {
        let start = case.data.find(&"x".repeat(SHORTEST_PADDING));
        let (Some(start), Some(boundary)) = (start, boundary(case)) else { return case.clone() };
        let rest = case.data[start..].trim_start_matches('x');
        let length = case.data.len() - start - rest.len();
        let chunks = vec![start, boundary.saturating_sub(length).max(start)];
        Case { data: [&case.data[..start], rest].concat(), chunks, ..case.clone() }
    }

    fn expand(&self, compact: &Case, original: &Case) -> Case {
        padded(compact, boundary(original).unwrap_or(0))
    }
}

/// The last boundary that `case` reaches.
fn boundary(case: &Case) -> Option<usize> {
    BOUNDARIES.into_iter().rfind(|&size| size <= case.data.len())
}

fn padded(compact: &Case, boundary: usize) -> Case {
    let mut case = Case { chunks: Vec::new(), ..compact.clone() };
    if let (Some(&start), Some(&straddled)) = (compact.chunks.first(), compact.chunks.last()) {
        let padding = "x".repeat(boundary.saturating_sub(straddled));
        case.data.insert_str(case.data.floor_char_boundary(start), &padding);
    }
    case
}
