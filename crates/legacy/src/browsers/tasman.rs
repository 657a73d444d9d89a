//! Tasman: an element that outlasts its parent is listed again after that parent, and its text
//! from there on gets no nodes.

use std::collections::{BTreeMap, HashMap};

use ladle_graph::{Graph, Kind, Node};

use super::{Habits, Site, Strategy};
use crate::open_elements::Open;

pub(crate) struct Tasman<'a> {
    source: &'a str,
    /// Where the content starts, for each open element that has outlasted none around it.
    intact: BTreeMap<usize, usize>,
    /// The same, for the other open elements.
    overhanging: HashMap<usize, Overhang>,
}

struct Overhang {
    content_start: usize,
    lost_text: bool,
}

impl<'a> Tasman<'a> {
    pub(crate) fn new(source: &'a str) -> Self {
        Self { source, intact: BTreeMap::new(), overhanging: HashMap::new() }
    }
}

impl Strategy for Tasman<'_> {
    fn habits(&self) -> Habits {
        Habits { lets_blocks_overlap: true, ..Habits::default() }
    }

    fn start(&mut self, site: &mut Site, element: Node) -> usize {
        let parent = site.innermost();
        let index = site.builder.graph.append(parent, element);
        self.intact.insert(index, site.span.end);
        index
    }

    fn end(&mut self, site: &mut Site, ended: Open) {
        self.intact.remove(&ended.node);
        if let Some(overhang) = self.overhanging.remove(&ended.node)
            && overhang.lost_text
            && let Some(content) = self.source.get(overhang.content_start..site.span.start)
            && site.builder.spend(content.len())
        {
            site.builder.graph.nodes[ended.node].inner_html = Some(content.into());
        }
        let Some(inner) = site.open.after(ended) else {
            return;
        };
        // The inner element keeps its own parent and previous links.
        let outer = site.open.before(ended).map_or(Graph::ROOT, |o| o.node);
        site.builder.spend_on_repeats(inner.node, 1);
        let nodes = &mut site.builder.graph.nodes;
        nodes[outer].children.push(inner.node);
        nodes[ended.node].next = Some(inner.node);
        for (node, content_start) in self.intact.split_off(&ended.node) {
            let overhang = Overhang { content_start, lost_text: false };
            self.overhanging.insert(node, overhang);
        }
    }

    fn leaf(&mut self, site: &mut Site, node: Node) {
        let parent = site.innermost();
        match self.overhanging.get_mut(&parent) {
            Some(overhang) if node.kind == Kind::Text => overhang.lost_text = true,
            _ => _ = site.builder.graph.append(parent, node),
        }
    }
}
