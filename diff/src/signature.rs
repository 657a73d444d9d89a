//! What the difference between two trees looks like.

use std::collections::{BTreeSet, HashMap};

use ladle_engines::tree::Tree;
use ladle_parser::Row;

use crate::markup::hash;

/// The first rows at which two trees differ, or their modes. Cases with one bug tend to share it,
/// so a rare one is worth a look.
pub(crate) fn signature(ours: &Tree, theirs: &Tree) -> u64 {
    let rows = first_difference(ours, theirs);
    let depths = rows.map(|row| row.map(|row| row.depth));
    // Of text, only the sort of the first character that differs counts.
    let [a, b] = rows.map(|row| row.filter(|&row| sort(row) != "element").map_or("", |it| it.text));
    let unlike = a.chars().zip(b.chars()).find(|(a, b)| a != b).map(<[char; 2]>::from);
    let odd = unlike.map(|pair| pair.map(|c| if c.is_alphanumeric() { 'a' } else { c }));
    hash((rows.map(|row| row.map(label)), depths[0].cmp(&depths[1]), odd))
}

pub(crate) fn first_difference<'a>(ours: &'a Tree, theirs: &'a Tree) -> [Option<Row<'a>>; 2] {
    let shared = ours.dump.rows().zip(theirs.dump.rows()).take_while(|(a, b)| a == b).count();
    [ours.dump.row(shared), theirs.dump.row(shared)]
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

/// An element's name, or the sort of any other node.
fn label(row: Row<'_>) -> &str {
    if sort(row) == "element" { row.text } else { sort(row) }
}

/// The labels of the nodes that one tree has under some parent and the other has not. Text and the
/// element `x` are left out, since shrinking puts them in the place of anything.
pub(crate) fn misplaced(ours: &Tree, theirs: &Tree) -> BTreeSet<String> {
    let mut balance: HashMap<(Row<'_>, &str), i64> = HashMap::new();
    for (tree, step) in [(ours, 1), (theirs, -1)] {
        let mut ancestors: Vec<&str> = Vec::new();
        for row in tree.dump.rows() {
            ancestors.truncate(row.depth);
            let parent = ancestors.last().copied().unwrap_or_default();
            *balance.entry((Row { depth: 0, ..row }, parent)).or_default() += step;
            ancestors.push(row.text);
        }
    }
    let uneven = balance.into_iter().filter(|&(_, count)| count != 0);
    let labels = uneven.map(|((row, _), _)| label(row));
    labels.filter(|label| !["text", "<x>"].contains(label)).map(String::from).collect()
}

#[cfg(test)]
mod tests {
    use ladle_parser::Dump;

    use super::*;

    fn tree(dump: &str) -> Tree {
        Tree { dump: Dump::parse(dump).unwrap(), ..Tree::default() }
    }

    #[test]
    fn a_moved_element_is_misplaced_and_what_it_holds_is_not() {
        let ours = tree("| <head>\n|   <title>\n|     <b>\n| <body>\n|   \"a\"");
        let theirs = tree("| <head>\n| <body>\n|   <title>\n|     <b>\n|   <!-- a -->");
        assert_eq!(Vec::from_iter(misplaced(&ours, &theirs)), ["<title>", "comment"]);
    }
}
