//! The later stages in a row: shrink a failing case, diagnose it, find its trigger, and make its
//! finding.

mod review;
mod shrinking;
mod window;

use std::sync::Arc;

use ladle_records::{Case, Change, StoredFinding};
use ladle_sources::Origin;

use crate::compare::{Fault, SavedOutcome, Signature, Symptom};
use crate::diagnose::{Confirmed, Question, Subject, diagnose};
use crate::explain::Difference;
use crate::judge::{Judge, Reproduction};
use crate::pattern::{Marks, Pattern};
use crate::{Error, attribute, record, without};
pub(crate) use review::{Doubt, Reviewed, review};
use shrinking::{Witness, witnesses};

/// A case that has failed once.
#[derive(Clone, Debug)]
pub(crate) struct Suspect {
    pub(crate) case: Case,
    pub(crate) fault: Fault,
    pub(crate) outcome: SavedOutcome,
    pub(crate) signature: Signature,
    pub(crate) origin: Option<Origin>,
    /// How often its input has been examined for other bugs already.
    pub(crate) looks: usize,
}

/// What a run knows that an examination needs.
pub(crate) struct Context<'a> {
    pub(crate) is_stopped: &'a (dyn Fn() -> bool + Sync),
    /// What hangs or crashes an engine.
    pub(crate) hazards: &'a [Pattern],
    /// Whether a shrunk case with a fault has been examined, to no avail, and need not be again.
    pub(crate) is_exhausted: &'a (dyn Fn(&Fault, &Case) -> bool + Sync),
}

pub(crate) enum Examined {
    /// By what is known now, the suspect has these other faults, or none.
    Otherwise(Vec<Fault>),
    /// It is a timeout that did not recur, which is put down to the machine.
    Passing,
    Shrunk(Box<Shrunk>),
}

pub(crate) struct Shrunk {
    pub(crate) witness: Case,
    /// The same under the suspect's own names. None if it is flaky, or could not be shrunk.
    pub(crate) with_own_names: Option<Case>,
    /// None for an exhausted witness, and for a bug of the baseline.
    pub(crate) stored: Option<StoredFinding>,
    /// A new diagnosis, with the opponent that has it and the witness's outcome.
    pub(crate) confirmed: Option<(usize, Confirmed, SavedOutcome)>,
    /// Whether the finding shows its cause and no other.
    pub(crate) has_one_cause: bool,
    /// Where the trigger is in the suspect's data, if it was looked for.
    pub(crate) offset: Option<usize>,
}

