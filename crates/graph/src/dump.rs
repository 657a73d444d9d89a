//! Graphs to and from the html5lib dump.

use std::num::NonZeroU32;

use ladle_parser::{AttributeNamespace, Dump, Namespace};

use crate::walk::Step;
use crate::{Attribute, Graph, Kind, Node, View};

impl Graph {
    /// Its dump, which follows child lists only. A node that is listed again gets its row again,
    /// without its children. A lone end tag is written `</name>`.
    pub fn to_dump(&self) -> Dump {
        let mut dump = Dump::default();
        for step in View::from(self).walk() {
            if let Step::Enter { node, depth } | Step::Repeat { node, depth } = step
                && depth > 0
            {
                push_node(&mut dump, depth - 1, &self.nodes[node]);
            }
        }
        dump
    }

    /// The tree that a dump shows. A row that is nothing else is read as text.
    pub fn from_dump(dump: &Dump) -> Self {
        View::from(dump).first_nodes(usize::MAX)
    }
}

/// The links of the tree that a dump shows.
pub(crate) struct Outline<'a> {
    dump: &'a Dump,
    entries: Vec<Entry>,
    /// The node and the row of each attribute, sorted.
    attributes: Vec<(u32, u32)>,
}

/// Only a parent link can lead to the root, whose number is zero.
#[derive(Clone, Copy, Default)]
struct Entry {
    row: u32,
    /// None for a root.
    parent: Option<u32>,
    previous: Option<NonZeroU32>,
    next: Option<NonZeroU32>,
    last_child: Option<NonZeroU32>,
    contents: Option<NonZeroU32>,
}

impl<'a> Outline<'a> {
    pub(crate) fn new(dump: &'a Dump) -> Self {
        let (mut entries, mut attributes) = (Vec::with_capacity(dump.len() + 1), Vec::new());
        entries.push(Entry::default());
        // Each ancestor, and whether it is an element.
        let mut path = vec![(0_u32, false)];
        for (row, index) in dump.rows().zip(0..u32::MAX) {
            path.truncate(row.depth + 1);
            let (parent, in_element) = path[path.len() - 1];
            let kind = read_node(row.text).map(|node| node.kind);
            let number = entries.len() as u32;
            let (link, holder) = (NonZeroU32::new(number), &mut entries[parent as usize]);
            if kind.is_none() && row.text == "content" && holder.contents.is_none() {
                holder.contents = link;
                entries.push(Entry::default());
            } else if kind.is_none() && in_element && read_attribute(row.text).is_some() {
                attributes.push((parent, index));
                continue;
            } else {
                let previous = std::mem::replace(&mut holder.last_child, link);
                if let Some(previous) = previous {
                    entries[previous.get() as usize].next = link;
                }
                entries.push(Entry {
                    row: index,
                    parent: Some(parent),
                    previous,
                    ..Entry::default()
                });
            }
            path.push((number, kind == Some(Kind::Element)));
        }
        attributes.sort_unstable();
        Self { dump, entries, attributes }
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn node(&self, number: usize) -> Node {
        let entry = self.entries[number];
        let text = |row: u32| self.dump.row(row as usize).map_or("", |row| row.text);
        let link = |link: Option<NonZeroU32>| link.map(|number| number.get() as usize);
        let before = |&child: &usize| link(self.entries[child].previous);
        let mut children: Vec<_> = std::iter::successors(link(entry.last_child), before).collect();
        children.reverse();
        let first = self.attributes.partition_point(|&(node, _)| (node as usize) < number);
        let own = self.attributes[first..].iter().take_while(|&&(node, _)| node as usize == number);
        let read = |text| read_node(text).unwrap_or_else(|| Node::text(text));
        Node {
            attributes: own.filter_map(|&(_, row)| read_attribute(text(row))).collect(),
            parent: entry.parent.map(|parent| parent as usize),
            children,
            previous: link(entry.previous),
            next: link(entry.next),
            template_contents: link(entry.contents),
            ..entry.parent.map(|_| read(text(entry.row))).unwrap_or_default()
        }
    }
}

fn push_node(dump: &mut Dump, depth: usize, node: &Node) {
    let Node { name, data, .. } = node;
    match node.kind {
        Kind::Document => dump.push_template_contents(depth),
        Kind::Doctype => match node.identifiers.as_deref() {
            Some([public_id, system_id]) => dump.push_doctype(depth, name, public_id, system_id),
            None => dump.push_doctype(depth, name, "", ""),
        },
        Kind::Element => {
            let attributes = node.attributes.iter();
            let attributes = attributes.map(|a| (a.namespace, a.name.as_str(), a.value.as_str()));
            dump.push_element(depth, node.namespace, name, attributes);
        }
        Kind::Text => dump.push_text(depth, data),
        Kind::Comment => dump.push_comment(depth, data),
        Kind::ProcessingInstruction => dump.push_processing_instruction(depth, name, data),
        Kind::LoneEndTag => dump.push_row(depth, &["</", name, ">"]),
    }
}

fn read_node(row: &str) -> Option<Node> {
    let between = |open, close| row.strip_prefix(open)?.strip_suffix(close);
    if let Some(data) = between("\"", "\"") {
        Some(Node::text(data))
    } else if let Some(data) = between("<!-- ", " -->") {
        Some(Node::new(Kind::Comment, "", data))
    } else if let Some(doctype) = between("<!DOCTYPE ", ">") {
        Some(read_doctype(doctype).unwrap_or_else(|| Node::doctype(doctype, "", "")))
    } else if let Some(instruction) = between("<?", "?>") {
        let (target, data) = instruction.split_once(' ').unwrap_or((instruction, ""));
        Some(Node::new(Kind::ProcessingInstruction, target, data))
    } else if let Some(name) = between("</", ">") {
        Some(Node::new(Kind::LoneEndTag, name, ""))
    } else {
        let name = between("<", ">")?;
        [Namespace::Svg, Namespace::MathMl, Namespace::Html].into_iter().find_map(|namespace| {
            let mut element = Node::element(name.strip_prefix(namespace.designator())?);
            element.namespace = namespace;
            Some(element)
        })
    }
}

fn read_doctype(doctype: &str) -> Option<Node> {
    let (name, identifiers) = doctype.strip_suffix('"')?.split_once(" \"")?;
    let (public_id, system_id) = identifiers.split_once("\" \"")?;
    Some(Node::doctype(name, public_id, system_id))
}

fn read_attribute(row: &str) -> Option<Attribute> {
    use AttributeNamespace::{XLink, Xml, Xmlns};
    let row = row.strip_suffix('"')?;
    // A name may start with an equals sign, but cannot be empty.
    let (end, _) = row.match_indices("=\"").find(|&(end, _)| end > 0)?;
    let (name, value) = (&row[..end], &row[end + 2..]);
    let namespace =
        [XLink, Xml, Xmlns].into_iter().find(|namespace| name.starts_with(namespace.designator()));
    let name = &name[namespace.map_or(0, |namespace| namespace.designator().len())..];
    Some(Attribute { namespace, ..Attribute::new(name, value) })
}
