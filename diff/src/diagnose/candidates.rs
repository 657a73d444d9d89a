//! The edits under which our parser gives an engine's answer to one small case.

use ladle_engines::tree::Tree;
use ladle_parser::{Edit, EditKind};
use ladle_records::Case;

use crate::explain::{EditedParser, Model};
use crate::known;

/// Those that reproduce `theirs` on top of `base`, in the order in which they win a tie: those that
/// need no other diagnosis for it, those that this engine has had, those that another is known to
/// have, and the plainest.
pub(super) fn candidates(
    parser: &mut EditedParser,
    model: &Model,
    base: &[Edit],
    (case, theirs): (&Case, &Tree),
) -> Vec<Edit> {
    let with = |edit: Edit| [base, &[edit]].concat();
    let mut found = Vec::new();
    for class in parser.possible_edits(case, base) {
        // Beyond trees, only an earlier text of the standard is worth looking for.
        if !parser.comparison.is_of_trees() && class[0].kind() != EditKind::Deviation {
            continue;
        }
        // The members of a class part ways only once they have applied, so two stand for all.
        let mut ends = [class[class.len() - 1], class[0]].into_iter().take(class.len());
        if ends.any(|edit| parser.reproduces(case, &with(edit), theirs)) {
            found.extend(
                class.into_iter().filter(|&edit| parser.reproduces(case, &with(edit), theirs)),
            );
        }
    }
    found.retain(|&edit| !model.excluded.contains(&vec![edit]));
    let undisputed = model.edits(|one| !one.is_diagnosed);
    found.sort_by_cached_key(|&edit| {
        let needs_other = !parser.reproduces(case, &[&undisputed[..], &[edit]].concat(), theirs);
        let has_had = model.absent.iter().any(|one| one.edits == [edit]);
        let is_known = known::entry_for(&[edit]).is_some();
        (needs_other, !has_had, !is_known, edit.complexity(), edit.to_string())
    });
    found.dedup();
    found
}
