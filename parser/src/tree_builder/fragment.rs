//! [Parsing HTML fragments](https://html.spec.whatwg.org/multipage/parsing.html#parsing-html-fragments).

use super::{Mode, TreeBuilder};
use crate::edits::site::TokenClass;
use crate::edits::words::{Set, Test};
use crate::names::tag::*;
use crate::standard::TextState;
use crate::store::{AttributeList, RawAttribute};
use crate::{Context, Namespace, NodeId, Observer, Origin};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    pub(crate) fn begin_fragment(&mut self, context: &Context) {
        let store = &mut self.buffers.document.store;
        for (name, value) in &context.attributes {
            let (name, value) = (store.strings.add(name), store.strings.add(value));
            store.attributes.push(RawAttribute { name, value, namespace: None });
        }
        let attributes = AttributeList { start: 0, length: context.attributes.len() as u32 };
        let name = store.names.intern(&context.name);
        self.note_token(Some(TokenClass::Start(name.if_known())));
        let name = self.as_known(name);
        let element = self.create_element(context.namespace, name, attributes, Origin::Implied);
        self.buffers.document.context = Some(element.node);
        self.buffers.document.quirks_mode = context.quirks_mode;
        self.buffers.open.reset(Some(element));

        // What is bound for the root goes straight into the result.
        let mut root =
            self.create_element(Namespace::Html, HTML, Default::default(), Origin::Implied);
        root.container = NodeId::ROOT;
        self.buffers.open.push(root);

        let is_html = self.is_member(Set::Context, &element, |it| it.is(name));
        self.switch_tokenizer(match name {
            _ if !is_html => TextState::Data,
            TITLE | TEXTAREA => TextState::Rcdata,
            STYLE | XMP | IFRAME | NOEMBED | NOFRAMES => TextState::Rawtext,
            NOSCRIPT if self.is_scripting() => TextState::Rawtext,
            SCRIPT => TextState::ScriptData,
            PLAINTEXT => TextState::Plaintext,
            _ => TextState::Data,
        });
        if self.holds(Test::ContextIsStartTag, false) {
            self.buffers.tokenizer.last_start_tag = Some(name);
        }
        if is_html && name == TEMPLATE {
            self.push_template_mode(Mode::InTemplate);
        }
        if is_html && name == FORM {
            self.set_form_pointer(element.node);
        } else if context.in_form {
            let ancestor =
                self.create_element(Namespace::Html, FORM, Default::default(), Origin::Implied);
            self.set_form_pointer(ancestor.node);
        }
        self.reset_insertion_mode();
    }
}
