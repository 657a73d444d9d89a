//! The later stages in a row: shrink a failing case, diagnose it, find its trigger, and make its
//! finding.

mod review;
mod shrinking;
mod window;

use std::sync::Arc;

use ladle_parser::Edit;
use ladle_records::{Case, Change, StoredFinding};
use ladle_sources::Origin;

use crate::compare::{Fault, Losses, SavedOutcome, Signature, Symptom};
use crate::diagnose::{Answer, Confirmed, Question, Subject, diagnose};
use crate::judge::{Judge, Reproduction, StrayHangs};
use crate::markup::{hash, is_long};
use crate::pattern::{Marks, Pattern};
use crate::record::cluster::{self, Clues};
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
    /// Whether the fuzzer took it from the corpus as it is.
    pub(crate) is_seed: bool,
    /// How often its input has been examined for other bugs already.
    pub(crate) looks: usize,
    /// If shrinking it has slipped to another bug before, what its own tree loses and gains.
    pub(crate) losses: Option<Losses>,
}

impl Suspect {
    /// For a case that was no input of the run.
    fn of_a_hang(opponent: usize, case: Case) -> Self {
        let fault = Fault { opponent: Some(opponent), symptom: Symptom::Timeout, change: None };
        let (outcome, signature) = (SavedOutcome::Timeout, Signature::default());
        Self {
            case,
            fault,
            outcome,
            signature,
            origin: None,
            is_seed: false,
            looks: 1,
            losses: None,
        }
    }
}

/// What a run knows that an examination needs.
pub(crate) struct Context<'a> {
    pub(crate) is_stopped: &'a (dyn Fn() -> bool + Sync),
    /// Whether most searches have failed, so that few are worth a second edit.
    pub(crate) is_sparing: bool,
    /// What hangs or crashes an engine.
    pub(crate) hazards: &'a [Pattern],
    /// Of those, what hangs one.
    pub(crate) hangs: &'a [Pattern],
    /// Whether a shrunk case with a fault has been examined, to no avail, and need not be again.
    pub(crate) is_exhausted: &'a (dyn Fn(&Fault, &Case) -> bool + Sync),
}

impl Context<'_> {
    /// Runs `work`, with a short time limit if cases like that of `suspect` are likely to hang.
    /// Also returns a hang that it has run into, which is a bug of its own.
    pub(crate) fn with_limit_for<T>(
        &self,
        suspect: &Suspect,
        judge: &mut Judge,
        work: impl FnOnce(&mut Judge) -> T,
    ) -> (T, Option<Suspect>) {
        let (timeout, Suspect { case, fault, .. }) = (judge.parsers.timeout, suspect);
        if fault.symptom != Symptom::Timeout && !is_long(case) && self.may_hang(case) {
            judge.parsers.timeout /= 8;
        }
        judge.stray_hangs = StrayHangs::new(timeout, !self.hangs.is_empty());
        let result = work(judge);
        judge.parsers.timeout = timeout;
        let hang = std::mem::take(&mut judge.stray_hangs).into_shortest();
        (result, hang.map(|(opponent, case)| Suspect::of_a_hang(opponent, case)))
    }

    fn may_hang(&self, case: &Case) -> bool {
        holds_any(case, self.hangs)
    }
}

pub(crate) fn holds_any(case: &Case, patterns: &[Pattern]) -> bool {
    !patterns.is_empty() && {
        let marks = Marks::of(case);
        patterns.iter().any(|pattern| pattern.is_in(&marks))
    }
}

/// What comes of shrinking a suspect.
pub(crate) enum Shrinking {
    /// By what is known now, it has these other faults, or none.
    Otherwise(Vec<Fault>),
    /// It is a timeout that did not recur, which is put down to the machine.
    Passing,
    Shrunk(Shrunk),
}

/// A suspect whose finding is yet to be made.
pub(crate) struct Shrunk {
    /// The smallest first. There is at least one.
    witnesses: Vec<Witness>,
    with_own_names: Option<Case>,
}

