//! Changing the tree.

use super::{Data, Document, NodeId, ShadowRoot, Slot};
use crate::store::{AttributeList, Span};

impl Document {
    #[inline]
    fn slot_mut(&mut self, id: NodeId) -> &mut Slot {
        &mut self.slots[id.index()]
    }

    #[inline]
    pub(crate) fn create(&mut self, data: Data) -> NodeId {
        let id = NodeId::from_index(self.slots.len());
        self.slots.push(Slot {
            parent: None,
            previous: None,
            next: None,
            first_child: None,
            last_child: None,
            data,
        });
        id
    }

    /// Stores the strings of a doctype or a processing instruction.
    pub(crate) fn add_pieces(&mut self, pieces: &[Span]) -> u32 {
        self.pieces.extend(pieces);
        (self.pieces.len() - pieces.len()) as u32
    }

    /// Makes a node like `original`, with no links.
    pub(crate) fn create_copy(&mut self, original: NodeId) -> NodeId {
        let data = match self.slot(original).data {
            Data::GrownText(index) => self.grow_text(self.grown_texts[index as usize].clone()),
            data => data,
        };
        self.create(data)
    }

    fn grow_text(&mut self, text: String) -> Data {
        self.grown_texts.push(text);
        Data::GrownText(self.grown_texts.len() as u32 - 1)
    }

    /// Makes `fragment` the template contents, or with `shadow_root` the shadow root, of `host`.
    pub(crate) fn set_host(
        &mut self,
        fragment: NodeId,
        host: NodeId,
        shadow_root: Option<ShadowRoot>,
    ) {
        if shadow_root.is_some() {
            self.shadow_roots.insert(host, fragment);
        }
        let host = Some(host);
        self.slot_mut(fragment).data = Data::Fragment { host, shadow_root };
    }

    /// The node that one inserted into `parent` before `before` would follow.
    #[inline]
    pub(crate) fn node_before(&self, parent: NodeId, before: Option<NodeId>) -> Option<NodeId> {
        match before {
            Some(before) => self.slot(before).previous,
            None => self.slot(parent).last_child,
        }
    }

    /// Inserts `node`, which has no parent, into `parent`: before `before`, or else last.
    #[inline]
    pub(crate) fn insert(&mut self, node: NodeId, parent: NodeId, before: Option<NodeId>) {
        let previous = match before {
            Some(before) => self.slot_mut(before).previous.replace(node),
            None => self.slot_mut(parent).last_child.replace(node),
        };
        match previous {
            Some(previous) => self.slot_mut(previous).next = Some(node),
            None => self.slot_mut(parent).first_child = Some(node),
        }
        let slot = self.slot_mut(node);
        (slot.parent, slot.previous, slot.next) = (Some(parent), previous, before);
    }

    /// Removes `node` from its parent, and says whether it had one.
    pub(crate) fn detach(&mut self, node: NodeId) -> bool {
        let slot = self.slot_mut(node);
        let (previous, next) = (slot.previous.take(), slot.next.take());
        let Some(parent) = slot.parent.take() else {
            return false;
        };
        match previous {
            Some(previous) => self.slot_mut(previous).next = next,
            None => self.slot_mut(parent).first_child = next,
        }
        match next {
            Some(next) => self.slot_mut(next).previous = previous,
            None => self.slot_mut(parent).last_child = previous,
        }
        true
    }

    /// Moves all the children of `from` to `to`, which has none, and counts them.
    pub(crate) fn move_children(&mut self, from: NodeId, to: NodeId) -> u64 {
        let from = self.slot_mut(from);
        let (first, last) = (from.first_child.take(), from.last_child.take());
        (self.slot_mut(to).first_child, self.slot_mut(to).last_child) = (first, last);
        let (mut child, mut count) = (first, 0);
        while let Some(id) = child {
            self.slot_mut(id).parent = Some(to);
            child = self.slot(id).next;
            count += 1;
        }
        count
    }

    /// Appends `text` to `node` if that is a text node, and says whether it is.
    ///
    /// No byte is copied more than twice, however additions to different nodes interleave.
    #[inline]
    pub(crate) fn append_text(&mut self, node: NodeId, text: Span) -> bool {
        let strings = &mut self.store.strings;
        match &mut self.slots[node.index()].data {
            Data::Text(span) if strings.can_grow(*span) || span.join(text).is_some() => {
                strings.append_span(span, text);
            }
            Data::Text(span) => {
                let grown = [strings.get(*span), strings.get(text)].concat();
                self.slot_mut(node).data = self.grow_text(grown);
            }
            Data::GrownText(index) => self.grown_texts[*index as usize].push_str(strings.get(text)),
            _ => return false,
        }
        true
    }

    pub(crate) fn set_attributes(&mut self, element: NodeId, list: AttributeList) {
        if let Data::Element { attributes, .. } = &mut self.slot_mut(element).data {
            *attributes = list;
        }
    }
}