/// Examines `suspect`. Its finding is flaky if it does not recur alone, and is left unshrunk if
/// the run ends first.
pub(crate) fn examine(
    judge: &mut Judge,
    suspect: &Suspect,
    context: &Context<'_>,
) -> Result<Examined, Error> {
    let mut fault = suspect.fault.clone();
    if let (Some(opponent), Symptom::Unexplained | Symptom::Explained(_), false) =
        (fault.opponent, &fault.symptom, judge.parsers.stop.is_raised())
    {
        let faults = judge.faults_in(opponent, &suspect.case, &suspect.outcome)?;
        if !faults.contains(&fault) && !judge.parsers.stop.is_raised() {
            return Ok(Examined::Otherwise(faults));
        }
    }
    let (mut witnesses, with_own_names) = witnesses(judge, suspect, context.is_stopped)?;
    let is_timeout = fault.symptom == Symptom::Timeout;
    let has_recurred = !witnesses.is_empty();
    if !has_recurred && (!is_timeout || judge.parsers.stop.is_raised()) {
        let first = judge.reproduce_from(&fault, &suspect.case, &suspect.outcome);
        witnesses.extend(first.map(|reproduction| Witness::whole(suspect, reproduction)));
    }
    let Some(smallest) = witnesses.first() else { return Ok(Examined::Passing) };
    let (witness, stored, confirmed, offset) = (smallest.case.clone(), None, None, None);
    let mut shrunk =
        Shrunk { witness, with_own_names, stored, confirmed, has_one_cause: false, offset };
    if (context.is_exhausted)(&fault, &shrunk.witness) {
        return Ok(Examined::Shrunk(Box::new(shrunk)));
    }
    // A process that hangs is killed, so a timeout has been seen alone already. A tree that is
    // reproduced exactly is not worth a restart, nor is one that fails no run.
    let is_certain = is_timeout
        || smallest.reproduction.explanation.is_some()
        || fault.change == Some(Change::Improved);
    let recurring = if is_certain { Some(0) } else { first_alone(judge, &fault, &mut witnesses)? };
    let mut witness = witnesses.swap_remove(recurring.unwrap_or(0));
    let flaky = recurring.is_none() && !judge.parsers.stop.is_raised();
    shrunk.witness = witness.case.clone();
    shrunk.with_own_names.take_if(|_| recurring != Some(0));

    if recurring.is_some() {
        shrunk.confirmed = diagnosis(judge, &fault, &witness, context)?;
    }
    let owner = shrunk.confirmed.as_ref().map(|confirmed| confirmed.0).or(fault.opponent);
    if owner.is_some() && owner == judge.parsers.baseline {
        return Ok(Examined::Shrunk(Box::new(shrunk)));
    }
    if let Some((opponent, confirmed, outcome)) = &shrunk.confirmed {
        // The run decides whether to adopt it, and hands out its models again before any more work.
        let name = judge.parsers.opponents[*opponent].name.to_string();
        let difference = Difference::diagnosed(&name, confirmed.edits.clone());
        let explained =
            Fault { symptom: Symptom::Explained(difference.id.clone()), ..fault.clone() };
        Arc::make_mut(&mut judge.explainer.models)[*opponent].add(difference);
        if let Some(reproduction) = judge.reproduce_from(&explained, &witness.case, outcome) {
            (fault, witness.reproduction) = (explained, reproduction);
        }
    }
    let mut stored = finding_as_it_is(judge, &fault, &witness.case, &witness.reproduction)?;
    let offset = witness.offset_in_suspect(stored.finding.trigger.start);
    stored.finding.evidence.original =
        Some(record::original(&suspect.case, suspect.origin.as_ref(), offset));
    if flaky {
        // What such failures have in common is the engine's state, so they are one bug.
        (stored.details.flaky, stored.details.cluster) = (true, Some("flaky".into()));
    }
    shrunk.has_one_cause =
        witness.reproduction.explanation.is_some_and(|one| one.causes.len() == 1);
    (shrunk.stored, shrunk.offset) = (Some(stored), Some(offset));
    Ok(Examined::Shrunk(Box::new(shrunk)))
}

/// The finding for a case that needs no shrinking.
pub(crate) fn finding_as_it_is(
    judge: &mut Judge,
    fault: &Fault,
    case: &Case,
    reproduction: &Reproduction,
) -> Result<StoredFinding, Error> {
    let trigger = attribute::trigger(judge, fault, case, reproduction)?;
    record::finding(judge, fault, case, reproduction, trigger)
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

/// The edits that explain a differing tree, and the opponent on which they are confirmed. A fix
/// may uncover an old bug, so the baseline is asked first.
fn diagnosis(
    judge: &mut Judge,
    fault: &Fault,
    Witness { case, reproduction, .. }: &Witness,
    context: &Context<'_>,
) -> Result<Option<(usize, Confirmed, SavedOutcome)>, Error> {
    let (Some(subject), Some(theirs)) = (fault.opponent, &reproduction.theirs) else {
        return Ok(None);
    };
    if fault.symptom != Symptom::Unexplained || fault.change == Some(Change::Improved) {
        return Ok(None);
    }
    let baseline = judge.parsers.baseline.filter(|_| fault.change == Some(Change::Changed));
    for opponent in baseline.into_iter().chain([subject]) {
        let model = &judge.explainer.models.clone()[opponent];
        let question =
            Question { model, witness: case, theirs, counterexamples: &[], tries_pairs: true };
        if let Some(confirmed) = ask(judge, opponent, &question, context)? {
            return Ok(Some((opponent, confirmed, SavedOutcome::Tree(Arc::new(theirs.clone())))));
        }
    }
    Ok(None)
}

fn ask(
    judge: &mut Judge,
    opponent: usize,
    question: &Question<'_>,
    context: &Context<'_>,
) -> Result<Option<Confirmed>, Error> {
    let parsers = &mut judge.parsers;
    let is_safe = |case: &Case| {
        let marks = Marks::of(case);
        !context.hazards.iter().any(|hazard| hazard.is_in(&marks))
    };
    let mut subject = Subject {
        engine: &mut *parsers.opponents[opponent].engine,
        // A case that takes longer is only left out of the evidence.
        limit: parsers.timeout / 4,
        may_ask: &|case| {
            without::allows(&parsers.without, case) && (context.hazards.is_empty() || is_safe(case))
        },
        is_stopped: context.is_stopped,
    };
    diagnose(&mut subject, question)
}
