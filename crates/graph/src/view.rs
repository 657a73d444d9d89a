//! A result whose nodes are made one at a time, for trees too large to hold as a [`Graph`].

use std::borrow::Cow;

use ladle_parser::{Document, Dump, NodeId};

use crate::document::Numbered;
use crate::dump::Outline;
use crate::{Checker, Graph, Node, Violation};

/// Shows a graph, a document or a dump as the same numbered nodes. For the last two it needs a
/// few words for each node, where a [`Graph`] needs hundreds of bytes.
pub struct View<'a>(Source<'a>);

enum Source<'a> {
    Graph(&'a Graph),
    Document(Numbered<'a>),
    Dump(Outline<'a>),
}

impl<'a> From<&'a Graph> for View<'a> {
    fn from(graph: &'a Graph) -> Self {
        Self(Source::Graph(graph))
    }
}

impl<'a> From<&'a Document> for View<'a> {
    fn from(document: &'a Document) -> Self {
        Self(Source::Document(Numbered::new(document)))
    }
}

impl<'a> From<&'a Dump> for View<'a> {
    fn from(dump: &'a Dump) -> Self {
        Self(Source::Dump(Outline::new(dump)))
    }
}

impl View<'_> {
    pub(crate) fn len(&self) -> usize {
        match &self.0 {
            Source::Graph(graph) => graph.nodes.len(),
            Source::Document(numbered) => numbered.len(),
            Source::Dump(outline) => outline.len(),
        }
    }

    pub(crate) fn node(&self, index: usize) -> Cow<'_, Node> {
        match &self.0 {
            Source::Graph(graph) => Cow::Borrowed(&graph.nodes[index]),
            Source::Document(numbered) => Cow::Owned(numbered.node(index)),
            Source::Dump(outline) => Cow::Owned(outline.node(index)),
        }
    }

    /// The node's id in the document, if this shows one.
    pub(crate) fn node_id(&self, index: usize) -> Option<NodeId> {
        match &self.0 {
            Source::Document(numbered) => Some(numbered.parsed(index).id()),
            _ => None,
        }
    }

    pub(crate) fn nodes(&self) -> impl Iterator<Item = Cow<'_, Node>> {
        (0..self.len()).map(|index| self.node(index))
    }

    /// A graph of the first `count` nodes. Links to the others are out of range.
    pub(crate) fn first_nodes(&self, count: usize) -> Graph {
        Graph { nodes: self.nodes().take(count).map(Cow::into_owned).collect() }
    }

    pub(crate) fn violations(&self) -> Vec<Violation> {
        match &self.0 {
            Source::Graph(graph) => graph.violations(),
            // The messages must name nodes by the numbers that they have here.
            Source::Document(numbered)
                if !Checker::default().check(numbered.document).is_empty() =>
            {
                self.first_nodes(self.len()).violations()
            }
            _ => Vec::new(),
        }
    }

    pub(crate) fn notes(&self) -> Vec<String> {
        match &self.0 {
            Source::Graph(graph) => graph.notes(),
            _ => Vec::new(),
        }
    }
}
