//! Closing elements: the ways in which rules pop the stack.

use super::categories::Categories;
use super::chains::Id;
use super::open_elements::{OpenElement, Scope};
use super::{Flow, Rule, TreeBuilder};
use crate::names::Name;
use crate::names::tag::*;
use crate::{ErrorCode, Observer, Pause};

impl<O: Observer> TreeBuilder<'_, O> {
    /// Takes an element off the stack, wherever it stands.
    pub(super) fn remove_open(&mut self, id: Id) {
        let element = self.b.open.remove(id);
        self.left_stack(element);
    }

    #[inline]
    pub(super) fn pop(&mut self) {
        let element = self.b.open.pop();
        self.left_stack(element);
    }

    #[inline(always)]
    fn left_stack(&mut self, element: OpenElement) {
        self.b.formatting.close(element.formatting);
        if element.is(OPTION) {
            self.option_popped(element.node);
        }
    }

    /// Pops until `id` is the current node.
    #[inline]
    pub(super) fn pop_to(&mut self, id: Id) {
        while self.b.open.current_id() != id {
            self.pop();
        }
    }

    /// Pops until `id` has been popped.
    #[inline]
    pub(super) fn pop_through(&mut self, id: Id) {
        self.pop_to(self.b.open.outer(id));
    }

    pub(super) fn pop_if_current(&mut self, name: Name) {
        if self.b.open.current().is(name) {
            self.pop();
        }
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#generate-implied-end-tags>
    #[inline]
    pub(super) fn generate_implied_end_tags(&mut self, except: Option<Name>) {
        while self.b.open.current().is_in(Categories::IMPLIED_END)
            && Some(self.b.open.current().name) != except
        {
            self.rule(Rule::ImpliedEndTag);
            self.pop();
        }
    }

    pub(super) fn generate_all_implied_end_tags_thoroughly(&mut self) {
        let implied = Categories::IMPLIED_END.with(Categories::THOROUGHLY_IMPLIED_END);
        while self.b.open.current().is_in(implied) {
            self.rule(Rule::ImpliedEndTag);
            self.pop();
        }
    }

    /// Generates the implied end tags for what is inside `id`, reports an error if that leaves
    /// something open there, and pops through `id`.
    #[inline]
    pub(super) fn close_element(&mut self, id: Id) {
        if self.b.open.current_id() != id {
            self.generate_implied_end_tags(Some(self.b.open[id].name));
            if self.b.open.current_id() != id {
                self.error(ErrorCode::UnclosedElements);
            }
        }
        self.pop_through(id);
    }

    /// Closes `id` if it is in `scope`; if not, the token is an error.
    #[inline]
    pub(super) fn close_if_in_scope(&mut self, id: Id, scope: Scope) -> bool {
        let in_scope = self.expect_in_scope(id, scope);
        if in_scope {
            self.close_element(id);
        }
        in_scope
    }

    /// Whether `id` is in `scope`. If not, the token is an error, and the caller ignores it.
    #[inline]
    pub(super) fn expect_in_scope(&mut self, id: Id, scope: Scope) -> bool {
        let in_scope = self.b.open.is_in_scope(id, scope);
        if !in_scope {
            self.rule(Rule::NotInScope);
            self.unexpected();
        }
        in_scope
    }

    /// "If the stack has a `p` element in button scope, then close a `p` element."
    #[inline]
    pub(super) fn close_p_in_button_scope(&mut self) {
        let p = self.b.open.last(P);
        if self.b.open.is_in_scope(p, Scope::Button) {
            self.rule(Rule::CloseParagraph);
            self.close_element(p);
        }
    }

    /// "Clear the stack back to a table context" and its like: to one of `names`, a `template`
    /// or the root.
    pub(super) fn clear_stack_back_to(&mut self, names: &[Name]) {
        while !self.b.open.current().is_any(names)
            && !self.b.open.current().is_any(&[TEMPLATE, HTML])
        {
            self.pop();
        }
    }

    pub(super) fn clear_formatting_to_last_marker(&mut self) {
        self.b.formatting.clear_to_last_marker(&mut self.b.open);
    }

    /// A rule that says [stop parsing](https://html.spec.whatwg.org/multipage/parsing.html#stop-parsing).
    pub(super) fn stop_parsing(&mut self, rule: Rule) -> Flow {
        self.rule(rule);
        self.pop_to(Id::NONE);
        self.flags.pause = Some(Pause::Done);
        Flow::Done
    }
}
