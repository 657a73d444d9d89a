//! Finding which of an engine's departures give one of its answers.

use std::sync::Arc;

use ladle_engines::tree::Tree;
use ladle_records::Case;

use super::edited_parser::{EditedParser, is_untracked};
use super::model::{Departure, edits_of};
use crate::markup::tree_hash;

/// Every subset of this many departures is tried, if they change a case's answer.
const MOST_COMBINED: usize = 5;

type Departures<'a> = Vec<&'a Arc<Departure>>;

/// How an engine's answer comes about.
#[derive(Clone, Debug, Default)]
pub(crate) struct Explanation {
    /// The departures that reproduce it exactly, none of which can be left out.
    pub(crate) causes: Vec<Arc<Departure>>,
    /// Those that should have shown in it as well, and do not.
    pub(crate) contradicted: Vec<Arc<Departure>>,
}

/// How some of `all` give `theirs`. It needs none of them if it is the standard's answer.
pub(crate) fn explain<'a>(
    parser: &mut EditedParser,
    all: impl IntoIterator<Item = &'a Arc<Departure>>,
    case: &Case,
    theirs: &Tree,
) -> Option<Explanation> {
    let mut search = SubsetSearch { parser, case, theirs };
    let (in_force, contradicted) = search.subset(&all.into_iter().collect())?;
    let causes = search.needed(in_force).into_iter().cloned().collect();
    Some(Explanation { causes, contradicted: contradicted.into_iter().cloned().collect() })
}

struct SubsetSearch<'a> {
    parser: &'a mut EditedParser,
    case: &'a Case,
    theirs: &'a Tree,
}

impl SubsetSearch<'_> {
    fn reproduces(&mut self, departures: &Departures<'_>) -> bool {
        self.parser.reproduces(self.case, &edits_of(departures.iter().copied()), self.theirs)
    }

    /// Those of `departures` that may have changed the latest parse.
    fn applied<'d>(&self, departures: &Departures<'d>) -> Departures<'d> {
        departures.iter().copied().filter(|one| self.parser.has_applied(&one.edits)).collect()
    }

    /// Some of `all` that reproduce the answer, and those that had to be left out for that.
    fn subset<'d>(&mut self, all: &Departures<'d>) -> Option<(Departures<'d>, Departures<'d>)> {
        if all.is_empty() {
            return None;
        } else if self.reproduces(all) {
            return Some((self.applied(all), Vec::new()));
        }
        let (whole, mut influential) = (tree_hash(self.parser.latest()), Vec::new());
        let (tracked, mut groups) = in_groups(self.applied(all));
        while let Some(mut group) = groups.pop() {
            let rest = without(all, &group);
            if self.reproduces(&rest) && group.len() == 1 {
                return Some((self.applied(&rest), group));
            } else if tree_hash(self.parser.latest()) == whole {
                continue;
            } else if group.len() == 1 {
                influential.append(&mut group);
            } else {
                groups.extend([group.split_off(group.len() / 2), group]);
            }
        }
        influential.truncate(MOST_COMBINED);
        let masks = (1..1_u32 << influential.len()).filter(|mask| mask.count_ones() > 1);
        let chosen = |mask: u32| (0..).zip(&influential).filter(move |(at, _)| mask >> at & 1 == 1);
        let combined = masks.map(|mask| chosen(mask).map(|(_, &one)| one).collect());
        // One departure can hide another, which then seems to change nothing.
        let all_but_one = tracked.iter().map(|&one| without(&tracked, &vec![one]));
        let others = all_but_one.filter(|others| others.len() > 1 && !influential.is_empty());
        for absent in combined.chain(others) {
            let rest = without(all, &absent);
            if self.reproduces(&rest) {
                let shown = absent.into_iter().filter(|one| is_among(&influential, one)).collect();
                return Some((self.applied(&rest), shown));
            }
        }
        None
    }

    /// Those of `kept` that the answer cannot do without. Of two that each suffice, the known one
    /// stays, or else the older.
    fn needed<'d>(&mut self, mut kept: Departures<'d>) -> Departures<'d> {
        kept.sort_by_key(|one| !one.is_known);
        let (_, mut groups) = in_groups(kept.clone());
        while let Some(mut group) = groups.pop() {
            let rest = without(&kept, &group);
            if self.reproduces(&rest) {
                kept = rest;
            } else if group.len() > 1 {
                let later = group.split_off(group.len() / 2);
                groups.extend([group, later]);
            }
        }
        kept
    }
}

/// The tracked, and the groups in which to leave all out. The untracked always seem to have
/// applied and seldom have, so they are one group.
fn in_groups(all: Departures<'_>) -> (Departures<'_>, Vec<Departures<'_>>) {
    let (untracked, tracked): (Vec<_>, Vec<_>) =
        all.into_iter().partition(|one| one.edits.iter().copied().any(is_untracked));
    let groups = [untracked].into_iter().chain(tracked.iter().map(|&one| vec![one]));
    let groups = groups.filter(|group| !group.is_empty()).collect();
    (tracked, groups)
}

fn is_among(departures: &Departures<'_>, one: &Arc<Departure>) -> bool {
    departures.iter().any(|other| Arc::ptr_eq(other, one))
}

fn without<'d>(all: &Departures<'d>, some: &Departures<'d>) -> Departures<'d> {
    all.iter().copied().filter(|one| !is_among(some, one)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::comparisons::TREES;

    const SEARCH: &str = "lacks.special.search";
    const SCOPE: &str = "lacks.table-scope.template";
    const BOTH: &str = "<b><search></b></search><table><template><tr><table>";

    /// The causes and the contradicted, if `believed` explains an engine that has `real`.
    fn explained(believed: &[&str], real: &[&str], data: &str) -> Option<[Vec<String>; 2]> {
        let departures = |ids: &[&str]| {
            let departure = |id: &&str| Departure::diagnosed("it", vec![id.parse().unwrap()]);
            Vec::from_iter(ids.iter().map(departure).map(Arc::new))
        };
        let (parser, case) = (&mut EditedParser::small(TREES), Case::new(data));
        let theirs = parser.answer(&case, &edits_of(&departures(real))).unwrap().clone();
        let found = explain(parser, &departures(believed), &case, &theirs)?;
        let ids = |all: Vec<Arc<Departure>>| all.iter().map(|it| it.edits[0].to_string()).collect();
        Some([found.causes, found.contradicted].map(ids))
    }

    #[test]
    fn the_causes_are_those_that_the_answer_needs() {
        let all = [SEARCH, SCOPE, "no-processing-instructions"];
        assert_eq!(explained(&all, &all, BOTH).unwrap(), [vec![SEARCH, SCOPE], vec![]]);
        assert_eq!(explained(&all, &all, "<b><search></b>").unwrap(), [vec![SEARCH], vec![]]);
    }

    #[test]
    fn what_should_show_and_does_not_is_contradicted() {
        assert_eq!(explained(&[SEARCH, SCOPE], &[SCOPE], BOTH).unwrap(), [[SCOPE], [SEARCH]]);
        assert_eq!(explained(&[SEARCH], &[], BOTH).unwrap(), [vec![], vec![SEARCH]]);
    }

    #[test]
    fn a_second_bug_in_the_same_case_leaves_it_unexplained() {
        assert_eq!(explained(&[SEARCH], &[SEARCH, SCOPE], BOTH), None);
    }
}
