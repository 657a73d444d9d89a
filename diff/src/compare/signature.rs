//! What the first difference between two trees looks like.

use ladle_parser::Row;

use crate::markup::hash;
use crate::tree::Tree;

/// Cases with one bug tend to share it, so a rare one is worth a look.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Signature {
    /// A hash of the sorts of the two rows, and of which is deeper.
    pub(crate) shape: u64,
    /// The same, with the names of elements, or else the sort of characters that differ.
    pub(crate) names: u64,
    /// The sort of both rows, if the trees differ only in what rows say.
    pub(crate) content: Option<&'static str>,
}

impl Signature {
    pub(crate) fn of(ours: &Tree, theirs: &Tree) -> Self {
        let dumps = [&ours.dump, &theirs.dump];
        let pairs = || dumps[0].rows().zip(dumps[1].rows());
        let shared = pairs().take_while(|(a, b)| a == b).count();
        let rows = dumps.map(|dump| dump.row(shared));
        let sorts = rows.map(|row| row.map_or("document", sort));
        let depths = rows.map(|row| row.map(|row| row.depth));
        let shape = hash((sorts, depths[0].cmp(&depths[1])));
        let names = rows.map(|row| row.filter(|&row| sort(row) == "element").map(|row| row.text));
        let texts =
            rows.map(|row| row.filter(|&row| sort(row) != "element").map_or("", |row| row.text));
        let unlike = texts[0].chars().zip(texts[1].chars()).find(|(a, b)| a != b);
        let odd = unlike
            .map(|pair| <[char; 2]>::from(pair).map(|c| if c.is_alphanumeric() { 'a' } else { c }));
        let is_alike = dumps[0].len() == dumps[1].len()
            && pairs().all(|(a, b)| (a.depth, sort(a)) == (b.depth, sort(b)));
        Self { shape, names: hash((shape, names, odd)), content: is_alike.then_some(sorts[0]) }
    }
}

pub(crate) fn sort(row: Row<'_>) -> &'static str {
    match row.text.as_bytes() {
        [b'"', ..] => "text",
        [b'<', b'!', b'-', ..] | [b'<', b'?', ..] => "comment",
        [b'<', b'!', ..] => "doctype",
        [b'<', .., b'>'] | b"content" => "element",
        _ => "attribute",
    }
}
