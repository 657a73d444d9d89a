//! A node list that can hold what no tree can.

use crate::escape::excerpt;
use crate::walk::Step;
use crate::{Checker, Links, Node, View, Violation};

const MAX_NOTE_CHARS: usize = 60;

/// A parser's result. Links may be shared, one-way, cyclic or out of range; every method ends.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Graph {
    /// The nodes. The first is the root.
    pub nodes: Vec<Node>,
}

impl Default for Graph {
    fn default() -> Self {
        Self::new()
    }
}

impl Graph {
    /// The index of the document, or of a fragment's root.
    pub const ROOT: usize = 0;

    /// A graph that has only its root.
    pub fn new() -> Self {
        let nodes = vec![Node::default()];
        Self { nodes }
    }

    /// Adds a node without linking to it, and returns its index.
    pub fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// Adds a node as the last child of `parent`, linked as in a tree, and returns its index.
    ///
    /// # Panics
    /// If `parent` or its last child is out of range.
    pub fn append(&mut self, parent: usize, mut node: Node) -> usize {
        let previous = self.last_child(parent);
        node.parent = Some(parent);
        node.previous = previous;
        let index = self.add(node);
        if let Some(previous) = previous {
            self.nodes[previous].next = Some(index);
        }
        self.nodes[parent].children.push(index);
        index
    }

    /// The invariants that it breaks.
    pub fn violations(&self) -> Vec<Violation> {
        Checker::default().check(self).to_vec()
    }

    /// Whether both have the same dump and the same links, however their nodes are numbered.
    pub fn agrees_with(&self, other: &Self) -> bool {
        self.to_dump() == other.to_dump() && self.shape().eq(other.shape())
    }

    /// Each visit of a walk, with the node's links renumbered in the order of first visits.
    pub(crate) fn shape(&self) -> impl Iterator<Item = [Option<usize>; 4]> {
        let mut numbers = vec![None; self.nodes.len()];
        let mut visits = Vec::new();
        for step in View::from(self).walk() {
            if let Step::Enter { node, .. } | Step::Repeat { node, .. } = step {
                numbers[node].get_or_insert(visits.len());
                visits.push(node);
            }
        }
        visits.into_iter().map(move |node| {
            let renumber = |node: usize| numbers.get(node).copied().flatten().unwrap_or(usize::MAX);
            let links = [Some(node), self.parent(node), self.previous(node), self.next(node)];
            links.map(|link| link.map(renumber))
        })
    }

    /// A line for each fact that neither links nor a dump show.
    pub(crate) fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        for node in &self.nodes {
            if let Some(styled) = &node.styles {
                let texts = styled.iter().filter_map(|&text| self.nodes.get(text));
                let labels: Vec<_> = texts.take(MAX_NOTE_CHARS).map(Node::label).collect();
                let what = match excerpt(&labels.join(", "), MAX_NOTE_CHARS) {
                    list if list.is_empty() => "no text".into(),
                    list => format!("only {list}"),
                };
                notes.push(format!("{} styles {what}", node.label()));
            }
            if let Some(html) = &node.inner_html {
                let html = excerpt(html, MAX_NOTE_CHARS);
                notes.push(format!("{} has the inner HTML \"{html}\"", node.label()));
            }
        }
        notes
    }
}

impl Links for Graph {
    const ALLOWS_DETACHED: bool = false;

    fn node_count(&self) -> usize {
        self.nodes.len()
    }

    fn root(&self) -> usize {
        Self::ROOT
    }

    fn parent(&self, node: usize) -> Option<usize> {
        self.nodes[node].parent
    }

    fn previous(&self, node: usize) -> Option<usize> {
        self.nodes[node].previous
    }

    fn next(&self, node: usize) -> Option<usize> {
        self.nodes[node].next
    }

    fn children(&self, node: usize) -> impl Iterator<Item = usize> {
        self.nodes[node].children.iter().copied()
    }

    fn last_child(&self, node: usize) -> Option<usize> {
        self.nodes[node].children.last().copied()
    }

    fn owned_roots(&self, node: usize) -> impl Iterator<Item = usize> {
        let node = &self.nodes[node];
        node.template_contents.into_iter().chain(node.shadow_root)
    }

    fn label(&self, node: usize) -> String {
        self.nodes[node].label()
    }
}
