//! Finding the edits under which our parser builds an engine's tree for one small case.

use std::collections::HashSet;

use ladle_parser::{Dump, Edit};
use ladle_records::Case;

use crate::explain::Mimic;
use crate::markup::{hash, tree_hash};
use crate::tree::Tree;

/// How many first edits get a search for a second.
const FIRST_EDITS: usize = 5;
/// How many forms of each of the two edits are combined.
const FORMS: usize = 4;

/// One edit, or two that only fit together.
pub(super) type Candidate = Vec<Edit>;

pub(super) fn is_wider(a: &[Edit], b: &[Edit]) -> bool {
    matches!((a, b), ([a], [b]) if a != b && a.includes(*b))
}

pub(super) struct Search<'a> {
    pub(super) mimic: &'a mut Mimic,
    pub(super) case: &'a Case,
    pub(super) theirs: &'a Tree,
    pub(super) is_stopped: &'a dyn Fn() -> bool,
}

/// What one more edit can do.
#[derive(Default)]
pub(super) struct Results {
    /// The edits that reproduce the tree.
    pub(super) fitting: Vec<Edit>,
    /// The classes of edits that come nearer to it, each with the distance that is left.
    nearer: Vec<(usize, u64, Vec<Edit>)>,
}

impl Search<'_> {
    /// Whether `edits` reproduce the tree, on top of `base`.
    pub(super) fn fits(&mut self, base: &[Edit], edits: &[Edit]) -> bool {
        self.mimic.reproduces(self.case, base.iter().chain(edits).copied(), self.theirs)
    }

    /// Tries every edit that could change the parse under `base`.
    pub(super) fn one_more(&mut self, base: &[Edit]) -> Results {
        let Self { case, theirs, .. } = *self;
        let mut results = Results::default();
        let Some(start) = self.mimic.tree(case, base.iter().copied()) else { return results };
        let (start_hash, start) = (tree_hash(start), distance(&start.dump, &theirs.dump));
        for (index, class) in self.mimic.possible_edits(case, base).into_iter().enumerate() {
            if index % 256 == 0 && (self.is_stopped)() {
                return Results::default();
            }
            let with = |edit| base.iter().copied().chain([edit]);
            // The members of a class part ways only once they have applied, so two stand for all.
            let (mut fits, mut nearest) = (false, None);
            for &edit in [class.last(), class.first()].into_iter().flatten().take(class.len()) {
                let Some(tree) = self.mimic.tree(case, with(edit)) else { continue };
                fits = tree.agrees_with(theirs);
                let own_hash = tree_hash(tree);
                if fits || own_hash == start_hash {
                    break;
                }
                nearest = Some((distance(&tree.dump, &theirs.dump), own_hash));
            }
            if fits {
                results.fitting.extend(class.into_iter().filter(|&edit| self.fits(base, &[edit])));
            } else if let Some((left, own_hash)) = nearest.filter(|&(left, _)| left < start) {
                results.nearer.push((left, own_hash, class));
            }
        }
        results
    }

    /// Adds a second edit to those that came nearest in `first`.
    pub(super) fn pairs(&mut self, base: &[Edit], first: Results) -> Vec<Candidate> {
        let mut nearer = first.nearer;
        nearer.iter_mut().for_each(|(.., class)| class.sort_by_key(|edit| edit.complexity()));
        nearer.sort_by_key(|(left, _, class)| (*left, class[0].complexity()));
        let mut seen = HashSet::new();
        let leaders = nearer.iter().filter(|(_, tree, _)| seen.insert(*tree)).take(FIRST_EDITS);
        let mut pairs = Vec::new();
        for (_, tree, class) in leaders {
            let mut seconds = self.one_more(&[base, &class[..1]].concat()).fitting;
            seconds.sort_by_key(|edit| edit.complexity());
            let alike = nearer.iter().filter(|other| other.1 == *tree).take(FORMS);
            for &first in alike.flat_map(|(.., class)| class.iter().take(FORMS)) {
                for &second in seconds.iter().take(FORMS * FORMS) {
                    if self.fits(base, &[first, second]) {
                        pairs.push(vec![first, second]);
                    }
                }
            }
        }
        pairs
    }
}

/// How many rows one dump has that the other lacks. A row at another depth counts half.
pub(super) fn distance(a: &Dump, b: &Dump) -> usize {
    let keys = |dump: &Dump| {
        let mut keys: Vec<u64> = dump.rows().flat_map(|row| [hash(row), hash(row.text)]).collect();
        keys.sort_unstable();
        keys
    };
    let (a, b) = (keys(a), keys(b));
    let (mut others, mut shared) = (b.iter().peekable(), 0);
    for key in &a {
        while others.next_if(|other| *other < key).is_some() {}
        shared += usize::from(others.next_if(|other| *other == key).is_some());
    }
    a.len() + b.len() - 2 * shared
}
