//! A rough reading of markup, for editing it. It uses no parser, since parsers are on trial.

use std::hash::BuildHasher;
use std::ops::Range;

use ladle_records::{Case, content_id};

use ladle_engines::tree::Tree;

/// The name of an element, or the text, that could be anything.
pub(crate) const ANY_NAME: &str = "x";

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

/// A number for `text` that is the same on every machine and in every release, to seed cases with.
pub(crate) fn seed_of(text: &str) -> u64 {
    u64::from_str_radix(&content_id(&[text]), 16).expect("an id is hexadecimal")
}

/// A quick hash, which is the same in every run of one program.
pub(crate) fn hash(value: impl std::hash::Hash) -> u64 {
    foldhash::quality::FixedState::default().hash_one(value)
}

/// A hash of all that an answer holds.
pub(crate) fn tree_hash(tree: &Tree) -> u64 {
    hash((&tree.dump, tree.quirks.as_str(), &tree.details))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_cover_the_input() {
        let data = "é<a b>c > d<<!--></B/<";
        let cut: Vec<&str> = pieces(data).map(|range| &data[range]).collect();
        assert_eq!(cut, ["é", "<a b>", "c > d", "<", "<!-->", "</B/", "<"]);
        let names = cut.into_iter().filter_map(|piece| Some(&piece[name_range(piece)?]));
        assert_eq!(names.collect::<Vec<_>>(), ["a", "B"]);
    }
}
