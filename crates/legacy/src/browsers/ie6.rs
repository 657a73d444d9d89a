//! Internet Explorer 6: elements are ranges of the markup, and links are read off the ranges.
//!
//! A node's parent is the innermost element that is open where it starts. Its siblings are the
//! nodes that touch it in the markup. An element lists each node that starts inside it while none
//! of its earlier children is open.

use std::collections::{BTreeSet, HashMap};

use ladle_graph::{Graph, Node};

use super::{Habits, Site, Strategy};
use crate::open_elements::Open;

pub(crate) struct Ie6 {
    /// The open elements that have no open child, and so list the next node.
    listeners: BTreeSet<usize>,
    /// The elements that list each open element.
    holders: HashMap<usize, BTreeSet<usize>>,
    /// The node that ends exactly where the next one would start.
    just_ended: Option<usize>,
}

impl Default for Ie6 {
    fn default() -> Self {
        Self { listeners: BTreeSet::from([Graph::ROOT]), holders: HashMap::new(), just_ended: None }
    }
}

impl Ie6 {
    fn add(&mut self, site: &mut Site, mut node: Node) -> usize {
        node.parent = Some(site.innermost());
        node.previous = self.just_ended.take();
        let graph = &mut site.builder.graph;
        let index = graph.add(node);
        if let Some(previous) = graph.nodes[index].previous {
            graph.nodes[previous].next = Some(index);
        }
        for &holder in &self.listeners {
            graph.nodes[holder].children.push(index);
        }
        site.builder.spend_on_repeats(index, self.listeners.len().saturating_sub(1));
        index
    }
}

impl Strategy for Ie6 {
    fn habits(&self) -> Habits {
        Habits { lets_blocks_overlap: true, implies_tbody_and_tr: true, ..Habits::default() }
    }

    fn start(&mut self, site: &mut Site, element: Node) -> usize {
        let index = self.add(site, element);
        let holders = std::mem::replace(&mut self.listeners, BTreeSet::from([index]));
        self.holders.insert(index, holders);
        index
    }

    fn end(&mut self, site: &mut Site, ended: Open) {
        self.listeners.remove(&ended.node);
        let holders = self.holders.remove(&ended.node).into_iter().flatten();
        let is_open = |&node: &usize| node == Graph::ROOT || site.open.get(node).is_some();
        self.listeners.extend(holders.filter(is_open));
        self.just_ended = Some(ended.node);
    }

    fn leaf(&mut self, site: &mut Site, node: Node) {
        self.just_ended = Some(self.add(site, node));
    }
}
