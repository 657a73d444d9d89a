//! Deep copies of an option's children.

use super::super::TreeBuilder;
use super::super::insert::Place;
use crate::dom::Data;
use crate::edits::words::Step;
use crate::names::tag::*;
use crate::{Change, Deviation, Namespace, Node, NodeId, NodeKind, Observer, Origin};

/// A node whose children are yet to be copied.
#[derive(Clone, Copy)]
struct Pending {
    original: NodeId,
    /// The copy that gets them.
    parent: Option<NodeId>,
    /// Whether it is among a template's contents, which are no descendants and are copied whole.
    is_in_template: bool,
}

/// The search steps that a copy of `node` counts as. A copy shares its strings, but whoever reads
/// or prints the tree meets them again, so each byte counts.
fn cost_of_copy(node: Node<'_>) -> u64 {
    let bytes = match node.kind() {
        NodeKind::Element(element) => {
            let attributes = element.attributes().map(|it| 1 + it.name.len() + it.value.len());
            element.name().len() + attributes.sum::<usize>()
        }
        NodeKind::Text(data) | NodeKind::Comment(data) => data.len(),
        NodeKind::ProcessingInstruction { target, data } => target.len() + data.len(),
        _ => 0,
    };
    1 + bytes as u64
}

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// Copies the children of `option` and all that they hold. The copies have no parent.
    pub(super) fn copy_children(&mut self, option: NodeId) -> Vec<NodeId> {
        let mut copies = Vec::new();
        let mut pending = vec![Pending { original: option, parent: None, is_in_template: false }];
        while let Some(Pending { original, parent, is_in_template }) = pending.pop() {
            let mut child = self.buffers.document.slot(original).first_child;
            while let Some(original) = child.filter(|_| self.check_limits().is_ok()) {
                child = self.buffers.document.slot(original).next;
                if !is_in_template && self.is_left_out(original) {
                    self.flags.search_steps += 1;
                    continue;
                }
                let copy = self.copy_node(original, is_in_template, &mut pending);
                match parent {
                    Some(parent) => self.insert_at(Place::last_in(parent), copy),
                    None => copies.push(copy),
                }
            }
        }
        copies
    }

    /// Whether `node` would run or load something a second time.
    fn is_left_out(&mut self, node: NodeId) -> bool {
        let Data::Element { namespace, name, .. } = self.buffers.document.slot(node).data else {
            return false;
        };
        let is_listed = match namespace {
            Namespace::Html => matches!(name, SCRIPT | FRAME | IFRAME | EMBED | OBJECT),
            _ => namespace == Namespace::Svg && name == SCRIPT,
        };
        is_listed
            && !self.rules.has(Deviation::SelectedcontentKeepsScripts)
            && self.runs_on(Step::LeaveOut, name)
    }

    fn copy_node(
        &mut self,
        original: NodeId,
        is_in_template: bool,
        pending: &mut Vec<Pending>,
    ) -> NodeId {
        let node = self.buffers.document.node(original);
        self.flags.search_steps += cost_of_copy(node);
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
            let is_in_template = is_in_template || shadow_root.is_none();
            if self.runs(Step::CopyContents) {
                let parent = Some(fragment_copy);
                pending.push(Pending { original: fragment, parent, is_in_template });
            }
        }
        self.changed(Change::Created(copy, Origin::CloneOf(original)));
        self.note_instruction(copy);
        pending.push(Pending { original, parent: Some(copy), is_in_template });
        copy
    }
}
