//! Putting failures down to the bugs that are listed, without examining them.
//!
//! A diagnosis and a panic's place tell exactly. Any other bug is guessed from what its witness
//! needs; the case is then asked again without that, in case it has a second bug.

use std::collections::BTreeSet;

use ladle_records::{Case, Change, ChangedAnswer, Recorded};

use super::bug_list::{BugList, Witnessed};
use super::jobs::Job;
use crate::comparisons::TREES;
use crate::error::Error;
use crate::examine::misplaced_in;
use crate::judge::{Batch, Failure, FailureContext, Judge, Symptom};
use crate::pattern::{Marks, Pattern, holds_any, remove_patterns};

/// The most bugs that are looked for in one case.
pub(super) const MOST_LOOKS: usize = 8;

/// What has become of some failures.
#[derive(Default)]
pub(super) struct Sorted {
    /// For each failure and bug, the id of its diagnosis or of a finding.
    pub(super) hits: Vec<String>,
    /// The recorded answers that have changed, each with the id of the finding that explains it.
    pub(super) changes: Vec<(String, ChangedAnswer)>,
    /// The indices of the hazards that have struck though they were avoided.
    pub(super) escaped: Vec<usize>,
    /// Those that belong to no listed bug.
    pub(super) open: Vec<Failure>,
    /// Those that need no examination, but may teach more.
    pub(super) samples: Vec<Failure>,
}

pub(super) fn sort(
    job: &mut Job,
    list: &BugList,
    mut failures: Vec<Failure>,
) -> Result<Sorted, Error> {
    let mut sorted = Sorted::default();
    while !failures.is_empty() {
        let mut remainders = Vec::new();
        for mut failure in failures {
            let Some(guessed) = recognise(&mut job.judge, list, &mut failure, &mut sorted) else {
                sorted.open.push(failure);
                continue;
            };
            // Nothing says what the engine answered before to a part of a pinned case.
            let goes_on = failure.comparison == TREES
                && failure.context.pinned.is_none()
                && !failure.symptom.is_costly();
            if goes_on
                && failure.context.looks < MOST_LOOKS
                && remove_bugs(&mut failure.case, &guessed)
            {
                remainders.push(failure);
            } else {
                job.counts.settle(&mut failure);
            }
        }
        failures = ask_again(job, list, remainders)?;
    }
    Ok(sorted)
}

/// Removes as little as may do: a second bug can need the same tags with others in between.
fn remove_bugs(case: &mut Case, patterns: &[&Pattern]) -> bool {
    let unbroken = Vec::from_iter(patterns.iter().map(|&it| it.clone().unbroken(true)));
    remove_patterns(case, unbroken.iter()) || remove_patterns(case, patterns.iter().copied())
}

/// The failures of cases from which bugs have been removed. Each takes over its original's receipt.
fn ask_again(
    job: &mut Job,
    list: &BugList,
    mut remainders: Vec<Failure>,
) -> Result<Vec<Failure>, Error> {
    let (hazards, mut failures) = (Vec::from_iter(list.hazards().map(|it| it.1)), Vec::new());
    remainders
        .extract_if(.., |it| holds_any(&it.case, &hazards))
        .for_each(|mut it| job.counts.settle(&mut it));
    remainders.sort_by_key(|failure| failure.engine);
    for alike in remainders.chunk_by_mut(|a, b| a.engine == b.engine) {
        let cases = Vec::from_iter(alike.iter().map(|failure| failure.case.clone()));
        let earlier = if job.judge.baseline.is_some() { Recorded::Ours } else { Recorded::Unknown };
        let endings = match alike[0].engine {
            Some(engine) => {
                job.judge.try_cases(engine, Batch::new(TREES, &cases, alike[0].limit), earlier)?
            }
            None => job.judge.try_like(&alike[0], &cases)?,
        };
        for (original, ending) in alike.iter_mut().zip(endings) {
            let FailureContext { receipt, origin, looks, .. } = &mut original.context;
            match ending.into_failure() {
                Some(failure) => {
                    let context = FailureContext {
                        receipt: receipt.take(),
                        origin: origin.take(),
                        looks: *looks + 1,
                        ..Default::default()
                    };
                    failures.push(Failure { context, ..failure });
                }
                None => job.counts.settle(original),
            }
        }
    }
    Ok(failures)
}

