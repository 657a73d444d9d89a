//! The first three stages in a row: parse cases, compare the outcomes, and explain differences.

mod reproduce;

use std::borrow::Cow;
use std::collections::{BTreeMap, HashSet};

use ladle_parser::Rules;
use ladle_records::{Case, Tally};

use crate::compare::{Comparison, SavedOutcome, compare};
pub(crate) use crate::compare::{Fault, Symptom};
use crate::coverage::{Counts, Feature, Features, Meter};
use crate::engines::Outcome;
use crate::explain::Explainer;
use crate::parsers::{NoTree, Parsers};
use crate::tree::Tree;
use crate::{Error, Settings};
pub(crate) use reproduce::Reproduction;

/// Finds the faults in cases.
pub(crate) struct Judge {
    pub(crate) parsers: Parsers,
    pub(crate) explainer: Explainer,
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
    /// For each opponent, the deviations that have enough findings, and are only counted.
    pub(crate) settled: &'a [Rules],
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
    /// The number of differences that settled deviations reproduce.
    pub(crate) repeats: u64,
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
        Ok(Self { parsers, explainer, our_trees: Vec::new(), recurred_alone: HashSet::new() })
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
        for (number, opponent) in parsers.opponents.iter_mut().enumerate() {
            let tally = &mut counters.tallies[number];
            opponent.engine.parse(&batch, parsers.timeout, &mut |place, outcome| {
                let index = comparable[place];
                let mut saved = None;
                let mut add = |symptom| {
                    let saved = saved.get_or_insert_with(|| SavedOutcome::of(outcome)).clone();
                    results.faults.push((index, Fault { opponent: Some(number), symptom }, saved));
                };
                match compare(Some(&our_trees[index]), outcome) {
                    Comparison::Passes => tally.agreed += 1,
                    Comparison::Unsupported(_) if parsers.stop.is_raised() => {}
                    Comparison::Unsupported(why) => {
                        tally.unsupported += 1;
                        counters.unsupported_reasons.entry(number).or_insert_with(|| why.into());
                    }
                    Comparison::Fails(failures) => {
                        tally.failed += 1;
                        failures.into_iter().for_each(|failure| add(failure.symptom));
                    }
                    Comparison::Differs(theirs) => {
                        let (case, settled) = (&cases[index], options.settled[number]);
                        let Some(found) = explainer.explain(number, case, theirs) else {
                            tally.failed += 1;
                            return add(Symptom::Unexplained);
                        };
                        *if found.excuses { &mut tally.known } else { &mut tally.failed } += 1;
                        let causes = explainer.unsettled_causes(case, found, settled, theirs);
                        results.repeats += u64::from(causes.is_living());
                        causes.deviations().map(Symptom::Explained).for_each(add);
                    }
                }
            })?;
        }
        Ok(results)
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
                        let fault = Fault { opponent: None, symptom: failure.symptom };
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
                results.novel.extend((!novel.is_empty()).then_some((index, novel)));
            }
        }
        Ok(comparable)
    }
}
