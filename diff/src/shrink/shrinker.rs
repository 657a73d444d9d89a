//! A case that is being shrunk, and trying reductions of it.

use ladle_records::Case;

use super::reduction::Reduction;
use crate::error::Error;

/// What trying a case costs apart from its bytes.
const COST_OF_A_TRY: usize = 200;
const BATCH_BYTES: usize = 16 << 10;

/// Says whether cases still fail.
pub(crate) trait Oracle {
    /// How many cases are worth trying at once.
    fn batch_size(&self) -> usize;

    /// For each case that fails, a hash of its trees without their tag names.
    fn fails(&mut self, cases: &[Case]) -> Result<Vec<Option<u64>>, Error>;

    /// The next cases have other names, until it is told the case that they then have.
    fn set_names(&mut self, _case: Option<&Case>) -> Result<(), Error> {
        Ok(())
    }

    /// Whether a case fails only if it has the very same bug.
    fn knows_the_cause(&self) -> bool {
        false
    }

    /// Whether to stop with the smallest case so far.
    fn is_out_of_time(&self) -> bool;
}

pub(super) struct Shrinker<'a> {
    pub(super) case: Case,
    pub(super) origins: Vec<usize>,
    pub(super) shapes: u64,
    pub(super) budget: usize,
    pub(super) oracle: &'a mut dyn Oracle,
}

/// Whether a reduction must keep the shapes of both trees.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shapes {
    Any,
    Same,
}

/// A reduction after which the case still fails.
pub(super) struct Hit {
    pub(super) index: usize,
    pub(super) reduction: Reduction,
    pub(super) shapes: u64,
}

impl Shrinker<'_> {
    pub(super) fn is_spent(&self) -> bool {
        self.budget == 0 || self.oracle.is_out_of_time()
    }

    /// Makes the first of `reductions` after which the case still fails, and returns its index.
    pub(super) fn first(
        &mut self,
        allowed: Shapes,
        reductions: impl IntoIterator<Item = Reduction>,
    ) -> Result<Option<usize>, Error> {
        let Some(hit) = self.search(allowed, reductions)? else { return Ok(None) };
        hit.reduction.track(&mut self.origins);
        (self.case, self.shapes) = (hit.reduction.applied_to(&self.case), hit.shapes);
        Ok(Some(hit.index))
    }

    /// The first of `reductions` after which the case would still fail.
    pub(super) fn search(
        &mut self,
        allowed: Shapes,
        reductions: impl IntoIterator<Item = Reduction>,
    ) -> Result<Option<Hit>, Error> {
        let (mut reductions, mut tried) = (reductions.into_iter(), 0);
        let cost = self.case.data.len() + COST_OF_A_TRY;
        let size = self.oracle.batch_size().min(BATCH_BYTES / cost).max(1);
        while !self.is_spent() {
            let mut batch: Vec<Reduction> = reductions.by_ref().take(size).collect();
            if batch.is_empty() {
                break;
            }
            let cases: Vec<Case> = batch.iter().map(|e| e.applied_to(&self.case)).collect();
            let results = self.oracle.fails(&cases)?;
            let fits = |found: u64| allowed == Shapes::Any || found == self.shapes;
            let hit = results.iter().enumerate().find_map(|(index, found)| {
                found.filter(|&found| fits(found)).map(|found| (index, found))
            });
            // Only the tries up to the hit count, so that the batch size changes nothing.
            let tries = hit.map_or(batch.len(), |(index, _)| index + 1);
            self.budget = self.budget.saturating_sub(cost * tries);
            if let Some((index, shapes)) = hit {
                let reduction = batch.swap_remove(index);
                return Ok(Some(Hit { index: tried + index, reduction, shapes }));
            }
            tried += batch.len();
        }
        Ok(None)
    }

    /// Makes reductions from `reductions_of` for as long as one keeps the failure. Says whether any did.
    pub(super) fn exhaust(
        &mut self,
        allowed: Shapes,
        reductions_of: impl Fn(&Case) -> Vec<Reduction>,
    ) -> Result<bool, Error> {
        let (mut changed, mut from) = (false, 0);
        while !self.is_spent() {
            match self.first(allowed, reductions_of(&self.case).into_iter().skip(from))? {
                Some(index) => (changed, from) = (true, from + index),
                None => break,
            }
        }
        Ok(changed)
    }
}
