//! Known differences: which of the parser's deviations mimic an engine.

pub use ladle_corpus::{KnownDifference, known_differences};
use ladle_parser::{Deviation, Rules};
use ladle_records::Cause;

/// The deviations that `corpus/known/` lists for `engine`.
pub fn rules_of(engine: &str) -> Rules {
    let entries = known_differences().iter().filter(|entry| entry.engines.contains_key(engine));
    entries.filter_map(|entry| Deviation::from_id(&entry.id)).collect()
}

/// The sets of deviations that may reproduce a tree of `engine`: its own, with each choice of
/// those that it has only `sometimes`. The first has them all.
pub(crate) fn variants_of(engine: &str) -> Vec<Rules> {
    let all = rules_of(engine);
    let entries = known_differences().iter().filter(|entry| entry.sometimes);
    let optional = entries.filter_map(|entry| Deviation::from_id(&entry.id));
    optional.filter(|&one| all.has(one)).fold(vec![all], |variants, one| {
        variants.iter().copied().chain(variants.iter().map(|rules| rules.without(one))).collect()
    })
}

/// The entries for the deviations in `rules`.
pub(crate) fn causes(rules: Rules) -> Vec<Cause> {
    let is_in_force = |id| Deviation::from_id(id).is_some_and(|deviation| rules.has(deviation));
    let entries = known_differences().iter().filter(|entry| is_in_force(&entry.id));
    entries.map(KnownDifference::cause).collect()
}
