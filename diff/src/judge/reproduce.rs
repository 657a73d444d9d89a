//! Asking whether a case has one particular fault.

use std::time::Duration;

use ladle_records::{Case, Change};

use super::assess::{Assessed, Assessment, Baseline, assess};
use super::{Judge, ask_baseline};
use crate::Error;
use crate::checks::{Depth, Work};
use crate::compare::{Comparison, Failure, Fault, Losses, SavedOutcome, Symptom, compare};
use crate::engines::Outcome;
use crate::explain::{Explainer, Explanation};
use crate::parsers::{CheckedParser, NoTree};
use crate::tree::Tree;

/// Each try that hangs takes its whole limit, so a hang that has been seen is tried under this.
pub(crate) fn short_limit(timeout: Duration) -> Duration {
    timeout / 16
}

/// A fault, as one case shows it.
#[derive(Debug, Default)]
pub(crate) struct Reproduction {
    pub(crate) ours: Option<Tree>,
    /// The opponent's tree, or the second one of a check that compares two of ours.
    pub(crate) theirs: Option<Tree>,
    pub(crate) message: Option<String>,
    /// What reproduces their tree.
    pub(crate) explanation: Option<Explanation>,
}

impl Reproduction {
    pub(crate) fn losses(&self) -> Option<Losses> {
        Some(Losses::of(self.ours.as_ref()?, self.theirs.as_ref()?))
    }

    /// Whether it shows known differences that fail no run.
    pub(crate) fn is_excused(&self) -> bool {
        self.explanation.as_ref().is_some_and(Explanation::is_excused)
    }
}

impl Judge {
    /// How many cases are worth trying at once for `fault`.
    pub(crate) fn batch_size(&self, fault: &Fault) -> usize {
        match (fault.opponent, &fault.symptom) {
            // Each case that fails in these ways costs a wait or a restart.
            (None, _) | (_, Symptom::Timeout | Symptom::Panic(_)) => 1,
            (Some(number), _) => self.parsers.opponents[number].engine.batch_size(),
        }
    }

    /// How `case` shows `fault`, if it does within `limit`.
    pub(crate) fn reproduce(
        &mut self,
        fault: &Fault,
        case: &Case,
        limit: Duration,
    ) -> Result<Option<Reproduction>, Error> {
        Ok(self.reproduce_each(fault, std::slice::from_ref(case), limit)?.pop().flatten())
    }

    /// As [`reproduce`](Self::reproduce), in a process of the engine that has seen no generated case.
    /// A case that has recurred in this way needs no new process again.
    pub(crate) fn reproduce_alone(
        &mut self,
        fault: &Fault,
        case: &Case,
    ) -> Result<Option<Reproduction>, Error> {
        let key = (fault.clone(), case.id());
        let apart = fault.opponent.filter(|_| !self.recurred_alone.contains(&key));
        apart.iter().for_each(|&number| self.parsers.begin_apart(number));
        let found = self.reproduce(fault, case, self.parsers.timeout);
        let has_recurred = matches!(found, Ok(Some(_)));
        apart.iter().for_each(|&number| self.parsers.end_apart(number, has_recurred));
        let found = found?;
        self.recurred_alone.extend(found.is_some().then_some(key));
        Ok(found)
    }

    /// How `saved`, an outcome of `case`, shows `fault`. No engine is asked.
    pub(crate) fn reproduce_from(
        &mut self,
        fault: &Fault,
        case: &Case,
        saved: &SavedOutcome,
    ) -> Option<Reproduction> {
        let outcome = saved.as_outcome();
        let Some(number) = fault.opponent else {
            return in_our_outcome(&mut self.parsers.ours, &fault.symptom, case, outcome);
        };
        let mut assessed = assess_afresh(&mut self.explainer, number, case, outcome, None);
        // What took the baseline to tell is taken from the fault.
        assessed.change = fault.change;
        if fault.change == Some(Change::Improved) {
            assessed.assessment = Assessment::Improved;
        } else if fault.change.is_some() && fault.symptom == Symptom::Unexplained {
            assessed.assessment = Assessment::Differs(None);
        }
        in_theirs(&mut self.explainer, fault, case, outcome, assessed)
    }

    /// How `case` would show `fault`, if the engine had its differences and no others.
    pub(crate) fn predict(&mut self, fault: &Fault, case: &Case) -> Option<Reproduction> {
        let edits = self.explainer.models[fault.opponent?].edits();
        let predicted = SavedOutcome::of(Outcome::Tree(self.explainer.mimic.tree(case, edits)?));
        self.reproduce_from(fault, case, &predicted)
    }

