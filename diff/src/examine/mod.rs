//! The later stages in a row: shrink a failing case, find its trigger, and make its finding.

mod window;

use std::time::{Duration, Instant};

use ladle_records::{Case, StoredFinding};
use ladle_sources::Origin;

use crate::compare::{Fault, SavedOutcome, Symptom};
use crate::judge::{Judge, Reproduction};
use crate::markup::{self, NameSet, is_long};
use crate::shrink::{Oracle, shrink};
use crate::tree::Tree;
use crate::{Error, attribute, record};

/// How long shrinking may go on once the run has been told to end.
const GRACE: Duration = Duration::from_millis(700);

/// A case that has failed once.
#[derive(Clone, Debug)]
pub(crate) struct Suspect {
    pub(crate) case: Case,
    pub(crate) fault: Fault,
    pub(crate) outcome: SavedOutcome,
    pub(crate) origin: Option<Origin>,
}

pub(crate) struct Examined {
    pub(crate) stored: StoredFinding,
    /// What a case must hold to fail in this way, if it was shrunk and is not flaky.
    pub(crate) needs: Option<NameSet>,
}

/// A case that has shown the fault: the suspect's own, or one made from it.
struct Witness {
    case: Case,
    reproduction: Reproduction,
    /// Where the part of the suspect's data that it is made from begins.
    start: usize,
    /// If it was shrunk, the offset in that part of each of its bytes and of its end.
    origins: Option<Vec<usize>>,
}

impl Witness {
    fn whole(suspect: &Suspect, reproduction: Reproduction) -> Self {
        Self { case: suspect.case.clone(), reproduction, start: 0, origins: None }
    }

    fn offset_in_suspect(&self, offset: usize) -> usize {
        self.start + self.origins.as_ref().map_or(offset, |origins| origins[offset])
    }
}

/// The finding for `suspect`. It is flaky if it does not recur alone, and is left unshrunk if the
/// run ends first. A timeout that does not recur is put down to the machine, and gives none.
pub(crate) fn examine(
    judge: &mut Judge,
    suspect: &Suspect,
    is_stopped: &dyn Fn() -> bool,
) -> Result<Option<Examined>, Error> {
    let fault = &suspect.fault;
    let (mut witnesses, needs) = witnesses(judge, suspect, is_stopped)?;
    let is_timeout = fault.symptom == Symptom::Timeout;
    if witnesses.is_empty() && (!is_timeout || judge.parsers.stop.is_raised()) {
        let first = judge.reproduce_from(fault, &suspect.case, &suspect.outcome);
        witnesses.extend(first.map(|reproduction| Witness::whole(suspect, reproduction)));
    }
    if witnesses.is_empty() {
        return Ok(None);
    }
    // A process that hangs is killed, so a timeout has been seen alone already. A known difference
    // is reproduced exactly, and is not worth a browser's restart.
    let is_certain = is_timeout || witnesses[0].reproduction.is_excused();
    let recurring = if is_certain { Some(0) } else { first_alone(judge, fault, &mut witnesses)? };
    let witness = witnesses.swap_remove(recurring.unwrap_or(0));
    let flaky = recurring.is_none() && !judge.parsers.stop.is_raised();

    let Witness { case, reproduction, .. } = &witness;
    let trigger = attribute::trigger(judge, fault, case, reproduction)?;
    let mut finding = record::finding(judge, fault, case, reproduction, trigger)?;
    let offset = witness.offset_in_suspect(finding.trigger.start);
    finding.evidence.original =
        Some(record::original(&suspect.case, suspect.origin.as_ref(), offset));
    let mut stored = StoredFinding::from(finding);
    // What such failures have in common is the engine's state, so they are one bug.
    (stored.details.flaky, stored.details.cluster) = (flaky, flaky.then(|| "flaky".into()));
    Ok(Some(Examined { stored, needs: needs.filter(|_| !flaky) }))
}

/// The cases that show the fault again, smallest first, and what the smallest needs.
fn witnesses(
    judge: &mut Judge,
    suspect: &Suspect,
    is_stopped: &dyn Fn() -> bool,
) -> Result<(Vec<Witness>, Option<NameSet>), Error> {
    let (fault, timeout) = (&suspect.fault, judge.parsers.timeout);
    let is_timeout = fault.symptom == Symptom::Timeout;
    // Each try that hangs takes its whole limit, so a hang is shrunk under a shorter one.
    let limit = if is_timeout { timeout / 8 } else { timeout };
    let first = match window::around_the_difference(judge, suspect)? {
        Some(part) => part,
        None => match judge.reproduce(fault, &suspect.case, limit)? {
            Some(reproduction) => Witness::whole(suspect, reproduction),
            None => return Ok((Vec::new(), None)),
        },
    };
    // A long case that times out is slow because of its length.
    if is_timeout && is_long(&first.case) {
        let needs = NameSet::of(&first.case);
        return Ok((vec![first], Some(needs)));
    }
    let deadline = is_timeout.then(|| Instant::now() + timeout * 4);
    let mut oracle = FaultOracle { judge, fault, limit, deadline, is_stopped };
    let shrunk = shrink(&first.case, tree_shapes(&first.reproduction), &mut oracle)?;
    let unchanged = shrunk.case == first.case;
    let confirmed = if unchanged { None } else { judge.reproduce(fault, &shrunk.case, timeout)? };
    let (case, start, origins) = (shrunk.case, first.start, Some(shrunk.origins));
    let smallest = confirmed.map(|reproduction| Witness { case, reproduction, start, origins });
    Ok((smallest.into_iter().chain([first]).collect(), Some(shrunk.needs)))
}

/// The index of the first of `witnesses` that recurs alone. It then holds what it showed there.
fn first_alone(
    judge: &mut Judge,
    fault: &Fault,
    witnesses: &mut [Witness],
) -> Result<Option<usize>, Error> {
    for (index, witness) in witnesses.iter_mut().enumerate() {
        if let Some(reproduction) = judge.reproduce_alone(fault, &witness.case)? {
            witness.reproduction = reproduction;
            return Ok(Some(index));
        }
    }
    Ok(None)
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
            let soon = Instant::now() + GRACE;
            self.deadline = Some(self.deadline.map_or(soon, |deadline| deadline.min(soon)));
        }
        let reproductions = self.judge.reproduce_each(self.fault, cases, self.limit)?;
        Ok(reproductions
            .iter()
            .map(|reproduction| reproduction.as_ref().map(tree_shapes))
            .collect())
    }

    fn is_out_of_time(&self) -> bool {
        self.judge.parsers.stop.is_raised()
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}
