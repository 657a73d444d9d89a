//! Making a failing case small and plain, so that one bug comes out as one input.

mod edit;
mod names;
mod passes;

use ladle_records::Case;

use crate::Error;
use crate::markup::NameSet;
use edit::Edit;

/// The bytes that may be tried, beyond [`BUDGET_PER_BYTE`] for each byte of the case. A count
/// and not a time, so that runs repeat.
const BUDGET: usize = 4 << 20;
const BUDGET_PER_BYTE: usize = 60;
/// What trying a case costs apart from its bytes.
const COST_OF_A_TRY: usize = 200;
const BATCH_BYTES: usize = 16 << 10;

/// Says whether cases still fail.
pub(crate) trait Oracle {
    /// How many cases are worth trying at once.
    fn batch_size(&self) -> usize;

    /// For each case that fails, a hash of how it does, blind to tag names.
    fn fails(&mut self, cases: &[Case]) -> Result<Vec<Option<u64>>, Error>;

    /// Whether to make do with what has been reached.
    fn is_out_of_time(&self) -> bool;
}

pub(crate) struct Shrunk {
    pub(crate) case: Case,
    /// For each byte of the data and for its end, the offset in the original.
    pub(crate) origins: Vec<usize>,
    /// What the original needed in order to fail, under its own names.
    pub(crate) needs: NameSet,
}

/// Shrinks `case`, which fails with the hash `manner`.
pub(crate) fn shrink(case: &Case, manner: u64, oracle: &mut dyn Oracle) -> Result<Shrunk, Error> {
    let mut shrinker = Shrinker {
        case: case.clone(),
        origins: (0..=case.data.len()).collect(),
        manner,
        budget: BUDGET + BUDGET_PER_BYTE * case.data.len(),
        oracle,
    };
    shrinker.truncate()?;
    shrinker.reduce()?;
    shrinker.rename(&[names::ANY_NAME], None)?;
    let needs = NameSet::needed_by(&shrinker.case, names::ANY_NAME);
    let kept = shrinker.name_with_a_twin()?;
    while shrinker.rename(names::CANONICAL, kept.as_deref())? && shrinker.reduce()? {}
    Ok(Shrunk { case: shrinker.case, origins: shrinker.origins, needs })
}

struct Shrinker<'a> {
    case: Case,
    origins: Vec<usize>,
    manner: u64,
    budget: usize,
    oracle: &'a mut dyn Oracle,
}

/// Which failures an edit may lead to.
#[derive(Clone, Copy, PartialEq)]
enum Manner {
    Any,
    Same,
}

/// An edit after which the case still fails.
struct Hit {
    index: usize,
    edit: Edit,
    manner: u64,
}

impl Shrinker<'_> {
    fn is_spent(&self) -> bool {
        self.budget == 0 || self.oracle.is_out_of_time()
    }

    /// Makes the first of `edits` after which the case still fails, and returns its index.
    fn first(
        &mut self,
        manner: Manner,
        edits: impl IntoIterator<Item = Edit>,
    ) -> Result<Option<usize>, Error> {
        let Some(hit) = self.search(manner, edits)? else { return Ok(None) };
        hit.edit.track(&mut self.origins);
        (self.case, self.manner) = (hit.edit.applied_to(&self.case), hit.manner);
        Ok(Some(hit.index))
    }

    /// The first of `edits` after which the case would still fail.
    fn search(
        &mut self,
        manner: Manner,
        edits: impl IntoIterator<Item = Edit>,
    ) -> Result<Option<Hit>, Error> {
        let (mut edits, mut tried) = (edits.into_iter(), 0);
        let cost = self.case.data.len() + COST_OF_A_TRY;
        let size = self.oracle.batch_size().min(BATCH_BYTES / cost).max(1);
        while !self.is_spent() {
            let mut batch: Vec<Edit> = edits.by_ref().take(size).collect();
            if batch.is_empty() {
                break;
            }
            let cases: Vec<Case> = batch.iter().map(|e| e.applied_to(&self.case)).collect();
            let results = self.oracle.fails(&cases)?;
            let fits = |found: u64| manner == Manner::Any || found == self.manner;
            let hit = results.iter().enumerate().find_map(|(index, found)| {
                found.filter(|&found| fits(found)).map(|found| (index, found))
            });
            // Only the tries up to the hit count, so that the batch size changes nothing.
            let tries = hit.map_or(batch.len(), |(index, _)| index + 1);
            self.budget = self.budget.saturating_sub(cost * tries);
            if let Some((index, manner)) = hit {
                let edit = batch.swap_remove(index);
                return Ok(Some(Hit { index: tried + index, edit, manner }));
            }
            tried += batch.len();
        }
        Ok(None)
    }

    /// Makes edits from `edits_of` for as long as one keeps the failure. Says whether any did.
    fn exhaust(
        &mut self,
        manner: Manner,
        edits_of: impl Fn(&Case) -> Vec<Edit>,
    ) -> Result<bool, Error> {
        let (mut changed, mut from) = (false, 0);
        while !self.is_spent() {
            match self.first(manner, edits_of(&self.case).into_iter().skip(from))? {
                Some(index) => (changed, from) = (true, from + index),
                None => break,
            }
        }
        Ok(changed)
    }
}

#[cfg(test)]
mod tests;
