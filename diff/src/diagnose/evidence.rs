//! What an engine made of fresh cases, and how well each candidate predicts that.

use std::collections::HashMap;

use ladle_parser::Edit;
use ladle_records::Case;

use super::candidates::{Candidate, distance, is_wider};
use crate::explain::Mimic;
use crate::markup::tree_hash;
use crate::tree::Tree;

/// A refutation is as bad as this many cases that stay unexplained.
const COST_OF_A_REFUTATION: usize = 4;
/// Another bug can undo this one now and then. So one refutation is borne for this many supports.
const SUPPORTS_PER_REFUTATION: usize = 40;
/// A rival must predict one of this many cases that the leader gets wrong.
const CHALLENGES: usize = 32;
/// A rival is dropped once it has cost this much more than the leader on the same cases.
const HOPELESS_LAG: usize = 2 * COST_OF_A_REFUTATION + 1;

struct Observation {
    case: Case,
    theirs: Tree,
    /// A hash of our tree without the candidate, and its distance from theirs. None if it is theirs.
    wrong_base: Option<(u64, usize)>,
}

/// How a candidate fares on one case.
#[derive(Clone, Copy, PartialEq)]
enum Prediction {
    /// It changes nothing, and nothing needs to change.
    Idle,
    /// It turns our tree into theirs.
    Supported,
    /// It changes a tree that was theirs already.
    Refuted,
    /// It brings our tree nearer to theirs, as it would if another bug made the rest.
    Partial,
    /// It changes our tree, and brings it no nearer.
    Wrong,
    /// It changes nothing, though their tree differs.
    Missed,
}

impl Prediction {
    fn cost(self) -> usize {
        match self {
            Self::Idle | Self::Supported => 0,
            Self::Refuted => COST_OF_A_REFUTATION,
            Self::Partial | Self::Wrong | Self::Missed => 1,
        }
    }
}

/// How a candidate fares on all cases, by their indices.
#[derive(Clone, Debug, Default)]
pub(super) struct Score {
    pub(super) supported: Vec<usize>,
    pub(super) refuted: Vec<usize>,
    pub(super) partial: Vec<usize>,
    pub(super) wrong: Vec<usize>,
    pub(super) missed: Vec<usize>,
    pub(super) idle: Vec<usize>,
    cost: usize,
}

impl Score {
    /// Of the cases that the candidate leaves alone, the share on which the engine differs.
    pub(super) fn share_missed(&self) -> f64 {
        self.missed.len() as f64 / (self.missed.len() + self.idle.len()).max(1) as f64
    }

    pub(super) fn is_refuted(&self) -> bool {
        self.refuted.len() * SUPPORTS_PER_REFUTATION > self.supported.len()
    }
}

pub(super) struct Evidence<'a> {
    pub(super) mimic: &'a mut Mimic,
    /// The edits that are in force beside any candidate.
    base: &'a [Edit],
    observations: Vec<Observation>,
    /// Their indices. Those that have refuted a candidate come first, and so end the next sooner.
    order: Vec<usize>,
    /// In the order in which they win a tie.
    pub(super) candidates: Vec<Candidate>,
    /// For each candidate, the index of the widest that includes it, which may be itself.
    widest: Vec<usize>,
    /// By the indices of the candidate and the observation.
    predictions: HashMap<(usize, usize), Prediction, foldhash::fast::FixedState>,
}

impl<'a> Evidence<'a> {
    pub(super) fn new(mimic: &'a mut Mimic, base: &'a [Edit]) -> Self {
        let (observations, order, candidates, widest, predictions) = Default::default();
        Self { mimic, base, observations, order, candidates, widest, predictions }
    }

    pub(super) fn set_candidates(&mut self, candidates: Vec<Candidate>) {
        let mut maximal: Vec<usize> = Vec::new();
        for (index, candidate) in candidates.iter().enumerate() {
            if !maximal.iter().any(|&other| is_wider(&candidates[other], candidate)) {
                maximal.retain(|&other| !is_wider(candidate, &candidates[other]));
                maximal.push(index);
            }
        }
        let widest = |(index, own): (usize, &Candidate)| {
            maximal
                .iter()
                .copied()
                .find(|&other| is_wider(&candidates[other], own))
                .unwrap_or(index)
        };
        self.widest = candidates.iter().enumerate().map(widest).collect();
        self.candidates = candidates;
        self.predictions.clear();
    }

    /// A hash of our tree with `edits` on top of the base.
    pub(super) fn tree_hash(&mut self, case: &Case, edits: &[Edit]) -> Option<u64> {
        self.mimic.tree(case, self.base.iter().chain(edits).copied()).map(tree_hash)
    }

