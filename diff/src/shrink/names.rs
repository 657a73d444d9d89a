//! Giving elements the plainest names that fail in the same way.

use ladle_records::Case;

use super::edit::Edit;
use super::{Manner, Shrinker};
use crate::Error;
use crate::markup::{name_range, pieces};

/// The name of an element, or the text, that could be anything.
pub(super) const ANY_NAME: &str = "x";

/// One common member of each family, best first. No rare tag is among them, so that faults on
/// two rare tags stay two findings.
#[rustfmt::skip]
pub(super) const CANONICAL: &[&str] = &[
    ANY_NAME, "b", "i", "u", "a", "div", "p", "br", "li", "dd", "h1", "pre", "table", "tr", "td",
    "tbody", "col", "object", "style", "title", "meta", "svg", "desc", "mi", "option", "rb",
];

/// With more names than this, a case is past being made readable.
const MOST_NAMES: usize = 12;

impl Shrinker<'_> {
    /// Renames elements to the best of `choices`, and says whether any changed. Both trees must
    /// keep their shape, or one bug could turn into another.
    pub(super) fn rename(&mut self, choices: &[&str]) -> Result<bool, Error> {
        let mut changed = false;
        while self.exhaust(Manner::Same, |case| renamings(case, choices))? {
            changed = true;
        }
        Ok(changed)
    }
}

fn renamings(case: &Case, choices: &[&str]) -> Vec<Edit> {
    let data = &case.data;
    let places: Vec<_> = pieces(data)
        .filter_map(|piece| {
            let name = name_range(&data[piece.clone()])?;
            Some(piece.start + name.start..piece.start + name.end)
        })
        .collect();
    // A context is a name, perhaps after "svg " or "math ".
    let context = case
        .context
        .as_deref()
        .map(|context| context.split_at(context.rfind(' ').map_or(0, |space| space + 1)));
    let mut names: Vec<&str> = Vec::new();
    for name in places.iter().map(|place| &data[place.clone()]).chain(context.map(|c| c.1)) {
        if !names.contains(&name) {
            names.push(name);
        }
        if names.len() > MOST_NAMES {
            return Vec::new();
        }
    }
    let mut edits = Vec::new();
    for name in names {
        for &better in choices.iter().take_while(|&&choice| choice != name) {
            let named = places.iter().filter(|&place| data[place.clone()] == *name);
            let context = context.filter(|context| context.1 == name);
            edits.push(Edit {
                splices: named.map(|place| (place.clone(), better.to_owned())).collect(),
                context: context.map(|(namespace, _)| Some(format!("{namespace}{better}"))),
                ..Edit::default()
            });
        }
    }
    edits
}