impl Shrunk {
    /// Two with one key are likely to have one bug.
    pub(crate) fn key(&self) -> u64 {
        let Witness { case, reproduction, .. } = &self.witnesses[0];
        match (&reproduction.ours, &reproduction.theirs, &reproduction.explanation) {
            (Some(ours), Some(theirs), None) => Signature::of(ours, theirs).names,
            _ => hash(case.id()),
        }
    }
}

pub(crate) struct Examined {
    pub(crate) witness: Case,
    /// The same under the suspect's own names. None if it is flaky, or could not be shrunk.
    pub(crate) with_own_names: Option<Case>,
    /// None for an exhausted witness, and for a bug of the baseline.
    pub(crate) stored: Option<StoredFinding>,
    /// A new diagnosis, with the opponent that has it and the witness's outcome.
    pub(crate) confirmed: Option<(usize, Confirmed, SavedOutcome)>,
    /// Whether the finding shows its cause and no other.
    pub(crate) has_one_cause: bool,
    /// Where in the suspect's data the trigger is, or else the witness's last byte.
    pub(crate) offset: usize,
}

/// The faults that `outcome` has by what is known now, unless `fault` is still one of them.
fn other_faults(
    judge: &mut Judge,
    fault: &Fault,
    case: &Case,
    outcome: &SavedOutcome,
) -> Result<Option<Vec<Fault>>, Error> {
    let may_change = matches!(fault.symptom, Symptom::Unexplained | Symptom::Explained(_));
    let Some(opponent) = fault.opponent.filter(|_| may_change) else { return Ok(None) };
    let faults = judge.faults_in(opponent, case, outcome)?;
    // Once the run has ended, a baseline no longer answers.
    Ok(Some(faults).filter(|faults| !faults.contains(fault) && !judge.parsers.stop.is_raised()))
}

/// The first half of an examination. A suspect is left unshrunk if the run ends first.
pub(crate) fn shrink_suspect(
    judge: &mut Judge,
    suspect: &Suspect,
    context: &Context<'_>,
) -> Result<Shrinking, Error> {
    let Suspect { case, fault, outcome, .. } = suspect;
    if let Some(faults) = other_faults(judge, fault, case, outcome)? {
        return Ok(Shrinking::Otherwise(faults));
    }
    let (mut witnesses, with_own_names) = witnesses(judge, suspect, context)?;
    if witnesses.is_empty()
        && (fault.symptom != Symptom::Timeout
            || (judge.parsers.stop.is_raised() && suspect.looks == 0))
    {
        let first = judge.reproduce_from(fault, case, outcome);
        witnesses.extend(first.map(|reproduction| Witness::whole(suspect, reproduction)));
    }
    Ok(match witnesses.is_empty() {
        true => Shrinking::Passing,
        false => Shrinking::Shrunk(Shrunk { witnesses, with_own_names }),
    })
}

