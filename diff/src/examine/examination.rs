//! The later stages in a row: shrink a failure, see that it recurs, diagnose it, and make its
//! finding.

use std::collections::BTreeSet;
use std::sync::Arc;

use ladle_engines::Outcome;
use ladle_engines::tree::Tree;
use ladle_records::{Case, Change, Finding, Recorded, Request, content_id};

use super::history::shortest_run;
use super::shrinking::{Witness, misplaced_in, witness};
use crate::comparisons::{Compared, TREES};
use crate::diagnose::{Confirmed, Question, diagnose, shed_other_bugs};
use crate::error::Error;
use crate::explain::{Departure, EditedParser, Model};
use crate::judge::{Batch, Ending, Failure, Judge, Symptom};
use crate::pattern::Pattern;
use crate::record;

/// What a run knows that an examination needs.
pub(crate) struct Context<'a> {
    pub(crate) is_stopped: &'a (dyn Fn() -> bool + Sync),
    /// What the engine's undiagnosed bugs need.
    pub(crate) other_bugs: Vec<Pattern>,
    /// Whether a finding needs no search for a diagnosis: it has a verdict, or one has failed.
    pub(crate) is_searched: &'a (dyn Fn(&Finding) -> bool + Sync),
    /// Whether a finding is one that the folder had before any change.
    pub(crate) is_old: &'a (dyn Fn(&Finding) -> bool + Sync),
}

/// What comes of examining a failure.
pub(crate) enum Examined {
    Found(Box<Found>),
    /// The baseline has this bug too. The failure must be assessed again with that knowledge.
    OldBug(Departure),
    /// A case refutes the diagnosis with this id.
    Refuted(Arc<str>, Case),
    /// It was the machine's doing, and this is what becomes of the request now.
    Again(Ending),
    /// Another bug has undone a diagnosis, which still stands.
    Nothing,
}

pub(crate) struct Found {
    pub(crate) finding: Finding,
    /// The failure that the finding shows.
    pub(crate) witness: Failure,
    /// The same case under the original's names.
    pub(crate) with_own_names: Case,
    pub(crate) misplaced: BTreeSet<String>,
    /// A new diagnosis, and the number of fresh cases that bore it out.
    pub(crate) diagnosis: Option<(Departure, usize)>,
    pub(crate) was_searched: bool,
    /// Small cases of other bugs that the search has met.
    pub(crate) leads: Vec<Case>,
}

/// With `is_faithful`, shrinking cannot slip to a simpler bug.
pub(crate) fn examine(
    judge: &mut Judge,
    failure: &Failure,
    is_faithful: bool,
    context: &Context<'_>,
) -> Result<Examined, Error> {
    if let Symptom::Contradicts(id) = &failure.symptom {
        return review(judge, failure, id);
    } else if let Some(old) = old_bug(judge, failure, context)? {
        return Ok(Examined::OldBug(old));
    } else if let Some(plain) = in_plain_tree(judge, failure)? {
        return examine(judge, &plain, is_faithful, context);
    }
    // Nothing says what the engine did before with a part of a case that it already had wrong.
    let is_pinned = failure.context.pinned.is_some();
    let mut shrunk = match is_pinned && failure.change == Some(Change::Changed) {
        true => Some(Witness::whole(failure)),
        false => witness(judge, failure, is_faithful || is_pinned, context.is_stopped)?,
    };
    if is_pinned
        && shrunk
            .as_ref()
            .is_some_and(|it| (context.is_old)(&record::bare_finding(judge, &it.failure)))
    {
        shrunk = Some(Witness::whole(failure));
    }
    let Some(shrunk) = shrunk else { return flaky(judge, failure, context) };
    let mut found = found(judge, failure, &shrunk)?;
    // An answer that is reproduced exactly is not worth a new process, nor is one that fails no run.
    let is_certain = found.witness.symptom >= Symptom::Explained("".into());
    if is_certain || (context.is_searched)(&found.finding) || judge.stop.is_raised() {
        return Ok(Examined::Found(found.into()));
    }
    if let Some(engine) = failure.engine.filter(|&engine| !judge.engines[engine].name.is_built_in())
    {
        let recurs =
            |judge: &mut Judge| Ok(judge.reproduce(failure, &found.witness.case)?.is_some());
        if !judge.holds_in_second_process(engine, recurs)? && !judge.stop.is_raised() {
            return flaky(judge, failure, context);
        }
    }
    found.was_searched = true;
    let (confirmed, leads) = search(judge, &found.witness, context)?;
    if let Some((engine, Confirmed { edits, support })) = failure.engine.zip(confirmed) {
        // The run decides whether to adopt it, and hands out its models again before any more work.
        let departure = departure(judge, engine, edits);
        Arc::make_mut(&mut judge.models)[engine].add(departure.clone());
        let Failure { case, answer, .. } = &found.witness;
        if let Some(explained) = judge.reassess(&found.witness, case, answer).into_failure() {
            let symptom = Symptom::Explained(departure.id.clone());
            let failure_now = Failure { symptom, ..explained };
            found = self::found(judge, failure, &Witness { failure: failure_now, ..shrunk })?;
            found.diagnosis = Some((departure, support.len()));
        }
    }
    Ok(Examined::Found(Found { leads, ..found }.into()))
}

