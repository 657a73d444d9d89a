//! Asking whether a case still has one particular fault.

use std::time::Duration;

use ladle_parser::Rules;
use ladle_records::Case;

use super::{Explanation, Fault, Judge, Mimic, Mishap, Symptom, inspect};
use crate::Error;
use crate::checks::{Depth, Work};
use crate::engines::Outcome;
use crate::tree::Tree;

/// A fault, as one case shows it.
#[derive(Debug, Default)]
pub(crate) struct Exhibit {
    pub(crate) ours: Option<Tree>,
    /// The opponent's tree, or the second one of a check that compares two of ours.
    pub(crate) theirs: Option<Tree>,
    pub(crate) message: Option<String>,
    /// What reproduces their tree, and the part of it that is needed.
    pub(crate) explained: Option<(Explanation, Rules)>,
}

impl Judge {
    /// How many cases are worth trying at once for `fault`.
    pub(crate) fn batch_size(&self, fault: &Fault) -> usize {
        match (fault.opponent, &fault.symptom) {
            // Each case that fails in these ways costs a wait or a restart.
            (None, _) | (_, Symptom::Timeout | Symptom::Panic(_)) => 1,
            (Some(number), _) => self.opponents[number].engine.batch_size(),
        }
    }

    /// An exhibit for each case that has `fault`, with `limit` as the time for one.
    pub(crate) fn retry(
        &mut self,
        fault: &Fault,
        cases: &[Case],
        limit: Duration,
    ) -> Result<Vec<Option<Exhibit>>, Error> {
        let mishaps = self.screen(cases)?;
        let mut exhibits = Vec::with_capacity(cases.len());
        let Some(number) = fault.opponent else {
            let mut mishaps = mishaps.into_iter();
            for case in cases {
                exhibits.push(self.retry_ours(&fault.symptom, case, mishaps.next().flatten()));
            }
            return Ok(exhibits);
        };
        let (opponent, mimic) = (&mut self.opponents[number], &mut self.mimic);
        opponent.engine.parse(cases, limit, &mut |index, outcome| {
            let is_safe = mishaps.get(index).is_none_or(Option::is_none);
            let retrial = Retrial { mimic, explanations: &opponent.explanations };
            exhibits.push(
                is_safe.then(|| retrial.exhibit(&fault.symptom, &cases[index], outcome)).flatten(),
            );
        })?;
        Ok(exhibits)
    }

    fn retry_ours(
        &mut self,
        symptom: &Symptom,
        case: &Case,
        screened: Option<Mishap>,
    ) -> Option<Exhibit> {
        let depth = symptom.check().map_or(self.depth(true), Depth::for_check);
        let (mut tree, work) = (Tree::default(), &mut Work::default());
        match screened.or_else(|| inspect(&mut self.inspector, case, depth, work, &mut tree)) {
            Some(Mishap::Refused(_)) => None,
            Some(Mishap::Timeout) => (*symptom == Symptom::Timeout).then(Exhibit::default),
            Some(Mishap::Panic(message)) => (*symptom == Symptom::panic(&message))
                .then(|| Exhibit { message: Some(message), ..Exhibit::default() }),
            None => {
                let message = Some(violation(&tree, symptom)?);
                let theirs = self.inspector.second_tree(case, symptom.check()?).cloned();
                Some(Exhibit { ours: Some(tree), theirs, message, explained: None })
            }
        }
    }
}

fn violation(tree: &Tree, symptom: &Symptom) -> Option<String> {
    let check = symptom.check()?;
    let violation = tree.violations.iter().find(|violation| violation.check == check)?;
    Some(violation.message.clone())
}

struct Retrial<'a> {
    mimic: &'a mut Mimic,
    explanations: &'a [Explanation],
}

impl Retrial<'_> {
    fn exhibit(self, symptom: &Symptom, case: &Case, outcome: Outcome<'_>) -> Option<Exhibit> {
        let mut exhibit = Exhibit::default();
        match (symptom, outcome) {
            (Symptom::Timeout, Outcome::Timeout) => {}
            (Symptom::Panic(_), Outcome::Panic(message)) if *symptom == Symptom::panic(message) => {
                exhibit.message = Some(message.into());
            }
            (Symptom::Check(_), Outcome::Tree(theirs)) => {
                exhibit.message = Some(violation(theirs, symptom)?);
            }
            (Symptom::Unexplained | Symptom::Explained(_), Outcome::Tree(theirs)) => {
                let ours = self.mimic.tree(case, Rules::default())?;
                if !theirs.violations.is_empty() || ours.agrees_with(theirs) {
                    return None;
                }
                let explanation = self.mimic.explain(case, self.explanations, theirs);
                exhibit.explained = match (symptom, explanation) {
                    (Symptom::Unexplained, None) => None,
                    (&Symptom::Explained(cause), Some(explanation)) => {
                        let causes = self.mimic.causes(case, explanation.rules, theirs);
                        Some(causes.has(cause).then_some((explanation, causes))?)
                    }
                    _ => return None,
                };
            }
            _ => return None,
        }
        exhibit.ours = self.mimic.tree(case, Rules::default()).cloned();
        if let Outcome::Tree(theirs) = outcome {
            exhibit.theirs = Some(theirs.clone());
        }
        Some(exhibit)
    }
}
