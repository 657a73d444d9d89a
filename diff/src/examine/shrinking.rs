//! Making a suspect's case into the smallest one that has its fault.

use std::time::{Duration, Instant};

use ladle_records::Case;

use super::{Context, Suspect, window};
use crate::compare::{Fault, Losses, Symptom};
use crate::judge::{Judge, Reproduction, short_limit};
use crate::markup::{self, is_long};
use crate::shrink::{Oracle, shrink};
use crate::tree::Tree;
use crate::{Error, without};

/// How long shrinking may go on once the run has been told to end.
const GRACE: Duration = Duration::from_millis(700);

/// A case that has shown the fault: the suspect's own, or one made from it.
pub(super) struct Witness {
    pub(super) case: Case,
    pub(super) reproduction: Reproduction,
    /// Where the part of the suspect's data that it is made from begins.
    pub(super) start: usize,
    /// If it was shrunk, the offset in that part of each of its bytes and of its end.
    pub(super) origins: Option<Vec<usize>>,
}

impl Witness {
    pub(super) fn whole(suspect: &Suspect, reproduction: Reproduction) -> Self {
        Self { case: suspect.case.clone(), reproduction, start: 0, origins: None }
    }

    pub(super) fn offset_in_suspect(&self, offset: usize) -> usize {
        self.start + self.origins.as_ref().map_or(offset, |origins| origins[offset])
    }
}

/// The cases that show the fault again, smallest first, and the smallest under its own names.
pub(super) fn witnesses(
    judge: &mut Judge,
    suspect: &Suspect,
    context: &Context<'_>,
) -> Result<(Vec<Witness>, Option<Case>), Error> {
    let (fault, timeout) = (&suspect.fault, judge.parsers.timeout);
    let is_timeout = fault.symptom == Symptom::Timeout;
    let limit = if is_timeout { short_limit(timeout) } else { timeout };
    let first = match window::around_the_difference(judge, suspect)? {
        Some(part) => part,
        None => match judge.reproduce(fault, &suspect.case, limit)? {
            Some(reproduction) => Witness::whole(suspect, reproduction),
            None => return Ok((Vec::new(), None)),
        },
    };
    // A long case that times out is slow because of its length.
    if is_timeout && is_long(&first.case) {
        return Ok((vec![first], None));
    }
    let deadline = is_timeout.then(|| Instant::now() + timeout * 4);
    // Our parser can stand in for a slow engine that it reproduces, which is asked only at the end.
    let is_slow = |opponent: usize| !judge.parsers.opponents[opponent].name.is_built_in();
    let is_predictable = first.reproduction.explanation.is_some() && fault.change.is_none();
    let mut predicts = is_predictable && fault.opponent.is_some_and(is_slow);
    // It may come from a trial, whose limit is shorter.
    let is_in_doubt = is_timeout && suspect.looks > 0;
    // A case that holds a hang's pattern and still gives a tree shows that the pattern is too wide.
    let avoids_hangs = !is_timeout && !context.may_hang(&first.case);
    let (shrunk, unchanged, confirmed) = loop {
        let losses = suspect.losses.as_ref();
        let mut oracle =
            FaultOracle { judge, fault, losses, predicts, limit, deadline, context, avoids_hangs };
        let shrunk = shrink(&first.case, tree_shapes(&first.reproduction), &mut oracle)?;
        let unchanged = shrunk.case == first.case && !is_in_doubt;
        // A new process spares the second wait by which a hang is blamed on its case.
        if let Some(opponent) = fault.opponent.filter(|_| is_timeout && !unchanged) {
            judge.parsers.opponents[opponent].engine.restart();
        }
        let confirmed =
            if unchanged { None } else { judge.reproduce(fault, &shrunk.case, timeout)? };
        if confirmed.is_some() || !std::mem::take(&mut predicts) {
            break (shrunk, unchanged, confirmed);
        }
    };
    if is_in_doubt && confirmed.is_none() {
        return Ok((Vec::new(), None));
    }
    let named =
        if unchanged || confirmed.is_some() { shrunk.with_own_names } else { first.case.clone() };
    let (case, start, origins) = (shrunk.case, first.start, Some(shrunk.origins));
    let smallest = confirmed.map(|reproduction| Witness { case, reproduction, start, origins });
    Ok((smallest.into_iter().chain([first]).collect(), Some(named)))
}

