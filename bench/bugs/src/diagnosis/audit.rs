//! Holding a diagnosis against the bug that it is meant to describe, on cases of our own.

use ladle_diff::generate::{Entropy, generate, mutate};
use ladle_parser::Edit;
use ladle_records::{Case, Diagnosis};

use super::suspects::Suspects;
use crate::Result;
use crate::subject::{agree, edited, ours};

/// The audit ends after this many cases, or once the edits have changed `ENOUGH` of them.
const CASES: usize = 10_000;
const ENOUGH: usize = 300;

#[derive(Default)]
pub struct Audit {
    /// The cases whose tree the edits change.
    pub predictions: usize,
    /// Those of them on which the bug alone gives another tree.
    pub contradictions: Vec<Case>,
    /// Those on which the edits account for a tree that another bug has a part in.
    pub muted: Vec<Case>,
}

impl Audit {
    /// `witnesses` are those of all the subject's bugs, which is where muting would show.
    pub fn of(
        diagnosis: &Diagnosis,
        bug: usize,
        witnesses: &[&Case],
        suspects: &mut dyn Suspects,
    ) -> Result<Self> {
        let edits: Vec<Edit> =
            diagnosis.edits.iter().map(|id| id.parse()).collect::<Result<_, _>>()?;
        let (mut audit, mut entropy) = (Self::default(), Entropy::new(&[u64::MAX]));
        for index in 0..CASES {
            let mut case = witnesses[index % witnesses.len()].clone();
            match index % 3 {
                _ if index < witnesses.len() => {}
                0 => entropy.with(|source| generate(source, &mut case)),
                _ => entropy.with(|source| mutate(source, &mut case, &diagnosis.witness)),
            }
            audit.try_on(case, &edits, bug, suspects)?;
            if audit.predictions == ENOUGH {
                break;
            }
        }
        Ok(audit)
    }

    fn try_on(
        &mut self,
        case: Case,
        edits: &[Edit],
        bug: usize,
        suspects: &mut dyn Suspects,
    ) -> Result<()> {
        let predicted = edited(&case, edits);
        if predicted.is_err() || agree(&predicted, &ours(&case)) {
            return Ok(());
        }
        let alone = suspects.answer_alone(bug, &case)?;
        let is_borne_out = alone.as_ref().is_some_and(|alone| agree(alone, &predicted));
        if !is_borne_out
            && agree(&suspects.answer(&case)?, &predicted)
            && suspects.shown_by(&case, false)?.iter().any(|&other| other != bug)
        {
            self.muted.push(case.clone());
        }
        self.predictions += usize::from(alone.is_some());
        if alone.is_some() && !is_borne_out {
            self.contradictions.push(case);
        }
        Ok(())
    }

    /// Whether more than one prediction in twenty fails.
    pub fn is_wrong(&self) -> bool {
        20 * self.contradictions.len() > self.predictions
    }
}
