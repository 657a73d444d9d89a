//! Which edits a case tells from the standard, and in which states.
//!
//! That a step has run does not mean that the tree shows it. A case in which leaving the step out
//! changes the tree is the better parent. Finding that out takes as long as a hundred other cases.

use ladle_parser::{Dump, EditKind, Observer, State};
use ladle_records::Case;

use crate::coverage::{Feature, edit_feature};
use crate::markup::hash;
use ladle_engines::guard;
use ladle_engines::ours::Ours;

/// One short case in this many is measured. The choice follows from the case, so that runs repeat.
const RARITY: u64 = 4096;
const LONGEST: usize = 128;

pub(crate) fn is_measured(case: &Case) -> bool {
    case.data.len() <= LONGEST && hash(&case.data).is_multiple_of(RARITY)
}

/// The mode and the sort of current node at each token, and the number of nodes after it.
#[derive(Default)]
struct States(Vec<([usize; 2], usize)>);

impl Observer for States {
    fn token(&mut self, state: State<'_>) {
        self.0.push(([state.mode() as usize, state.current_node_class()], 0));
    }

    fn token_done(&mut self, state: State<'_>) {
        if let Some((_, nodes)) = self.0.last_mut() {
            *nodes = state.document().nodes().len();
        }
    }
}

fn parse(ours: &mut Ours, case: &Case) -> Option<(Dump, States)> {
    let mut states = States::default();
    let dump = || ours.observe(case, &mut states).map(|tree| tree.dump());
    Some((guard::catch(dump).ok()?.ok()?, states))
}

/// A feature for each omission that changes the tree of `case`, and the state where that begins.
pub(crate) fn features(case: &Case) -> Vec<Feature> {
    let ours = &mut Ours::new(Default::default(), crate::settings::Settings::fuzzing_limits());
    let Some((tree, States(standard))) = parse(ours, case) else { return Vec::new() };
    let listed = guard::catch(|| ours.parser.basic_edits(&case.data).ok()).ok().flatten();
    let edits = listed.into_iter().flatten();
    let omissions = edits.filter(|edit| edit.is_omission() && edit.kind() != EditKind::Deviation);
    let feature = |edit| {
        ours.parser.options.edits = vec![edit];
        let (_, States(edited)) = parse(ours, case).filter(|(other, _)| *other != tree)?;
        let shared = standard.iter().zip(&edited).take_while(|(a, b)| a == b).count();
        let state = standard.get(shared).map(|(state, _)| state);
        Some(edit_feature(hash((edit, state, case.context.is_some()))))
    };
    omissions.filter_map(feature).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_news(data: &str, after: &str) -> bool {
        let earlier = features(&Case::new(after));
        features(&Case::new(data)).iter().any(|feature| !earlier.contains(feature))
    }

    #[test]
    fn a_step_counts_once_the_tree_shows_it() {
        // Both run the same rules, but only one shows that `</p>` has closed anything.
        assert!(is_news("<p>x</p>x", "x<p>x</p>"));
        assert!(!is_news("<p>y</p>y", "<p>x</p>x"));
    }
}
