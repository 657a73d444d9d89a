//! Questions about the stack under edited sets.
//!
//! The stack's indexes know only the standard's sets. So a question on an edited one walks the
//! stack, from the innermost element that can be its answer.

use super::super::chains::Id;
use super::super::open_elements::OpenElement;
use super::TreeBuilder;
use crate::edits::action::{Action, ElementType, Members, Topic};
use crate::edits::words::Set;
use crate::names::tag::*;
use crate::standard::{Categories, Scope};
use crate::{Namespace, Observer};

impl From<&OpenElement> for ElementType {
    fn from(&OpenElement { namespace, name, categories, .. }: &OpenElement) -> Self {
        Self { namespace, name, categories }
    }
}

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// Whether `element` is in `set`, whose members in the standard are those that `is_listed`.
    #[inline(always)]
    pub(crate) fn is_member(
        &self,
        set: Set,
        element: &OpenElement,
        is_listed: impl Fn(&OpenElement) -> bool,
    ) -> bool {
        self.is_member_or(false, set, element, is_listed)
    }

    /// As [`is_member`](Self::is_member), for a set that takes in another: `in_other` says
    /// whether `element` is in that.
    #[inline(always)]
    pub(crate) fn is_member_or(
        &self,
        in_other: bool,
        set: Set,
        element: &OpenElement,
        is_listed: impl Fn(&OpenElement) -> bool,
    ) -> bool {
        let standard = in_other || is_listed(element);
        match EDITED && self.buffers.editor.concerns(Topic::of_set(set)) {
            true => self.is_edited_member(set, element, standard, &is_listed),
            false => standard,
        }
    }

    fn is_edited_member(
        &self,
        set: Set,
        element: &OpenElement,
        standard: bool,
        is_listed: &dyn Fn(&OpenElement) -> bool,
    ) -> bool {
        let editor = &self.buffers.editor;
        let is_listed_in = |namespace| {
            let categories = Categories::of(namespace, element.name, self.rules);
            is_listed(&OpenElement { namespace, categories, ..*element })
        };
        let is_member = standard
            || ([Namespace::Html, Namespace::Svg, Namespace::MathMl].into_iter().any(is_listed_in)
                && editor.has(Action::IgnoresNamespace(set)));
        let change = if is_member { Action::Lacks } else { Action::Gains };
        editor.offer(|| Members::around(element.into()).map(|members| change(set, members)));
        let changes = |action| match action {
            Action::Lacks(_, members) | Action::Gains(_, members) => {
                (action == change(set, members) && members.contain(element.into())).then_some(())
            }
            _ => None,
        };
        is_member ^ editor.find(Topic::of_set(set), changes).is_some()
    }

    /// The innermost element inside `floor` that `is_member`, which goes by `sets`. By the
    /// standard's sets it is `standard`, or `standard` is not inside `floor`.
    #[inline(always)]
    pub(crate) fn innermost_member(
        &self,
        sets: &[Set],
        standard: Id,
        floor: Id,
        is_member: impl Fn(&OpenElement) -> bool,
    ) -> Id {
        let is_edited = |&set: &Set| self.buffers.editor.concerns(Topic::of_set(set));
        match EDITED && sets.iter().any(is_edited) {
            true => self.walk(self.start_of_walk(sets, standard), floor, &is_member),
            false => standard,
        }
    }

    fn start_of_walk(&self, sets: &[Set], standard: Id) -> Id {
        let (open, editor) = (&self.buffers.open, &self.buffers.editor);
        if editor.listing.is_some() {
            return open.current_id();
        }
        let actions = sets.iter().flat_map(|&set| editor.actions(Topic::of_set(set)));
        let gained = actions.map(|action| match action {
            Action::Gains(_, Members::Element(Namespace::Html, name)) => open.last(name),
            Action::Gains(_, Members::Element(_, name)) => open.last_foreign(name),
            Action::Lacks(..) => Id::NONE,
            _ => open.current_id(),
        });
        gained.chain([standard]).max_by_key(|&id| open[id].depth).unwrap_or(standard)
    }

    fn walk(&self, mut id: Id, floor: Id, is_member: &dyn Fn(&OpenElement) -> bool) -> Id {
        let open = &self.buffers.open;
        while open[id].depth > open[floor].depth {
            if is_member(&open[id]) {
                return id;
            }
            self.buffers.editor.count_step();
            id = open.outer(id);
        }
        Id::NONE
    }

    #[inline(always)]
    pub(crate) fn entry_is_in_scope(&self, id: Id, scope: Scope) -> bool {
        match EDITED {
            true => self.is_in_edited_scope(id, scope),
            false => self.buffers.open.is_in_scope(id, scope),
        }
    }

    /// Whether the adjusted current node is foreign. The standard's parse has just told the tokenizer.
    #[inline(always)]
    pub(crate) fn is_in_foreign_element(&self) -> bool {
        match EDITED {
            true => self.adjusted_current().namespace != Namespace::Html,
            false => self.buffers.tokenizer.allows_cdata,
        }
    }

    fn is_in_edited_scope(&self, id: Id, scope: Scope) -> bool {
        if !id.is_some() {
            return false;
        }
        let open = &self.buffers.open;
        let scope = self.constant(scope, Scope::ALL, Action::UsesScope);
        let (set, names): (_, &[_]) = match scope {
            Scope::Default => (Set::Scope, &[]),
            Scope::ListItem => (Set::ListItemScope, &[OL, UL]),
            Scope::Button => (Set::ButtonScope, &[BUTTON]),
            Scope::Table => (Set::TableScope, &[TABLE, TEMPLATE, HTML]),
        };
        let bounds = |element: &OpenElement| {
            let bounds_any = scope != Scope::Table
                && self.is_member(Set::Scope, element, |it| it.is_in(Categories::SCOPE));
            match scope {
                Scope::Default => bounds_any,
                _ => self.is_member_or(bounds_any, set, element, |it| it.is_any(names)),
            }
        };
        let mut standard = open.last_of(names);
        if scope != Scope::Table && open.is_reached(open.last_in(Categories::SCOPE), standard) {
            standard = open.last_in(Categories::SCOPE);
        }
        open.is_reached(id, self.innermost_member(&[Set::Scope, set], standard, id, bounds))
    }
}
