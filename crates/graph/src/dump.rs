//! Graphs to and from the html5lib dump.

use ladle_parser::{AttributeNamespace, Dump, Namespace};

use crate::walk::Step;
use crate::{Attribute, Graph, Kind, Node};

impl Graph {
    /// Its dump, which follows child lists only. A node that is listed again gets its row again,
    /// without its children. A lone end tag is written `</name>`.
    pub fn to_dump(&self) -> Dump {
        let mut dump = Dump::default();
        for step in self.walk() {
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
        let mut graph = Self::new();
        let mut path = vec![Self::ROOT];
        for row in dump.rows() {
            path.truncate(row.depth + 1);
            let parent = path[path.len() - 1];
            let holder = &mut graph.nodes[parent];
            let node = match read_node(row.text) {
                Some(node) => node,
                None if row.text == "content" && holder.template_contents.is_none() => {
                    let contents = graph.add(Node::default());
                    graph.nodes[parent].template_contents = Some(contents);
                    path.push(contents);
                    continue;
                }
                None => match read_attribute(row.text) {
                    Some(attribute) if holder.kind == Kind::Element => {
                        holder.attributes.push(attribute);
                        continue;
                    }
                    _ => Node::text(row.text),
                },
            };
            path.push(graph.append(parent, node));
        }
        graph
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
