//! Our parser, run under edits.

use ladle_engines::Abilities;
use ladle_engines::guard;
use ladle_engines::ours::Ours;
use ladle_engines::tree::Tree;
use ladle_parser::{Edit, EditKind, Limits, Observer, Rules};
use ladle_records::Case;

use crate::comparisons::{Compared, Difference, Expected, TREES};
use crate::markup::tree_hash;

pub(crate) struct EditedParser {
    ours: Ours,
    /// The latest answer.
    tree: Tree,
    /// What it is asked.
    pub(crate) comparison: Compared,
}

impl EditedParser {
    pub(crate) fn new(limits: Limits) -> Self {
        Self { ours: Ours::new(Rules::default(), limits), tree: Tree::default(), comparison: TREES }
    }

    /// For short cases. An edit may loop, and must then fail soon.
    pub(crate) fn small(comparison: Compared) -> Self {
        let mut limits = Limits::default();
        (limits.nodes, limits.search_steps) = (4_000, 100_000);
        Self { comparison, ..Self::new(limits) }
    }

    /// Whole deviations go into the rules, where those of an edition cost nothing.
    fn choose(&mut self, edits: &[Edit]) {
        let options = &mut self.ours.parser.options;
        options.edits.clear();
        options.rules = Rules::default();
        for &edit in edits {
            match (edit.kind() == EditKind::Deviation).then(|| edit.deviation()).flatten() {
                Some(deviation) => options.rules = options.rules.with(deviation),
                None => options.edits.push(edit),
            }
        }
    }

    /// Our answer under `edits`, unless the parser refuses or cannot finish, or the standard does
    /// not decide it.
    pub(crate) fn answer(&mut self, case: &Case, edits: &[Edit]) -> Option<&Tree> {
        self.choose(edits);
        let Self { ours, tree, comparison } = self;
        comparison.is_decided(case).then_some(())?;
        guard::catch(|| ours.build(case, comparison.asks(), tree)).ok()?.ok()?;
        if comparison.parses_again() {
            let (first, markup) = (tree.clone(), tree.details.html.clone()?);
            let again = Case { data: markup, ..case.clone() };
            guard::catch(|| ours.build(&again, Abilities::NONE, tree)).ok()?.ok()?;
            (!edits.is_empty() || tree.agrees_with(&first)).then_some(())?;
            tree.details = first.details;
        }
        Some(tree)
    }

    pub(crate) fn answer_hash(&mut self, case: &Case, edits: &[Edit]) -> Option<u64> {
        self.answer(case, edits).map(tree_hash)
    }

    /// How `theirs` differs from our answer under `edits`. The outer None means that we have none.
    pub(crate) fn difference(
        &mut self,
        case: &Case,
        edits: &[Edit],
        theirs: &Tree,
    ) -> Option<Option<Difference>> {
        self.answer(case, edits)?;
        let ours = Expected { answer: &self.tree, document: self.ours.parser.document() };
        Some(self.comparison.difference(case, ours, theirs))
    }

    pub(crate) fn reproduces(&mut self, case: &Case, edits: &[Edit], theirs: &Tree) -> bool {
        matches!(self.difference(case, edits, theirs), Some(None))
    }

    /// The latest answer.
    pub(crate) fn latest(&self) -> &Tree {
        &self.tree
    }

    /// Whether one of `edits` may have changed the latest parse.
    pub(crate) fn has_applied(&self, edits: &[Edit]) -> bool {
        edits.iter().any(|&edit| is_untracked(edit) || self.ours.parser.has_applied(edit))
    }

    /// The classes of edits that could change the parse under `edits`.
    pub(crate) fn possible_edits(&mut self, case: &Case, edits: &[Edit]) -> Vec<Vec<Edit>> {
        self.choose(edits);
        let list = || {
            guard::allow_more_time();
            self.ours.prepare(case).ok()?;
            self.ours.parser.possible_edits(&case.data).ok()
        };
        guard::catch(list).ok().flatten().unwrap_or_default()
    }

    /// Parses in sight of `observer`. A refusal or a panic only ends the parse early.
    pub(crate) fn observe(&mut self, case: &Case, edits: &[Edit], observer: &mut dyn Observer) {
        self.choose(edits);
        let _ = guard::catch(|| {
            guard::allow_more_time();
            self.ours.observe(case, observer).map(drop)
        });
    }
}

/// Whether the parser cannot tell when `edit` applies, because it is code and not data.
pub(crate) fn is_untracked(edit: Edit) -> bool {
    edit.kind() == EditKind::Deviation && edit.deviation().is_some_and(|one| one.edits().is_empty())
}
