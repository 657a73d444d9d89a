//! The first adoption agency algorithm.
//!
//! Unlike today's it has no loop limits, does not clone an empty element, and does not foster
//! parent what it moves.

use super::stack::STRUCTURAL;
use super::{Flow, Parser, Token};
use crate::open_elements::Open;

impl Parser<'_> {
    pub(super) fn adoption_agency(&mut self, name: &'static str) -> Flow {
        let Some(node) = self.formatting.find(name) else {
            return self.ignore(Token::End(name));
        };
        let Some(mut element) = self.open.get(node) else {
            self.formatting.remove(node);
            return self.ignore(Token::End(name));
        };
        if !self.is_in_scope(element) {
            return self.ignore(Token::End(name));
        }
        // Each round moves the element's clone one block further in, and finds that clone again.
        // So the stack below it is lifted off once, and put back a block at a time.
        let mut below = Vec::new();
        while let Some(current) = self.open.last().filter(|&current| current >= element) {
            self.open.remove(current);
            below.extend(Some(current).filter(|&current| current != element));
        }
        while !below.is_empty() {
            self.error("misnested-end-tag");
            let Some(block) = below.iter().rposition(|open| open.is(STRUCTURAL)) else {
                break;
            };
            let between = below.split_off(block + 1);
            element.node = self.adopt(element.node, below.remove(block), &between);
        }
        self.formatting.remove(element.node);
        Flow::Done
    }

    /// One round. `between` runs from the furthest block outwards. Returns the element's clone.
    fn adopt(&mut self, element: usize, furthest_block: Open, between: &[Open]) -> usize {
        let common_ancestor = self.current();
        self.detach(furthest_block.node);
        let mut chain = vec![furthest_block];
        let mut last_node = furthest_block.node;
        for &(mut open) in between {
            if self.formatting.contains(open.node) {
                open.node = self.clone_unless_empty(open.node);
                self.reparent(last_node, open.node);
                last_node = open.node;
                chain.push(open);
            }
        }
        self.reparent(last_node, common_ancestor);
        for &open in chain.iter().rev() {
            self.open.push_like(open, open.node);
        }

        let clone = self.wrap_children(furthest_block.node, element);
        self.formatting.replace(element, clone);
        if let Some(bookmark) = chain.get(1) {
            let moved = self.formatting.move_after(clone, bookmark.node);
            self.builder.spend(moved * size_of::<Open>());
        }
        clone
    }

    fn clone_unless_empty(&mut self, node: usize) -> usize {
        if self.builder.graph.nodes[node].children.is_empty() {
            return node;
        }
        let clone = self.builder.shallow_clone(node);
        let clone = self.builder.graph.add(clone);
        self.formatting.replace(node, clone);
        clone
    }

    /// Puts a clone of `element` around the children of `block`, and returns it.
    fn wrap_children(&mut self, block: usize, element: usize) -> usize {
        let children = std::mem::take(&mut self.builder.graph.nodes[block].children);
        let clone = self.builder.shallow_clone(element);
        let clone = self.append_new(block, clone);
        let nodes = &mut self.builder.graph.nodes;
        for &child in &children {
            nodes[child].parent = Some(clone);
        }
        nodes[clone].children = children;
        clone
    }
}