/// A hash of both trees without their names. It is 0 for a known cause, which already identifies
/// the bug.
fn tree_shapes(reproduction: &Reproduction) -> u64 {
    let shape = |tree: &Tree| {
        let rows = tree.dump.rows().map(|row| (row.depth, row.text.bytes().next()));
        rows.fold(0, |so_far, row| markup::hash((so_far, row)))
    };
    let (None, Some(theirs)) = (&reproduction.explanation, &reproduction.theirs) else { return 0 };
    let shapes = (reproduction.ours.as_ref().map(shape), shape(theirs));
    // Of two trees with one shape, only the rows that differ tell one bug from another.
    let alike = reproduction.ours.iter().filter(|_| shapes.0 == Some(shapes.1));
    let rows = alike.flat_map(|ours| ours.dump.rows().zip(theirs.dump.rows()));
    rows.fold(markup::hash(shapes), |so_far, (ours, theirs)| markup::hash((so_far, ours == theirs)))
}

struct FaultOracle<'a> {
    judge: &'a mut Judge,
    fault: &'a Fault,
    /// If given, a case must lose and gain no other nodes.
    losses: Option<&'a Losses>,
    /// Whether the engine's trees are taken to be ours under its differences.
    predicts: bool,
    limit: Duration,
    deadline: Option<Instant>,
    context: &'a Context<'a>,
    /// Whether to spare the engine the cases that are likely to cost a wait.
    avoids_hangs: bool,
}

impl Oracle for FaultOracle<'_> {
    fn batch_size(&self) -> usize {
        // Tries after the first hit are wasted, but eight cost about as much as one round trip.
        // Near a hang, a wasted try may cost a wait.
        let is_single = self.predicts || !self.judge.stray_hangs.is_empty();
        if is_single { 1 } else { self.judge.batch_size(self.fault).min(8) }
    }

    fn fails(&mut self, cases: &[Case]) -> Result<Vec<Option<u64>>, Error> {
        if (self.context.is_stopped)() {
            let soon = Instant::now() + GRACE;
            self.deadline = Some(self.deadline.map_or(soon, |deadline| deadline.min(soon)));
        }
        let (list, stray_hangs) = (&self.judge.parsers.without, &self.judge.stray_hangs);
        let is_allowed = |case| {
            let may_hang = self.avoids_hangs && self.context.may_hang(case);
            without::allows(list, case) && !may_hang && !stray_hangs.foretell(case)
        };
        let allowed: Vec<bool> = cases.iter().map(is_allowed).collect();
        let tried = cases.iter().zip(&allowed).filter(|pair| *pair.1).map(|pair| pair.0.clone());
        let tried: Vec<Case> = tried.collect();
        let limit = stray_hangs.limit_for(&tried, self.limit);
        let found = match self.predicts {
            true => tried.iter().map(|case| self.judge.predict(self.fault, case)).collect(),
            false => self.judge.reproduce_each(self.fault, &tried, limit)?,
        };
        let keeps_losses = |one: &&Reproduction| {
            self.losses.is_none_or(|own| one.losses().is_some_and(|found| found.are_among(own)))
        };
        let mut shapes = found.iter().map(|one| one.as_ref().filter(keeps_losses).map(tree_shapes));
        Ok(allowed
            .into_iter()
            .map(|is_tried| if is_tried { shapes.next()? } else { None })
            .collect())
    }

    fn knows_the_cause(&self) -> bool {
        self.fault.symptom != Symptom::Unexplained
    }

    fn is_out_of_time(&self) -> bool {
        self.judge.parsers.stop.is_raised()
            || self.judge.stray_hangs.are_too_many()
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}
