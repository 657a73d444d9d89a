//! What rules ask about the stack of open elements and the parser's flags.

use super::TreeBuilder;
use super::chains::Id;
use super::open_elements::OpenElement;
use crate::edits::words::{Identity, Set, Test};
use crate::names::Name;
use crate::names::tag::*;
use crate::standard::{Categories, Scope};
use crate::{NodeId, Observer};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// The innermost HTML element with one of `names`, which are the members of `set`.
    #[inline(always)]
    pub(crate) fn innermost(&self, set: Set, names: &[Name]) -> Id {
        let standard = match *names {
            [name] => self.buffers.open.last(name),
            _ => self.buffers.open.last_of(names),
        };
        let is_member = |element: &OpenElement| self.is_member(set, element, |it| it.is_any(names));
        self.innermost_member(&[set], standard, Id::NONE, is_member)
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#has-an-element-in-the-specific-scope>
    #[inline(always)]
    pub(crate) fn has_in_scope(&self, names: &[Name], scope: Scope) -> bool {
        let in_scope = self.entry_is_in_scope(self.innermost(Set::InScope, names), scope);
        self.holds_for(Test::InScope, names, in_scope)
    }

    /// Whether this very element, whose name is `name`, is in scope.
    #[inline(always)]
    pub(crate) fn is_in_scope(&self, id: Id, name: Name) -> bool {
        let id = self.this_very(Identity::InScope, name, id);
        self.holds_for(Test::InScope, &[name], self.entry_is_in_scope(id, Scope::Default))
    }

    /// The entry of `form`, which the form element pointer named.
    pub(crate) fn entry_of_form(&self, form: NodeId) -> Id {
        self.this_very(Identity::FormPointer, FORM, self.buffers.open.find(FORM, form))
    }

    #[inline(always)]
    pub(crate) fn is_special(&self, element: &OpenElement) -> bool {
        self.is_member(Set::Special, element, |it| it.is_in(Categories::SPECIAL))
    }

    pub(crate) fn is_html_integration_point(&self, element: &OpenElement) -> bool {
        let is_listed = |it: &OpenElement| it.is_in(Categories::HTML_INTEGRATION_POINT);
        self.is_member(Set::HtmlIntegration, element, is_listed)
    }

    pub(crate) fn is_mathml_text_integration_point(&self, element: &OpenElement) -> bool {
        let is_listed = |it: &OpenElement| it.is_in(Categories::MATHML_TEXT_INTEGRATION_POINT);
        self.is_member(Set::TextIntegration, element, is_listed)
    }

    /// Whether the current node is an HTML element with one of `names`.
    #[inline(always)]
    pub(crate) fn current_is(&self, names: &[Name]) -> bool {
        let current = self.buffers.open.current();
        let is_named = self.is_member(Set::CurrentNode, current, |it| it.is_any(names));
        self.holds_for(Test::CurrentNodeIs, names, is_named)
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#adjusted-current-node>
    #[inline(always)]
    pub(crate) fn adjusted_current(&self) -> &OpenElement {
        let open = &self.buffers.open;
        match open.context() {
            Some(context)
                if open.current_id() == open.root() && self.holds(Test::ContextIsCurrent, true) =>
            {
                context
            }
            _ => open.current(),
        }
    }

    /// Whether this is a fragment whose context is the HTML element `name`.
    pub(crate) fn context_is(&self, name: Name) -> bool {
        self.buffers.open.context().is_some_and(|context| {
            let is_named = self.is_member(Set::Context, context, |it| it.is(name));
            self.holds_for(Test::ContextIs, &[name], is_named)
        })
    }

    pub(crate) fn is_fragment(&self) -> bool {
        self.holds(Test::Fragment, self.buffers.open.context().is_some())
    }

    pub(crate) fn is_at_root(&self) -> bool {
        self.holds(Test::AtRoot, self.buffers.open.current_id() == self.buffers.open.root())
    }

    pub(crate) fn has_open_template(&self) -> bool {
        self.holds(Test::TemplateIsOpen, self.innermost(Set::Template, &[TEMPLATE]).is_some())
    }

    pub(crate) fn has_form_pointer(&self) -> bool {
        self.holds(Test::FormPointer, self.flags.form.is_some())
    }

    pub(crate) fn is_scripting(&self) -> bool {
        self.holds(Test::Scripting, self.scripting)
    }

    /// Whether the token is an `input` of type `hidden`.
    pub(crate) fn is_hidden_input(&self) -> bool {
        let kind = self.token_attributes().get("type");
        self.holds(Test::Hidden, kind.is_some_and(|kind| self.is_keyword(kind, "hidden")))
    }

    /// Whether an attribute's `value` is `keyword`, ASCII case ignored.
    pub(crate) fn is_keyword(&self, value: &str, keyword: &str) -> bool {
        value == keyword
            || (value.eq_ignore_ascii_case(keyword) && self.holds(Test::ValueCase, true))
    }
}