    /// Adds a case, and says whether the base leaves their tree unexplained.
    pub(super) fn add(&mut self, case: Case, theirs: Tree) -> Option<bool> {
        let base = self.mimic.tree(&case, self.base.iter().copied())?;
        let measure = || (tree_hash(base), distance(&base.dump, &theirs.dump));
        let wrong_base = (!base.agrees_with(&theirs)).then(measure);
        self.order.push(self.observations.len());
        self.observations.push(Observation { case, theirs, wrong_base });
        Some(wrong_base.is_some())
    }

    pub(super) fn case(&self, index: usize) -> &Case {
        &self.observations[index].case
    }

    pub(super) fn their_tree(&self, index: usize) -> &Tree {
        &self.observations[index].theirs
    }

    fn predict(&mut self, candidate: usize, index: usize) -> Prediction {
        *self.predictions.entry((candidate, index)).or_insert_with(|| {
            let Observation { case, theirs, wrong_base } = &self.observations[index];
            let tree =
                self.mimic.tree(case, self.base.iter().chain(&self.candidates[candidate]).copied());
            match (tree.is_some_and(|tree| tree.agrees_with(theirs)), tree, *wrong_base) {
                (true, _, None) => Prediction::Idle,
                (true, _, Some(_)) => Prediction::Supported,
                (false, _, None) => Prediction::Refuted,
                (_, Some(tree), Some((base, _))) if tree_hash(tree) == base => Prediction::Missed,
                (_, Some(tree), Some((_, before)))
                    if distance(&tree.dump, &theirs.dump) < before =>
                {
                    Prediction::Partial
                }
                _ => Prediction::Wrong,
            }
        })
    }

    fn is_right(&mut self, candidate: usize, index: usize) -> bool {
        // Where the widest form changes nothing, no narrower one does.
        self.predict(self.widest[candidate], index) != Prediction::Missed
            && matches!(self.predict(candidate, index), Prediction::Idle | Prediction::Supported)
    }

    /// The score of `candidate`, unless it is plainly refuted, or does no better than `leader`,
    /// which comes with its cost.
    pub(super) fn score(
        &mut self,
        candidate: usize,
        leader: Option<(usize, usize)>,
    ) -> Option<Score> {
        let differing = self.observations.iter().filter(|one| one.wrong_base.is_some()).count();
        let (mut score, mut cost_of_leader) = (Score::default(), 0);
        for place in 0..self.order.len() {
            let index = self.order[place];
            let prediction = self.predict(candidate, index);
            score.cost += prediction.cost();
            cost_of_leader += leader.map_or(0, |(leader, _)| self.predict(leader, index).cost());
            match prediction {
                Prediction::Idle => score.idle.push(index),
                Prediction::Supported => score.supported.push(index),
                Prediction::Partial => score.partial.push(index),
                Prediction::Wrong => score.wrong.push(index),
                Prediction::Missed => score.missed.push(index),
                Prediction::Refuted => {
                    score.refuted.push(index);
                    self.order[..=place].rotate_right(1);
                }
            }
            if leader.is_some_and(|(_, cost)| score.cost >= cost.min(cost_of_leader + HOPELESS_LAG))
                || score.refuted.len() > 1 + differing / SUPPORTS_PER_REFUTATION
            {
                return None;
            }
        }
        Some(score)
    }

    /// The index and score of the candidate that predicts most, the earliest if several do.
    pub(super) fn best(&mut self, is_stopped: &dyn Fn() -> bool) -> Option<(usize, Score)> {
        let (mut leader, mut challenges) = (None::<(usize, Score)>, Vec::new());
        for candidate in 0..self.candidates.len() {
            if is_stopped() {
                return None;
            }
            let limit = leader.as_ref().map(|(leader, score)| (*leader, score.cost));
            if (leader.is_none() || challenges.iter().any(|&at| self.is_right(candidate, at)))
                && let Some(score) = self.score(candidate, limit)
            {
                challenges = self.challenges(&score);
                leader = Some((candidate, score));
            }
        }
        leader
    }

    /// The cases that a score gets wrong. Short ones are the least likely to hold another bug.
    fn challenges(&self, score: &Score) -> Vec<usize> {
        let shortest = |indices: &[&[usize]], count| {
            let mut all = indices.concat();
            all.sort_by_key(|&index| (self.case(index).data.len(), index));
            all.into_iter().take(count)
        };
        let changed =
            shortest(&[&score.refuted], 4).chain(shortest(&[&score.wrong, &score.partial], 6));
        changed.chain(shortest(&[&score.missed], CHALLENGES)).take(CHALLENGES).collect()
    }
}
