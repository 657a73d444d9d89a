//! Making a failure's case into the smallest one that has its fault.

use std::collections::{BTreeSet, HashSet};
use std::time::{Duration, Instant};

use ladle_engines::tree::Tree;
use ladle_engines::{Answer, Outcome};
use ladle_records::Case;

use super::window::around_the_difference;
use crate::comparisons::TREES;
use crate::error::Error;
use crate::judge::{Failure, Judge, Symptom, short_limit};
use crate::markup::{hash, is_long};
use crate::shrink::{Oracle, shrink};
use crate::signature::misplaced;

/// How long shrinking may go on once the run has been told to end.
const GRACE: Duration = Duration::from_millis(700);
/// How many tries may cost a wait or a restart.
const MOST_COSTLY: usize = 40;

/// A failure whose case is as small as can be.
pub(super) struct Witness {
    pub(super) failure: Failure,
    /// That case under the original's own names.
    pub(super) with_own_names: Case,
    /// For each of its bytes and its end, the offset in the original. Empty if they are the same.
    pub(super) origins: Vec<usize>,
}

impl Witness {
    pub(super) fn whole(failure: &Failure) -> Self {
        Self { failure: failure.clone(), with_own_names: failure.case.clone(), origins: Vec::new() }
    }

    pub(super) fn offset_in_original(&self, offset: usize) -> usize {
        self.origins.get(offset).copied().unwrap_or(offset)
    }
}

/// None if the fault does not show again. With `is_faithful`, the witness misplaces no node that the
/// original has right, so that it cannot slip to a bug which the original does not have.
pub(super) fn witness(
    judge: &mut Judge,
    failure: &Failure,
    is_faithful: bool,
    is_stopped: &dyn Fn() -> bool,
) -> Result<Option<Witness>, Error> {
    let mut allowed = misplaced_in(judge, failure).filter(|_| is_faithful);
    let is_allowed = |judge: &mut Judge, part: &Failure| is_among(judge, part, allowed.as_ref());
    let (first, start) = match around_the_difference(judge, failure, &is_allowed)? {
        Some(part) => part,
        // A hang or a crash is not worth seeing twice before it is shrunk.
        None if failure.symptom.is_costly() => (failure.clone(), 0),
        None => match judge.reproduce(failure, &failure.case)? {
            Some(again) => (again, 0),
            None => return Ok(None),
        },
    };
    let mut probe = first.clone();
    if first.symptom == Symptom::Timeout {
        // A long case that times out is slow because of its length.
        if is_long(&first.case) {
            return Ok(Some(Witness::whole(&first)));
        }
        probe.limit = short_limit(first.limit);
    }
    // Our parser can stand in for a slow engine that it reproduces, which is asked only at the end.
    let is_slow = first.engine.is_some_and(|engine| !judge.engines[engine].name.is_built_in());
    let mut predicts =
        is_slow && matches!(first.symptom, Symptom::Explained(_)) && first.change.is_none();
    loop {
        let is_faithful = allowed.is_some();
        let mut oracle = SameFault {
            judge,
            failure: probe.clone(),
            allowed: allowed.take(),
            is_faithful,
            predicts,
            costly: 0,
            deadline: None,
            is_stopped,
        };
        let mut found = oracle.smallest()?;
        found.origins.iter_mut().for_each(|origin| *origin += start);
        if found.failure.case == first.case {
            return Ok(Some(Witness { failure: first, ..found }));
        } else if let Some(failure) = judge.reproduce(&first, &found.failure.case)? {
            return Ok(Some(Witness { failure, ..found }));
        } else if !std::mem::take(&mut predicts) {
            return Ok(Some(Witness::whole(&first)));
        }
    }
}

/// The nodes that a tree which nothing explains has in the wrong place.
pub(crate) fn misplaced_in(judge: &mut Judge, failure: &Failure) -> Option<BTreeSet<String>> {
    let is_tree = matches!(failure.symptom, Symptom::Differs(_)) && failure.comparison == TREES;
    let (engine, theirs) = failure.engine.zip(failure.answer.tree()).filter(|_| is_tree)?;
    judge.parser.comparison = TREES;
    Some(misplaced(
        judge.parser.answer(&failure.case, &judge.models[engine].edits(|_| true))?,
        theirs,
    ))
}

fn is_among(judge: &mut Judge, failure: &Failure, allowed: Option<&BTreeSet<String>>) -> bool {
    allowed
        .is_none_or(|allowed| misplaced_in(judge, failure).is_some_and(|it| it.is_subset(allowed)))
}

struct SameFault<'a> {
    judge: &'a mut Judge,
    /// Its case is the smallest that the comparison has offered.
    failure: Failure,
    allowed: Option<BTreeSet<String>>,
    is_faithful: bool,
    /// Whether the engine's answers are taken to be ours under its departures.
    predicts: bool,
    costly: usize,
    deadline: Option<Instant>,
    is_stopped: &'a dyn Fn() -> bool,
}