/// A bug of trees shows in every comparison. Its finding must not blame the serializer or a cut.
fn in_plain_tree(judge: &mut Judge, failure: &Failure) -> Result<Option<Failure>, Error> {
    let is_explained = matches!(failure.symptom, Symptom::Explained(_));
    if failure.comparison == TREES || !is_explained || failure.change.is_some() {
        return Ok(None);
    }
    let like = Failure { comparison: TREES, ..failure.clone() };
    let plain = judge.reproduce(&like, &failure.comparison.plain_case(&failure.case))?;
    Ok(plain.map(|plain| Failure { context: like.context, ..plain }))
}

/// What a failure is recorded as when there is no time to examine it.
pub(crate) fn as_it_is(judge: &mut Judge, failure: &Failure) -> Result<Found, Error> {
    found(judge, failure, &Witness::whole(failure))
}

fn found(judge: &mut Judge, original: &Failure, shrunk: &Witness) -> Result<Found, Error> {
    let mut finding = record::finding(judge, &shrunk.failure)?;
    let offset = shrunk.offset_in_original(finding.trigger.start);
    finding.evidence.original =
        Some(record::original(&original.case, original.context.origin.as_ref(), offset));
    Ok(Found {
        finding,
        witness: shrunk.failure.clone(),
        with_own_names: shrunk.with_own_names.clone(),
        misplaced: misplaced_in(judge, &shrunk.failure).unwrap_or_default(),
        diagnosis: None,
        was_searched: false,
        leads: Vec::new(),
    })
}

/// For a failure that its case does not cause alone.
fn flaky(judge: &mut Judge, failure: &Failure, context: &Context<'_>) -> Result<Examined, Error> {
    // What such failures have in common is the engine's state, so they are one bug.
    let what = match &failure.symptom {
        Symptom::Panic(panic) => &panic.key,
        other => other.kind().as_str(),
    };
    let mark = |mut found: Found, earlier: Vec<Request>| {
        let (finding, likeness) = (&mut found.finding, format!("flaky {what}"));
        (finding.flaky, finding.earlier, finding.diagnosis) = (true, earlier, None);
        (finding.likeness, finding.cluster) = (Some(content_id(&[&likeness])), Some(likeness));
        found
    };
    let mut found = mark(as_it_is(judge, failure)?, Vec::new());
    if failure.symptom == Symptom::Timeout || !(context.is_searched)(&found.finding) {
        match shortest_run(judge, failure, context.is_stopped)? {
            Some((last, earlier)) => {
                found = mark(self::found(judge, failure, &Witness::whole(&last))?, earlier)
            }
            // A hang that recurs neither alone nor after the cases before it is put down to the machine.
            None if failure.symptom == Symptom::Timeout && !judge.stop.is_raised() => {
                return Ok(Examined::Again(
                    judge.try_like(failure, std::slice::from_ref(&failure.case))?.remove(0),
                ));
            }
            None => {}
        }
    }
    Ok(Examined::Found(Found { was_searched: true, ..found }.into()))
}