    /// The faults that `saved`, the outcome of `opponent` for `case`, shows by what is known now.
    pub(crate) fn faults_in(
        &mut self,
        opponent: usize,
        case: &Case,
        saved: &SavedOutcome,
    ) -> Result<Vec<Fault>, Error> {
        let baseline = self.parsers.baseline.filter(|&baseline| baseline != opponent);
        let old = match baseline {
            Some(_) => ask_baseline(&mut self.parsers, std::slice::from_ref(case))?,
            None => Vec::new(),
        };
        let old = baseline.zip(old.first());
        Ok(assess_afresh(&mut self.explainer, opponent, case, saved.as_outcome(), old).faults())
    }

    /// As [`reproduce`](Self::reproduce), for each of `cases`.
    pub(crate) fn reproduce_each(
        &mut self,
        fault: &Fault,
        cases: &[Case],
        limit: Duration,
    ) -> Result<Vec<Option<Reproduction>>, Error> {
        let Self { parsers, explainer, stray_hangs, .. } = self;
        let mut in_child = parsers.ours.try_in_child(cases, parsers.timeout)?.into_iter();
        let Some(number) = fault.opponent else {
            let each =
                |case| in_ours(&mut parsers.ours, &fault.symptom, case, in_child.next().flatten());
            return Ok(cases.iter().map(each).collect());
        };
        let old = if fault.change.is_some() { ask_baseline(parsers, cases)? } else { Vec::new() };
        let mut found = Vec::with_capacity(cases.len());
        parsers.opponents[number].engine.parse(cases, limit, &mut |index, outcome| {
            if matches!(outcome, Outcome::Timeout) && fault.symptom != Symptom::Timeout {
                stray_hangs.note(number, &cases[index]);
            }
            // Our parser cannot run a case in this process that fails in the child.
            let case = Some(&cases[index]).filter(|_| in_child.next().flatten().is_none());
            found.push(case.and_then(|case| {
                let old = parsers.baseline.zip(old.get(index));
                let assessed = assess_afresh(explainer, number, case, outcome, old);
                in_theirs(explainer, fault, case, outcome, assessed)
            }));
        })?;
        Ok(found)
    }
}

fn in_ours(
    ours: &mut CheckedParser,
    symptom: &Symptom,
    case: &Case,
    in_child: Option<NoTree>,
) -> Option<Reproduction> {
    let depth = symptom.check().map_or(ours.depth(true), Depth::for_check);
    let mut tree = Tree::default();
    let no_tree = in_child.or_else(|| ours.parse(case, depth, &mut Work::default(), &mut tree));
    let outcome = no_tree.as_ref().map_or(Outcome::Tree(&tree), NoTree::as_outcome);
    in_our_outcome(ours, symptom, case, outcome)
}

fn in_our_outcome(
    ours: &mut CheckedParser,
    symptom: &Symptom,
    case: &Case,
    outcome: Outcome<'_>,
) -> Option<Reproduction> {
    let Comparison::Fails(failures) = compare(None, outcome) else { return None };
    Some(Reproduction {
        message: find(failures, symptom)?.message.map(String::from),
        theirs: symptom.check().and_then(|check| ours.second_tree(case, check).cloned()),
        ours: tree_of(outcome),
        explanation: None,
    })
}

/// As [`assess`], where our tree is not at hand. `old` is the baseline with its outcome.
fn assess_afresh<'a>(
    explainer: &mut Explainer,
    opponent: usize,
    case: &Case,
    outcome: Outcome<'a>,
    old: Option<(usize, &SavedOutcome)>,
) -> Assessed<'a> {
    let ours = explainer.standard_tree(case);
    let baseline = old.map(|(opponent, saved)| {
        let is_right = matches!(compare(ours, saved.as_outcome()), Comparison::Passes);
        Baseline { opponent, outcome: saved.as_outcome(), is_right }
    });
    let comparison = compare(ours, outcome);
    assess(explainer, opponent, case, (outcome, comparison), baseline)
}

fn in_theirs(
    explainer: &mut Explainer,
    fault: &Fault,
    case: &Case,
    outcome: Outcome<'_>,
    assessed: Assessed<'_>,
) -> Option<Reproduction> {
    assessed.faults().contains(fault).then_some(())?;
    let mut found = Reproduction::default();
    match assessed.assessment {
        Assessment::Fails(failures) => {
            found.message = find(failures, &fault.symptom)?.message.map(String::from);
        }
        Assessment::Differs(explanation) => found.explanation = explanation,
        _ => {}
    }
    found.ours = explainer.standard_tree(case).cloned();
    found.theirs = tree_of(outcome);
    Some(found)
}

fn tree_of(outcome: Outcome<'_>) -> Option<Tree> {
    if let Outcome::Tree(tree) = outcome { Some(tree.clone()) } else { None }
}

fn find<'a>(failures: Vec<Failure<'a>>, symptom: &Symptom) -> Option<Failure<'a>> {
    failures.into_iter().find(|failure| failure.symptom == *symptom)
}
