//! A graph under construction, with limits that are linear in the input.

use std::collections::HashSet;

use ladle_graph::{Attribute, Graph, Node};

use crate::Unsupported;

/// A step may copy a byte, so this keeps copies within the memory that the nodes may take.
const STEPS_PER_NODE: usize = 150;

pub(crate) struct Builder {
    pub(crate) graph: Graph,
    max_nodes: usize,
    max_steps: usize,
    steps: usize,
    /// The caller's limit on nodes and attributes together.
    node_limit: usize,
    /// How many nodes have had their attributes counted, and how many those were.
    counted_nodes: usize,
    counted_attributes: usize,
    /// The attribute names of each element that has been given more attributes.
    merged: Vec<(usize, HashSet<String>)>,
}

impl Builder {
    pub(crate) fn new(input: &str, node_limit: usize) -> Self {
        let steps = input.len().saturating_mul(20).min(node_limit.saturating_mul(STEPS_PER_NODE));
        Self {
            graph: Graph::new(),
            max_nodes: 250_000 + input.len() / 2,
            max_steps: steps.saturating_add(20_000_000),
            steps: 0,
            node_limit,
            counted_nodes: 0,
            counted_attributes: 0,
            merged: Vec::new(),
        }
    }

    /// Counts work that the input's length does not bound. Returns whether it is affordable.
    pub(crate) fn spend(&mut self, steps: usize) -> bool {
        self.steps = self.steps.saturating_add(steps);
        self.steps <= self.max_steps
    }

    /// Parsers call this after each token. One token's work is linear in what came before.
    pub(crate) fn check_limits(&mut self) -> Result<(), Unsupported> {
        let uncounted = self.graph.nodes.iter().skip(self.counted_nodes);
        self.counted_attributes += uncounted.map(|node| node.attributes.len()).sum::<usize>();
        self.counted_nodes = self.graph.nodes.len();
        if self.counted_nodes + self.counted_attributes > self.node_limit {
            Err(Unsupported::NodeLimit(self.node_limit))
        } else if self.graph.nodes.len() > self.max_nodes {
            Err(Unsupported::TooManyNodes(self.max_nodes))
        } else if self.steps > self.max_steps {
            Err(Unsupported::TooManySteps(self.max_steps))
        } else {
            Ok(())
        }
    }

    pub(crate) fn finish(mut self) -> Result<Graph, Unsupported> {
        self.check_limits().map(|()| self.graph)
    }

    pub(crate) fn name(&self, node: usize) -> &str {
        &self.graph.nodes[node].name
    }

    /// An unlinked copy of an element. Past the limit it is blank, as the parse is about to fail.
    pub(crate) fn shallow_clone(&mut self, node: usize) -> Node {
        if !self.spend_on_repeats(node, 1) {
            return Node::element("");
        }
        let original = &self.graph.nodes[node];
        element(&original.name, original.attributes.clone())
    }

    /// Counts the cost of showing a node in more places, as a copy or as a shared child.
    pub(crate) fn spend_on_repeats(&mut self, node: usize, times: usize) -> bool {
        if !self.spend(0) {
            return false;
        }
        let node = &self.graph.nodes[node];
        let size = |a: &Attribute| size_of::<Attribute>() + a.name.len() + a.value.len();
        let attributes: usize = node.attributes.iter().map(size).sum();
        let each = size_of::<usize>() + node.name.len() + node.data.len() + attributes;
        self.spend(each.saturating_mul(times))
    }

    /// Adds the attributes that `node` lacks, as a second `<html>` or `<body>` does.
    pub(crate) fn merge_attributes(&mut self, node: usize, attributes: &[Attribute]) {
        let present = &mut self.graph.nodes[node].attributes;
        let known = self.merged.iter().position(|&(other, _)| other == node);
        let index = known.unwrap_or_else(|| {
            let names = present.iter().map(|attribute| attribute.name.clone());
            self.merged.push((node, names.collect()));
            self.merged.len() - 1
        });
        let names = &mut self.merged[index].1;
        let missing = attributes.iter().filter(|a| names.insert(a.name.clone()));
        present.extend(missing.cloned());
    }

    /// Sets every parent and sibling link from the child lists, which must form a tree.
    pub(crate) fn link_tree(&mut self) {
        let nodes = &mut self.graph.nodes;
        for parent in 0..nodes.len() {
            let children = std::mem::take(&mut nodes[parent].children);
            for (position, &child) in children.iter().enumerate() {
                nodes[child].parent = Some(parent);
                nodes[child].previous = position.checked_sub(1).map(|before| children[before]);
                nodes[child].next = children.get(position + 1).copied();
            }
            nodes[parent].children = children;
        }
    }
}

pub(crate) fn element(name: &str, attributes: Vec<Attribute>) -> Node {
    let mut element = Node::element(name);
    element.attributes = attributes;
    element
}