fn departure(judge: &Judge, engine: usize, edits: Vec<ladle_parser::Edit>) -> Departure {
    let new = Departure::diagnosed(&judge.engines[engine].name.to_string(), edits);
    let Model { absent, .. } = &judge.models[engine];
    absent.iter().find(|old| old.id == new.id).map_or(new, |old| Departure::clone(old))
}

fn sound_trees(
    judge: &mut Judge,
    engine: usize,
    comparison: Compared,
    cases: &[Case],
) -> Result<Vec<Option<Arc<Tree>>>, Error> {
    let mut trees = Vec::new();
    judge.engines[engine].ask(comparison, cases, judge.timeout, &mut |_, outcome| {
        trees.push(match outcome {
            Outcome::Tree(tree) if tree.violations.is_empty() => Some(Arc::new(tree.clone())),
            _ => None,
        });
    })?;
    Ok(trees)
}

fn search(
    judge: &mut Judge,
    witness: &Failure,
    context: &Context<'_>,
) -> Result<(Option<Confirmed>, Vec<Case>), Error> {
    let is_unexplained = matches!(witness.symptom, Symptom::Differs(_));
    let Some((engine, theirs)) =
        witness.engine.zip(witness.answer.tree()).filter(|_| is_unexplained)
    else {
        return Ok((None, Vec::new()));
    };
    let (models, comparison) = (judge.models.clone(), witness.comparison);
    let question = Question {
        comparison,
        model: &models[engine],
        witness: &witness.case,
        theirs,
        other_bugs: &context.other_bugs,
        is_stopped: context.is_stopped,
    };
    diagnose(&mut |cases| sound_trees(judge, engine, comparison, cases), &question)
}

/// A fix may uncover a bug that the baseline has too. This is one, if the case holds any.
fn old_bug(
    judge: &mut Judge,
    failure: &Failure,
    context: &Context<'_>,
) -> Result<Option<Departure>, Error> {
    let is_due =
        failure.change == Some(Change::Changed) && matches!(failure.symptom, Symptom::Differs(_));
    let Some(engine) = failure.engine.filter(|_| is_due && judge.baseline.is_some()) else {
        return Ok(None);
    };
    let alone = Failure { change: None, ..failure.clone() };
    let Some(Witness { failure: small, .. }) = witness(judge, &alone, false, context.is_stopped)?
    else {
        return Ok(None);
    };
    let is_shared = matches!(
        judge.try_like(failure, std::slice::from_ref(&small.case))?[..],
        [Ending::Excused]
    );
    let Some(Confirmed { edits, support }) =
        (if is_shared { search(judge, &small, context)?.0 } else { None })
    else {
        return Ok(None);
    };
    // The engine may have widened it.
    let batch = Batch::new(failure.comparison, &support, failure.limit);
    let endings = judge.try_cases(engine, batch, Recorded::Ours)?;
    let is_worse = |ending: &Ending| matches!(ending, Ending::Failed(it) if it.change == Some(Change::Regressed));
    Ok((!endings.iter().any(is_worse))
        .then(|| Departure { is_old: true, ..departure(judge, engine, edits) }))
}

/// Whether the case that contradicts the diagnosis `id` still does without its other bugs.
fn review(judge: &mut Judge, failure: &Failure, id: &Arc<str>) -> Result<Examined, Error> {
    let Some(engine) = failure.engine else { return Ok(Examined::Nothing) };
    let (model, parser) = (judge.models[engine].clone(), &mut EditedParser::new(judge.limits));
    let (all, others) = (model.edits(|_| true), model.edits(|one| one.id != *id));
    let ask = &mut |cases: &[Case]| sound_trees(judge, engine, TREES, cases);
    let Some(theirs) = ask(std::slice::from_ref(&failure.case))?.remove(0) else {
        return Ok(Examined::Nothing);
    };
    let (case, theirs) = shed_other_bugs(ask, parser, &all, failure.case.clone(), theirs)?;
    let is_refuted =
        parser.reproduces(&case, &others, &theirs) && !parser.reproduces(&case, &all, &theirs);
    Ok(if is_refuted { Examined::Refuted(id.clone(), case) } else { Examined::Nothing })
}
