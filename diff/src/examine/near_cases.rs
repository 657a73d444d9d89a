//! The cases near a witness, which tell whether its bug is gone, and where in the source it is.

use std::collections::HashSet;

use ladle_records::Case;

use crate::explain::{Departure, EditedParser};
use crate::generate::{Entropy, vary};
use crate::markup::{pieces, seed_of};

const VARIATIONS: usize = 160;

/// `witness` less each of its pieces, and variations of it, shortest first.
pub(crate) fn near_cases(witness: &Case) -> Vec<Case> {
    let mut entropy = Entropy::new(&[seed_of(&witness.id())]);
    let mut cases: Vec<Case> = (0..VARIATIONS).map(|_| Case::default()).collect();
    cases.iter_mut().for_each(|case| entropy.with(|source| vary(source, witness, case)));
    cases.extend(pieces(&witness.data).take(VARIATIONS).map(|piece| Case {
        data: [&witness.data[..piece.start], &witness.data[piece.end..]].concat(),
        ..witness.clone()
    }));
    // A variation has lost the cuts, without which some comparisons ask nothing.
    cases.iter_mut().for_each(|case| case.chunks.clone_from(&witness.chunks));
    let mut seen = HashSet::new();
    cases.retain(|case| case != witness && seen.insert(case.clone()));
    cases.sort_by_key(|case| case.data.len());
    cases
}

/// Many more variations, and the suite, as far as `departure` changes our answer to them. Half a fix
/// may leave a bug only for another tag of the same rule.
pub(crate) fn cases_that_show(
    departure: &Departure,
    witness: &Case,
    parser: &mut EditedParser,
) -> Vec<Case> {
    let (mut entropy, mut cases) =
        (Entropy::new(&[seed_of(&departure.id)]), ladle_corpus::suite_cases());
    for _ in 0..16 * VARIATIONS {
        let mut case = Case::default();
        entropy.with(|source| vary(source, witness, &mut case));
        cases.push(case);
    }
    cases
        .retain(|case| parser.answer_hash(case, &departure.edits) != parser.answer_hash(case, &[]));
    cases.sort_by_key(|case| case.data.len());
    cases.dedup();
    cases.truncate(4 * VARIATIONS);
    cases
}
