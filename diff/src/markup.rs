//! A rough reading of markup, for editing it. It uses no parser, since parsers are on trial.

use std::hash::BuildHasher;
use std::ops::Range;

use ladle_records::Case;

/// Whether `case` is too long to be parsed hundreds of times, or traced whole.
pub(crate) fn is_long(case: &Case) -> bool {
    case.data.len() >= 64 << 10
}

/// Cuts `data` into things that look like tags, and the text between them.
pub(crate) fn pieces(data: &str) -> impl Iterator<Item = Range<usize>> {
    let (bytes, mut start) = (data.as_bytes(), 0);
    std::iter::from_fn(move || {
        let is_tag = *bytes.get(start)? == b'<';
        let ends = |&byte: &u8| byte == b'<' || (is_tag && byte == b'>');
        let end = bytes[start + 1..].iter().position(ends).map(|length| start + 1 + length);
        let end = end.map_or(bytes.len(), |end| end + usize::from(bytes[end] == b'>'));
        Some(std::mem::replace(&mut start, end)..end)
    })
}

/// Where the name stands in a piece that is a tag.
pub(crate) fn name_range(piece: &str) -> Option<Range<usize>> {
    let rest = piece.strip_prefix("</").or(piece.strip_prefix('<'))?;
    let length = rest.find(|c: char| c.is_ascii_whitespace() || matches!(c, '/' | '>'));
    let start = piece.len() - rest.len();
    rest.starts_with(|c: char| c.is_ascii_alphabetic())
        .then(|| start..start + length.unwrap_or(rest.len()))
}

/// The name of a piece that is a tag.
pub(crate) fn name(piece: &str) -> Option<&str> {
    name_range(piece).map(|range| &piece[range])
}

/// A hash that is the same in every run.
pub(crate) fn hash(value: impl std::hash::Hash) -> u64 {
    foldhash::quality::FixedState::default().hash_one(value)
}

/// What a case is made of, as a Bloom filter: the names of its start tags and of its end tags, its
/// kinds of reference and of line end, its odd characters and its options.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct NameSet([u64; 16]);

impl NameSet {
    pub(crate) fn of(case: &Case) -> Self {
        Self::needed_by(case, "")
    }

    /// As [`Self::of`], without the name that stands for any other.
    pub(crate) fn needed_by(case: &Case, any_name: &str) -> Self {
        let mut set = Self::default();
        for piece in pieces(&case.data).map(|range| &case.data[range]) {
            match name(piece) {
                Some(name) if name == any_name => {}
                Some(name) => set.insert((piece.starts_with("</"), name.to_ascii_lowercase())),
                // Markup that is no tag counts by its first two characters.
                None if piece.starts_with('<') => set.insert(piece.get(..2)),
                None => {}
            }
        }
        let context = case.context.iter().flat_map(|context| context.split(' '));
        for name in context.filter(|&name| name != any_name) {
            set.insert((false, name.to_ascii_lowercase()));
        }
        for rest in case.data.split('&').skip(1) {
            let is_named = rest.starts_with(|c: char| c.is_ascii_alphanumeric());
            set.insert(('&', is_named, rest.starts_with('#')));
        }
        case.data.split('\r').skip(1).for_each(|rest| set.insert(('\r', rest.starts_with('\n'))));
        let is_odd = |&c: &char| c == '=' || (c.is_control() && c != '\r') || !c.is_ascii();
        case.data.chars().filter(is_odd).for_each(|c| set.insert(c));
        let options = [case.scripting, case.context.is_some()].into_iter().enumerate();
        options.filter(|&(_, is_set)| is_set).for_each(|option| set.insert(option));
        set
    }

    fn insert(&mut self, member: impl std::hash::Hash) {
        let bit = hash(member) as usize % (64 * self.0.len());
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    pub(crate) fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub(crate) fn contains(&self, other: &Self) -> bool {
        self.0.iter().zip(other.0).all(|(ours, theirs)| ours & theirs == theirs)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_cover_the_input() {
        let data = "é<a b>c > d<<!--></B/<";
        let cut: Vec<&str> = pieces(data).map(|range| &data[range]).collect();
        assert_eq!(cut, ["é", "<a b>", "c > d", "<", "<!-->", "</B/", "<"]);
        assert_eq!(cut.into_iter().filter_map(name).collect::<Vec<_>>(), ["a", "B"]);
    }

    #[test]
    fn end_tags_references_and_line_ends_are_told_apart() {
        let holds =
            |case, part| NameSet::of(&Case::new(case)).contains(&NameSet::of(&Case::new(part)));
        assert!(holds("<svg>&amp;</P>", "&lt</p>"));
        assert!(!holds("<svg><p>", "<svg></p>"));
        assert!(!holds("&lt", "&") && !holds("&lt", "&#65") && !holds("\r\n", "\r"));
    }
}