/// The second half. The finding is flaky if it does not recur alone. None if a diagnosis that has
/// come in since explains the witness.
pub(crate) fn examine(
    judge: &mut Judge,
    suspect: &Suspect,
    Shrunk { mut witnesses, with_own_names }: Shrunk,
    context: &Context<'_>,
) -> Result<Option<Examined>, Error> {
    let (mut fault, smallest) = (suspect.fault.clone(), &witnesses[0]);
    if let Some(theirs) = smallest.reproduction.theirs.clone()
        && other_faults(judge, &fault, &smallest.case, &SavedOutcome::Tree(Arc::new(theirs)))?
            .is_some()
    {
        return Ok(None);
    }
    let offset = smallest.offset_in_suspect(smallest.case.data.len().saturating_sub(1));
    let (witness, stored, confirmed) = (smallest.case.clone(), None, None);
    let mut examined =
        Examined { witness, with_own_names, stored, confirmed, has_one_cause: false, offset };
    if (context.is_exhausted)(&fault, &examined.witness) {
        return Ok(Some(examined));
    }
    // A process that hangs is killed, so a timeout has been seen alone already. A tree that is
    // reproduced exactly is not worth a restart, nor is one that fails no run.
    let is_certain = fault.symptom == Symptom::Timeout
        || smallest.reproduction.explanation.is_some()
        || fault.change == Some(Change::Improved);
    let recurring = if is_certain { Some(0) } else { first_alone(judge, &fault, &mut witnesses)? };
    let mut witness = witnesses.swap_remove(recurring.unwrap_or(0));
    let flaky = recurring.is_none() && !judge.parsers.stop.is_raised();
    examined.witness = witness.case.clone();
    examined.with_own_names.take_if(|_| recurring != Some(0));

    let mut hint = None;
    if recurring.is_some() {
        examined.confirmed = diagnosis(judge, &fault, &witness, context, &mut hint)?;
    }
    let owner = examined.confirmed.as_ref().map(|confirmed| confirmed.0).or(fault.opponent);
    if owner.is_some() && owner == judge.parsers.baseline {
        return Ok(Some(examined));
    }
    if let Some((opponent, confirmed, outcome)) = &examined.confirmed {
        // The run decides whether to adopt it, and hands out its models again before any more work.
        let name = judge.parsers.opponents[*opponent].name.to_string();
        let model = &judge.explainer.models[*opponent];
        let difference = model.difference_found(&name, confirmed.edits.clone());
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
    let is_unexplained = fault.symptom == Symptom::Unexplained;
    if let Some(opponent) =
        fault.opponent.filter(|_| is_unexplained || fault.symptom.is_hang_or_crash())
    {
        let beside = match is_unexplained {
            true => judge.explainer.taking_part(opponent, &witness.case),
            false => judge.explainer.making_endless(opponent, &witness.case),
        };
        let clues = Clues { hint, beside };
        let key = cluster::key(&fault, &stored.finding, &witness.reproduction, &clues);
        stored.details.cluster = Some(key);
    }
    if flaky {
        // What such failures have in common is the engine's state, so they are one bug.
        (stored.details.flaky, stored.details.cluster) = (true, Some("flaky".into()));
    }
    examined.has_one_cause =
        witness.reproduction.explanation.is_some_and(|one| one.causes.len() == 1);
    (examined.stored, examined.offset) = (Some(stored), offset);
    Ok(Some(examined))
}

/// What the tree of `suspect` loses and gains, if `witness`, which has its names, does otherwise.
pub(crate) fn slip(
    judge: &mut Judge,
    suspect: &Suspect,
    witness: &Case,
) -> Result<Option<Losses>, Error> {
    let SavedOutcome::Tree(theirs) = &suspect.outcome else { return Ok(None) };
    let own = judge.explainer.standard_tree(&suspect.case).map(|ours| Losses::of(ours, theirs));
    let found = judge.reproduce(&suspect.fault, witness, judge.parsers.timeout)?;
    let found = found.and_then(|found| found.losses());
    Ok(own.zip(found).and_then(|(own, found)| (!found.are_among(&own)).then_some(own)))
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
    hint: &mut Option<Edit>,
) -> Result<Option<(usize, Confirmed, SavedOutcome)>, Error> {
    let (Some(subject), Some(theirs)) = (fault.opponent, &reproduction.theirs) else {
        return Ok(None);
    };
    if fault.symptom != Symptom::Unexplained || fault.change == Some(Change::Improved) {
        return Ok(None);
    }
    let tries_pairs = !context.is_sparing || hash(case.id()).is_multiple_of(8);
    let baseline = judge.parsers.baseline.filter(|_| fault.change == Some(Change::Changed));
    for opponent in baseline.into_iter().chain([subject]) {
        let model = &judge.explainer.models.clone()[opponent];
        let question = Question { model, witness: case, theirs, counterexamples: &[], tries_pairs };
        let answer = ask(judge, opponent, &question, context)?;
        *hint = answer.hint;
        if let Some(confirmed) = answer.confirmed {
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
) -> Result<Answer, Error> {
    let parsers = &mut judge.parsers;
    let mut subject = Subject {
        engine: &mut *parsers.opponents[opponent].engine,
        // A case that takes longer is only left out of the evidence.
        limit: judge.stray_hangs.limit_for(&[], parsers.timeout / 4),
        may_ask: &|case| {
            without::allows(&parsers.without, case) && !holds_any(case, context.hazards)
        },
        is_stopped: context.is_stopped,
        hung: None,
    };
    let answer = diagnose(&mut subject, question)?;
    subject.hung.iter().for_each(|case| judge.stray_hangs.note(opponent, case));
    Ok(answer)
}
