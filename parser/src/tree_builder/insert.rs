//! [Creating and inserting nodes](https://html.spec.whatwg.org/multipage/parsing.html#creating-and-inserting-nodes).
//!
//! The standard also guards against insertions that the DOM would reject. Only a script that
//! moves nodes can cause one, and callers cannot move ours.

use super::chains::Id;
use super::open_elements::OpenElement;
use super::{Flow, Mode, Rule, TreeBuilder};
use crate::dom::Data;
use crate::edits::tables::Table;
use crate::edits::words::{Set, Step, Test};
use crate::names::Name;
use crate::names::tag::*;
use crate::standard::{Categories, TextState};
use crate::store::{AttributeList, Span};
use crate::{Attributes, Change, Namespace, NodeId, Observer, Origin};

/// Inside `parent`: before `before`, or else last.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub(crate) parent: NodeId,
    pub(crate) before: Option<NodeId>,
}

impl Place {
    #[inline]
    pub(crate) fn last_in(parent: NodeId) -> Self {
        Self { parent, before: None }
    }
}

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    #[inline]
    pub(crate) fn token_attributes(&self) -> Attributes<'_> {
        self.buffers.document.store.attributes(self.token.attributes)
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#appropriate-place-for-inserting-a-node>
    #[inline(always)]
    pub(crate) fn appropriate_place(&mut self, target: Id) -> Place {
        let is_listed = |it: &OpenElement| it.is_in(Categories::FOSTERS);
        if self.holds(Test::FosterParenting, self.flags.foster_parenting)
            && self.is_member(Set::Fosters, &self.buffers.open[target], is_listed)
        {
            self.foster_place()
        } else {
            self.place_inside(target)
        }
    }

    #[inline(always)]
    fn place_inside(&self, target: Id) -> Place {
        let target = &self.buffers.open[target];
        let patched = self.buffers.patches.place_for(target.node, &self.buffers.document);
        patched.unwrap_or(Place::last_in(target.container))
    }

    fn foster_place(&mut self) -> Place {
        let last = self.innermost(Set::FosterParent, &[TABLE, TEMPLATE]);
        let table = self.buffers.open[last].node;
        let (rule, place) = match self
            .buffers
            .document
            .slot(table)
            .parent
            .filter(|_| self.holds(Test::TableHasParent, true))
        {
            _ if !last.is_some() => {
                (Rule::FosterIntoRoot, self.place_inside(self.buffers.open.root()))
            }
            // By name alone, since an edit may have let the search end at a foreign element.
            _ if self.buffers.open[last].name == TEMPLATE => {
                (Rule::FosterIntoTemplate, self.place_inside(last))
            }
            Some(parent) => (Rule::FosterBeforeTable, Place { parent, before: Some(table) }),
            None => {
                (Rule::FosterAroundRemovedTable, self.place_inside(self.buffers.open.outer(last)))
            }
        };
        self.rule(rule);
        place
    }

    #[inline(always)]
    fn create(&mut self, data: Data, origin: Origin) -> NodeId {
        let node = self.buffers.document.create(data);
        self.changed(Change::Created(node, origin));
        node
    }

    #[inline(always)]
    pub(crate) fn entry_for(&self, node: NodeId, namespace: Namespace, name: Name) -> OpenElement {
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
    pub(crate) fn create_element(
        &mut self,
        namespace: Namespace,
        name: Name,
        attributes: AttributeList,
        origin: Origin,
    ) -> OpenElement {
        let has_attributes = attributes.length == 0 || self.runs(Step::KeepAttributes);
        let attributes = if has_attributes { attributes } else { AttributeList::default() };
        let node = self.create(Data::Element { namespace, name, attributes }, origin);
        let mut element = self.entry_for(node, namespace, name);
        match (namespace, name) {
            (Namespace::Html, TEMPLATE) => {
                let contents = Data::Fragment { host: Some(node), shadow_root: None };
                element.container = self.buffers.document.create(contents);
            }
            (Namespace::MathMl, ANNOTATION_XML) if self.has_html_encoding(attributes) => {
                element.categories = element.categories.with(Categories::HTML_INTEGRATION_POINT);
            }
            _ => {}
        }
        element
    }

    fn has_html_encoding(&self, attributes: AttributeList) -> bool {
        self.buffers.document.store.attributes(attributes).get("encoding").is_some_and(|encoding| {
            self.look_up(Table::HtmlEncodings, |entry| self.is_keyword(encoding, entry)).is_some()
        })
    }

    #[inline(always)]
    pub(crate) fn insert_at(&mut self, place: Place, node: NodeId) {
        self.buffers.document.insert(node, place.parent, place.before);
        self.changed(Change::Inserted(node));
    }

    pub(crate) fn detach(&mut self, node: NodeId) {
        if self.buffers.document.detach(node) {
            self.changed(Change::Removed(node));
        }
    }

    #[inline(always)]
    pub(crate) fn insert_at_appropriate_place(&mut self, node: NodeId) {
        let place = self.appropriate_place(self.buffers.open.current_id());
        self.insert_at(self.within_depth_limit(place, node), node);
    }

    /// Puts an element that a rule has just created at the appropriate place.
    #[inline(always)]
    pub(crate) fn attach_element(&mut self, element: NodeId) {
        if self.runs(Step::AttachElement) {
            self.insert_at_appropriate_place(element);
        }
    }

    #[inline(always)]
    pub(crate) fn insert_and_push(
        &mut self,
        name: Name,
        attributes: AttributeList,
        origin: Origin,
    ) -> Id {
        let element = self.create_element(Namespace::Html, name, attributes, origin);
        self.attach_element(element.node);
        self.buffers.open.push(element)
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#insert-an-html-element>
    pub(crate) fn insert_html_element(&mut self, name: Name) -> Id {
        match self.runs(Step::InsertElement) {
            true => self.insert_and_push(self.own_name(name), self.token.attributes, Origin::Token),
            false => Id::NONE,
        }
    }

    /// Inserts an element that no tag stands for.
    pub(crate) fn insert_implied(&mut self, name: Name) {
        if self.runs(Step::InsertImplied) {
            self.insert_and_push(name, AttributeList::default(), Origin::Implied);
        }
    }

    /// Inserts an element, pops it at once and acknowledges the self-closing flag.
    pub(crate) fn insert_void(&mut self, name: Name) -> Flow {
        if self.runs(Step::InsertElement) {
            let (name, attributes) = (self.own_name(name), self.token.attributes);
            let element = self.create_element(Namespace::Html, name, attributes, Origin::Token);
            self.attach_element(element.node);
            if !self.runs(Step::Pop) {
                self.buffers.open.push(element);
            }
            self.token.self_closing = false;
        }
        Flow::Done
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#parsing-elements-that-contain-only-text>
    pub(crate) fn insert_text_element(&mut self, name: Name, state: TextState) -> Flow {
        self.insert_html_element(name);
        self.switch_tokenizer(state);
        self.save_original_mode();
        self.switch_to(Mode::Text)
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#insert-a-character>
    pub(crate) fn insert_text(&mut self, text: Span) {
        if self.runs(Step::InsertCharacters) {
            let place = self.appropriate_place(self.buffers.open.current_id());
            self.insert_text_at(place, text);
        }
    }

    #[inline(always)]
    pub(crate) fn insert_text_at(&mut self, place: Place, text: Span) {
        let merges = self.runs(Step::MergeText);
        let document = &mut self.buffers.document;
        let node = match document.node_before(place.parent, place.before) {
            Some(previous) if merges && document.append_text(previous, text) => previous,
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
    pub(crate) fn insert_characters(&mut self, rule: Rule) -> Flow {
        self.rule(rule);
        self.insert_text(self.token.data);
        Flow::Done
    }

    /// A rule that says "insert a comment", or a processing instruction.
    pub(crate) fn insert_comment(&mut self, rule: Rule) -> Flow {
        self.rule(rule);
        if self.runs(Step::InsertComment) {
            let node = self.create_comment();
            self.insert_at_appropriate_place(node);
        }
        Flow::Done
    }

    /// A rule that says "insert a comment as the last child of" `parent`.
    pub(crate) fn append_comment(&mut self, rule: Rule, parent: NodeId) -> Flow {
        self.rule(rule);
        if self.runs(Step::InsertComment) {
            let node = self.create_comment();
            self.insert_at(Place::last_in(parent), node);
        }
        Flow::Done
    }

    fn create_comment(&mut self) -> NodeId {
        let (target, data) = (self.token.target, self.token.data);
        if target.is_empty() {
            return self.create(Data::Comment(data), Origin::Token);
        }
        let pieces = self.buffers.document.add_pieces(&[target, data]);
        let node = self.create(Data::ProcessingInstruction(pieces), Origin::Token);
        self.note_instruction(node);
        node
    }

    pub(crate) fn append_doctype(&mut self) {
        if !self.runs(Step::AppendDoctype) {
            return;
        }
        let doctype = self.buffers.document.store.doctype;
        let pieces = [doctype.name, doctype.public_id, doctype.system_id];
        let pieces = self.buffers.document.add_pieces(&pieces.map(Option::unwrap_or_default));
        let node = self.create(Data::Doctype(pieces), Origin::Token);
        self.insert_at(Place::last_in(NodeId::ROOT), node);
    }
}
