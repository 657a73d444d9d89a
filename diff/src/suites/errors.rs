//! Comparing a tree test's parse errors with ours.

use ladle_parser::ErrorCode;
use ladle_records::Case;
use ladle_sources::suite::TreeTest;

use crate::trace::for_each_error;
use ladle_engines::ours::Ours;

/// How many differing codes a failure lists.
const LISTED: usize = 20;

/// Says how the errors that the standard names differ from those that `test` lists.
///
/// Only the codes count. Suites disagree on the place of an error, and on the order of two.
pub(super) fn mismatch(test: &TreeTest, case: &Case, ours: &mut Ours) -> Option<String> {
    // Where both sections stand, `#errors` repeats `#new-errors` under older names.
    let entries = if test.new_errors.is_empty() { &test.errors } else { &test.new_errors };
    let mut counts = vec![(0_usize, 0_usize); ErrorCode::ALL.len()];
    for entry in entries {
        match named_code(entry) {
            Some(code) => counts[code as usize].0 += 1,
            None if test.new_errors.is_empty() => {}
            None => return Some(format!("#new-errors holds no code of the standard in {entry:?}")),
        }
    }
    for_each_error(ours, case, &mut |_, code| counts[code as usize].1 += 1);
    let named = ErrorCode::ALL.iter().zip(counts).filter(|(code, _)| code.is_named_by_standard());
    let lines: Vec<String> = named
        .filter(|(_, (expected, got))| expected != got)
        .map(|(code, (expected, got))| format!("{code}: expected {expected}, got {got}"))
        .take(LISTED)
        .collect();
    (!lines.is_empty()).then(|| format!("the parse errors differ:\n{}", lines.join("\n")))
}

/// The standard's code in an entry such as `(1:7) eof-in-tag` or `1:7: eof-in-tag`.
fn named_code(entry: &str) -> Option<ErrorCode> {
    let is_place = |c: char| !c.is_ascii_alphabetic();
    let word = entry.trim_start_matches(is_place).split_ascii_whitespace().next()?;
    let mut named = ErrorCode::ALL.iter().copied().filter(|code| code.is_named_by_standard());
    named.find(|code| code.as_str() == word)
}
