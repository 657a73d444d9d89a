//! The `TreeSink` that html5ever builds an [`Arena`] through.

use std::borrow::Cow;
use std::cell::RefCell;

use html5ever::interface::{ElementFlags, NodeOrText, QuirksMode, TreeSink};
use html5ever::tendril::StrTendril;
use html5ever::{Attribute, ExpandedName, LocalName, QualName, local_name, ns};
use ladle_parser::{AttributeNamespace, Namespace};

use super::arena::{Arena, AttributeRef};
use super::errors::ErrorLog;
use super::limits::Bounds;

/// A node. It carries its name, because html5ever asks for names in all its loops.
#[derive(Clone, Debug)]
pub(super) struct Handle {
    id: u32,
    namespace: Namespace,
    name: LocalName,
    is_integration_point: bool,
}

impl Handle {
    fn unnamed(id: u32) -> Self {
        Self { id, namespace: Namespace::Html, name: local_name!(""), is_integration_point: false }
    }
}

pub(super) struct Sink<'a> {
    pub(super) arena: &'a RefCell<Arena>,
    pub(super) bounds: Bounds,
    pub(super) errors: Option<&'a ErrorLog>,
}

pub(super) fn url_of(namespace: Namespace) -> &'static html5ever::Namespace {
    static URLS: [html5ever::Namespace; 3] = [ns!(html), ns!(svg), ns!(mathml)];
    &URLS[namespace as usize]
}

fn view(attribute: &Attribute) -> AttributeRef<'_> {
    let namespace = match attribute.name.ns {
        ns!(xlink) => Some(AttributeNamespace::XLink),
        ns!(xml) => Some(AttributeNamespace::Xml),
        ns!(xmlns) => Some(AttributeNamespace::Xmlns),
        _ => None,
    };
    (namespace, &attribute.name.local, &attribute.value)
}

impl Sink<'_> {
    fn insert(&self, child: NodeOrText<Handle>, parent: u32, before: Option<u32>) {
        match child {
            NodeOrText::AppendNode(node) => self.arena.borrow_mut().insert(node.id, parent, before),
            NodeOrText::AppendText(text) => {
                self.arena.borrow_mut().insert_text(&text, parent, before)
            }
        }
        self.bounds.enforce(&self.arena.borrow());
    }
}

impl TreeSink for Sink<'_> {
    type Handle = Handle;
    type Output = ();
    type ElemName<'a>
        = ExpandedName<'a>
    where
        Self: 'a;

    fn finish(self) {}

    fn parse_error(&self, message: Cow<'static, str>) {
        if let Some(errors) = self.errors {
            errors.messages.borrow_mut().push(message.into_owned());
        }
    }

    fn get_document(&self) -> Handle {
        Handle::unnamed(0)
    }

    fn elem_name<'a>(&'a self, target: &'a Handle) -> ExpandedName<'a> {
        ExpandedName { ns: url_of(target.namespace), local: &target.name }
    }

    fn create_element(
        &self,
        name: QualName,
        attributes: Vec<Attribute>,
        flags: ElementFlags,
    ) -> Handle {
        let namespace = match name.ns {
            ns!(svg) => Namespace::Svg,
            ns!(mathml) => Namespace::MathMl,
            _ => Namespace::Html,
        };
        let id =
            self.arena.borrow_mut().element(namespace, &name.local, attributes.iter().map(view));
        Handle {
            id,
            namespace,
            name: name.local,
            is_integration_point: flags.mathml_annotation_xml_integration_point,
        }
    }

    fn create_comment(&self, data: StrTendril) -> Handle {
        Handle::unnamed(self.arena.borrow_mut().leaf(|dump| dump.push_comment(0, &data)))
    }

    fn create_pi(&self, target: StrTendril, data: StrTendril) -> Handle {
        Handle::unnamed(
            self.arena
                .borrow_mut()
                .leaf(|dump| dump.push_processing_instruction(0, &target, &data)),
        )
    }

    fn append(&self, parent: &Handle, child: NodeOrText<Handle>) {
        self.insert(child, parent.id, None);
    }

    fn append_based_on_parent_node(
        &self,
        table: &Handle,
        outer: &Handle,
        child: NodeOrText<Handle>,
    ) {
        let has_parent = self.arena.borrow().parent_of(table.id).is_some();
        if has_parent {
            self.append_before_sibling(table, child)
        } else {
            self.append(outer, child)
        }
    }

    fn append_before_sibling(&self, sibling: &Handle, child: NodeOrText<Handle>) {
        // The trait allows this node, unlike one that is appended, to have a parent.
        if let NodeOrText::AppendNode(node) = &child {
            self.remove_from_parent(node);
        }
        let parent = self.arena.borrow().parent_of(sibling.id).expect("the sibling has a parent");
        self.insert(child, parent, Some(sibling.id));
    }

    fn append_doctype_to_document(
        &self,
        name: StrTendril,
        public_id: StrTendril,
        system_id: StrTendril,
    ) {
        let mut arena = self.arena.borrow_mut();
        let doctype = arena.leaf(|dump| dump.push_doctype(0, &name, &public_id, &system_id));
        arena.insert(doctype, 0, None);
    }

    fn get_template_contents(&self, template: &Handle) -> Handle {
        Handle::unnamed(template.id + 1)
    }

    fn same_node(&self, a: &Handle, b: &Handle) -> bool {
        a.id == b.id
    }

    fn set_quirks_mode(&self, mode: QuirksMode) {
        self.arena.borrow_mut().quirks_mode = match mode {
            QuirksMode::Quirks => ladle_parser::QuirksMode::Quirks,
            QuirksMode::LimitedQuirks => ladle_parser::QuirksMode::LimitedQuirks,
            QuirksMode::NoQuirks => ladle_parser::QuirksMode::NoQuirks,
        };
    }

    fn add_attrs_if_missing(&self, target: &Handle, attributes: Vec<Attribute>) {
        self.arena.borrow_mut().add_missing_attributes(target.id, attributes.iter().map(view));
    }

    fn remove_from_parent(&self, target: &Handle) {
        self.arena.borrow_mut().detach(target.id);
    }

    fn reparent_children(&self, from: &Handle, to: &Handle) {
        self.arena.borrow_mut().move_children(from.id, to.id);
    }

    fn is_mathml_annotation_xml_integration_point(&self, handle: &Handle) -> bool {
        handle.is_integration_point
    }
}
