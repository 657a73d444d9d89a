//! The nodes that html5ever's sink builds. Names and strings are plain text here, so that the
//! arena serves any release of html5ever.

mod serialize;

use std::ops::Range;

use ladle_graph::{Checker, Links};
use ladle_parser::{AttributeNamespace, Dump, Namespace, QuirksMode};

use crate::tree::{Quirks, Tree, Violation};

/// From this many nodes on, the arena grows by as many at a time.
const LARGE: usize = 1 << 20;

/// A tree under construction. Node 0 is the document.
#[derive(Debug, Default)]
pub struct Arena {
    nodes: Vec<Node>,
    strings: String,
    attributes: Vec<Attribute>,
    /// The document's mode.
    pub quirks_mode: QuirksMode,
}

#[derive(Debug, Default)]
struct Node {
    parent: Option<u32>,
    previous: Option<u32>,
    next: Option<u32>,
    first_child: Option<u32>,
    last_child: Option<u32>,
    data: Data,
}

#[derive(Debug, Default)]
enum Data {
    #[default]
    Root,
    /// The contents of the template just before it.
    Contents,
    Element(Namespace, Range<usize>, Range<usize>),
    Text(Range<usize>),
    GrownText(String),
    /// Any other node, as its row in the dump.
    Row(Range<usize>),
}

#[derive(Clone, Debug)]
struct Attribute(Option<AttributeNamespace>, Range<usize>, Range<usize>);

/// An attribute's namespace, local name and value.
pub type AttributeRef<'a> = (Option<AttributeNamespace>, &'a str, &'a str);

impl Arena {
    /// Leaves only an empty document.
    pub fn reset(&mut self) {
        self.nodes.clear();
        self.strings.clear();
        self.attributes.clear();
        self.quirks_mode = QuirksMode::NoQuirks;
        self.add(Data::Root);
    }

    /// The number of nodes, of attributes, and of bytes in their strings.
    #[inline]
    pub(super) fn size(&self) -> (usize, usize, usize) {
        (self.nodes.len(), self.attributes.len(), self.strings.len())
    }

    fn add(&mut self, data: Data) -> u32 {
        // Doubling a large arena would ask for a gigabyte that the node limit never lets it use.
        if self.nodes.len() == self.nodes.capacity() && self.nodes.len() >= LARGE {
            self.nodes.reserve_exact(LARGE);
        }
        self.nodes.push(Node { data, ..Node::default() });
        self.nodes.len() as u32 - 1
    }

    fn node(&mut self, id: u32) -> &mut Node {
        &mut self.nodes[id as usize]
    }

    fn keep(&mut self, text: &str) -> Range<usize> {
        self.strings.push_str(text);
        self.strings.len() - text.len()..self.strings.len()
    }

    fn keep_attribute(&mut self, (namespace, name, value): AttributeRef<'_>) {
        let attribute = Attribute(namespace, self.keep(name), self.keep(value));
        self.attributes.push(attribute);
    }

