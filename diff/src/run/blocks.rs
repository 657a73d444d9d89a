//! What comes of judging one block of cases.

use std::sync::Arc;

use ladle_records::Case;
use ladle_sources::Origin;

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
    pub(super) contradictions: CasesById,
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
            count(&mut self.contradictions, opponent, &difference, &cases[index]);
        }
        let generated = batch.novel.into_iter().filter(|_| origins.is_empty());
        self.novel.extend(generated.map(|(index, features)| (cases[index].clone(), features)));
        self.refused.extend(batch.refused.into_iter().map(|(index, why)| (origin(index), why)));
        Ok(())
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
