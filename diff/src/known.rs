//! Known differences: which of the parser's deviations and edits mimic an engine.

pub use ladle_corpus::{KnownDifference, known_differences};
use ladle_parser::{Deviation, Edit};

/// The edits that mimic `entry`, as a search would name them.
pub(crate) fn edits_of(entry: &KnownDifference) -> Vec<Edit> {
    match Deviation::from_id(&entry.id).filter(|_| entry.edits.is_empty()) {
        Some(deviation) => vec![deviation.into()],
        None => entry.edits.iter().filter_map(|id| id.parse().ok()).collect(),
    }
}

/// The entry, of any engine, that exactly these edits mimic.
pub(crate) fn entry_for(edits: &[Edit]) -> Option<&'static KnownDifference> {
    static EDITS: std::sync::LazyLock<Vec<Vec<Edit>>> =
        std::sync::LazyLock::new(|| known_differences().iter().map(edits_of).collect());
    let index = EDITS.iter().position(|own| are_same(own, edits))?;
    Some(&known_differences()[index])
}

/// Whether both hold the same edits, in any order.
fn are_same(a: &[Edit], b: &[Edit]) -> bool {
    a.len() == b.len() && a.iter().all(|edit| b.contains(edit))
}

/// The edits that `edit` consists of, if it names several; else itself.
pub(crate) fn parts_of(edit: Edit) -> Vec<Edit> {
    let parts = edit.deviation().map(Deviation::edits).filter(|parts| parts.len() > 1);
    parts.map_or(vec![edit], <[Edit]>::to_vec)
}

/// Whether `whole` does all that `edit` does, wherever that does.
pub(crate) fn includes(whole: Edit, edit: Edit) -> bool {
    parts_of(edit).into_iter().all(|part| parts_of(whole).iter().any(|own| own.includes(part)))
}
