//! Choosing few witnesses that catch all that the many do.

use foldhash::HashMap;
use ladle_parser::{Edit, Edition};
use ladle_records::Case;
use rayon::prelude::*;

use super::tester::Tester;

/// The cases that stay, each with the plainest edit that it alone catches, and how many edits
/// they catch in all.
pub(super) fn fewest(edition: Edition, mut cases: Vec<Case>) -> (Vec<(Case, Edit)>, usize) {
    // The longest are the first to go.
    cases.sort_by_cached_key(|case| std::cmp::Reverse((case.data.len(), case.id())));
    let caught_by = |tester: &mut Tester, case: &Case| {
        let mut edits = tester.edits_to_catch(case);
        edits.retain(|&edit| tester.catches(case, edit));
        edits
    };
    let caught: Vec<_> = cases.par_iter().map_init(|| Tester::new(edition), caught_by).collect();
    let mut catchers: HashMap<Edit, usize> = HashMap::default();
    caught.iter().flatten().for_each(|&edit| *catchers.entry(edit).or_default() += 1);
    let mut kept = Vec::new();
    for (case, edits) in cases.into_iter().zip(caught) {
        if edits.iter().any(|edit| catchers[edit] == 1) {
            kept.push((case, edits));
        } else {
            edits.into_iter().for_each(|edit| *catchers.entry(edit).or_default() -= 1);
        }
    }
    let labelled = kept.into_iter().filter_map(|(case, edits)| {
        let own = edits.into_iter().filter(|edit| catchers[edit] == 1);
        Some((case, own.min_by_key(|edit| (!edit.is_omission(), edit.complexity()))?))
    });
    (labelled.collect(), catchers.len())
}
