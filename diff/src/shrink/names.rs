//! Giving elements the plainest names that fail in the same way.

use std::ops::Range;

use ladle_records::Case;

use super::reduction::Reduction;
use super::shrinker::{Shapes, Shrinker};
use crate::error::Error;
use crate::generate::vocabulary::FAMILIES;
use crate::markup::{ANY_NAME, name_range, pieces};

/// One common member of each family, best first. No rare tag is among them, so that faults on
/// two rare tags stay two findings.
#[rustfmt::skip]
pub(crate) const CANONICAL: &[&str] = &[
    ANY_NAME, "b", "i", "u", "a", "div", "p", "br", "li", "dd", "h1", "pre", "table", "tr", "td",
    "tbody", "col", "object", "style", "title", "meta", "svg", "desc", "mi", "option", "rb",
    "clippath",
];

/// With more names than this, a case is past being made readable.
const MOST_NAMES: usize = 12;

impl Shrinker<'_> {
    /// Renames all elements but `kept` to the best of `choices`, and says whether any changed.
    /// Both trees must keep their shape, or one bug could turn into another.
    pub(super) fn rename(&mut self, choices: &[&str], kept: Option<&str>) -> Result<bool, Error> {
        let mut changed = false;
        self.oracle.set_names(None)?;
        while self.exhaust(Shapes::Same, |case| renamings(case, choices, kept))? {
            changed = true;
        }
        self.oracle.set_names(Some(&self.case))?;
        Ok(changed)
    }

    /// The name of the last tag, unless two others can stand for it. Twins, such as `svg` and
    /// `math`, often have a rule each, and so a bug each.
    pub(super) fn name_with_a_twin(&mut self) -> Result<Option<String>, Error> {
        let case = self.case.clone();
        let Some(name) = places(&case.data).last().map(|place| &case.data[place]) else {
            return Ok(None);
        };
        let is_it = |other: &&str| other.eq_ignore_ascii_case(name);
        let relatives = FAMILIES.iter().filter(|family| family.iter().any(is_it));
        let mut others: Vec<String> = Vec::new();
        for &other in CANONICAL.iter().chain(relatives.copied().flatten()) {
            let other = other.to_ascii_lowercase();
            if other != name && !others.contains(&other) {
                others.push(other);
            }
        }
        let reductions = |from| others.iter().skip(from).map(|other| renaming(&case, name, other));
        self.oracle.set_names(None)?;
        let Some(twin) = self.search(Shapes::Same, reductions(0))? else { return Ok(None) };
        let third = self.search(Shapes::Same, reductions(twin.index + 1))?;
        Ok(third.is_none().then(|| name.to_owned()))
    }
}

/// Where the names of tags stand.
fn places(data: &str) -> impl Iterator<Item = Range<usize>> {
    pieces(data).filter_map(|piece| {
        let name = name_range(&data[piece.clone()])?;
        Some(piece.start + name.start..piece.start + name.end)
    })
}

/// The context's "svg " or "math ", if it has one, and its name.
fn context_parts(case: &Case) -> Option<(&str, &str)> {
    let context = case.context.as_deref()?;
    Some(context.split_at(context.rfind(' ').map_or(0, |space| space + 1)))
}

fn renamings(case: &Case, choices: &[&str], kept: Option<&str>) -> Vec<Reduction> {
    let mut names: Vec<&str> = Vec::new();
    let tags = places(&case.data).map(|place| &case.data[place]);
    for name in tags.chain(context_parts(case).map(|(_, name)| name)) {
        if !names.contains(&name) && Some(name) != kept {
            names.push(name);
        }
        if names.len() > MOST_NAMES {
            return Vec::new();
        }
    }
    let reductions_for = |name| {
        let better = choices.iter().take_while(move |&&choice| choice != name);
        better.map(move |better| renaming(case, name, better))
    };
    names.into_iter().flat_map(reductions_for).collect()
}

fn renaming(case: &Case, old: &str, new: &str) -> Reduction {
    let named = places(&case.data).filter(|place| case.data[place.clone()] == *old);
    let context = context_parts(case).filter(|&(_, name)| name == old);
    Reduction {
        splices: named.map(|place| (place, new.to_owned())).collect(),
        context: context.map(|(namespace, _)| Some(format!("{namespace}{new}"))),
        ..Reduction::default()
    }
}
