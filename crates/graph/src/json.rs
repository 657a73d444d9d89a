//! Graphs as JSON.

use std::io::{self, Write};
use std::ops::Range;

use ladle_parser::{Namespace, SourceRanges};
use serde::Serialize;

use crate::{Graph, Kind, Node, View};

#[derive(Serialize)]
struct JsonNode<'a> {
    kind: &'static str,
    name: Option<&'a str>,
    data: Option<&'a str>,
    parent: Option<usize>,
    children: &'a [usize],
    previous: Option<usize>,
    next: Option<usize>,
    #[serde(flatten)]
    element: Option<JsonElement<'a>>,
    #[serde(flatten)]
    doctype: Option<JsonDoctype<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    range: Option<Range<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    end_tag: Option<Range<usize>>,
}

#[derive(Serialize)]
struct JsonElement<'a> {
    namespace: &'static str,
    attributes: Vec<JsonAttribute<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    template_contents: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    shadow_root: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    styles: Option<&'a [usize]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    inner_html: Option<&'a str>,
}

#[derive(Serialize)]
struct JsonAttribute<'a> {
    namespace: Option<&'static str>,
    name: &'a str,
    value: &'a str,
}

#[derive(Serialize)]
struct JsonDoctype<'a> {
    public_id: &'a str,
    system_id: &'a str,
}

impl<'a> From<&'a Node> for JsonNode<'a> {
    fn from(node: &'a Node) -> Self {
        use Kind::{Comment, Document, Element, ProcessingInstruction, Text};
        let has_name = !matches!(node.kind, Document | Text | Comment);
        let has_data = matches!(node.kind, Text | Comment | ProcessingInstruction);
        let identifiers = node.identifiers.as_deref();
        Self {
            kind: node.kind.as_str(),
            name: has_name.then_some(&node.name),
            data: has_data.then_some(&node.data),
            parent: node.parent,
            children: &node.children,
            previous: node.previous,
            next: node.next,
            element: (node.kind == Element).then(|| node.into()),
            doctype: identifiers.map(|[public_id, system_id]| JsonDoctype { public_id, system_id }),
            range: None,
            end_tag: None,
        }
    }
}

impl<'a> From<&'a Node> for JsonElement<'a> {
    fn from(node: &'a Node) -> Self {
        let attributes = node.attributes.iter().map(|attribute| JsonAttribute {
            namespace: attribute.namespace.map(|n| n.designator().trim_end()),
            name: &attribute.name,
            value: &attribute.value,
        });
        Self {
            namespace: match node.namespace {
                Namespace::Html => "html",
                foreign => foreign.designator().trim_end(),
            },
            attributes: attributes.collect(),
            template_contents: node.template_contents,
            shadow_root: node.shadow_root,
            styles: node.styles.as_deref(),
            inner_html: node.inner_html.as_deref(),
        }
    }
}

impl Graph {
    /// Its `nodes` and `violations` as one line of JSON.
    pub fn to_json(&self) -> String {
        let mut json = Vec::new();
        View::from(self).write_json(&mut json).expect("a vector takes all");
        String::from_utf8(json).expect("JSON is UTF-8")
    }
}

impl View<'_> {
    /// Writes what [`Graph::to_json`] gives, node by node.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        self.write_json_with_ranges(&SourceRanges::default(), out)
    }

    /// The same, with the `ranges` that were noted while the document was parsed.
    pub fn write_json_with_ranges(
        &self,
        ranges: &SourceRanges,
        mut out: impl Write,
    ) -> io::Result<()> {
        out.write_all(b"{\"nodes\":[")?;
        // One write for each node: the serializer makes dozens.
        let mut json = Vec::new();
        for (index, node) in self.nodes().enumerate() {
            let id = self.node_id(index);
            let (range, end_tag) =
                id.map_or((None, None), |id| (ranges.of(id), ranges.end_tag(id)));
            serde_json::to_writer(
                &mut json,
                &JsonNode { range, end_tag, ..JsonNode::from(&*node) },
            )?;
            out.write_all(&json)?;
            json.clear();
            json.push(b',');
        }
        let violations: Vec<String> = self.violations().iter().map(ToString::to_string).collect();
        write!(out, "],\"violations\":{}}}", serde_json::to_string(&violations)?)
    }
}
