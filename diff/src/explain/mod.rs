//! Reproducing another engine's tree with the differences that it is known or found to have.

mod mimic;
mod model;

use std::sync::Arc;

use ladle_parser::EditKind;
use ladle_records::Case;

use crate::Settings;
use crate::compare::{Fault, Symptom};
use crate::markup::tree_hash;
use crate::tree::Tree;
pub(crate) use mimic::Mimic;
use mimic::is_untracked;
pub(crate) use model::{Difference, Model, edits_of};

/// Every subset of this many differences is tried, if they change a case's tree.
const MOST_COMBINED: usize = 5;

type Differences<'a> = Vec<&'a Arc<Difference>>;

/// How an engine's tree comes about.
#[derive(Clone, Debug, Default)]
pub(crate) struct Explanation {
    /// The differences that reproduce it, none of which can be left out.
    pub(crate) causes: Vec<Arc<Difference>>,
    /// Those that should have shown in it as well, and do not.
    pub(crate) contradicted: Vec<Arc<Difference>>,
}

impl Explanation {
    pub(crate) fn is_excused(&self) -> bool {
        self.causes.iter().all(|cause| cause.is_excused)
    }

    /// The causes that a finding may be filed under. One that fails a run must not be filed under
    /// an excused one.
    pub(crate) fn owners(&self) -> impl Iterator<Item = &Arc<Difference>> {
        let is_excused = self.is_excused();
        self.causes.iter().filter(move |cause| cause.is_excused == is_excused)
    }
}

/// Accounts for the trees of each opponent.
pub(crate) struct Explainer {
    pub(crate) mimic: Mimic,
    /// By opponent.
    pub(crate) models: Arc<Vec<Model>>,
}

impl Explainer {
    /// With the known differences alone.
    pub(crate) fn new(settings: &Settings) -> Self {
        let models = settings.opponents().map(|name| Model::known(name, settings));
        Self { mimic: Mimic::new(settings.limits), models: Arc::new(models.collect()) }
    }

    /// Our tree by the living standard, unless the parser refuses or panics.
    pub(crate) fn standard_tree(&mut self, case: &Case) -> Option<&Tree> {
        self.mimic.tree(case, [])
    }

    /// The difference that `fault` is a case of.
    pub(crate) fn cause_of(&self, fault: &Fault) -> Option<&Arc<Difference>> {
        let Symptom::Explained(id) = &fault.symptom else { return None };
        self.models[fault.opponent?].get(id)
    }

    /// Whether `theirs` shows only excused differences that have enough findings. Most differing
    /// trees do, and this takes one parse.
    pub(crate) fn is_routine(&mut self, opponent: usize, case: &Case, theirs: &Tree) -> bool {
        let all = self.models[opponent].differences.iter();
        let mut routine = all.filter(|one| one.is_excused && one.is_settled).peekable();
        routine.peek().is_some() && self.mimic.reproduces(case, edits_of(routine), theirs)
    }

    /// How the differences of `opponent` give `theirs`, which is not the standard's tree.
    pub(crate) fn explain(
        &mut self,
        opponent: usize,
        case: &Case,
        theirs: &Tree,
    ) -> Option<Explanation> {
        let all: Differences<'_> = self.models[opponent].differences.iter().collect();
        let mut search = Search { mimic: &mut self.mimic, case, theirs };
        let (in_force, contradicted) = search.subset(&all)?;
        let causes = search.needed(in_force).into_iter().cloned().collect();
        Some(Explanation { causes, contradicted: contradicted.into_iter().cloned().collect() })
    }

    /// The id of the oldest diagnosis of `opponent` that changes our tree of `case`, or sends one of
    /// its tokens to another rule.
    pub(crate) fn taking_part(&mut self, opponent: usize, case: &Case) -> Option<Arc<str>> {
        let all: Differences<'_> = self.models[opponent].differences.iter().collect();
        let whole = self.mimic.tree(case, edits_of(all.iter().copied())).map(tree_hash);
        let mut applied = all.clone();
        applied.retain(|one| one.is_diagnosed && self.mimic.has_applied(&one.edits));
        applied.retain(|one| !self.mimic.shows_everywhere(&one.edits));
        let takes_part = |&one: &&Arc<Difference>| {
            one.edits.iter().all(|edit| edit.kind() == EditKind::Route)
                || self.mimic.tree(case, edits_of(without(&all, &vec![one]))).map(tree_hash)
                    != whole
        };
        applied.into_iter().find(takes_part).map(|one| one.id.clone())
    }

    /// The id of the oldest diagnosis of `opponent` under which our parser cannot finish `case`.
    pub(crate) fn making_endless(&mut self, opponent: usize, case: &Case) -> Option<Arc<str>> {
        self.mimic.tree(case, [])?;
        let mut diagnoses = self.models[opponent].differences.iter().filter(|one| one.is_diagnosed);
        let endless = diagnoses.find(|one| self.mimic.tree(case, edits_of([*one])).is_none());
        endless.map(|one| one.id.clone())
    }

