//! Printing trees for a record. The dump of a deep tree is quadratic, so a large one is cut.

use ladle_parser::{Dump, Row};

use ladle_engines::tree::Tree;

const WHOLE_BYTES: usize = 64 << 10;
const ROWS_BEFORE: usize = 8;
const ROWS: usize = 48;
const ROW_BYTES: usize = 400;
const DEEPEST: usize = 100;
/// Marks what is left out. No row of a node starts with it.
const GAP: &str = "…";

/// Both dumps; of large trees, the rows around the first difference.
pub(crate) fn dumps(ours: Option<&Tree>, theirs: Option<&Tree>) -> [String; 2] {
    let empty = Dump::default();
    let dumps = [ours, theirs].map(|tree| tree.map_or(&empty, |tree| &tree.dump));
    if dumps.iter().all(|dump| dump.printed_len() <= WHOLE_BYTES) {
        return dumps.map(Dump::to_string);
    }
    let shared = dumps[0].rows().zip(dumps[1].rows()).take_while(|(a, b)| a == b).count();
    let start = shared.saturating_sub(ROWS_BEFORE);
    let windows = dumps.map(|dump| dump.rows().skip(start).take(ROWS).collect::<Vec<_>>());
    let base = windows.iter().flatten().map(|row| row.depth).min().unwrap_or(0);
    let shared_bytes = match dumps.map(|dump| dump.row(shared)) {
        [Some(a), Some(b)] => {
            a.text.bytes().zip(b.text.bytes()).take_while(|(a, b)| a == b).count()
        }
        _ => 0,
    };
    [0, 1].map(|side| {
        let mut cut = Dump::default();
        if !dumps[side].is_empty() {
            let total = dumps[side].len();
            cut.push_row(
                0,
                &[GAP, &format!(" from row {} of {total}, at depth {base}", start + 1)],
            );
        }
        for (index, row) in (start..).zip(&windows[side]) {
            let focus = if index == shared { shared_bytes } else { 0 };
            push_clipped(&mut cut, Row { depth: row.depth - base, text: row.text }, focus);
        }
        cut.to_string()
    })
}

/// Pushes the part of `row` around the byte `focus`.
fn push_clipped(dump: &mut Dump, row: Row<'_>, focus: usize) {
    let start = row.text.floor_char_boundary(focus.saturating_sub(ROW_BYTES / 2));
    let end = row.text.floor_char_boundary(start + ROW_BYTES);
    let gap = |is_cut| if is_cut { GAP } else { "" };
    let parts = [gap(start > 0), &row.text[start..end], gap(end < row.text.len())];
    dump.push_row(row.depth.min(DEEPEST), &parts);
}

/// Two answers that are text; of long ones, the part around the first difference.
pub(crate) fn texts(texts: [String; 2]) -> [String; 2] {
    if texts.iter().all(|text| text.len() <= WHOLE_BYTES / 8) {
        return texts;
    }
    let shared = texts[0].bytes().zip(texts[1].bytes()).take_while(|(a, b)| a == b).count();
    let start = shared.saturating_sub(ROW_BYTES / 2);
    texts.map(|text| {
        let [from, to] = [start, start + ROW_BYTES].map(|at| text.floor_char_boundary(at));
        [GAP, &text[from..to], GAP].concat()
    })
}

/// Whether `answer` is only a part of a tree or a text.
pub(crate) fn is_cut(answer: &str) -> bool {
    answer.strip_prefix("| ").unwrap_or(answer).starts_with(GAP)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_deep_tree_is_cut_down_to_where_it_differs() {
        let [ours, theirs] = ["<b>", "<i>"].map(|last| {
            let mut tree = Tree::default();
            (0..50_000).for_each(|depth| tree.dump.push_row(depth, &["<div>"]));
            tree.dump.push_row(50_000, &[last]);
            tree
        });
        let [ours, theirs] = dumps(Some(&ours), Some(&theirs));
        assert!(is_cut(&ours) && ours.len() < 500, "{ours}");
        assert!(ours.ends_with("<b>") && theirs.ends_with("<i>"));
    }
}
