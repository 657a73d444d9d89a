//! Known differences: which of the parser's deviations mimic an engine.

pub use ladle_corpus::{KnownDifference, known_differences};
use ladle_parser::{Deviation, Rules};
use ladle_records::Cause;

/// The deviations that `corpus/known/` lists for `engine`.
pub fn rules_of(engine: &str) -> Rules {
    let entries = known_differences().iter().filter(|entry| entry.engines.contains_key(engine));
    entries.filter_map(|entry| Deviation::from_id(&entry.id)).collect()
}

/// The sets of deviations that may reproduce a tree of `engine`: all of its own, and then all
/// but one of those that it has only `sometimes`.
pub(crate) fn variants_of(engine: &str) -> Vec<Rules> {
    let all = rules_of(engine);
    let entries = known_differences().iter().filter(|entry| entry.sometimes);
    let optional = entries.filter_map(|entry| Deviation::from_id(&entry.id));
    let fewer = optional.filter(|&deviation| all.has(deviation)).map(|one| all.without(one));
    std::iter::once(all).chain(fewer).collect()
}

/// The entries for the deviations in `rules`.
pub(crate) fn causes(rules: Rules) -> Vec<Cause> {
    let is_in_force = |id| Deviation::from_id(id).is_some_and(|deviation| rules.has(deviation));
    let entries = known_differences().iter().filter(|entry| is_in_force(&entry.id));
    entries.map(KnownDifference::cause).collect()
}
