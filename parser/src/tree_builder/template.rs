//! Opening and closing `template` elements, and declarative shadow roots.

use super::chains::Id;
use super::{Flow, Mode, Rule, TreeBuilder};
use crate::edits::words::{Set, Step, Test};
use crate::names::tag::*;
use crate::names::{Name, Names};
use crate::{Change, Deviation, ErrorCode, Namespace, NodeId, Observer, Origin, ShadowRoot};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    pub(crate) fn template_start_tag(&mut self) -> Flow {
        self.rule(Rule::InHeadTemplate);
        self.insert_marker();
        self.set_frameset_not_ok();
        self.push_template_mode(Mode::InTemplate);

        if self.runs(Step::InsertElement) {
            self.insert_template();
        }
        self.switch_to(Mode::InTemplate)
    }

    fn insert_template(&mut self) {
        let host = self.buffers.open.current_id();
        let place = self.appropriate_place(host);
        let template =
            self.create_element(Namespace::Html, TEMPLATE, self.token.attributes, Origin::Token);
        self.buffers.open.push(template);
        if !self.attach_shadow_root(host, template.container)
            && !self.begin_patch(template.node, place)
            && self.runs(Step::AttachElement)
        {
            self.insert_at(place, template.node);
        }
    }

    pub(crate) fn template_end_tag(&mut self) -> Flow {
        if !self.has_open_template() {
            return self.ignore(Rule::InHeadStrayTemplateEnd);
        }
        self.rule(Rule::InHeadTemplateEnd);
        self.generate_all_implied_end_tags_thoroughly();
        if !self.buffers.open.current().is(TEMPLATE) {
            self.error(ErrorCode::UnclosedElements);
        }
        self.close_template();
        Flow::Done
    }

    /// Closes the last `template` on the stack.
    pub(crate) fn close_template(&mut self) {
        let template = self.innermost(Set::PopUntil, &[TEMPLATE]);
        self.end_patch(self.buffers.open[template].node);
        self.pop_through(template);
        self.clear_formatting_to_last_marker();
        self.pop_template_mode();
        self.reset_insertion_mode();
    }

    /// Whether a `template` is on the stack, or is the fragment's context.
    pub(crate) fn is_parsing_template_contents(&self) -> bool {
        let counts_context = !self.rules.has(Deviation::FormIgnoresTemplateContext);
        let is_inside = self.has_open_template() || (counts_context && self.context_is(TEMPLATE));
        self.holds(Test::InTemplateContents, is_inside)
    }

    /// Makes `contents` the shadow root of `host` if the token asks for that and may have it.
    fn attach_shadow_root(&mut self, host: Id, contents: NodeId) -> bool {
        if !self.shadow_roots || self.rules.has(Deviation::NoShadowRoots) {
            return false;
        }
        let attributes = self.token_attributes();
        let closed = attributes.is("shadowrootmode", "closed");
        if !(closed || attributes.is("shadowrootmode", "open")) || !self.can_host_shadow_root(host)
        {
            return false;
        }
        let options = ShadowRoot {
            closed,
            delegates_focus: attributes.has("shadowrootdelegatesfocus"),
            serializable: attributes.has("shadowrootserializable"),
            manual_slots: attributes.is("shadowrootslotassignment", "manual"),
            clonable: attributes.has("shadowrootclonable"),
            null_registry: attributes.has("shadowrootcustomelementregistry"),
        };
        self.rule(Rule::AttachShadowRoot);
        let host = self.buffers.open[host].node;
        self.buffers.document.set_host(contents, host, Some(options));
        self.changed(Change::ShadowRootAttached(host));
        true
    }

    fn can_host_shadow_root(&self, id: Id) -> bool {
        let host = &self.buffers.open[id];
        let has_valid_name = match host.name {
            ARTICLE | ASIDE | BLOCKQUOTE | BODY | DIV | FOOTER | H1 | H2 | H3 | H4 | H5 | H6
            | HEADER | MAIN | NAV | P | SECTION | SPAN => true,
            name => is_custom_element_name(name, &self.buffers.document.store.names),
        };
        host.is_html()
            && has_valid_name
            && self.buffers.document.node(host.node).shadow_root().is_none()
    }
}

/// <https://html.spec.whatwg.org/multipage/custom-elements.html#valid-custom-element-name>, for
/// a name from the tokenizer, which meets the other conditions.
fn is_custom_element_name(name: Name, names: &Names) -> bool {
    const RESERVED: [&str; 8] = [
        "annotation-xml",
        "color-profile",
        "font-face",
        "font-face-src",
        "font-face-uri",
        "font-face-format",
        "font-face-name",
        "missing-glyph",
    ];
    names.has_hyphen(name) && !RESERVED.contains(&names.text(name))
}
