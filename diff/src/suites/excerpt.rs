//! The inputs and trees of a failed test, cut to what a reader can use.

use std::borrow::Cow;

use ladle_parser::Dump;

/// A text or a printed tree up to this long is shown whole.
const WHOLE: usize = 16 << 10;
/// Of a longer tree, this many rows are shown before the first difference, and from it on.
const ROWS_AROUND: usize = 10;
const ROW_LENGTH: usize = 200;
/// A deeper row gives its depth as a number.
const MAX_INDENT: usize = 40;

pub(super) fn text(text: &str) -> Cow<'_, str> {
    cut(text, WHOLE)
}

fn cut(text: &str, length: usize) -> Cow<'_, str> {
    match text.floor_char_boundary(length) {
        end if end == text.len() => text.into(),
        end => format!("{}… ({} more bytes)", &text[..end], text.len() - end).into(),
    }
}

/// Both trees, or of large ones the rows around the first difference.
pub(super) fn trees(expected: &str, got: &Dump) -> String {
    if expected.len() <= WHOLE && got.printed_len() <= WHOLE {
        return format!("expected:\n{expected}\ngot:\n{got}");
    }
    let expected = Dump::parse(expected).unwrap_or_default();
    let same = expected.rows().zip(got.rows()).take_while(|(a, b)| a == b).count();
    format!("expected:\n{}\ngot:\n{}", rows_around(&expected, same), rows_around(got, same))
}

fn rows_around(dump: &Dump, index: usize) -> String {
    let (start, end) = (index.saturating_sub(ROWS_AROUND), dump.len().min(index + ROWS_AROUND));
    let left_out = |count: usize| (count > 0).then(|| format!("… ({count} more rows)"));
    let rows = (start..end).filter_map(|index| dump.row(index)).map(|row| {
        let (indent, text) = ("  ".repeat(row.depth.min(MAX_INDENT)), cut(row.text, ROW_LENGTH));
        match row.depth > MAX_INDENT {
            true => format!("| {indent}({}) {text}", row.depth),
            false => format!("| {indent}{text}"),
        }
    });
    let lines = left_out(start).into_iter().chain(rows).chain(left_out(dump.len() - end));
    lines.collect::<Vec<_>>().join("\n")
}
