//! Closing elements: the ways in which rules pop the stack.

use super::chains::Id;
use super::open_elements::OpenElement;
use super::{Flow, Rule, TreeBuilder};
use crate::edits::site::Circumstance;
use crate::edits::words::{Set, Step, Test};
use crate::names::Name;
use crate::names::tag::*;
use crate::standard::{Categories, Scope};
use crate::{ErrorCode, Observer, Pause};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// Takes an element off the stack, wherever it stands, if it is there.
    pub(crate) fn remove_open(&mut self, id: Id) {
        if id.is_some() && self.runs(Step::RemoveFromStack) {
            let element = self.buffers.open.remove(id);
            self.left_stack(element);
        }
    }

    /// A step that says "pop the current node".
    #[inline]
    pub(crate) fn pop(&mut self) {
        if self.runs(Step::Pop) {
            self.pop_current();
        }
    }

    /// Pops as a part of another step.
    #[inline]
    pub(crate) fn pop_current(&mut self) {
        self.require(|builder| builder.buffers.open.current_id().is_some());
        let element = self.buffers.open.pop();
        self.left_stack(element);
    }

    #[inline(always)]
    fn left_stack(&mut self, element: OpenElement) {
        self.note(Circumstance::AfterClosing, true);
        self.buffers.formatting.close(element.formatting);
        if element.is(OPTION) {
            self.option_popped(element.node);
        }
    }

    /// Pops until `id` is the current node.
    #[inline]
    fn pop_to(&mut self, id: Id) {
        while self.buffers.open.current_id() != id {
            self.pop_current();
        }
    }

    /// Pops until `id` has been popped.
    #[inline]
    pub(crate) fn pop_through(&mut self, id: Id) {
        if self.runs_on(Step::PopUntil, self.buffers.open[id].name) {
            self.pop_to(self.buffers.open.outer(id));
        }
    }

    /// Pops until an element with one of `names` has been popped.
    #[inline(always)]
    pub(crate) fn pop_until(&mut self, names: &[Name]) {
        self.pop_through(self.innermost(Set::PopUntil, names));
    }

    pub(crate) fn pop_if_current(&mut self, name: Name) {
        if self.current_is(&[name]) {
            self.pop();
        }
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#generate-implied-end-tags>
    #[inline]
    pub(crate) fn generate_implied_end_tags(&mut self, except: Option<Name>) {
        self.imply_end_tags(|builder, current| {
            builder.has_implied_end_tag(current)
                && !(Some(current.name) == except && builder.holds(Test::Spared, true))
        });
    }

    pub(crate) fn generate_all_implied_end_tags_thoroughly(&mut self) {
        self.imply_end_tags(|builder, current| {
            let is_listed = |it: &OpenElement| it.is_in(Categories::THOROUGHLY_IMPLIED_END);
            let is_implied = builder.has_implied_end_tag(current);
            builder.is_member_or(is_implied, Set::ThoroughEnd, current, is_listed)
        });
    }

    #[inline(always)]
    fn has_implied_end_tag(&self, element: &OpenElement) -> bool {
        self.is_member(Set::ImpliedEnd, element, |it| it.is_in(Categories::IMPLIED_END))
    }

    #[inline(always)]
    fn imply_end_tags(&mut self, is_implied: impl Fn(&Self, &OpenElement) -> bool) {
        if self.runs(Step::ImpliedEndTags) {
            while is_implied(self, self.buffers.open.current()) {
                self.rule(Rule::ImpliedEndTag);
                self.pop_current();
            }
        }
    }

    /// Generates the implied end tags for what is inside `id`, and reports an error if that
    /// leaves something open there.
    #[inline(always)]
    fn close_contents(&mut self, id: Id) {
        if self.takes_shortcut(self.buffers.open.current_id() == id) {
            return;
        }
        self.generate_implied_end_tags(Some(self.buffers.open[id].name));
        if self.buffers.open.current_id() != id {
            self.error(ErrorCode::UnclosedElements);
        }
    }

    /// Closes `id` and what is inside it.
    #[inline]
    pub(crate) fn close_element(&mut self, id: Id) {
        self.close_contents(id);
        self.pop_through(id);
    }

    /// Closes the innermost element with one of `names`, and what is inside it.
    #[inline(always)]
    pub(crate) fn close(&mut self, names: &[Name]) {
        let id = self.innermost(Set::PopUntil, names);
        self.close_contents(id);
        self.pop_through_innermost(names, id);
    }

    /// Closes the element `name` if it is in `scope`; if not, the token is an error.
    #[inline(always)]
    pub(crate) fn close_if_in_scope(&mut self, name: Name, scope: Scope) -> bool {
        let in_scope = self.expect_in_scope(&[name], scope);
        if in_scope {
            self.close(&[name]);
        }
        in_scope
    }

    /// Whether one of `names` is in `scope`. If not, the token is an error, and the caller
    /// ignores it.
    #[inline(always)]
    pub(crate) fn expect_in_scope(&mut self, names: &[Name], scope: Scope) -> bool {
        self.has_in_scope(names, scope) || self.not_in_scope()
    }

    /// Reports the error, and returns false.
    #[inline]
    pub(crate) fn not_in_scope(&mut self) -> bool {
        self.rule(Rule::NotInScope);
        self.unexpected();
        false
    }

    /// "If the stack has a `p` element in button scope, then close a `p` element."
    #[inline]
    pub(crate) fn close_p_in_button_scope(&mut self) {
        if self.has_in_scope(&[P], Scope::Button) && self.runs(Step::CloseParagraph) {
            self.rule(Rule::CloseParagraph);
            self.close(&[P]);
        }
    }

    /// "Clear the stack back to a table context" and its like: to one of `names`, a `template`
    /// or the root.
    pub(crate) fn clear_stack_back_to(&mut self, names: &[Name]) {
        let is_listed = |it: &OpenElement| it.is_any(names) || it.is_any(&[TEMPLATE, HTML]);
        if self.runs(Step::ClearStack) {
            while !self.is_member(Set::ClearStack, self.buffers.open.current(), is_listed) {
                self.pop_current();
            }
        }
    }

    /// A rule that says [stop parsing](https://html.spec.whatwg.org/multipage/parsing.html#stop-parsing).
    pub(crate) fn stop_parsing(&mut self, rule: Rule) -> Flow {
        self.rule(rule);
        if self.runs(Step::StopParsing) {
            self.pop_to(Id::NONE);
        }
        self.flags.pause = Some(Pause::Done);
        Flow::Done
    }
}
