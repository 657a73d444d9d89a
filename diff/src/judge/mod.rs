//! The first three stages in a row: parse cases, compare the outcomes, and explain differences.

mod assess;
mod reproduce;
mod stray_hangs;

use std::borrow::Cow;
use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use ladle_records::{Case, Tally};

use crate::compare::{Comparison, SavedOutcome, compare, is_same};
pub(crate) use crate::compare::{Fault, Symptom};
use crate::coverage::{Counts, Feature, Features, Meter};
use crate::engines::Outcome;
use crate::explain::{Difference, Explainer};
use crate::parsers::{NoTree, Parsers};
use crate::tree::Tree;
use crate::{Error, Settings, edit_coverage};
use assess::{Assessment, Baseline, assess};
pub(crate) use reproduce::{Reproduction, short_limit};
pub(crate) use stray_hangs::StrayHangs;

/// Finds the faults in cases.
pub(crate) struct Judge {
    pub(crate) parsers: Parsers,
    pub(crate) explainer: Explainer,
    /// Those of the present examination.
    pub(crate) stray_hangs: StrayHangs,
    /// Our trees for the latest batch.
    our_trees: Vec<Tree>,
    /// The faults and case ids that have recurred in a new process.
    recurred_alone: HashSet<(Fault, String)>,
}

/// What to look for in a batch.
#[derive(Clone, Copy)]
pub(crate) struct BatchOptions<'a> {
    /// The coverage so far. A case that adds to it is novel.
    pub(crate) features: &'a Features,
    /// The costly checks run on one case in this many; 0 for none.
    pub(crate) thorough_every: usize,
}

/// What is of note in a batch, by the index of the case.
#[derive(Default)]
pub(crate) struct BatchResults {
    /// Each with the outcome that shows it.
    pub(crate) faults: Vec<(usize, Fault, SavedOutcome)>,
    pub(crate) novel: Vec<(usize, Vec<Feature>)>,
    /// The cases that go past a limit of our parser, or name an invalid context.
    pub(crate) refused: Vec<(usize, String)>,
    /// The number of trees that settled differences reproduce.
    pub(crate) repeats: u64,
    /// Each with an opponent, and a difference that its tree shows and that fails a run.
    pub(crate) hits: Vec<(usize, usize, Arc<Difference>)>,
    /// Likewise, for a difference that its tree should show and does not.
    pub(crate) contradictions: Vec<(usize, usize, Arc<Difference>)>,
}

/// What batches add up to.
#[derive(Default)]
pub(crate) struct Counters {
    pub(crate) coverage: Counts,
    /// By opponent.
    pub(crate) tallies: Vec<Tally>,
    /// By opponent, its first reason for answering "unsupported".
    pub(crate) unsupported_reasons: BTreeMap<usize, String>,
}

impl Judge {
    pub(crate) fn start(settings: &Settings) -> Result<Self, Error> {
        let (parsers, explainer) = (Parsers::start(settings)?, Explainer::new(settings));
        let (stray_hangs, our_trees, recurred_alone) = Default::default();
        Ok(Self { parsers, explainer, stray_hangs, our_trees, recurred_alone })
    }

