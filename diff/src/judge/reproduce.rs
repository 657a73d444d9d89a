//! Asking whether a case has one particular fault.

use std::time::Duration;

use ladle_parser::Rules;
use ladle_records::Case;

use super::Judge;
use crate::Error;
use crate::checks::{Depth, Work};
use crate::compare::{Comparison, Failure, Fault, SavedOutcome, Symptom, compare};
use crate::engines::Outcome;
use crate::explain::{Explainer, Explanation};
use crate::parsers::{CheckedParser, NoTree};
use crate::tree::Tree;

/// A fault, as one case shows it.
#[derive(Debug, Default)]
pub(crate) struct Reproduction {
    pub(crate) ours: Option<Tree>,
    /// The opponent's tree, or the second one of a check that compares two of ours.
    pub(crate) theirs: Option<Tree>,
    pub(crate) message: Option<String>,
    /// What reproduces their tree, and the part of it that is needed.
    pub(crate) explained: Option<(Explanation, Rules)>,
}

impl Reproduction {
    /// Whether it shows a known difference that fails no run.
    pub(crate) fn is_excused(&self) -> bool {
        self.explained.is_some_and(|(explanation, _)| explanation.excuses)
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

    /// As [`reproduce`](Self::reproduce), in a process of the engine that has seen no other case.
    /// A case that has recurred in this way needs no new process again.
    pub(crate) fn reproduce_alone(
        &mut self,
        fault: &Fault,
        case: &Case,
    ) -> Result<Option<Reproduction>, Error> {
        let key = (fault.clone(), case.id());
        if let Some(number) = fault.opponent.filter(|_| !self.recurred_alone.contains(&key)) {
            self.parsers.opponents[number].engine.restart();
        }
        let found = self.reproduce(fault, case, self.parsers.timeout)?;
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
        let (symptom, outcome) = (&fault.symptom, saved.as_outcome());
        match fault.opponent {
            Some(number) => in_theirs(&mut self.explainer, number, symptom, case, outcome),
            None => in_our_outcome(&mut self.parsers.ours, symptom, case, outcome),
        }
    }

    /// Whether `fault` is a known difference that fails no run.
    pub(crate) fn is_excused(&self, fault: &Fault) -> bool {
        match (fault.opponent, &fault.symptom) {
            (Some(number), &Symptom::Explained(cause)) => self.explainer.excused(number).has(cause),
            _ => false,
        }
    }

    /// As [`reproduce`](Self::reproduce), for each of `cases`.
    pub(crate) fn reproduce_each(
        &mut self,
        fault: &Fault,
        cases: &[Case],
        limit: Duration,
    ) -> Result<Vec<Option<Reproduction>>, Error> {
        let Self { parsers, explainer, .. } = self;
        let mut in_child = parsers.ours.try_in_child(cases, parsers.timeout)?.into_iter();
        let Some(number) = fault.opponent else {
            let each =
                |case| in_ours(&mut parsers.ours, &fault.symptom, case, in_child.next().flatten());
            return Ok(cases.iter().map(each).collect());
        };
        let mut found = Vec::with_capacity(cases.len());
        parsers.opponents[number].engine.parse(cases, limit, &mut |index, outcome| {
            found.push(match in_child.next().flatten() {
                // Our parser cannot run this case in this process.
                Some(_) => None,
                None => in_theirs(explainer, number, &fault.symptom, &cases[index], outcome),
            });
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
        explained: None,
    })
}

fn in_theirs(
    explainer: &mut Explainer,
    opponent: usize,
    symptom: &Symptom,
    case: &Case,
    outcome: Outcome<'_>,
) -> Option<Reproduction> {
    let mut found = Reproduction::default();
    match (compare(explainer.standard_tree(case), outcome), symptom) {
        (Comparison::Fails(failures), _) => {
            found.message = find(failures, symptom)?.message.map(String::from);
        }
        (Comparison::Differs(theirs), Symptom::Unexplained) => {
            explainer.explain(opponent, case, theirs).is_none().then_some(())?;
        }
        (Comparison::Differs(theirs), &Symptom::Explained(cause)) => {
            let explanation = explainer.explain(opponent, case, theirs)?;
            let causes = explainer.causes(case, explanation.rules, theirs);
            found.explained = Some(causes.has(cause).then_some((explanation, causes))?);
        }
        _ => return None,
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
