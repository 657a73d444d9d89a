//! Reading nodes.

use std::fmt;

use super::{Data, Document, NodeId, Slot};
use crate::names::{Name, tag};
use crate::store::AttributeList;
use crate::{Attributes, Namespace};

/// A node of a [`Document`].
#[derive(Clone, Copy)]
pub struct Node<'a> {
    document: &'a Document,
    id: NodeId,
}

/// What a node is, with its data.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum NodeKind<'a> {
    /// The root of a document.
    Document,
    /// The root of a parsed fragment, or the contents of a template.
    Fragment,
    /// A declarative shadow root.
    ShadowRoot(ShadowRoot),
    /// A doctype. What it lacks is empty.
    Doctype {
        /// The name.
        name: &'a str,
        /// The public identifier.
        public_id: &'a str,
        /// The system identifier.
        system_id: &'a str,
    },
    /// An element.
    Element(Element<'a>),
    /// Text.
    Text(&'a str),
    /// A comment.
    Comment(&'a str),
    /// A processing instruction.
    ProcessingInstruction {
        /// The target.
        target: &'a str,
        /// The data.
        data: &'a str,
    },
}

/// The options of a declarative shadow root.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ShadowRoot {
    /// Whether `shadowrootmode` is `closed` rather than `open`.
    pub closed: bool,
    /// `shadowrootdelegatesfocus`
    pub delegates_focus: bool,
    /// `shadowrootserializable`
    pub serializable: bool,
    /// Whether `shadowrootslotassignment` is `manual`.
    pub manual_slots: bool,
    /// `shadowrootclonable`
    pub clonable: bool,
    /// `shadowrootcustomelementregistry`
    pub null_registry: bool,
}

impl ShadowRoot {
    /// `open` or `closed`.
    pub fn mode(self) -> &'static str {
        if self.closed { "closed" } else { "open" }
    }
}

impl<'a> Node<'a> {
    #[inline]
    pub(super) fn new(document: &'a Document, id: NodeId) -> Self {
        Self { document, id }
    }

    #[inline]
    fn slot(self) -> &'a Slot {
        self.document.slot(self.id)
    }

    #[inline]
    fn follow(self, link: Option<NodeId>) -> Option<Self> {
        Some(self.document.node(link?))
    }

    /// Its id.
    #[inline]
    pub fn id(self) -> NodeId {
        self.id
    }

    /// The document that it belongs to.
    #[inline]
    pub fn document(self) -> &'a Document {
        self.document
    }

    /// What it is.
    #[inline(always)]
    pub fn kind(self) -> NodeKind<'a> {
        let string = |span| self.document.store.strings.get(span);
        let piece = |index: u32| string(self.document.pieces[index as usize]);
        match self.slot().data {
            Data::Document => NodeKind::Document,
            Data::Fragment { shadow_root, .. } => {
                shadow_root.map_or(NodeKind::Fragment, NodeKind::ShadowRoot)
            }
            Data::Doctype(index) => NodeKind::Doctype {
                name: piece(index),
                public_id: piece(index + 1),
                system_id: piece(index + 2),
            },
            Data::Element { namespace, name, attributes } => {
                NodeKind::Element(Element { document: self.document, namespace, name, attributes })
            }
            Data::Text(span) => NodeKind::Text(string(span)),
            Data::GrownText(index) => NodeKind::Text(&self.document.grown_texts[index as usize]),
            Data::Comment(span) => NodeKind::Comment(string(span)),
            Data::ProcessingInstruction(index) => {
                NodeKind::ProcessingInstruction { target: piece(index), data: piece(index + 1) }
            }
        }
    }

    /// Itself, if it is an element.
    #[inline]
    pub fn as_element(self) -> Option<Element<'a>> {
        match self.kind() {
            NodeKind::Element(element) => Some(element),
            _ => None,
        }
    }

    /// Its name, if it is an HTML element.
    #[inline]
    pub(crate) fn html_name(self) -> Option<Name> {
        match self.slot().data {
            Data::Element { namespace: Namespace::Html, name, .. } => Some(name),
            _ => None,
        }
    }

    /// Its parent.
    #[inline]
    pub fn parent(self) -> Option<Self> {
        self.follow(self.slot().parent)
    }

    /// The sibling before it.
    #[inline]
    pub fn previous_sibling(self) -> Option<Self> {
        self.follow(self.slot().previous)
    }

    /// The sibling after it.
    #[inline]
    pub fn next_sibling(self) -> Option<Self> {
        self.follow(self.slot().next)
    }

    /// Its first child.
    #[inline]
    pub fn first_child(self) -> Option<Self> {
        self.follow(self.slot().first_child)
    }

    /// Its last child.
    #[inline]
    pub fn last_child(self) -> Option<Self> {
        self.follow(self.slot().last_child)
    }

    /// Its children, in order.
    #[inline]
    pub fn children(self) -> impl Iterator<Item = Self> {
        std::iter::successors(self.first_child(), |child| child.next_sibling())
    }

    /// The contents of a `template` element, which are not its children.
    #[inline]
    pub fn template_contents(self) -> Option<Self> {
        let contents = self.document.node(self.id.template_contents());
        let is_template = self.html_name() == Some(tag::TEMPLATE);
        (is_template && contents.host()?.id == self.id).then_some(contents)
    }

    /// The shadow root that it hosts.
    #[inline]
    pub fn shadow_root(self) -> Option<Self> {
        self.follow(self.document.shadow_roots.get(self.id))
    }

    /// The element whose template contents or shadow root it is.
    #[inline]
    pub fn host(self) -> Option<Self> {
        match self.slot().data {
            Data::Fragment { host, .. } => self.follow(host),
            _ => None,
        }
    }

    /// The text of all its descendants.
    pub fn text_content(self) -> String {
        let text = |node: Self| match node.kind() {
            NodeKind::Text(text) => Some(text),
            _ => None,
        };
        self.descendants().filter_map(text).collect()
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{} {:?}", self.id.index(), self.kind())
    }
}

/// An element's name and attributes. It prints as a .dat file names it: `td`, `svg desc`.
#[derive(Clone, Copy)]
pub struct Element<'a> {
    document: &'a Document,
    namespace: Namespace,
    name: Name,
    attributes: AttributeList,
}

impl<'a> Element<'a> {
    /// Its namespace.
    #[inline]
    pub fn namespace(self) -> Namespace {
        self.namespace
    }

    /// Its local name.
    #[inline]
    pub fn name(self) -> &'a str {
        self.document.store.names.text(self.name)
    }

    /// Its attributes.
    #[inline]
    pub fn attributes(self) -> Attributes<'a> {
        self.document.store.attributes(self.attributes)
    }

    pub(crate) fn html_name(self) -> Option<Name> {
        (self.namespace == Namespace::Html).then_some(self.name)
    }

    pub(crate) fn attribute_list(self) -> AttributeList {
        self.attributes
    }
}

impl fmt::Display for Element<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.namespace.designator(), self.name())
    }
}

impl fmt::Debug for Element<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{self}> {:?}", self.attributes())
    }
}
