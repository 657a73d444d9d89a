//! The later stages in a row: shrink a failing case, find its trigger, and make its finding.

use std::time::{Duration, Instant};

use ladle_records::{Case, Finding};
use ladle_sources::Origin;

use crate::compare::{Fault, Symptom};
use crate::judge::{Judge, Reproduction};
use crate::markup::{self, NameSet};
use crate::shrink::{Oracle, Shrunk, shrink};
use crate::tree::Tree;
use crate::{Error, attribute, record};

/// A case this long that times out is slow because of its length, and is not shrunk.
const LONG: usize = 64 << 10;

/// How long shrinking may go on once the run has been told to end.
const GRACE: Duration = Duration::from_secs(3);

/// A case that has failed once.
#[derive(Clone, Debug)]
pub(crate) struct Suspect {
    pub(crate) case: Case,
    pub(crate) fault: Fault,
    pub(crate) origin: Option<Origin>,
}

pub(crate) struct Examined {
    pub(crate) finding: Finding,
    /// What a case must hold to fail in this way.
    pub(crate) needs: NameSet,
}

/// The finding for `suspect`, or none if it does not fail again.
pub(crate) fn examine(
    judge: &mut Judge,
    suspect: &Suspect,
    is_stopped: &dyn Fn() -> bool,
) -> Result<Option<Examined>, Error> {
    let (fault, timeout) = (&suspect.fault, judge.parsers.timeout);
    let is_timeout = fault.symptom == Symptom::Timeout;
    // Each try that hangs takes its whole limit, so a hang is shrunk under a shorter one.
    let limit = if is_timeout { timeout / 8 } else { timeout };
    let Some(first) = judge.reproduce(fault, &suspect.case, limit)? else { return Ok(None) };
    let shrinking_time = if suspect.case.data.len() < LONG { timeout * 4 } else { Duration::ZERO };
    let deadline = is_timeout.then(|| Instant::now() + shrinking_time);
    let mut oracle = FaultOracle { judge, fault, limit, deadline, is_stopped };
    let mut shrunk = shrink(&suspect.case, tree_shapes(&first), &mut oracle)?;
    let unchanged = shrunk.case == suspect.case;
    let confirmed = if unchanged { None } else { judge.reproduce(fault, &shrunk.case, timeout)? };
    if confirmed.is_none() {
        let origins = (0..=suspect.case.data.len()).collect();
        shrunk = Shrunk { case: suspect.case.clone(), origins, ..shrunk };
    }
    let reproduction = confirmed.unwrap_or(first);
    let trigger = attribute::trigger(judge, fault, &shrunk.case, &reproduction)?;
    let mut finding = record::finding(judge, fault, &shrunk.case, &reproduction, trigger)?;
    let offset = shrunk.origins[finding.trigger.start];
    finding.evidence.original =
        Some(record::original(&suspect.case, suspect.origin.as_ref(), offset));
    Ok(Some(Examined { finding, needs: shrunk.needs }))
}

/// A hash of both trees without their names. It is 0 for a known cause, which already identifies
/// the bug.
fn tree_shapes(reproduction: &Reproduction) -> u64 {
    let shape = |tree: &Tree| {
        let rows = tree.dump.rows().map(|row| (row.depth, row.text.bytes().next()));
        rows.fold(0, |so_far, row| markup::hash((so_far, row)))
    };
    match (&reproduction.explained, &reproduction.theirs) {
        (None, Some(theirs)) => {
            markup::hash((reproduction.ours.as_ref().map(shape), shape(theirs)))
        }
        _ => 0,
    }
}

struct FaultOracle<'a> {
    judge: &'a mut Judge,
    fault: &'a Fault,
    limit: Duration,
    deadline: Option<Instant>,
    is_stopped: &'a dyn Fn() -> bool,
}

impl Oracle for FaultOracle<'_> {
    fn batch_size(&self) -> usize {
        // Tries after the first hit are wasted, but eight cost about as much as one round trip.
        self.judge.batch_size(self.fault).min(8)
    }

    fn fails(&mut self, cases: &[Case]) -> Result<Vec<Option<u64>>, Error> {
        if (self.is_stopped)() {
            self.deadline.get_or_insert_with(|| Instant::now() + GRACE);
        }
        let reproductions = self.judge.reproduce_each(self.fault, cases, self.limit)?;
        Ok(reproductions
            .iter()
            .map(|reproduction| reproduction.as_ref().map(tree_shapes))
            .collect())
    }

    fn is_out_of_time(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}
