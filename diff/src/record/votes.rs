//! Which engines agree with which.

use ladle_engines::tree::Tree;
use ladle_records::Vote;

use crate::excerpt;

/// Adds an engine's answer, in place of any earlier one from it. The first vote is ours.
pub(crate) fn add_vote(
    votes: &mut Vec<Vote>,
    engine: String,
    version: String,
    answer: Result<&Tree, &str>,
    ours: Option<&Tree>,
) {
    votes.retain(|vote| vote.engine != engine);
    let (answer, camp) = match answer {
        Err(why) => (why.to_owned(), None),
        Ok(tree) => {
            let [_, dump] = excerpt::dumps(ours, Some(tree));
            let camp = match ours.is_some_and(|ours| ours.agrees_with(tree)) {
                true => 0,
                false => other_camp(votes, &dump),
            };
            (dump, Some(camp))
        }
    };
    votes.push(Vote { engine, version, camp, answer });
}

/// The camp, not ours, that gave `dump`, or else a new one.
fn other_camp(votes: &[Vote], dump: &str) -> usize {
    let others = votes.iter().filter_map(|vote| Some((vote.camp.filter(|&c| c > 0)?, vote)));
    let same = others.clone().find(|(_, vote)| vote.answer == dump).map(|(camp, _)| camp);
    same.unwrap_or_else(|| 1 + others.map(|(camp, _)| camp).max().unwrap_or(0))
}