/// Notes the bugs of `failure`, and gives the patterns by which they were guessed. None if it has a
/// bug that is not listed, whose symptom it then has.
fn recognise<'a>(
    judge: &mut Judge,
    list: &'a BugList,
    failure: &mut Failure,
    sorted: &mut Sorted,
) -> Option<Vec<&'a Pattern>> {
    let sample = |failure: &Failure, symptom| {
        Failure { context: Default::default(), ..failure.clone() }.with_symptom(symptom)
    };
    let (mut findings, mut guessed) = (Vec::new(), Vec::new());
    match &failure.symptom {
        Symptom::Contradicts(_) | Symptom::Improved => {
            sorted.samples.push(sample(failure, failure.symptom.clone()))
        }
        Symptom::Explained(_) => {
            let owners = Vec::from_iter(failure.owners().into_iter().map(|owner| owner.id.clone()));
            for id in &owners {
                let symptom = Symptom::Explained(id.clone());
                let is_its =
                    |one: &&Witnessed| one.failure.symptom == symptom && can_take(one, failure);
                let finding = failure.examined_for(&symptom).or_else(|| {
                    list.witnessed
                        .iter()
                        .filter(|_| failure.is_worse())
                        .find(is_its)
                        .map(|one| one.id.clone())
                });
                if finding.is_none() && (failure.is_worse() || !list.listed.contains_key(id)) {
                    *failure = failure.clone().with_symptom(symptom);
                    return None;
                }
                let wants_more =
                    list.models[failure.engine?].get(id).is_some_and(|one| !one.has_findings);
                sorted
                    .samples
                    .extend((wants_more && finding.is_none()).then(|| sample(failure, symptom)));
                findings.extend(finding);
            }
            sorted.hits.extend(owners.iter().map(|id| id.to_string()));
        }
        symptom => {
            let (own, alike) = (failure.examined_for(symptom), alike(judge, list, failure));
            let best = alike.iter().max_by_key(|(_, one, _)| {
                (one.failure.signature == failure.signature, one.failure.case.data.len())
            });
            findings.push(own.clone().or(best.map(|(_, one, _)| one.id.clone()))?);
            guessed.extend(alike.iter().flat_map(|it| it.2));
            sorted.hits.extend(findings.clone());
            if own.is_none() && symptom.is_costly() {
                sorted.escaped.extend(best.map(|it| it.0));
            } else if own.is_none() && !guessed.is_empty() && !failure.is_worse() {
                sorted.samples.push(sample(failure, symptom.clone()));
            }
        }
    }
    sorted.changes.extend(findings.into_iter().next().zip(failure.context.pinned.clone()));
    Some(guessed)
}

/// A change for the worse belongs only to another, and nothing else belongs to one.
fn can_take(one: &Witnessed, failure: &Failure) -> bool {
    (one.failure.engine, one.failure.comparison) == (failure.engine, failure.comparison)
        && if failure.is_worse() {
            one.takes_changes
        } else {
            one.failure.change != Some(Change::Improved)
        }
}

/// The undiagnosed bugs that `failure` seems to have, each with its index, and with the pattern by
/// which it is guessed.
fn alike<'a>(
    judge: &mut Judge,
    list: &'a BugList,
    failure: &Failure,
) -> Vec<(usize, &'a Witnessed, Option<&'a Pattern>)> {
    let marks = Marks::of(&failure.case);
    // A page holds nearly every pattern.
    let misplaced: Option<BTreeSet<String>> =
        failure.context.origin.as_ref().and_then(|_| misplaced_in(judge, failure));
    let is_changed = |failure: &Failure| failure.change == Some(Change::Changed);
    let mut alike = Vec::new();
    for (index, one) in list.witnessed.iter().enumerate() {
        if one.failure.symptom != failure.symptom || !can_take(one, failure) {
            continue;
        }
        let has_look = one.failure.signature == failure.signature;
        let is_exact = match &failure.symptom {
            // Each spelling of a death is needed, so that it can be avoided.
            Symptom::Panic(panic) => {
                one.is_flaky || panic.place.is_some() && !panic.has_ended_the_process()
            }
            Symptom::Declined(_) | Symptom::Listed(_) => true,
            // Such a case cannot be shrunk, so one stands for all.
            _ if failure.context.pinned.is_some()
                && is_changed(failure)
                && is_changed(&one.failure) =>
            {
                true
            }
            Symptom::Differs(class) => {
                *class == failure.difference.title && !class.is_empty() && !one.is_flaky
            }
            _ => false,
        };
        let is_held = |pattern: &&Pattern| {
            pattern.is_in(&marks)
                && (has_look || !pattern.is_empty() && failure.comparison == TREES)
        };
        let is_possible = (!one.is_flaky || failure.symptom.is_costly())
            && misplaced.as_ref().is_none_or(|all| one.misplaced.is_subset(all));
        let pattern = one.patterns.iter().find(is_held).filter(|_| is_possible);
        alike.extend((is_exact || pattern.is_some()).then_some((
            index,
            one,
            pattern.filter(|_| !is_exact),
        )));
    }
    alike
}

/// The ids of the bugs that change the page of `failure`.
pub(super) fn bugs_of_page(judge: &mut Judge, list: &BugList, failure: &Failure) -> Vec<String> {
    let failure = judge.reconsider(failure.clone()).into_failure();
    let Some((engine, failure)) = failure.and_then(|failure| Some((failure.engine?, failure)))
    else {
        return Vec::new();
    };
    if let Symptom::Explained(_) = failure.symptom {
        return failure.explanation.causes.iter().map(|cause| cause.id.to_string()).collect();
    }
    let mut ids =
        Vec::from_iter(alike(judge, list, &failure).into_iter().map(|it| it.1.id.clone()));
    // A diagnosis foresees the pages that it changes, whatever else is wrong with them.
    let (model, parser) = (&list.models[engine], &mut judge.parser);
    let believed = parser
        .answer_hash(&failure.case, &model.edits(|_| true))
        .filter(|_| failure.answer.tree().is_some());
    let applied =
        model.standing.iter().filter(|one| believed.is_some() && parser.has_applied(&one.edits));
    for departure in Vec::from_iter(applied) {
        let without = parser.answer_hash(&failure.case, &model.edits(|one| one.id != departure.id));
        ids.extend((without != believed).then(|| departure.id.to_string()));
    }
    ids
}
