//! The tree: one arena of nodes with 32-bit links.

mod mutate;
mod node;
mod node_map;
mod traverse;

use std::num::NonZeroU32;

pub use node::{Element, Node, NodeKind, ShadowRoot};
pub(crate) use node_map::NodeMap;
pub use traverse::Edge;

use crate::names::Name;
use crate::store::{AttributeList, Span, Store};
use crate::{Namespace, QuirksMode, Rules};

/// A node's place in its [`Document`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(NonZeroU32);

impl NodeId {
    pub(crate) const ROOT: Self = Self(NonZeroU32::MIN);

    /// Its position in [`Document::nodes`]. The root has 0.
    #[inline]
    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }

    #[inline]
    fn from_index(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    /// The contents of this `template` element, which are made right after it.
    #[inline]
    pub(crate) fn template_contents(self) -> Self {
        Self::from_index(self.index() + 1)
    }
}

impl Default for NodeId {
    /// The root.
    fn default() -> Self {
        Self::ROOT
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Data {
    Document,
    /// Template contents, a shadow root, or with no host the result of fragment parsing.
    Fragment {
        host: Option<NodeId>,
        shadow_root: Option<ShadowRoot>,
    },
    /// The position in `Document::pieces` of its name and its two identifiers.
    Doctype(u32),
    Element {
        namespace: Namespace,
        name: Name,
        attributes: AttributeList,
    },
    Text(Span),
    /// A position in `Document::grown_texts`.
    GrownText(u32),
    Comment(Span),
    /// The position in `Document::pieces` of its target and its data.
    ProcessingInstruction(u32),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    pub(crate) parent: Option<NodeId>,
    pub(crate) previous: Option<NodeId>,
    pub(crate) next: Option<NodeId>,
    pub(crate) first_child: Option<NodeId>,
    pub(crate) last_child: Option<NodeId>,
    pub(crate) data: Data,
}

const _: () = assert!(size_of::<Slot>() == 36, "memory per input byte depends on this");

/// A parsed document or fragment. It owns all its text.
#[derive(Clone, Debug)]
pub struct Document {
    slots: Vec<Slot>,
    pub(crate) store: Store,
    /// The strings of the rare nodes that have several.
    pieces: Vec<Span>,
    /// Text that was added to again and again, between other writes to the shared buffer.
    grown_texts: Vec<String>,
    shadow_roots: NodeMap<NodeId>,
    pub(crate) context: Option<NodeId>,
    pub(crate) quirks_mode: QuirksMode,
    pub(crate) scripting: bool,
    pub(crate) rules: Rules,
}

impl Default for Document {
    /// A document with no children.
    fn default() -> Self {
        let mut document = Self {
            slots: Vec::new(),
            store: Store::default(),
            pieces: Vec::new(),
            grown_texts: Vec::new(),
            shadow_roots: NodeMap::default(),
            context: None,
            quirks_mode: QuirksMode::NoQuirks,
            scripting: false,
            rules: Rules::default(),
        };
        document.create(Data::Document);
        document
    }
}

impl Document {
    /// The document node, or for a fragment the node that holds it.
    #[inline]
    pub fn root(&self) -> Node<'_> {
        self.node(NodeId::ROOT)
    }

    /// The node with this id. Its methods may panic if the id is from another parse.
    #[inline]
    pub fn node(&self, id: NodeId) -> Node<'_> {
        Node::new(self, id)
    }

    /// The node at this [index](NodeId::index).
    #[inline]
    pub fn node_at(&self, index: usize) -> Option<Node<'_>> {
        (index < self.slots.len()).then(|| self.node(NodeId::from_index(index)))
    }

    /// Every node in the order of creation, those that were removed from the tree included.
    #[inline]
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node<'_>> {
        (0..self.slots.len()).map(|index| self.node(NodeId::from_index(index)))
    }

    /// The mode that the doctype, or the lack of one, has set.
    pub fn quirks_mode(&self) -> QuirksMode {
        self.quirks_mode
    }

    /// The context element of a fragment. It is not part of the tree.
    pub fn context(&self) -> Option<Node<'_>> {
        Some(self.node(self.context?))
    }

    #[inline]
    pub(crate) fn slot(&self, id: NodeId) -> &Slot {
        &self.slots[id.index()]
    }

    #[inline]
    pub(crate) fn node_count(&self) -> usize {
        self.slots.len()
    }

    /// Empties it, down to a root of this kind, and keeps the memory.
    pub(crate) fn reset(&mut self, root: Data) {
        self.slots.clear();
        self.store.clear();
        self.pieces.clear();
        self.grown_texts.clear();
        self.shadow_roots.clear();
        self.context = None;
        self.quirks_mode = QuirksMode::NoQuirks;
        self.create(root);
    }

    /// Makes room for what `bytes` of a typical page hold, to spare most regrowth.
    pub(crate) fn reserve_for(&mut self, bytes: usize) {
        self.slots.reserve(bytes / 48);
        self.store.attributes.reserve(bytes / 80);
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.slots.shrink_to_fit();
        self.store.attributes.shrink_to_fit();
        self.store.strings.source.shrink_to_fit();
        self.store.strings.rewritten.shrink_to_fit();
    }
}
