//! Our parser, run under edits.

use ladle_parser::{Edit, EditKind, Limits, Observer, Rules};
use ladle_records::Case;

use crate::engines::ours::Ours;
use crate::guard;
use crate::markup::tree_hash;
use crate::tree::Tree;

pub(crate) struct Mimic {
    ours: Ours,
    tree: Tree,
}

impl Mimic {
    pub(crate) fn new(limits: Limits) -> Self {
        Self { ours: Ours::new(Rules::default(), limits), tree: Tree::default() }
    }

    /// Whole deviations go into the rules, where those of an edition cost nothing.
    fn choose(&mut self, edits: impl IntoIterator<Item = Edit>) -> Rules {
        let options = &mut self.ours.parser.options;
        options.edits.clear();
        options.rules = Rules::default();
        for edit in edits {
            match (edit.kind() == EditKind::Deviation).then(|| edit.deviation()).flatten() {
                Some(deviation) => options.rules = options.rules.with(deviation),
                None => options.edits.push(edit),
            }
        }
        options.rules
    }

    /// Our tree under `edits`, unless the parser refuses or cannot finish.
    pub(crate) fn tree(
        &mut self,
        case: &Case,
        edits: impl IntoIterator<Item = Edit>,
    ) -> Option<&Tree> {
        let rules = self.choose(edits);
        guard::catch(|| self.ours.build(case, rules, &mut self.tree)).ok()?.ok()?;
        Some(&self.tree)
    }

    pub(crate) fn reproduces(
        &mut self,
        case: &Case,
        edits: impl IntoIterator<Item = Edit>,
        theirs: &Tree,
    ) -> bool {
        self.tree(case, edits).is_some_and(|tree| tree.agrees_with(theirs))
    }

    /// Whether `edits` change the plainest document. They then take part in nearly any, and that
    /// says nothing of which bug a case has.
    pub(crate) fn shows_everywhere(&mut self, edits: &[Edit]) -> bool {
        let plainest = Case::new("x");
        let standard = self.tree(&plainest, []).map(tree_hash);
        self.tree(&plainest, edits.iter().copied()).map(tree_hash) != standard
    }

    /// Whether one of `edits` may have changed the latest parse.
    pub(crate) fn has_applied(&self, edits: &[Edit]) -> bool {
        edits.iter().any(|&edit| is_untracked(edit) || self.ours.parser.has_applied(edit))
    }

    /// The classes of edits that could change the parse under `edits`.
    pub(crate) fn possible_edits(&mut self, case: &Case, edits: &[Edit]) -> Vec<Vec<Edit>> {
        self.choose(edits.iter().copied());
        let list = || {
            guard::allow_more_time();
            self.ours.prepare(case).ok()?;
            self.ours.parser.possible_edits(&case.data).ok()
        };
        guard::catch(list).ok().flatten().unwrap_or_default()
    }

    /// Parses in sight of `observer`. A refusal or a panic only ends the parse early.
    pub(crate) fn observe(&mut self, case: &Case, edits: &[Edit], observer: &mut dyn Observer) {
        self.choose(edits.iter().copied());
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
