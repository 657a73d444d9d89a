//! What one outcome of one opponent amounts to, given its known differences and any baseline.

use ladle_records::{Case, Change};

use crate::compare::{Comparison, Failure, Fault, Symptom, is_same};
use crate::engines::Outcome;
use crate::explain::{Explainer, Explanation, edits_of};
use crate::tree::Tree;

/// What the baseline made of a case.
#[derive(Clone, Copy)]
pub(super) struct Baseline<'a> {
    /// Its index among the opponents.
    pub(super) opponent: usize,
    pub(super) outcome: Outcome<'a>,
    /// Whether its tree is ours.
    pub(super) is_right: bool,
}

pub(super) enum Assessment<'a> {
    Unsupported(&'a str),
    Passes,
    /// It is wrong, and just as the baseline is.
    Unchanged,
    /// The baseline is wrong. Its own tree is right, or shows only bugs that the baseline has.
    Improved,
    Fails(Vec<Failure<'a>>),
    Differs(Option<Explanation>),
}

pub(super) struct Assessed<'a> {
    pub(super) assessment: Assessment<'a>,
    pub(super) opponent: usize,
    pub(super) change: Option<Change>,
}

impl Assessed<'_> {
    pub(super) fn faults(&self) -> Vec<Fault> {
        let symptoms = match &self.assessment {
            Assessment::Unsupported(_) | Assessment::Passes | Assessment::Unchanged => Vec::new(),
            Assessment::Improved | Assessment::Differs(None) => vec![Symptom::Unexplained],
            Assessment::Fails(failures) => failures.iter().map(|one| one.symptom.clone()).collect(),
            Assessment::Differs(Some(explanation)) => {
                explanation.owners().map(|cause| Symptom::Explained(cause.id.clone())).collect()
            }
        };
        let (opponent, change) = (Some(self.opponent), self.change);
        symptoms.into_iter().map(|symptom| Fault { opponent, symptom, change }).collect()
    }
}

/// `comparison` is that of `outcome` with our tree.
pub(super) fn assess<'a>(
    explainer: &mut Explainer,
    opponent: usize,
    case: &Case,
    (outcome, comparison): (Outcome<'_>, Comparison<'a>),
    baseline: Option<Baseline<'_>>,
) -> Assessed<'a> {
    let is_unchanged = baseline.is_some_and(|old| is_same(outcome, old.outcome));
    let was_wrong = |old: Baseline<'_>| !matches!(old.outcome, Outcome::Unsupported(_));
    let assessment = match comparison {
        Comparison::Unsupported(why) => Assessment::Unsupported(why),
        Comparison::Passes if !is_unchanged && baseline.is_some_and(was_wrong) => {
            Assessment::Improved
        }
        Comparison::Passes => Assessment::Passes,
        _ if is_unchanged => Assessment::Unchanged,
        Comparison::Fails(failures) => Assessment::Fails(failures),
        Comparison::Differs(theirs)
            if baseline.is_some_and(|old| shows_only_old_bugs(explainer, old, case, theirs)) =>
        {
            Assessment::Improved
        }
        Comparison::Differs(theirs) => {
            let explanation = explainer.explain(opponent, case, theirs);
            let old = baseline.map(|old| &explainer.models[old.opponent]);
            let is_old = |one: &Explanation| {
                old.is_some_and(|old| one.causes.iter().all(|cause| old.get(&cause.id).is_some()))
            };
            Assessment::Differs(explanation.filter(|one| !is_old(one)))
        }
    };
    let change = baseline.map(|old| match assessment {
        Assessment::Improved => Change::Improved,
        _ if old.is_right => Change::Regressed,
        _ => Change::Changed,
    });
    Assessed { assessment, opponent, change }
}

fn shows_only_old_bugs(
    explainer: &mut Explainer,
    baseline: Baseline<'_>,
    case: &Case,
    theirs: &Tree,
) -> bool {
    // Where the baseline is right, one of its bugs must have undone another. If they do not, a
    // diagnosis is too wide here, and must not excuse a regression.
    let is_trusted = match baseline.outcome {
        Outcome::Tree(old) if baseline.is_right => {
            let all = edits_of(&explainer.models[baseline.opponent].differences);
            explainer.mimic.reproduces(case, all, old)
        }
        _ => true,
    };
    is_trusted && explainer.explain(baseline.opponent, case, theirs).is_some()
}
