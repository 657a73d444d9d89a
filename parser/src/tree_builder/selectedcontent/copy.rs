//! Deep copies of an option's children.

use super::super::TreeBuilder;
use super::super::insert::Place;
use crate::dom::Data;
use crate::{Change, NodeId, NodeKind, Observer, Origin};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// Copies the children of `option` and all that they hold. The copies have no parent.
    pub(super) fn copy_children(&mut self, option: NodeId) -> Vec<NodeId> {
        let mut copies = Vec::new();
        // Each is a node whose children are yet to be copied, and the copy that gets them.
        let mut pending = vec![(option, None)];
        while let Some((original, parent)) = pending.pop() {
            let mut child = self.buffers.document.slot(original).first_child;
            while let Some(original) = child.filter(|_| self.check_limits().is_ok()) {
                let copy = self.copy_node(original, &mut pending);
                match parent {
                    Some(parent) => self.insert_at(Place::last_in(parent), copy),
                    None => copies.push(copy),
                }
                child = self.buffers.document.slot(original).next;
            }
        }
        copies
    }

    fn copy_node(
        &mut self,
        original: NodeId,
        pending: &mut Vec<(NodeId, Option<NodeId>)>,
    ) -> NodeId {
        let node = self.buffers.document.node(original);
        self.flags.search_steps += match self.buffers.document.slot(original).data {
            Data::GrownText(_) => node.outer_html().len() as u64,
            _ => super::cost(node),
        };
        let hosted = node.template_contents().or(node.shadow_root());
        let hosted = hosted.and_then(|fragment| match fragment.kind() {
            NodeKind::ShadowRoot(options) => {
                options.clonable.then_some((fragment.id(), Some(options)))
            }
            _ => Some((fragment.id(), None)),
        });
        let copy = self.buffers.document.create_copy(original);
        if let Some((fragment, shadow_root)) = hosted {
            let fragment_copy = self.buffers.document.create_copy(fragment);
            self.buffers.document.set_host(fragment_copy, copy, shadow_root);
            pending.push((fragment, Some(fragment_copy)));
        }
        self.changed(Change::Created(copy, Origin::CloneOf(original)));
        self.note_instruction(copy);
        pending.push((original, Some(copy)));
        copy
    }
}
