//! Walking the tree along its links, with no stack.

use super::{Document, Node, NodeKind};
use crate::Dump;

/// A step of [`Node::traverse`].
#[derive(Clone, Copy, Debug)]
pub enum Edge<'a> {
    /// Before what the node holds.
    Open(Node<'a>),
    /// After it.
    Close(Node<'a>),
}

impl<'a> Node<'a> {
    /// Its descendants in tree order. Template contents and shadow roots are not among them.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        std::iter::successors(self.first_child(), move |&node| {
            let mut ancestors = std::iter::successors(Some(node), |node| node.parent())
                .take_while(|node| node.id() != self.id());
            node.first_child().or_else(|| ancestors.find_map(Self::next_sibling))
        })
    }

    /// Opens and closes itself and all that it holds. An element's template contents or shadow
    /// root come before its children.
    ///
    /// ```
    /// use ladle_parser::Edge;
    ///
    /// let document = ladle_parser::parse("<p>a</p><hr>")?;
    /// let closed = document.root().traverse().filter_map(|edge| match edge {
    ///     Edge::Close(node) => Some(node.as_element()?.name()),
    ///     Edge::Open(_) => None,
    /// });
    /// assert!(closed.eq(["head", "p", "hr", "body", "html"]));
    /// # Ok::<(), ladle_parser::LimitExceeded>(())
    /// ```
    #[inline]
    pub fn traverse(self) -> impl Iterator<Item = Edge<'a>> {
        std::iter::successors(Some(Edge::Open(self)), move |&edge| match edge {
            Edge::Open(node) => {
                Some(node.hosted().or(node.first_child()).map_or(Edge::Close(node), Edge::Open))
            }
            Edge::Close(node) if node.id() == self.id() => None,
            Edge::Close(node) => match (node.next_sibling(), node.parent()) {
                (Some(next), _) => Some(Edge::Open(next)),
                (None, Some(parent)) => Some(Edge::Close(parent)),
                (None, None) => {
                    let host = node.host()?;
                    Some(host.first_child().map_or(Edge::Close(host), Edge::Open))
                }
            },
        })
    }

    #[inline]
    fn hosted(self) -> Option<Self> {
        self.template_contents().or_else(|| self.shadow_root())
    }
}

impl Document {
    /// The html5lib dump. A shadow root, for which that format has no form, is `#shadow-root`.
    ///
    /// ```
    /// let dump = ladle_parser::parse("x")?.dump();
    /// assert_eq!(dump.to_string(), "| <html>\n|   <head>\n|   <body>\n|     \"x\"");
    /// # Ok::<(), ladle_parser::LimitExceeded>(())
    /// ```
    pub fn dump(&self) -> Dump {
        let mut dump = Dump::default();
        self.dump_into(&mut dump);
        dump
    }

    /// Replaces the rows of `dump`, whose memory is used again.
    pub fn dump_into(&self, dump: &mut Dump) {
        dump.clear();
        // This walks as `traverse` does, in half the steps.
        let (mut next, mut depth) = (self.root().first_child(), 0);
        while let Some(mut node) = next {
            push_node(dump, depth, node);
            next = node.hosted().or(node.first_child());
            depth += 1;
            while next.is_none() && depth > 0 {
                depth -= 1;
                (next, node) = match (node.parent(), node.host()) {
                    (Some(parent), _) => (node.next_sibling(), parent),
                    (None, Some(host)) => (host.first_child(), host),
                    (None, None) => return,
                };
            }
        }
    }
}

#[inline(always)]
fn push_node(dump: &mut Dump, depth: usize, node: Node<'_>) {
    match node.kind() {
        NodeKind::Element(element) => {
            let attributes = element.attributes().map(|a| (a.namespace, a.local_name(), a.value));
            dump.push_element(depth, element.namespace(), element.name(), attributes);
        }
        NodeKind::Text(data) => dump.push_text(depth, data),
        NodeKind::Comment(data) => dump.push_comment(depth, data),
        NodeKind::ProcessingInstruction { target, data } => {
            dump.push_processing_instruction(depth, target, data);
        }
        NodeKind::Doctype { name, public_id, system_id } => {
            dump.push_doctype(depth, name, public_id, system_id);
        }
        NodeKind::ShadowRoot(root) => dump.push_row(depth, &["#shadow-root ", root.mode()]),
        NodeKind::Document | NodeKind::Fragment => dump.push_template_contents(depth),
    }
}
