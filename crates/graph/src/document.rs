//! Today's parser's documents, as links and as graphs.

use ladle_parser::{Document, NodeKind};

use crate::{Attribute, Graph, Kind, Links, Node};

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
        let count = document.node_count();
        let mut numbers = vec![None; count];
        let mut reached = Vec::new();
        let mut pending = vec![Links::root(document)];
        while let Some(index) = pending.pop() {
            if let Some(node) = document.node_at(index)
                && numbers[index].is_none()
            {
                numbers[index] = Some(reached.len());
                reached.push(node);
                let first = pending.len();
                pending.extend(document.owned_roots(index));
                pending.extend(document.children(index).take(count));
                pending[first..].reverse();
            }
        }
        let renumber = |index: usize| numbers.get(index).copied().flatten().unwrap_or(count);
        let link = |target: Option<ParsedNode<'_>>| target.map(|node| renumber(node.id().index()));
        let copy = |node: ParsedNode<'_>| Node {
            parent: link(node.parent()),
            children: document.children(node.id().index()).take(count).map(renumber).collect(),
            previous: link(node.previous_sibling()),
            next: link(node.next_sibling()),
            template_contents: link(node.template_contents()),
            shadow_root: link(node.shadow_root()),
            ..unlinked(node)
        };
        let nodes = reached.into_iter().map(copy).collect();
        Self { nodes }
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
