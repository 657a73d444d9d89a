//! Inserting and moving nodes. Sibling links are set once, when the parse ends.

use ladle_graph::{Attribute, Kind, Node};

use super::tokenizer::{ContentModel, Emitted};
use super::{Flow, Mode, Parser};
use crate::builder::element;

impl Parser<'_> {
    /// The parent and the position at which a node for the current node goes.
    fn insertion_place(&mut self) -> (usize, usize) {
        let mut parent = self.current();
        if self.foster_parenting && self.current_is(&["table", "tbody", "tfoot", "thead", "tr"]) {
            let table = self.open.last_named(&["table"]);
            if let Some(before_table) = table.and_then(|table| self.place_of(table.node)) {
                return before_table;
            }
            parent = self.root;
        }
        (parent, self.builder.graph.nodes[parent].children.len())
    }

    fn place_of(&mut self, node: usize) -> Option<(usize, usize)> {
        let parent = self.builder.graph.nodes[node].parent?;
        let siblings = &self.builder.graph.nodes[parent].children;
        let position = siblings.iter().rposition(|&sibling| sibling == node)?;
        self.builder.spend(siblings.len() - position);
        Some((parent, position))
    }

    fn insert_at(&mut self, (parent, position): (usize, usize), mut node: Node) -> usize {
        node.parent = Some(parent);
        let graph = &mut self.builder.graph;
        let index = graph.add(node);
        graph.nodes[parent].children.insert(position, index);
        index
    }

    pub(super) fn append_new(&mut self, parent: usize, node: Node) -> usize {
        let end = self.builder.graph.nodes[parent].children.len();
        self.insert_at((parent, end), node)
    }

    pub(super) fn detach(&mut self, node: usize) {
        if let Some((parent, position)) = self.place_of(node) {
            self.builder.graph.nodes[parent].children.remove(position);
            self.builder.graph.nodes[node].parent = None;
        }
    }

    /// Moves a node to the end of `parent`.
    pub(super) fn reparent(&mut self, node: usize, parent: usize) {
        self.detach(node);
        self.builder.graph.nodes[node].parent = Some(parent);
        self.builder.graph.nodes[parent].children.push(node);
    }

    /// Appends a node to the current node, or gives it to the foster parent.
    pub(super) fn insert_node(&mut self, node: Node) -> usize {
        let place = self.insertion_place();
        self.insert_at(place, node)
    }

    pub(super) fn insert_element(&mut self, name: &str, attributes: &[Attribute]) -> usize {
        let node = self.insert_node(element(name, attributes.to_vec()));
        self.push(node, name);
        node
    }

    pub(super) fn insert_void(&mut self, name: &str, attributes: &[Attribute]) -> Flow {
        self.insert_node(element(name, attributes.to_vec()));
        Flow::Done
    }

    /// Inserts an element and switches to the mode for its content.
    pub(super) fn enter(&mut self, mode: Mode, name: &str, attributes: &[Attribute]) -> Flow {
        self.insert_element(name, attributes);
        self.switch_to(mode)
    }

    pub(super) fn append_comment(&mut self, data: &str) -> Flow {
        self.insert_node(Node::new(Kind::Comment, "", data));
        Flow::Done
    }

    pub(super) fn append_character(&mut self, character: char) -> Flow {
        let (parent, position) = self.insertion_place();
        let nodes = &mut self.builder.graph.nodes;
        match nodes[parent].children[..position].last() {
            Some(&last) if nodes[last].kind == Kind::Text => nodes[last].data.push(character),
            _ => _ = self.insert_at((parent, position), Node::text(character)),
        }
        Flow::Done
    }

    /// Reads an element's text and its end tag straight from the tokenizer.
    pub(super) fn collect_text(&mut self, element: usize, content_model: ContentModel) -> Flow {
        self.tokenizer.content_model = content_model;
        let mut text = String::new();
        loop {
            match self.tokenizer.next() {
                Emitted::Character(character) => text.push(character),
                Emitted::Eof => break self.error("unexpected-end-of-file"),
                _ => break,
            }
        }
        if self.builder.name(element) == "textarea" && text.starts_with('\n') {
            text.remove(0);
        }
        if !text.is_empty() {
            self.append_new(element, Node::text(text));
        }
        Flow::Done
    }
}
