//! What comes of judging one block of cases.

use std::sync::Arc;

use ladle_records::Case;
use ladle_sources::Origin;

use super::backlog::Backlog;
use super::diagnoses::CasesById;
use super::jobs::Job;
use crate::Error;
use crate::compare::{SavedOutcome, Signature};
use crate::coverage::Feature;
use crate::examine::Suspect;
use crate::explain::Difference;
use crate::judge::BatchOptions;

#[derive(Default)]
pub(crate) struct BlockResults {
    pub(crate) inputs: u64,
    pub(crate) repeats: u64,
    pub(crate) suspects: Vec<Suspect>,
    pub(super) hits: CasesById,
    /// The cases on which an opponent has not shown one of its differences.
    contradictions: Vec<(usize, Arc<Difference>, Case)>,
    pub(crate) novel: Vec<(Case, Vec<Feature>)>,
    /// The cases that our parser would not take, and why.
    pub(crate) refused: Vec<(Option<Origin>, String)>,
}

impl BlockResults {
    /// Judges `cases`, which have `origins` if they come from files, and adds the results.
    pub(crate) fn add_batch(
        &mut self,
        job: &mut Job,
        options: BatchOptions<'_>,
        cases: &[Case],
        origins: &[Origin],
    ) -> Result<(), Error> {
        let batch = job.judge.judge(cases, options, &mut job.counters)?;
        let origin = |index: usize| origins.get(index).cloned();
        self.inputs += cases.len() as u64;
        self.repeats += batch.repeats;
        for (index, fault, outcome) in batch.faults {
            let signature = match (&outcome, fault.opponent) {
                (SavedOutcome::Tree(theirs), Some(_)) => {
                    Signature::of(job.judge.our_tree(index), theirs)
                }
                _ => Signature::default(),
            };
            let (case, origin) = (cases[index].clone(), origin(index));
            self.suspects.push(Suspect {
                case,
                fault,
                outcome,
                signature,
                origin,
                is_seed: false,
                looks: 0,
                losses: None,
            });
        }
        for (index, opponent, difference) in batch.hits {
            count(&mut self.hits, opponent, &difference, &cases[index]);
        }
        for (index, opponent, difference) in batch.contradictions {
            self.contradictions.push((opponent, difference, cases[index].clone()));
        }
        let generated = batch.novel.into_iter().filter(|_| origins.is_empty());
        self.novel.extend(generated.map(|(index, features)| (cases[index].clone(), features)));
        self.refused.extend(batch.refused.into_iter().map(|(index, why)| (origin(index), why)));
        Ok(())
    }

    /// The contradictions that count. An undiagnosed bug can undo a diagnosed one, so a case that
    /// holds the pattern of one does not.
    pub(super) fn contradictions(&self, backlog: &Backlog) -> CasesById {
        let mut all = CasesById::new();
        for (opponent, difference, case) in &self.contradictions {
            if !backlog.may_be_spoiled(*opponent, case) {
                count(&mut all, *opponent, difference, case);
            }
        }
        all
    }
}

pub(super) fn count(
    all: &mut CasesById,
    opponent: usize,
    difference: &Arc<Difference>,
    case: &Case,
) {
    let entry = all.entry((opponent, difference.id.clone()));
    let (count, shortest) = entry.or_insert_with(|| (0, case.clone()));
    *count += 1;
    if case.data.len() < shortest.data.len() {
        shortest.clone_from(case);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judge::{Fault, Symptom};
    use crate::pattern::Pattern;
    use crate::run::session::Policy;

    #[test]
    fn each_contradiction_counts_unless_its_own_case_holds_an_undiagnosed_pattern() {
        let mut backlog = Backlog::new(Policy::FILES.allowance, None);
        let fault = Fault { opponent: Some(0), symptom: Symptom::Unexplained, change: None };
        backlog.learn(&fault, Pattern::of(&Case::new("<b>")), String::new());
        let edit = "lacks.table-scope.template".parse().unwrap();
        let difference = Arc::new(Difference::diagnosed("engine", vec![edit]));
        let counted = |inputs: &[&str]| {
            let all = inputs.iter().map(|&data| (0, difference.clone(), Case::new(data)));
            let block = BlockResults { contradictions: all.collect(), ..BlockResults::default() };
            Vec::from_iter(block.contradictions(&backlog).into_values())
        };
        assert_eq!(counted(&["<b>", "<p>xx", "<p>x"]), [(2, Case::new("<p>x"))]);
        assert_eq!(counted(&["<p>", "<b>x", "<b>xx"]), [(1, Case::new("<p>"))]);
        assert_eq!(counted(&["<b>"]), []);
    }
}
