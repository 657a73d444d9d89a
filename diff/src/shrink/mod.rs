//! Making a failing case small and plain, so that one bug comes out as one input.

mod names;
mod passes;
mod reduction;
mod repeats;
mod shrinker;

use ladle_records::Case;

use crate::error::Error;
use crate::markup::ANY_NAME;
pub(crate) use names::CANONICAL;
pub(crate) use shrinker::Oracle;
use shrinker::Shrinker;

/// Shrinking may try this many bytes, and [`BUDGET_PER_BYTE`] more for each byte of the case.
/// The budget is not a time, so that runs repeat.
const BUDGET: usize = 4 << 20;
const BUDGET_PER_BYTE: usize = 60;
pub(crate) struct Shrunk {
    pub(crate) case: Case,
    /// For each byte of the data and for its end, the offset in the original.
    pub(crate) origins: Vec<usize>,
    /// The case under the original's own names, where those matter.
    pub(crate) with_own_names: Case,
}

/// Shrinks `case`, whose trees have the hash `shapes`.
pub(crate) fn shrink(case: &Case, shapes: u64, oracle: &mut dyn Oracle) -> Result<Shrunk, Error> {
    let mut shrinker = Shrinker {
        case: case.clone(),
        origins: (0..=case.data.len()).collect(),
        shapes,
        budget: BUDGET + BUDGET_PER_BYTE * case.data.len(),
        oracle,
    };
    shrinker.truncate()?;
    shrinker.reduce()?;
    shrinker.rename(&[ANY_NAME], None)?;
    let with_own_names = shrinker.case.clone();
    let kept = shrinker.name_with_a_twin()?;
    while shrinker.rename(names::CANONICAL, kept.as_deref())? && shrinker.reduce()? {}
    Ok(Shrunk { case: shrinker.case, origins: shrinker.origins, with_own_names })
}

#[cfg(test)]
mod tests;
