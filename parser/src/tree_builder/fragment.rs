//! [Parsing HTML fragments](https://html.spec.whatwg.org/multipage/parsing.html#parsing-html-fragments).

use super::{Mode, TreeBuilder};
use crate::names::tag::*;
use crate::store::{AttributeList, RawAttribute};
use crate::tokenizer::TextState;
use crate::{Context, Deviation, Namespace, NodeId, Observer, Origin};

impl<O: Observer> TreeBuilder<'_, O> {
    pub(super) fn begin_fragment(&mut self, context: &Context) {
        let store = &mut self.b.document.store;
        for (name, value) in &context.attributes {
            let (name, value) = (store.strings.add(name), store.strings.add(value));
            store.attributes.push(RawAttribute { name, value, namespace: None });
        }
        let attributes = AttributeList { start: 0, length: context.attributes.len() as u32 };
        let name = store.names.intern(&context.name);
        let element = self.create_element(context.namespace, name, attributes, Origin::Implied);
        self.b.document.context = Some(element.node);
        self.b.document.quirks_mode = context.quirks_mode;
        self.b.open.reset(Some(element));

        // What is bound for the root goes straight into the result.
        let mut root =
            self.create_element(Namespace::Html, HTML, Default::default(), Origin::Implied);
        root.container = NodeId::ROOT;
        self.b.open.push(root);

        if element.is_html() {
            match name {
                TITLE | TEXTAREA => self.b.tokenizer.switch_to(TextState::Rcdata),
                STYLE | XMP | IFRAME | NOEMBED | NOFRAMES => {
                    self.b.tokenizer.switch_to(TextState::Rawtext)
                }
                NOSCRIPT if self.scripting => self.b.tokenizer.switch_to(TextState::Rawtext),
                SCRIPT => self.b.tokenizer.switch_to(TextState::ScriptData),
                PLAINTEXT => self.b.tokenizer.switch_to(TextState::Plaintext),
                TEMPLATE => self.b.template_modes.push(Mode::InTemplate),
                FORM if !self.deviates(Deviation::FormContextSetsNoPointer) => {
                    self.flags.form = Some(element.node)
                }
                _ => {}
            }
        }
        self.reset_insertion_mode();
    }
}