impl SameFault<'_> {
    fn smallest(&mut self) -> Result<Witness, Error> {
        // A plainer case may be longer, and shrink back to where it came from.
        let (comparison, mut tried) = (self.failure.comparison, HashSet::new());
        self.try_plainer(&mut tried)?;
        loop {
            let failure = self.failure.clone();
            let shapes = self.shapes(&failure);
            let shrunk = shrink(&failure.case, shapes, self)?;
            let with_own_names = shrunk.with_own_names;
            self.failure.case = shrunk.case;
            if !self.try_plainer(&mut tried)? {
                let origins = if comparison == TREES { shrunk.origins } else { Vec::new() };
                return Ok(Witness { failure: self.failure.clone(), with_own_names, origins });
            }
        }
    }

    fn try_plainer(&mut self, tried: &mut HashSet<Case>) -> Result<bool, Error> {
        for case in self.failure.comparison.plainer(&self.failure.case) {
            if case != self.failure.case
                && tried.insert(case.clone())
                && !self.is_out_of_time()
                && let Some(found) = self.failures(std::slice::from_ref(&case))?.remove(0)
            {
                self.failure = found;
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn failures(&mut self, cases: &[Case]) -> Result<Vec<Option<Failure>>, Error> {
        let Self { judge, failure, .. } = self;
        let endings = match failure.engine.filter(|_| self.predicts) {
            None => judge.try_like(failure, cases)?.into_iter().map(Some).collect(),
            Some(engine) => Vec::from_iter(cases.iter().map(|case| {
                judge.parser.comparison = failure.comparison;
                let tree = judge.parser.answer(case, &judge.models[engine].edits(|_| true))?;
                let predicted: Answer = Outcome::Tree(tree).to_answer();
                Some(judge.reassess(failure, case, &predicted))
            })),
        };
        let found = endings.into_iter().map(|it| it?.into_failure()?.into_case_of(failure));
        let found = found.map(|it| it.filter(|it| is_among(judge, it, self.allowed.as_ref())));
        let found: Vec<_> = found.collect();
        self.costly += found.iter().flatten().filter(|one| one.symptom.is_costly()).count();
        Ok(found)
    }

    /// A hash of both trees without their names. It is 0 where the symptom identifies the bug.
    fn shapes(&mut self, failure: &Failure) -> u64 {
        let is_telling =
            failure.comparison == TREES && !matches!(failure.symptom, Symptom::Explained(_));
        let Some(theirs) = failure.answer.tree().filter(|_| is_telling && failure.engine.is_some())
        else {
            return 0;
        };
        self.judge.parser.comparison = TREES;
        let Some(ours) = self.judge.parser.answer(&failure.case, &[]) else { return 0 };
        let shape = |tree: &Tree| {
            hash(Vec::from_iter(tree.dump.rows().map(|it| (it.depth, it.text.bytes().next()))))
        };
        let shapes = [shape(ours), shape(theirs)];
        // Of two trees with one shape, only the rows that differ tell one bug from another.
        let rows = ours.dump.rows().zip(theirs.dump.rows()).filter(|_| shapes[0] == shapes[1]);
        rows.fold(hash(shapes), |so_far, (ours, theirs)| hash((so_far, ours == theirs)))
    }
}

impl Oracle for SameFault<'_> {
    /// Tries after the first hit are wasted, but eight cost about as much as one round trip.
    fn batch_size(&self) -> usize {
        let is_single = self.predicts || self.failure.symptom.is_costly();
        self.failure
            .engine
            .filter(|_| !is_single)
            .map_or(1, |at| self.judge.engines[at].engine.batch_size().min(8))
    }

    fn fails(&mut self, cases: &[Case]) -> Result<Vec<Option<u64>>, Error> {
        if self.deadline.is_none() && (self.is_stopped)() {
            self.deadline = Some(Instant::now() + GRACE);
        }
        let found = self.failures(cases)?;
        Ok(found.into_iter().map(|one| one.map(|one| self.shapes(&one))).collect())
    }

    fn set_names(&mut self, case: Option<&Case>) -> Result<(), Error> {
        self.allowed = None;
        if let Some(case) = case.filter(|_| self.is_faithful) {
            let found = self.failures(std::slice::from_ref(case))?.remove(0);
            self.allowed = found.and_then(|found| misplaced_in(self.judge, &found));
        }
        Ok(())
    }

    fn knows_the_cause(&self) -> bool {
        !matches!(self.failure.symptom, Symptom::Differs(_))
    }

    fn is_out_of_time(&self) -> bool {
        self.judge.stop.is_raised()
            || self.costly >= MOST_COSTLY
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}