    pub(crate) fn judge(
        &mut self,
        cases: &[Case],
        options: BatchOptions<'_>,
        counters: &mut Counters,
    ) -> Result<BatchResults, Error> {
        let mut results = BatchResults::default();
        let comparable = self.judge_ours(cases, options, &mut counters.coverage, &mut results)?;
        // An input that we refuse as too costly is kept from the others as well.
        let batch: Cow<'_, [Case]> = match comparable.len() == cases.len() {
            true => cases.into(),
            false => comparable.iter().map(|&index| cases[index].clone()).collect(),
        };
        let Self { parsers, explainer, our_trees, .. } = self;
        counters.tallies.resize_with(parsers.opponents.len(), Tally::default);
        let old_outcomes = ask_baseline(parsers, &batch)?;
        let baseline = |place: usize| {
            let (opponent, outcome) = (parsers.baseline?, old_outcomes[place].as_outcome());
            let comparison = compare(Some(&our_trees[comparable[place]]), outcome);
            Some(Baseline { opponent, outcome, is_right: matches!(comparison, Comparison::Passes) })
        };
        // Where a subject is wrong in another way than the baseline, its old bugs must be known.
        let mut needs_old_bugs = vec![false; old_outcomes.len()];
        let subjects = parsers.baseline.unwrap_or(parsers.opponents.len());
        for (number, opponent) in parsers.opponents[..subjects].iter_mut().enumerate() {
            let tally = &mut counters.tallies[number];
            opponent.engine.parse(&batch, parsers.timeout, &mut |place, outcome| {
                let (index, baseline) = (comparable[place], baseline(place));
                let (case, ours) = (&cases[index], &our_trees[index]);
                let comparison = compare(Some(ours), outcome);
                if let (Comparison::Differs(theirs), None) = (&comparison, baseline)
                    && explainer.is_routine(number, case, theirs)
                {
                    (tally.known, results.repeats) = (tally.known + 1, results.repeats + 1);
                    return;
                }
                if let (Comparison::Differs(_), Some(old)) = (&comparison, baseline) {
                    needs_old_bugs[place] |= !is_same(outcome, old.outcome);
                }
                let assessed = assess(explainer, number, case, (outcome, comparison), baseline);
                let about = |difference: &Arc<Difference>| (index, number, difference.clone());
                match &assessed.assessment {
                    Assessment::Passes => {
                        tally.agreed += 1;
                        // Ours has a quirks mode, on which theirs may be silent.
                        let shown = if let Outcome::Tree(theirs) = outcome { theirs } else { ours };
                        let absent = explainer.contradicted_by(number, case, shown);
                        return results.contradictions.extend(absent.iter().map(about));
                    }
                    Assessment::Unsupported(_) if parsers.stop.is_raised() => {}
                    &Assessment::Unsupported(why) => {
                        tally.unsupported += 1;
                        counters.unsupported_reasons.entry(number).or_insert_with(|| why.into());
                    }
                    Assessment::Unchanged | Assessment::Improved => tally.known += 1,
                    Assessment::Fails(_) | Assessment::Differs(None) => tally.failed += 1,
                    Assessment::Differs(Some(found)) => {
                        *if found.is_excused() { &mut tally.known } else { &mut tally.failed } += 1;
                        let failing = found.causes.iter().filter(|cause| !cause.is_excused);
                        results.hits.extend(failing.map(about));
                        results.contradictions.extend(found.contradicted.iter().map(about));
                    }
                }
                let mut faults = assessed.faults();
                let had_faults = !faults.is_empty();
                faults.retain(|fault| explainer.cause_of(fault).is_none_or(|one| !one.is_settled));
                results.repeats += u64::from(had_faults && faults.is_empty());
                // A wait that the run's end has cut short says nothing about the baseline.
                let is_void = baseline.is_some() && parsers.stop.is_raised();
                if !faults.is_empty() && !is_void {
                    let saved = SavedOutcome::of(outcome);
                    results
                        .faults
                        .extend(faults.into_iter().map(|one| (index, one, saved.clone())));
                }
            })?;
        }
        for (place, saved) in old_outcomes.iter().enumerate() {
            let (index, outcome) = (comparable[place], saved.as_outcome());
            let (tally, comparison) =
                (&mut counters.tallies[subjects], compare(Some(&our_trees[index]), outcome));
            match comparison {
                Comparison::Passes => tally.agreed += 1,
                Comparison::Unsupported(_) if parsers.stop.is_raised() => {}
                Comparison::Unsupported(why) => {
                    tally.unsupported += 1;
                    counters.unsupported_reasons.entry(subjects).or_insert_with(|| why.into());
                }
                _ => tally.known += 1,
            }
            if needs_old_bugs[place] || matches!(comparison, Comparison::Fails(_)) {
                let faults =
                    assess(explainer, subjects, &cases[index], (outcome, comparison), None);
                // Its hangs are examined only so that they can be avoided.
                let matters = |fault: &Fault| {
                    fault.symptom == Symptom::Unexplained || fault.symptom.is_hang_or_crash()
                };
                let faults = faults.faults().into_iter().filter(matters);
                results.faults.extend(faults.map(|fault| (index, fault, saved.clone())));
            }
        }
        Ok(results)
    }

    /// Our tree for a case of the latest batch that was compared.
    pub(crate) fn our_tree(&self, index: usize) -> &Tree {
        &self.our_trees[index]
    }

    /// Fills `self.our_trees`, and returns the indices of those that can be compared.
    fn judge_ours(
        &mut self,
        cases: &[Case],
        options: BatchOptions<'_>,
        coverage: &mut Counts,
        results: &mut BatchResults,
    ) -> Result<Vec<usize>, Error> {
        self.our_trees.resize_with(self.our_trees.len().max(cases.len()), Tree::default);
        let ours = &mut self.parsers.ours;
        let mut in_child = ours.try_in_child(cases, self.parsers.timeout)?.into_iter();
        let mut comparable = Vec::with_capacity(cases.len());
        for (index, (case, tree)) in cases.iter().zip(&mut self.our_trees).enumerate() {
            let depth = ours.depth(index.checked_rem(options.thorough_every) == Some(0));
            let mut novel = Vec::new();
            let meter = &mut Meter::new(coverage, options.features, &mut novel);
            let no_tree =
                in_child.next().flatten().or_else(|| ours.parse(case, depth, meter, tree));
            let outcome = no_tree.as_ref().map_or(Outcome::Tree(tree), NoTree::as_outcome);
            match compare(None, outcome) {
                Comparison::Unsupported(why) => results.refused.push((index, why.into())),
                Comparison::Fails(failures) => {
                    let saved = SavedOutcome::of(outcome);
                    for failure in failures {
                        let fault =
                            Fault { opponent: None, symptom: failure.symptom, change: None };
                        results.faults.push((index, fault, saved.clone()));
                    }
                }
                Comparison::Passes | Comparison::Differs(_) => {}
            }
            if no_tree.is_none() {
                // Broken links leave no dump.
                if tree.violations.is_empty() || !tree.dump.is_empty() {
                    comparable.push(index);
                }
                if edit_coverage::is_measured(case) {
                    let told = edit_coverage::features(case).into_iter();
                    novel.extend(told.filter(|&one| !options.features.has(one as usize)));
                }
                results.novel.extend((!novel.is_empty()).then_some((index, novel)));
            }
        }
        Ok(comparable)
    }
}

/// The baseline's outcome for each of `cases`. Empty if there is no baseline.
fn ask_baseline(parsers: &mut Parsers, cases: &[Case]) -> Result<Vec<SavedOutcome>, Error> {
    let mut outcomes = Vec::new();
    if let Some(baseline) = parsers.baseline {
        let mut save = |_, outcome: Outcome<'_>| outcomes.push(SavedOutcome::of(outcome));
        parsers.opponents[baseline].engine.parse(cases, parsers.timeout, &mut save)?;
    }
    Ok(outcomes)
}
