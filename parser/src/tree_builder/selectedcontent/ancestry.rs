//! What a node's ancestors mean for an `option` or a `selectedcontent` inside it.

use crate::names::tag::*;
use crate::{Node, NodeId, NodeKind};

/// Describes the place of a node's children.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Ancestry {
    /// The `select` that an `option` here belongs to.
    pub(super) option_select: Option<NodeId>,
    in_optgroup: bool,
    pub(super) in_disabled_optgroup: bool,
    pub(super) nearest_select: Option<NodeId>,
    disables_selectedcontent: bool,
    pub(super) is_connected: bool,
}

impl Ancestry {
    /// Whether the nearest `select` fills a `selectedcontent` here.
    pub(super) fn enables_content(self) -> bool {
        !self.disables_selectedcontent
    }

    /// That of the children of `node`, which stands in this place.
    fn inside(mut self, node: Node<'_>) -> Self {
        match (node.html_name(), node.kind()) {
            (Some(SELECT), _) => {
                self.disables_selectedcontent |= self.nearest_select.is_some();
                (self.option_select, self.nearest_select) = (Some(node.id()), Some(node.id()));
                (self.in_optgroup, self.in_disabled_optgroup) = (false, false);
            }
            (Some(OPTGROUP), NodeKind::Element(optgroup)) if !self.in_optgroup => {
                (self.in_optgroup, self.in_disabled_optgroup) =
                    (true, optgroup.attributes().has("disabled"));
            }
            (Some(OPTGROUP | DATALIST | HR), _) => self.option_select = None,
            (Some(OPTION), _) => (self.option_select, self.disables_selectedcontent) = (None, true),
            (Some(SELECTEDCONTENT), _) => self.disables_selectedcontent = true,
            (_, NodeKind::Document) => self.is_connected = true,
            (_, NodeKind::ShadowRoot(_)) => {
                return Self { is_connected: self.is_connected, ..Self::default() };
            }
            _ => {}
        }
        self
    }
}

/// Remembers each answer until a node that it depends on moves, so that many options deep in a
/// `select` do not each walk to the root.
#[derive(Debug, Default)]
pub(super) struct Ancestries {
    /// By node: the generation in which it was worked out, or 0.
    known: Vec<(u32, Ancestry)>,
    generation: u32,
    path: Vec<NodeId>,
}

impl Ancestries {
    pub(super) fn reset(&mut self) {
        self.known.clear();
        self.generation = 1;
    }

    /// Whether anything inside `node` has ever been asked about.
    pub(super) fn was_asked(&self, node: NodeId) -> bool {
        self.known.get(node.index()).is_some_and(|known| known.0 != 0)
    }

    fn current(&self, node: NodeId) -> Option<Ancestry> {
        let &(generation, ancestry) = self.known.get(node.index())?;
        (generation == self.generation).then_some(ancestry)
    }

    /// Notes that `node` has left its place.
    pub(super) fn moved(&mut self, node: NodeId) {
        self.generation += u32::from(self.current(node).is_some());
    }

    /// Notes that the adoption agency has moved `block` and put a copy of a formatting element
    /// around its children. That seldom changes an answer, and then all of them are kept.
    pub(super) fn adopted(&mut self, block: Node<'_>, steps: &mut u64) {
        if let Some(before) = self.current(block.id()) {
            self.known[block.id().index()].0 = 0;
            self.generation += u32::from(self.within(block.first_child(), steps) != before);
        }
    }

    /// That of the children of `parent`.
    pub(super) fn within(&mut self, parent: Option<Node<'_>>, steps: &mut u64) -> Ancestry {
        let Some(document) = parent.map(Node::document) else {
            return Ancestry::default();
        };
        self.known.resize(document.node_count(), Default::default());
        let (mut ancestry, mut next) = (Ancestry::default(), parent);
        while let Some(ancestor) = next {
            if let Some(known) = self.current(ancestor.id()) {
                ancestry = known;
                break;
            }
            self.path.push(ancestor.id());
            let is_shadow_root = matches!(ancestor.kind(), NodeKind::ShadowRoot(_));
            next = if is_shadow_root { ancestor.host() } else { ancestor.parent() };
        }
        while let Some(ancestor) = self.path.pop() {
            let ancestor = document.node(ancestor);
            *steps += super::cost(ancestor);
            ancestry = ancestry.inside(ancestor);
            self.known[ancestor.id().index()] = (self.generation, ancestry);
        }
        ancestry
    }
}