    fn attributes(&self, range: Range<usize>) -> impl ExactSizeIterator<Item = AttributeRef<'_>> {
        let text = |range: &Range<usize>| &self.strings[range.clone()];
        self.attributes[range].iter().map(move |a| (a.0, text(&a.1), text(&a.2)))
    }

    /// Makes an element, and right after a template its contents.
    pub fn element<'a>(
        &mut self,
        namespace: Namespace,
        name: &str,
        attributes: impl Iterator<Item = AttributeRef<'a>>,
    ) -> u32 {
        let first = self.attributes.len();
        attributes.for_each(|attribute| self.keep_attribute(attribute));
        let data = Data::Element(namespace, self.keep(name), first..self.attributes.len());
        let element = self.add(data);
        if (namespace, name) == (Namespace::Html, "template") {
            self.add(Data::Contents);
        }
        element
    }

    /// Makes the comment, doctype or processing instruction whose row `push` writes.
    pub fn leaf(&mut self, push: impl FnOnce(&mut Dump)) -> u32 {
        let mut dump = Dump::default();
        push(&mut dump);
        let row = self.keep(dump.row(0).map_or("", |row| row.text));
        self.add(Data::Row(row))
    }

    /// Adds to `element` those of `attributes` that it lacks.
    pub fn add_missing_attributes<'a>(
        &mut self,
        element: u32,
        attributes: impl Iterator<Item = AttributeRef<'a>>,
    ) {
        let Data::Element(_, _, range) = &self.node(element).data else { return };
        let mut range = range.clone();
        if range.end != self.attributes.len() {
            self.attributes.extend_from_within(range.clone());
            range = self.attributes.len() - range.len()..self.attributes.len();
        }
        for new in attributes {
            if !self.attributes(range.clone()).any(|old| (old.0, old.1) == (new.0, new.1)) {
                self.keep_attribute(new);
                range.end += 1;
            }
        }
        if let Data::Element(_, _, attributes) = &mut self.node(element).data {
            *attributes = range;
        }
    }

    /// The parent of `node`.
    pub fn parent_of(&self, node: u32) -> Option<u32> {
        self.nodes[node as usize].parent
    }

    /// Inserts `node` into `parent`, before `before` or else last. A node that still has a
    /// parent is not taken from it first, so that the checker sees that mistake.
    pub fn insert(&mut self, node: u32, parent: u32, before: Option<u32>) {
        let previous = match before {
            Some(before) => self.node(before).previous.replace(node),
            None => self.node(parent).last_child.replace(node),
        };
        *self.link_after(previous, parent) = Some(node);
        let node = self.node(node);
        (node.parent, node.previous, node.next) = (Some(parent), previous, before);
    }

    /// The link to the child of `parent` that follows `previous`.
    fn link_after(&mut self, previous: Option<u32>, parent: u32) -> &mut Option<u32> {
        match previous {
            Some(previous) => &mut self.node(previous).next,
            None => &mut self.node(parent).first_child,
        }
    }

    /// Inserts text, or adds it to the text node that it would follow.
    pub fn insert_text(&mut self, text: &str, parent: u32, before: Option<u32>) {
        let previous = match before {
            Some(before) => self.node(before).previous,
            None => self.node(parent).last_child,
        };
        match previous.map(|previous| &mut self.nodes[previous as usize].data) {
            Some(Data::GrownText(earlier)) => earlier.push_str(text),
            Some(data @ Data::Text(_)) => {
                let Data::Text(range) = data else { return };
                if range.end == self.strings.len() {
                    self.strings.push_str(text);
                    range.end = self.strings.len();
                } else {
                    *data = Data::GrownText([&self.strings[range.clone()], text].concat());
                }
            }
            _ => {
                let text = self.keep(text);
                let node = self.add(Data::Text(text));
                self.insert(node, parent, before);
            }
        }
    }

    /// Removes `node` from its parent.
    pub fn detach(&mut self, node: u32) {
        let node = self.node(node);
        let (previous, next) = (node.previous.take(), node.next.take());
        let Some(parent) = node.parent.take() else { return };
        *self.link_after(previous, parent) = next;
        *match next {
            Some(next) => &mut self.node(next).previous,
            None => &mut self.node(parent).last_child,
        } = previous;
    }

    /// Moves the children of `from` to the end of `to`.
    pub fn move_children(&mut self, from: u32, to: u32) {
        while let Some(child) = self.node(from).first_child {
            self.detach(child);
            self.insert(child, to, None);
        }
    }

    /// Writes the result to `tree`. That of a fragment is what its root element holds.
    pub fn check_into(&self, is_fragment: bool, checker: &mut Checker, tree: &mut Tree) {
        tree.violations = checker.check(self).iter().map(Violation::from).collect();
        tree.quirks = if is_fragment { Quirks::Unknown } else { Quirks::Is(self.quirks_mode) };
        tree.dump.clear();
        if tree.violations.is_empty() {
            let top = if is_fragment { self.nodes[0].first_child } else { Some(0) };
            self.dump(top.unwrap_or(0) as usize, &mut tree.dump);
        }
    }

    fn contents_of(&self, node: usize) -> Option<usize> {
        matches!(self.nodes.get(node + 1)?.data, Data::Contents).then_some(node + 1)
    }

    fn dump(&self, top: usize, dump: &mut Dump) {
        let first_child = |node: usize| self.nodes[node].first_child.map(|id| id as usize);
        let (mut next, mut depth) = (first_child(top), 0);
        while let Some(mut node) = next {
            self.push_rows(node, depth, dump);
            next = self.contents_of(node).or(first_child(node));
            depth += 1;
            while next.is_none() && node != top {
                depth -= 1;
                (next, node) = match self.parent(node) {
                    Some(parent) => (self.next(node), parent),
                    None => (first_child(node - 1), node - 1),
                };
            }
        }
    }

    fn push_rows(&self, node: usize, depth: usize, dump: &mut Dump) {
        let text = |range: &Range<usize>| &self.strings[range.clone()];
        match &self.nodes[node].data {
            Data::Element(namespace, name, attributes) => {
                dump.push_element(
                    depth,
                    *namespace,
                    text(name),
                    self.attributes(attributes.clone()),
                );
            }
            Data::Text(range) => dump.push_text(depth, text(range)),
            Data::GrownText(text) => dump.push_text(depth, text),
            Data::Row(range) => dump.push_row(depth, &[text(range)]),
            Data::Root | Data::Contents => dump.push_template_contents(depth),
        }
    }
}

impl Links for Arena {
    fn node_count(&self) -> usize {
        self.nodes.len()
    }

    fn root(&self) -> usize {
        0
    }

    fn parent(&self, node: usize) -> Option<usize> {
        self.nodes[node].parent.map(|id| id as usize)
    }

    fn previous(&self, node: usize) -> Option<usize> {
        self.nodes[node].previous.map(|id| id as usize)
    }

    fn next(&self, node: usize) -> Option<usize> {
        self.nodes[node].next.map(|id| id as usize)
    }

    fn children(&self, node: usize) -> impl Iterator<Item = usize> {
        self.siblings_from(self.nodes[node].first_child.map(|id| id as usize))
    }

    fn last_child(&self, node: usize) -> Option<usize> {
        self.nodes[node].last_child.map(|id| id as usize)
    }

    fn owned_roots(&self, node: usize) -> impl Iterator<Item = usize> {
        self.contents_of(node).into_iter()
    }

    fn label(&self, node: usize) -> String {
        let mut dump = Dump::default();
        self.push_rows(node, 0, &mut dump);
        dump.row(0).map_or("", |row| row.text).chars().take(24).collect()
    }
}
