//! Opera 7: an end tag waits until the elements opened inside have closed. Styling does not wait.

use ladle_graph::{Graph, Kind, Node};

use super::{Habits, Site, Strategy};
use crate::open_elements::Open;

#[derive(Default)]
pub(crate) struct Opera7 {
    /// The ancestors of the next node, in ascending order.
    path: Vec<Ancestor>,
    /// Every text node so far.
    texts: Vec<usize>,
}

struct Ancestor {
    node: usize,
    /// The number of text nodes before its start tag.
    start: usize,
    /// The number before its end tag, once that has been read.
    end: Option<usize>,
}

impl Opera7 {
    fn append(&self, site: &mut Site, node: Node) -> usize {
        let parent = self.path.last().map_or(Graph::ROOT, |last| last.node);
        site.builder.graph.append(parent, node)
    }
}

impl Strategy for Opera7 {
    fn habits(&self) -> Habits {
        Habits { lets_blocks_overlap: true, ..Habits::default() }
    }

    fn start(&mut self, site: &mut Site, element: Node) -> usize {
        let node = self.append(site, element);
        let (start, end) = (self.texts.len(), None);
        self.path.push(Ancestor { node, start, end });
        node
    }

    fn end(&mut self, site: &mut Site, ended: Open) {
        let position = self.path.partition_point(|outer| outer.node < ended.node);
        self.path[position].end = Some(self.texts.len());
        while let Some(last) = self.path.last()
            && let Some(end) = last.end
        {
            let styled = &self.texts[last.start..end];
            if end < self.texts.len() && site.builder.spend(size_of_val(styled)) {
                site.builder.graph.nodes[last.node].styles = Some(styled.to_vec());
            }
            self.path.pop();
        }
    }

    fn leaf(&mut self, site: &mut Site, node: Node) {
        let is_text = node.kind == Kind::Text;
        let index = self.append(site, node);
        self.texts.extend(is_text.then_some(index));
    }
}