    /// The differences that should have kept `opponent` from the `standard` tree, which it built.
    /// Known ones alone are not worth the parse.
    pub(crate) fn contradicted_by(
        &mut self,
        opponent: usize,
        case: &Case,
        standard: &Tree,
    ) -> Vec<Arc<Difference>> {
        let differences = &self.models[opponent].differences;
        if !differences.iter().any(|one| one.is_diagnosed)
            || self.mimic.reproduces(case, edits_of(differences), standard)
        {
            return Vec::new();
        }
        let mut search = Search { mimic: &mut self.mimic, case, theirs: standard };
        let found = search.subset(&differences.iter().collect());
        found.map_or_else(Vec::new, |(_, absent)| absent.into_iter().cloned().collect())
    }
}

/// Looks for the differences that give one tree.
struct Search<'a> {
    mimic: &'a mut Mimic,
    case: &'a Case,
    theirs: &'a Tree,
}

impl Search<'_> {
    fn reproduces(&mut self, differences: &Differences<'_>) -> bool {
        self.mimic.reproduces(self.case, edits_of(differences.iter().copied()), self.theirs)
    }

    /// Those of `differences` that may have changed the latest parse.
    fn applied<'d>(&self, differences: &Differences<'d>) -> Differences<'d> {
        differences.iter().copied().filter(|one| self.mimic.has_applied(&one.edits)).collect()
    }

    /// Some of `all` that reproduce the tree, and those that had to be left out for that.
    fn subset<'d>(&mut self, all: &Differences<'d>) -> Option<(Differences<'d>, Differences<'d>)> {
        if all.is_empty() {
            return None;
        }
        let whole = match self.mimic.tree(self.case, edits_of(all.iter().copied())) {
            Some(tree) if tree.agrees_with(self.theirs) => {
                return Some((self.applied(all), Vec::new()));
            }
            tree => tree.map(tree_hash),
        };
        let (tracked, untracked) = split_by_tracking(self.applied(all));
        let mut influential = Vec::new();
        let mut groups: Vec<Differences<'d>> = vec![untracked];
        groups.extend(tracked.iter().map(|&one| vec![one]));
        while let Some(mut group) = groups.pop() {
            let rest = without(all, &group);
            let tree = self.mimic.tree(self.case, edits_of(rest.iter().copied()));
            if group.len() == 1 && tree.is_some_and(|tree| tree.agrees_with(self.theirs)) {
                return Some((self.applied(&rest), group));
            } else if tree.map(tree_hash) == whole {
                continue;
            } else if group.len() == 1 {
                influential.append(&mut group);
            } else if !group.is_empty() {
                groups.extend([group.split_off(group.len() / 2), group]);
            }
        }
        influential.truncate(MOST_COMBINED);
        let masks = (1..1_u32 << influential.len()).filter(|mask| mask.count_ones() > 1);
        let chosen = |mask: u32| (0..).zip(&influential).filter(move |(at, _)| mask >> at & 1 == 1);
        let combined = masks.map(|mask| chosen(mask).map(|(_, &one)| one).collect());
        // One difference can hide another, which then seems to change nothing.
        let all_but_one = tracked.iter().map(|&one| without(&tracked, &vec![one]));
        for absent in combined.chain(all_but_one.filter(|others| others.len() > 1)) {
            let rest = without(all, &absent);
            if self.reproduces(&rest) {
                let shown = absent.into_iter().filter(|one| is_among(&influential, one)).collect();
                return Some((self.applied(&rest), shown));
            }
        }
        None
    }

    /// Those of `kept` that the tree cannot do without. Of two that each suffice, the older stays.
    fn needed<'d>(&mut self, mut kept: Differences<'d>) -> Differences<'d> {
        let (mut tracked, untracked) = split_by_tracking(kept.clone());
        tracked.sort_by_key(|one| !one.is_excused);
        let mut groups = vec![untracked];
        groups.extend(tracked.into_iter().map(|one| vec![one]));
        while let Some(mut group) = groups.pop() {
            let rest = without(&kept, &group);
            // Their tree is known not to be the standard's.
            if !group.is_empty() && !rest.is_empty() && self.reproduces(&rest) {
                kept = rest;
            } else if group.len() > 1 {
                let later = group.split_off(group.len() / 2);
                groups.extend([group, later]);
            }
        }
        kept
    }
}

/// The untracked always seem to have applied and seldom have, so they are tried in groups.
fn split_by_tracking(differences: Differences<'_>) -> (Differences<'_>, Differences<'_>) {
    differences.into_iter().partition(|one| !one.edits.iter().copied().any(is_untracked))
}

fn is_among(differences: &Differences<'_>, one: &Arc<Difference>) -> bool {
    differences.iter().any(|other| Arc::ptr_eq(other, one))
}

fn without<'d>(all: &Differences<'d>, some: &Differences<'d>) -> Differences<'d> {
    all.iter().copied().filter(|one| !is_among(some, one)).collect()
}
