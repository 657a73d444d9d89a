//! Looking again at a difference that cases have told against.

use std::sync::Arc;

use ladle_records::Case;

use super::{Context, ask};
use crate::diagnose::{Confirmed, Question};
use crate::engines::parse_one;
use crate::explain::Difference;
use crate::judge::Judge;
use crate::{Error, known};

/// A difference, and the cases for and against it.
pub(crate) struct Doubt {
    pub(crate) opponent: usize,
    pub(crate) difference: Arc<Difference>,
    /// A case that has shown it.
    pub(crate) witness: Case,
    pub(crate) counterexamples: Vec<Case>,
}

pub(crate) enum Reviewed {
    /// The engine does not have it, or no longer.
    Absent,
    /// Nothing predicts the engine better, or the engine could not be asked.
    Stands,
    /// Fresh cases near the counterexamples refute it, and confirm nothing else.
    Refuted,
    Bettered(Confirmed),
}

pub(crate) fn review(
    judge: &mut Judge,
    Doubt { opponent, difference, witness, counterexamples }: &Doubt,
    context: &Context<'_>,
) -> Result<Reviewed, Error> {
    let engine = &mut *judge.parsers.opponents[*opponent].engine;
    let Ok(theirs) = parse_one(engine, witness, judge.parsers.timeout)? else {
        return Ok(Reviewed::Stands);
    };
    let mut model = judge.explainer.models[*opponent].clone();
    model.remove(&difference.id);
    let mimic = &mut judge.explainer.mimic;
    if mimic.reproduces(witness, [], &theirs) || mimic.reproduces(witness, model.edits(), &theirs) {
        return Ok(Reviewed::Absent);
    } else if !difference.is_diagnosed {
        return Ok(Reviewed::Stands);
    }
    model.preferred = vec![difference.edits.clone()];
    let tries_pairs = difference.edits.len() > 1;
    let question =
        Question { model: &model, witness, theirs: &theirs, counterexamples, tries_pairs };
    Ok(match ask(judge, *opponent, &question, context)?.confirmed {
        Some(best) if known::are_same(&best.edits, &difference.edits) => Reviewed::Stands,
        Some(best) => Reviewed::Bettered(best),
        None if (context.is_stopped)() => Reviewed::Stands,
        None => Reviewed::Refuted,
    })
}
