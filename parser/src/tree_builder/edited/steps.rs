//! Steps that rules call by the standard's name, and that an edit can send another way.

use super::super::chains::Id;
use super::super::insert::Place;
use super::TreeBuilder;
use crate::edits::action::Action;
use crate::edits::site::Part;
use crate::edits::words::{Identity, Limit, Set, Step, Test};
use crate::names::Name;
use crate::names::tag::TR;
use crate::standard::Scope;
use crate::{NodeId, Observer, Rule};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// A parser has one function for that rule, so an edit of it applies here too.
    #[inline(always)]
    pub(crate) fn act_as_any_other_end_tag(&mut self, name: Name) {
        self.within(Part::Rule(Rule::InBodyOtherEnd), |builder| builder.any_other_end_tag(name));
    }

    /// The adoption agency's answer to a formatting element that is not in scope.
    #[inline(always)]
    pub(crate) fn ignore_out_of_scope(&mut self, element: Id) {
        self.not_in_scope();
        if !self.runs(Step::IgnoreOutOfScope) {
            self.act_as_any_other_end_tag(self.buffers.open[element].name);
        }
    }

    /// Whether an edit ends the adoption agency's inner loop before it gets to `next`.
    #[inline(always)]
    pub(crate) fn edit_ends_inner_loop(&self, counter: usize, next: Id) -> bool {
        let ends = EDITED && counter >= self.limit(Limit::InnerLoopRounds, usize::MAX);
        self.require(|_| ends || next.is_some());
        ends
    }

    /// The standard sets no limit, but allows one.
    #[inline(always)]
    pub(crate) fn within_depth_limit(&self, place: Place, node: NodeId) -> Place {
        if EDITED { self.limit_depth_by_hand(place, node) } else { place }
    }

    /// Gives up if `node` would become its own ancestor or neighbour at `place`.
    #[inline(always)]
    pub(crate) fn require_outside(&self, place: Place, node: NodeId) {
        /// No generated case reaches deeper.
        const LEVELS: usize = 256;
        let parent = |&node: &NodeId| self.buffers.document.slot(node).parent;
        let ancestors = std::iter::successors(Some(place.parent), parent);
        self.require(|_| ancestors.take(LEVELS).all(|ancestor| ancestor != node));
        self.require(|_| place.before != Some(node));
    }

    /// The entry that `entry` is to follow. A bookmark that is kept as an index is off by the
    /// entries that have been `removed` before it, and by `entry` itself.
    #[inline(always)]
    pub(crate) fn entry_at_bookmark(&self, bookmark: Id, entry: Id, removed: usize) -> Id {
        let next = |&id: &Id| self.buffers.formatting.next(id).some();
        // An earlier round can have put `entry` after the bookmark, and it cannot follow itself.
        let later = std::iter::successors(Some(bookmark), next).filter(|&id| id != entry);
        let found = match self.holds(Test::BookmarkFollows, true) {
            true => bookmark,
            false => later.take(2 + removed).last().unwrap_or(bookmark),
        };
        self.require(|_| found != entry);
        found
    }

    /// The element `id`, where the standard means that one and not just any called `name`.
    #[inline(always)]
    pub(crate) fn this_very(&self, identity: Identity, name: Name, id: Id) -> Id {
        let goes_by_name = EDITED && self.buffers.editor.has(Action::GoesByName(identity));
        if goes_by_name { self.buffers.open.last(name) } else { id }
    }

    /// Pops until `id`, the innermost of `names`, has been popped. An edit may have done so early.
    #[inline(always)]
    pub(crate) fn pop_through_innermost(&mut self, names: &[Name], id: Id) {
        self.pop_through(if EDITED { self.innermost(Set::PopUntil, names) } else { id });
    }

    /// Whether a section's end tag closes the row though only one of the two is in table scope.
    #[inline(always)]
    pub(crate) fn edit_takes_either(&self, has_section: bool) -> bool {
        EDITED
            && has_section != self.has_in_scope(&[TR], Scope::Table)
            && self.holds(Test::Either, false)
    }
}
