//! [Creating and inserting nodes](https://html.spec.whatwg.org/multipage/parsing.html#creating-and-inserting-nodes).
//!
//! The standard also guards against insertions that the DOM would reject. Only a script that
//! moves nodes can cause one, and hosts cannot move ours.

use super::categories::Categories;
use super::chains::Id;
use super::open_elements::OpenElement;
use super::{Flow, Mode, Rule, TreeBuilder};
use crate::dom::Data;
use crate::names::Name;
use crate::names::tag::*;
use crate::store::{AttributeList, Span};
use crate::tokenizer::TextState;
use crate::{Attributes, Change, Deviation, Namespace, NodeId, Observer, Origin};

/// Inside `parent`: before `before`, or else last.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub(super) parent: NodeId,
    pub(super) before: Option<NodeId>,
}

impl Place {
    #[inline]
    pub(super) fn last_in(parent: NodeId) -> Self {
        Self { parent, before: None }
    }
}

impl<O: Observer> TreeBuilder<'_, O> {
    #[inline]
    pub(super) fn token_attributes(&self) -> Attributes<'_> {
        self.b.document.store.attributes(self.token.attributes)
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#appropriate-place-for-inserting-a-node>
    #[inline(always)]
    pub(super) fn appropriate_place(&mut self, target: Id) -> Place {
        if self.flags.foster_parenting && self.b.open[target].is_in(Categories::FOSTERS) {
            self.foster_place()
        } else {
            self.place_inside(target)
        }
    }

    #[inline(always)]
    fn place_inside(&self, target: Id) -> Place {
        let target = &self.b.open[target];
        let patched = self.b.patches.place_for(target.node, &self.b.document);
        patched.unwrap_or(Place::last_in(target.container))
    }

    fn foster_place(&mut self) -> Place {
        let last = self.b.open.last_of(&[TABLE, TEMPLATE]);
        let table = self.b.open[last].node;
        let (rule, place) = match self.b.document.slot(table).parent {
            _ if !last.is_some() => (Rule::FosterIntoRoot, self.place_inside(self.b.open.root())),
            _ if self.b.open[last].is(TEMPLATE) => {
                (Rule::FosterIntoTemplate, self.place_inside(last))
            }
            Some(parent) => (Rule::FosterBeforeTable, Place { parent, before: Some(table) }),
            None => (Rule::FosterAroundRemovedTable, self.place_inside(self.b.open.outer(last))),
        };
        self.rule(rule);
        place
    }

    #[inline(always)]
    fn create(&mut self, data: Data, origin: Origin) -> NodeId {
        let node = self.b.document.create(data);
        self.changed(Change::Created(node, origin));
        node
    }

    #[inline(always)]
    pub(super) fn entry_for(&self, node: NodeId, namespace: Namespace, name: Name) -> OpenElement {
        OpenElement {
            node,
            container: node,
            name,
            namespace,
            categories: Categories::of(namespace, name, self.rules),
            ..OpenElement::default()
        }
    }

    /// Makes an element, and the entry that it would have on the stack.
    #[inline(always)]
    pub(super) fn create_element(
        &mut self,
        namespace: Namespace,
        name: Name,
        attributes: AttributeList,
        origin: Origin,
    ) -> OpenElement {
        let node = self.create(Data::Element { namespace, name, attributes }, origin);
        let mut element = self.entry_for(node, namespace, name);
        match (namespace, name) {
            (Namespace::Html, TEMPLATE) => {
                let contents = Data::Fragment { host: Some(node), shadow_root: None };
                element.container = self.b.document.create(contents);
            }
            (Namespace::MathMl, ANNOTATION_XML) => {
                let attributes = self.b.document.store.attributes(attributes);
                if attributes.is("encoding", "text/html")
                    || attributes.is("encoding", "application/xhtml+xml")
                {
                    element.categories =
                        element.categories.with(Categories::HTML_INTEGRATION_POINT);
                }
            }
            _ => {}
        }
        element
    }

    #[inline(always)]
    pub(super) fn insert_at(&mut self, place: Place, node: NodeId) {
        self.b.document.insert(node, place.parent, place.before);
        self.changed(Change::Inserted(node));
    }

    pub(super) fn detach(&mut self, node: NodeId) {
        if self.b.document.detach(node) {
            self.changed(Change::Removed(node));
        }
    }

    #[inline(always)]
    pub(super) fn insert_at_appropriate_place(&mut self, node: NodeId) {
        let place = self.appropriate_place(self.b.open.current_id());
        self.insert_at(place, node);
    }

    #[inline(always)]
    pub(super) fn insert_and_push(
        &mut self,
        name: Name,
        attributes: AttributeList,
        origin: Origin,
    ) -> Id {
        let element = self.create_element(Namespace::Html, name, attributes, origin);
        self.insert_at_appropriate_place(element.node);
        self.b.open.push(element)
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#insert-an-html-element>
    pub(super) fn insert_html_element(&mut self, name: Name) -> Id {
        self.insert_and_push(name, self.token.attributes, Origin::Token)
    }

    /// Inserts an element that no tag stands for.
    pub(super) fn insert_implied(&mut self, name: Name) -> Id {
        self.insert_and_push(name, AttributeList::default(), Origin::Implied)
    }

    /// Inserts an element, pops it at once and acknowledges the self-closing flag.
    pub(super) fn insert_void(&mut self, name: Name) -> Flow {
        let element =
            self.create_element(Namespace::Html, name, self.token.attributes, Origin::Token);
        self.insert_at_appropriate_place(element.node);
        self.token.self_closing = false;
        Flow::Done
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#parsing-elements-that-contain-only-text>
    pub(super) fn insert_text_element(&mut self, name: Name, state: TextState) -> Flow {
        self.insert_html_element(name);
        self.b.tokenizer.switch_to(state);
        self.flags.original_mode = self.flags.mode;
        self.switch_to(Mode::Text)
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#insert-a-character>
    pub(super) fn insert_text(&mut self, text: Span) {
        let place = self.appropriate_place(self.b.open.current_id());
        self.insert_text_at(place, text);
    }

    #[inline(always)]
    pub(super) fn insert_text_at(&mut self, place: Place, text: Span) {
        let document = &mut self.b.document;
        let node = match document.node_before(place.parent, place.before) {
            Some(previous) if document.append_text(previous, text) => previous,
            _ => {
                let node = document.create(Data::Text(text));
                document.insert(node, place.parent, place.before);
                node
            }
        };
        self.changed(Change::Text(node, text.len()));
    }

    /// A rule that says "insert the character".
    #[inline(always)]
    pub(super) fn insert_characters(&mut self, rule: Rule) -> Flow {
        self.rule(rule);
        self.insert_text(self.token.data);
        Flow::Done
    }

    /// A rule that says "insert a comment", or a processing instruction.
    pub(super) fn insert_comment(&mut self, rule: Rule) -> Flow {
        self.rule(rule);
        let node = self.create_comment();
        self.insert_at_appropriate_place(node);
        Flow::Done
    }

    /// A rule that says "insert a comment as the last child of" `parent`.
    pub(super) fn append_comment(&mut self, rule: Rule, parent: NodeId) -> Flow {
        self.rule(rule);
        let node = self.create_comment();
        self.insert_at(Place::last_in(parent), node);
        Flow::Done
    }

    fn create_comment(&mut self) -> NodeId {
        let (target, data) = (self.token.target, self.token.data);
        if target.is_empty() {
            return self.create(Data::Comment(data), Origin::Token);
        }
        let pieces = self.b.document.add_pieces(&[target, data]);
        let node = self.create(Data::ProcessingInstruction(pieces), Origin::Token);
        self.b.patches.note_instruction(self.b.document.node(node));
        node
    }

    pub(super) fn append_doctype(&mut self) {
        let doctype = self.b.document.store.doctype;
        let pieces = [doctype.name, doctype.public_id, doctype.system_id];
        let pieces = self.b.document.add_pieces(&pieces.map(Option::unwrap_or_default));
        let node = self.create(Data::Doctype(pieces), Origin::Token);
        self.insert_at(Place::last_in(NodeId::ROOT), node);
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#reconstruct-the-active-formatting-elements>
    #[inline(always)]
    pub(super) fn reconstruct_formatting(&mut self) {
        if self.b.formatting.ends_in_closed() {
            self.reopen_formatting();
        }
    }

    #[inline(never)]
    fn reopen_formatting(&mut self) {
        self.rule(Rule::Reconstruct);
        let mut id = self.b.formatting.first_to_reopen();
        while let Some(original) = self.b.formatting[id].node {
            let entry = self.b.formatting[id];
            let open =
                self.insert_and_push(entry.name, entry.attributes, Origin::CloneOf(original));
            self.b.formatting.replace(id, open, &mut self.b.open);
            id = self.b.formatting.next(id);
        }
    }

    /// Inserts an element and pushes it onto the list of active formatting elements.
    #[inline]
    pub(super) fn insert_formatting_element(&mut self, name: Name) {
        let open = self.insert_html_element(name);
        if self.deviates(Deviation::IsAttributeNotFormatting) && self.token_attributes().has("is") {
            return;
        }
        self.b.formatting.push(&mut self.b.open, open, self.token.attributes);
        if self.deviates(Deviation::NoahsArkSkipsAAndNobr) && matches!(name, A | NOBR) {
            return;
        }
        if self.b.formatting.remove_surplus(&mut self.b.open, &self.b.document.store) {
            self.rule(Rule::NoahsArk);
        }
    }
}
