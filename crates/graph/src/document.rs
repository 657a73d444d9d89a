//! Today's parser's documents, as links and as graphs.

use ladle_parser::{Document, NodeKind};

use crate::{Attribute, Graph, Kind, Links, Node, View};

type ParsedNode<'a> = ladle_parser::Node<'a>;

#[inline]
fn follow<'a>(
    document: &'a Document,
    node: usize,
    link: impl FnOnce(ParsedNode<'a>) -> Option<ParsedNode<'a>>,
) -> Option<usize> {
    Some(link(document.node_at(node)?)?.id().index())
}

impl Links for Document {
    #[inline]
    fn node_count(&self) -> usize {
        self.nodes().len()
    }

    #[inline]
    fn root(&self) -> usize {
        Document::root(self).id().index()
    }

    #[inline]
    fn parent(&self, node: usize) -> Option<usize> {
        follow(self, node, ParsedNode::parent)
    }

    #[inline]
    fn previous(&self, node: usize) -> Option<usize> {
        follow(self, node, ParsedNode::previous_sibling)
    }

    #[inline]
    fn next(&self, node: usize) -> Option<usize> {
        follow(self, node, ParsedNode::next_sibling)
    }

    #[inline]
    fn children(&self, node: usize) -> impl Iterator<Item = usize> {
        self.siblings_from(follow(self, node, ParsedNode::first_child))
    }

    #[inline]
    fn last_child(&self, node: usize) -> Option<usize> {
        follow(self, node, ParsedNode::last_child)
    }

    #[inline]
    fn owned_roots(&self, node: usize) -> impl Iterator<Item = usize> {
        let contents = follow(self, node, ParsedNode::template_contents);
        contents.into_iter().chain(follow(self, node, ParsedNode::shadow_root))
    }

    fn label(&self, node: usize) -> String {
        self.node_at(node).map(unlinked).unwrap_or_default().label()
    }
}

impl Graph {
    /// The nodes that a document's root reaches, in tree order. Links are copied, not rebuilt,
    /// so a broken one stays broken.
    pub fn from_document(document: &Document) -> Self {
        View::from(document).first_nodes(usize::MAX)
    }
}

/// The nodes that a document's root reaches, numbered in tree order.
pub(crate) struct Numbered<'a> {
    pub(crate) document: &'a Document,
    /// By index in the document. A node that is not reached has a number out of range.
    numbers: Vec<u32>,
    /// The index in the document, by number.
    reached: Vec<u32>,
}

impl<'a> Numbered<'a> {
    pub(crate) fn new(document: &'a Document) -> Self {
        let count = document.node_count();
        // A document's links have 32 bits.
        let unreached = count as u32;
        let (mut numbers, mut reached) = (vec![unreached; count], Vec::with_capacity(count));
        let mut pending = vec![Links::root(document)];
        while let Some(index) = pending.pop() {
            if numbers.get(index) == Some(&unreached) {
                numbers[index] = reached.len() as u32;
                reached.push(index as u32);
                let first = pending.len();
                pending.extend(document.owned_roots(index));
                pending.extend(document.children(index).take(count));
                pending[first..].reverse();
            }
        }
        Self { document, numbers, reached }
    }

    pub(crate) fn len(&self) -> usize {
        self.reached.len()
    }

    pub(crate) fn parsed(&self, number: usize) -> ParsedNode<'a> {
        self.document.node_at(self.reached[number] as usize).expect("it was reached")
    }

    pub(crate) fn node(&self, number: usize) -> Node {
        let node = self.parsed(number);
        let (index, count) = (node.id().index(), self.numbers.len());
        let renumber = |index: usize| self.numbers.get(index).map_or(count, |&n| n as usize);
        let link = |target: Option<ParsedNode<'_>>| target.map(|node| renumber(node.id().index()));
        Node {
            parent: link(node.parent()),
            children: self.document.children(index).take(count).map(renumber).collect(),
            previous: link(node.previous_sibling()),
            next: link(node.next_sibling()),
            template_contents: link(node.template_contents()),
            shadow_root: link(node.shadow_root()),
            ..unlinked(node)
        }
    }
}

fn unlinked(node: ParsedNode<'_>) -> Node {
    match node.kind() {
        NodeKind::Doctype { name, public_id, system_id } => {
            Node::doctype(name, public_id, system_id)
        }
        NodeKind::Element(element) => {
            let attributes = element.attributes().map(|attribute| Attribute {
                namespace: attribute.namespace,
                ..Attribute::new(attribute.local_name(), attribute.value)
            });
            Node {
                namespace: element.namespace(),
                attributes: attributes.collect(),
                ..Node::element(element.name())
            }
        }
        NodeKind::Text(data) => Node::text(data),
        NodeKind::Comment(data) => Node::new(Kind::Comment, "", data),
        NodeKind::ProcessingInstruction { target, data } => {
            Node::new(Kind::ProcessingInstruction, target, data)
        }
        _ => Node::default(),
    }
}
