//! Finding the smallest change to the standard under which our parser builds an engine's trees.
//!
//! Many edits fit one tiny case. [`candidates`] lists them, and a [`trial`] on fresh cases keeps
//! the one that predicts most of what the engine does.

mod candidates;
mod evidence;
mod trial;

use std::time::Duration;

use ladle_parser::{Edit, Limits};
use ladle_records::Case;

use crate::engines::Engine;
use crate::explain::{Mimic, Model};
use crate::tree::Tree;
use crate::{Error, known};
use candidates::{Candidate, Search};
use evidence::Evidence;
use trial::{Conclusion, Trial};

/// A longer witness has too many candidates to try.
const LONGEST_WITNESS: usize = 600;
const LONGEST_FOR_PAIRS: usize = 120;

/// The engine that is diagnosed.
pub(crate) struct Subject<'a> {
    pub(crate) engine: &'a mut dyn Engine,
    /// The time that it gets for one case.
    pub(crate) limit: Duration,
    /// Whether a case may go to it.
    pub(crate) may_ask: &'a dyn Fn(&Case) -> bool,
    pub(crate) is_stopped: &'a dyn Fn() -> bool,
    /// The first case on which it has overrun that time.
    pub(crate) hung: Option<Case>,
}

/// What is to be explained.
pub(crate) struct Question<'a> {
    /// What is known of the engine. The answer holds on top of it.
    pub(crate) model: &'a Model,
    pub(crate) witness: &'a Case,
    pub(crate) theirs: &'a Tree,
    /// Cases on which an earlier answer was wrong.
    pub(crate) counterexamples: &'a [Case],
    /// Whether to try two edits if one will not do.
    pub(crate) tries_pairs: bool,
}

/// Edits that fresh cases have borne out.
#[derive(Clone, Debug, Default)]
pub(crate) struct Confirmed {
    pub(crate) edits: Vec<Edit>,
    /// The number of those cases.
    pub(crate) support: u64,
    /// The wider edits that no case has told from it.
    pub(crate) wider: Vec<Edit>,
    /// Some of those cases.
    pub(crate) examples: Vec<Case>,
    /// The shortest of the fresh cases that it leaves unexplained. Bugs come in clusters.
    pub(crate) leads: Vec<Case>,
}

/// A candidate with at most this complexity names one place in the standard.
const MOST_COMPLEX_HINT: u32 = 4;

/// What a search has found.
#[derive(Default)]
pub(crate) struct Answer {
    pub(crate) confirmed: Option<Confirmed>,
    /// A plain edit that fits the witness. If it is not confirmed, it still tells where the bug is.
    pub(crate) hint: Option<Edit>,
}

/// Our parser for short cases. An edit may loop, and must then fail soon.
pub(crate) fn small_mimic() -> Mimic {
    let mut limits = Limits::default();
    (limits.nodes, limits.search_steps) = (4_000, 100_000);
    Mimic::new(limits)
}

pub(crate) fn diagnose(
    subject: &mut Subject<'_>,
    question: &Question<'_>,
) -> Result<Answer, Error> {
    let mut hint = None;
    let confirmed = search_and_confirm(subject, question, &mut hint)?;
    Ok(Answer { confirmed, hint })
}

fn search_and_confirm(
    subject: &mut Subject<'_>,
    question: &Question<'_>,
    hint: &mut Option<Edit>,
) -> Result<Option<Confirmed>, Error> {
    let &Question { model, witness, theirs, .. } = question;
    let (base, is_stopped) = (model.edits(), subject.is_stopped);
    let (mut mimic, mut second_mimic) = (small_mimic(), small_mimic());
    if witness.data.len() > LONGEST_WITNESS || mimic.reproduces(witness, base.clone(), theirs) {
        return Ok(None);
    }
    let mut search = Search { mimic: &mut mimic, case: witness, theirs, is_stopped };
    // Another bug can hide a known difference on its witness. It is no less known elsewhere.
    if let Some(known) = model.set_aside.iter().find(|one| search.fits(&base, &one.edits)) {
        return Ok(Some(Confirmed { edits: known.edits.clone(), ..Confirmed::default() }));
    }
    let first = search.one_more(&base);
    let plain = first.fitting.iter().copied().filter(|edit| edit.complexity() <= MOST_COMPLEX_HINT);
    *hint = plain.min_by_key(|edit| (edit.complexity(), edit.to_string()));
    let mut singles: Vec<Candidate> = first.fitting.iter().map(|&edit| vec![edit]).collect();
    let pairs_before = model.preferred.iter().filter(|edits| edits.len() > 1).cloned();
    singles.extend(pairs_before.filter(|edits| search.fits(&base, edits)));
    let tries_pairs = question.tries_pairs && witness.data.len() <= LONGEST_FOR_PAIRS;

    // The engine is asked nothing until there is a candidate.
    let (mut candidates, mut first) = (singles, Some(first).filter(|_| tries_pairs));
    if candidates.is_empty() {
        candidates = first.take().map_or_else(Vec::new, |first| search.pairs(&base, first));
    }
    if candidates.is_empty() {
        return Ok(None);
    }
    // One change has many spellings, and the cases that refuted one must be heard on the next.
    let fitting = model.withdrawn.iter().filter(|(edits, _)| search.fits(&base, edits));
    let refuting = fitting.flat_map(|(_, cases)| cases.iter());
    let parents = [witness].into_iter().chain(question.counterexamples).chain(refuting);
    let parents = parents.cloned().collect();
    let mut trial = Trial::begin(Evidence::new(&mut second_mimic, &base), subject, parents)?;
    let pairs = match (trial.run(ranked(candidates, model))?, first) {
        (Conclusion::Confirmed(confirmed), _) => return Ok(Some(confirmed)),
        (Conclusion::Incomplete(leader, indices), Some(_)) if leader.len() == 1 => {
            let mut seconds = Vec::new();
            for index in indices {
                let (case, theirs) = (trial.evidence.case(index), trial.evidence.their_tree(index));
                let mut search = Search { mimic: search.mimic, case, theirs, is_stopped };
                seconds.extend(search.one_more(&[&base, &leader[..]].concat()).fitting);
            }
            let pairs = seconds.into_iter().map(|second| vec![leader[0], second]);
            pairs.filter(|edits| search.fits(&base, edits)).collect()
        }
        (_, Some(first)) => search.pairs(&base, first),
        (_, None) => Vec::new(),
    };
    Ok(match trial.run(ranked(pairs, model))? {
        Conclusion::Confirmed(confirmed) => Some(confirmed),
        _ => None,
    })
}

/// `candidates` in the order in which they win a tie: those met before, then those that other
/// engines are known to have, then the plainest.
fn ranked(mut candidates: Vec<Candidate>, model: &Model) -> Vec<Candidate> {
    let is_among =
        |list: &[Candidate], one: &Candidate| list.iter().any(|own| known::are_same(own, one));
    candidates.retain(|one| !is_among(&model.excluded, one));
    candidates.sort_by_cached_key(|one| {
        let complexity: u32 = one.iter().map(|edit| edit.complexity()).sum();
        let ids: Vec<String> = one.iter().map(Edit::to_string).collect();
        (!is_among(&model.preferred, one), known::entry_for(one).is_none(), complexity, ids)
    });
    candidates.dedup();
    candidates
}
