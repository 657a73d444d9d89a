//! Mozilla and Safari: an inline element is closed wherever a tree cannot hold it, and a copy is
//! opened around the content that follows.

use std::collections::BTreeSet;

use ladle_graph::{Graph, Kind, Node};

use super::elements::{BLOCK, STRUCTURAL, categories};
use super::{Habits, Site, Strategy};
use crate::open_elements::Open;

/// Whitespace between the children of these is not content, so it reopens nothing.
const LISTS_AND_TABLES: &[&str] =
    &["colgroup", "dir", "dl", "menu", "ol", "table", "tbody", "tfoot", "thead", "tr", "ul"];

#[derive(Default)]
pub(crate) struct Mozilla {
    is_safari: bool,
    /// The ancestors of the next node.
    path: Vec<Ancestor>,
    /// The inline elements that were closed before their end tags.
    residual: BTreeSet<usize>,
}

struct Ancestor {
    node: usize,
    /// The element that the start tag made: `node`, or the one that it is a copy of.
    original: usize,
    is_inline: bool,
}

impl Mozilla {
    pub(crate) fn safari() -> Self {
        Self { is_safari: true, ..Self::default() }
    }

    fn parent(&self) -> usize {
        self.path.last().map_or(Graph::ROOT, |last| last.node)
    }

    fn open(&mut self, site: &mut Site, element: Node, original: Option<usize>) -> usize {
        let is_inline = categories(&element.name) & STRUCTURAL == 0;
        let node = site.builder.graph.append(self.parent(), element);
        self.path.push(Ancestor { node, original: original.unwrap_or(node), is_inline });
        node
    }

    fn reopen_inlines(&mut self, site: &mut Site) {
        for original in std::mem::take(&mut self.residual) {
            let copy = site.builder.shallow_clone(original);
            self.open(site, copy, Some(original));
        }
    }

    fn is_content(&self, site: &Site, node: &Node) -> bool {
        let is_filler = node.data.trim_ascii().is_empty()
            && LISTS_AND_TABLES.contains(&site.builder.name(self.parent()));
        node.kind == Kind::Text && !site.in_raw_text && !is_filler
    }
}

impl Strategy for Mozilla {
    fn habits(&self) -> Habits {
        Habits {
            implies_tbody_and_tr: true,
            drops_comments: self.is_safari,
            drops_whitespace_before_body: self.is_safari,
            ..Habits::default()
        }
    }

    fn start(&mut self, site: &mut Site, element: Node) -> usize {
        if categories(&element.name) & BLOCK == 0 {
            self.reopen_inlines(site);
        } else {
            while let Some(inline) = self.path.pop_if(|last| last.is_inline) {
                self.residual.insert(inline.original);
            }
        }
        self.open(site, element, None)
    }

    fn end(&mut self, _site: &mut Site, ended: Open) {
        if self.residual.remove(&ended.node) {
            return;
        }
        // The reader has ended any block inside, so only inline elements are in the way.
        while let Some(inner) = self.path.pop().filter(|last| last.original != ended.node) {
            self.residual.insert(inner.original);
        }
    }

    fn leaf(&mut self, site: &mut Site, node: Node) {
        if self.is_content(site, &node) {
            self.reopen_inlines(site);
        }
        site.builder.graph.append(self.parent(), node);
    }
}
