//! Known differences: which of the parser's deviations and edits mimic an engine.

pub use ladle_corpus::{KnownDifference, known_differences};
use ladle_parser::{Deviation, Edit, Rules};

/// The deviations that `corpus/known/` lists for `engine`.
pub fn rules_of(engine: &str) -> Rules {
    entries_of(engine).filter_map(|entry| Deviation::from_id(&entry.id)).collect()
}

pub(crate) fn entries_of(engine: &str) -> impl Iterator<Item = &'static KnownDifference> {
    known_differences().iter().filter(move |entry| entry.engines.contains_key(engine))
}

/// The edits that mimic `entry`, as a search would name them.
pub(crate) fn edits_of(entry: &KnownDifference) -> Vec<Edit> {
    match Deviation::from_id(&entry.id).filter(|_| entry.edits.is_empty()) {
        Some(deviation) if deviation.edits().len() == 1 => deviation.edits().to_vec(),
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
pub(crate) fn are_same(a: &[Edit], b: &[Edit]) -> bool {
    a.len() == b.len() && a.iter().all(|edit| b.contains(edit))
}
