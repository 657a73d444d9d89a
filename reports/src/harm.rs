//! What a finding does to a user's document.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use ladle_records::{Finding, Kind};
use serde::Serialize;

use crate::trees::rows;

/// The worst comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Harm {
    Crash,
    Hang,
    BrokenInvariant,
    /// Their tree lacks text, or every element of some name.
    LostContent,
    /// It has them all, but some under other ancestors, or text in another order.
    MovedContent,
    Other,
}

impl Harm {
    pub fn of(finding: &Finding) -> Self {
        match finding.kind {
            Kind::Panic => Self::Crash,
            Kind::Timeout => Self::Hang,
            Kind::Invariant => Self::BrokenInvariant,
            Kind::Divergence if finding.check.is_some() => Self::Other,
            Kind::Divergence => Self::between(&content(&finding.ours), &content(&finding.theirs)),
        }
    }

    fn between(ours: &[(Piece, u64)], theirs: &[(Piece, u64)]) -> Self {
        let text = |pieces: &[(Piece, u64)]| -> Vec<char> {
            let character = |(piece, _): &(Piece, u64)| match piece {
                Piece::Character(c) => Some(*c),
                Piece::Element(_) => None,
            };
            pieces.iter().filter_map(character).collect()
        };
        let (our_text, their_text) = (text(ours), text(theirs));
        let their_pieces: HashSet<Piece> = theirs.iter().map(|one| one.0).collect();
        if !has_all(their_text.iter(), our_text.iter())
            || ours.iter().any(|one| !their_pieces.contains(&one.0))
        {
            Self::LostContent
        } else if !has_all(theirs.iter(), ours.iter())
            || our_text.len() == their_text.len() && our_text != their_text
        {
            Self::MovedContent
        } else {
            Self::Other
        }
    }

    /// Bugs of one rank are ordered by their hits.
    pub fn rank(self) -> u8 {
        match self {
            Self::Crash | Self::Hang => 0,
            Self::BrokenInvariant => 1,
            Self::LostContent | Self::MovedContent => 2,
            Self::Other => 3,
        }
    }

    pub fn words(self) -> Option<&'static str> {
        Some(match self {
            Self::Crash => "crashes",
            Self::Hang => "hangs",
            Self::BrokenInvariant => "breaks an invariant",
            Self::LostContent => "loses content",
            Self::MovedContent => "moves content",
            Self::Other => return None,
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Piece {
    Character(char),
    /// A hash of its name, in which the case of letters makes no difference.
    Element(u64),
}

/// The elements of a dump and its text but for white space, each with a hash of its ancestors.
fn content(dump: &str) -> Vec<(Piece, u64)> {
    let (mut pieces, mut ancestors) = (Vec::new(), Vec::new());
    for row in rows(dump).into_iter().filter_map(|row| row.strip_prefix("| ")) {
        let node = row.trim_start_matches(' ');
        ancestors.truncate((row.len() - node.len()) / 2);
        let (place, name) =
            (ancestors.last().copied().unwrap_or(0), hash(node.to_ascii_lowercase()));
        if let Some(text) = node.strip_prefix('"').and_then(|text| text.strip_suffix('"')) {
            let characters = text.chars().filter(|c| !c.is_ascii_whitespace());
            pieces.extend(characters.map(|c| (Piece::Character(c), place)));
        } else if node.starts_with('<') && node.ends_with('>') && !node[1..].starts_with(['!', '?'])
        {
            pieces.push((Piece::Element(name), place));
        }
        ancestors.push(hash((place, name)));
    }
    pieces
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// Whether `whole` has each of `parts`, as many times.
fn has_all<T: Eq + Hash>(whole: impl Iterator<Item = T>, parts: impl Iterator<Item = T>) -> bool {
    let mut spare: HashMap<T, isize> = HashMap::new();
    for (item, count) in whole.map(|item| (item, 1)).chain(parts.map(|item| (item, -1))) {
        *spare.entry(item).or_default() += count;
    }
    spare.values().all(|&count| count >= 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trees_tell_lost_from_moved_content() {
        let ours = "| <p>\n|   a=\"1\"\n|   \"xy \"\n| <b>\n| <!-- c -->";
        for (theirs, harm) in [
            ("| <p>\n|   \"x\"\n| <b>", Harm::LostContent),
            ("| <p>\n|   \"xy\"", Harm::LostContent),
            ("| <p>\n| \"xy\"\n| <b>", Harm::MovedContent),
            ("| <p>\n|   \"yx\"\n| <b>", Harm::MovedContent),
            ("| <p>\n|   \"xy\"\n|   <b>", Harm::MovedContent),
            ("| <p>\n|   \"xy\"\n| <b>\n| <i>", Harm::Other),
            ("| <P>\n|   \"xy\"\n| <b>", Harm::Other),
        ] {
            let finding =
                Finding { ours: ours.into(), theirs: theirs.into(), ..Finding::default() };
            assert_eq!(Harm::of(&finding), harm, "{theirs}");
        }
    }
}
