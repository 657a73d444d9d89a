//! What an engine made of fresh cases, and how well each candidate predicts that.

use ladle_parser::Edit;
use ladle_records::Case;

use super::candidates::Candidate;
use crate::explain::Mimic;
use crate::markup::tree_hash;
use crate::tree::Tree;

/// A refutation is as bad as this many cases that stay unexplained.
const COST_OF_A_REFUTATION: usize = 4;
/// Another bug can undo this one now and then. So one refutation is borne for this many supports.
const SUPPORTS_PER_REFUTATION: usize = 40;
/// A rival must predict one of this many cases that the leader gets wrong.
const CHALLENGES: usize = 40;

struct Observation {
    case: Case,
    theirs: Tree,
    /// A hash of our tree without the candidate. None if that is their tree.
    wrong_base: Option<u64>,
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
    /// It changes our tree, but theirs is a third one.
    Wrong,
    /// It changes nothing, though their tree differs.
    Missed,
}

/// How a candidate fares on all cases, by their indices.
#[derive(Clone, Debug, Default)]
pub(super) struct Score {
    pub(super) supported: Vec<usize>,
    pub(super) refuted: Vec<usize>,
    pub(super) wrong: Vec<usize>,
    missed: Vec<usize>,
}

impl Score {
    fn cost(&self) -> usize {
        COST_OF_A_REFUTATION * self.refuted.len() + self.wrong.len() + self.missed.len()
    }

    pub(super) fn is_refuted(&self) -> bool {
        self.refuted.len() * SUPPORTS_PER_REFUTATION > self.supported.len()
    }
}

pub(super) struct Evidence<'a> {
    pub(super) mimic: &'a mut Mimic,
    /// The edits that are in force beside any candidate.
    pub(super) base: &'a [Edit],
    observations: Vec<Observation>,
    /// Their indices. Those that have refuted a candidate come first, and so end the next sooner.
    order: Vec<usize>,
}

impl<'a> Evidence<'a> {
    pub(super) fn new(mimic: &'a mut Mimic, base: &'a [Edit]) -> Self {
        Self { mimic, base, observations: Vec::new(), order: Vec::new() }
    }

    /// Our tree with `candidate` on top of the base.
    pub(super) fn tree(&mut self, case: &Case, candidate: &[Edit]) -> Option<&Tree> {
        self.mimic.tree(case, self.base.iter().chain(candidate).copied())
    }

    /// Adds a case, and says whether the base leaves their tree unexplained.
    pub(super) fn add(&mut self, case: Case, theirs: Tree) -> Option<bool> {
        let base = self.tree(&case, &[])?;
        let wrong_base = (!base.agrees_with(&theirs)).then(|| tree_hash(base));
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

    fn predict(&mut self, candidate: &[Edit], index: usize) -> Prediction {
        let Observation { case, theirs, wrong_base } = &self.observations[index];
        let tree = self.mimic.tree(case, self.base.iter().chain(candidate).copied());
        match (tree.is_some_and(|tree| tree.agrees_with(theirs)), wrong_base) {
            (true, None) => Prediction::Idle,
            (true, Some(_)) => Prediction::Supported,
            (false, None) => Prediction::Refuted,
            (false, base) if tree.map(tree_hash) == *base => Prediction::Missed,
            (false, _) => Prediction::Wrong,
        }
    }

    /// The score of `candidate`, unless it is plainly refuted or costs `limit` or more.
    pub(super) fn score(&mut self, candidate: &[Edit], limit: usize) -> Option<Score> {
        let differing = self.observations.iter().filter(|one| one.wrong_base.is_some()).count();
        let mut score = Score::default();
        for place in 0..self.order.len() {
            let index = self.order[place];
            match self.predict(candidate, index) {
                Prediction::Idle => continue,
                Prediction::Supported => score.supported.push(index),
                Prediction::Wrong => score.wrong.push(index),
                Prediction::Missed => score.missed.push(index),
                Prediction::Refuted => {
                    score.refuted.push(index);
                    self.order[..=place].rotate_right(1);
                }
            }
            if score.cost() >= limit
                || score.refuted.len() > 1 + differing / SUPPORTS_PER_REFUTATION
            {
                return None;
            }
        }
        Some(score)
    }

    /// The index and score of the candidate that predicts most, the earliest if several do. Those
    /// that are plainly refuted on the way leave the list.
    pub(super) fn best(
        &mut self,
        candidates: &mut Vec<Candidate>,
        is_stopped: &dyn Fn() -> bool,
    ) -> Option<(usize, Score)> {
        let (mut leader, mut challenges) = (None::<(usize, Score)>, Vec::new());
        let mut index = 0;
        while index < candidates.len() && !is_stopped() {
            let candidate = &candidates[index];
            let mut predictions = challenges.iter().map(|&at| self.predict(candidate, at));
            let is_right = |one| matches!(one, Prediction::Idle | Prediction::Supported);
            if leader.is_none() || predictions.any(is_right) {
                let limit = leader.as_ref().map_or(usize::MAX, |(_, score)| score.cost());
                match self.score(candidate, limit) {
                    Some(score) => {
                        challenges = self.challenges(&score);
                        leader = Some((index, score));
                    }
                    None if leader.is_none() => {
                        candidates.remove(index);
                        continue;
                    }
                    None => {}
                }
            }
            index += 1;
        }
        leader.filter(|_| !is_stopped())
    }

    /// The cases that a score gets wrong. Short ones are the least likely to hold another bug.
    fn challenges(&self, score: &Score) -> Vec<usize> {
        let mut others = [&score.wrong[..], &score.missed].concat();
        others.sort_by_key(|&index| self.case(index).data.len());
        score.refuted.iter().copied().chain(others).take(CHALLENGES).collect()
    }
}
