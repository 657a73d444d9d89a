//! CMarkup's containment rule: an end tag closes its match, and what was left open between the
//! two stays empty.

mod scanner;

use std::collections::HashSet;

use ladle_graph::{Graph, Kind, Node};

use self::scanner::{Piece, Scanner};
use crate::Unsupported;
use crate::builder::Builder;
use crate::open_elements::OpenElements;

struct Containment {
    builder: Builder,
    open: OpenElements,
    /// The nodes that no ended element contains yet, in ascending order.
    loose: Vec<usize>,
    /// Whether each end tag so far has matched the innermost open element exactly.
    nested: bool,
}

pub(crate) fn parse(data: &str, builder: Builder) -> Result<Graph, Unsupported> {
    let mut parser =
        Containment { builder, open: OpenElements::default(), loose: Vec::new(), nested: true };
    let data = data.replace("\r\n", "\n").replace('\r', "\n");
    for piece in Scanner::new(&data) {
        match piece {
            Piece::Start(element) => {
                let name = element.name.to_ascii_lowercase();
                let node = parser.add(element);
                parser.open.push(node, &name, 0);
            }
            Piece::End(name) => parser.end(name),
            Piece::Whole(node) => _ = parser.add(node),
        }
        parser.builder.check_limits()?;
    }
    parser.finish()
}

impl Containment {
    fn add(&mut self, node: Node) -> usize {
        let graph = &mut self.builder.graph;
        if let Some(&last) = self.loose.last()
            && (graph.nodes[last].kind, node.kind) == (Kind::Text, Kind::Text)
        {
            graph.nodes[last].data += &node.data;
            return last;
        }
        let index = graph.add(node);
        self.loose.push(index);
        index
    }

    fn end(&mut self, name: &str) {
        let Some(ended) = self.open.last_named(&[&name.to_ascii_lowercase()]) else {
            self.nested = false;
            self.add(Node::new(Kind::LoneEndTag, name, ""));
            return;
        };
        self.nested &= self.open.last() == Some(ended) && self.builder.name(ended.node) == name;
        while let Some(inner) = self.open.last().filter(|&inner| inner >= ended) {
            self.open.remove(inner);
        }
        let first_child = self.loose.partition_point(|&node| node <= ended.node);
        self.builder.graph.nodes[ended.node].children = self.loose.split_off(first_child);
    }

    /// Whether the tags nest and one element holds all the text.
    fn is_xml(&self) -> bool {
        let top = self.loose.iter().map(|&n| &self.builder.graph.nodes[n]);
        let mut content = top.filter(|node| match node.kind {
            Kind::Text => !node.data.trim_ascii().is_empty(),
            kind => kind == Kind::Element,
        });
        let one_root = content.next().is_some() && content.next().is_none();
        self.nested && self.open.last().is_none() && one_root
    }

    fn finish(mut self) -> Result<Graph, Unsupported> {
        let keeps_case = self.is_xml();
        for node in &mut self.builder.graph.nodes {
            if !keeps_case && node.kind != Kind::ProcessingInstruction {
                node.name.make_ascii_lowercase();
                let attributes = node.attributes.iter_mut();
                attributes.for_each(|attribute| attribute.name.make_ascii_lowercase());
            }
            let mut names = HashSet::new();
            node.attributes.retain(|a| names.insert(a.name.clone()));
        }
        self.builder.graph.nodes[Graph::ROOT].children = self.loose;
        self.builder.link_tree();
        self.builder.finish()
    }
}
