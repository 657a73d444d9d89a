//! How far a parser has come, by the parts of the standard.

mod part;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use ladle_engines::ours::Ours;
use ladle_records::{Case, PartScore};

pub use part::Part;

/// Counts each case under the latest part that our parse of it needs.
#[derive(Debug, Default)]
pub struct Scores {
    ours: Ours,
    by_part: BTreeMap<Part, PartScore>,
}

impl Scores {
    /// Counts `case`, and says whether it is the smallest failure of its part so far.
    pub fn add(&mut self, case: &Case, has_passed: bool) -> bool {
        let part = Part::of(case, &mut self.ours);
        let new = || PartScore { part: part.name().into(), ..PartScore::default() };
        let score = self.by_part.entry(part).or_insert_with(new);
        score.cases += 1;
        score.passed += u64::from(has_passed);
        let is_smallest = !has_passed
            && score.smallest_failure.as_ref().is_none_or(|other| size(case) < size(other));
        if is_smallest {
            score.smallest_failure = Some(case.clone());
        }
        is_smallest
    }

    /// The parts that have cases, in order.
    pub fn finish(self) -> Vec<PartScore> {
        self.by_part.into_values().collect()
    }
}

/// Ties are broken by content, so that the order of the cases does not matter.
fn size(case: &Case) -> impl Ord {
    (case.data.len(), &case.data, &case.context, case.scripting)
}
