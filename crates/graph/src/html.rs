//! Graphs as HTML text.

use crate::walk::Step;
use crate::{Graph, Kind, Node};

const VOID: &[&str] = &[
    "area", "base", "basefont", "bgsound", "br", "col", "embed", "frame", "hr", "img", "input",
    "keygen", "link", "meta", "param", "source", "track", "wbr",
];
const RAW_TEXT: &[&str] = &["iframe", "noembed", "noframes", "plaintext", "script", "style", "xmp"];

impl Graph {
    /// Its markup, serialized as with scripting off. A shared node is written where it is first met.
    pub fn to_html(&self) -> String {
        let mut html = String::new();
        for step in self.walk() {
            match step {
                Step::Enter { node, .. } => self.write_start(&mut html, &self.nodes[node]),
                Step::Leave { node } => write_end(&mut html, &self.nodes[node]),
                Step::Repeat { .. } => {}
            }
        }
        html
    }

    fn write_start(&self, html: &mut String, node: &Node) {
        let (name, data) = (node.name.as_str(), node.data.as_str());
        let parent = node.parent.and_then(|parent| self.nodes.get(parent));
        match node.kind {
            Kind::Document => {}
            Kind::Doctype => html.extend(["<!DOCTYPE ", name, ">"]),
            Kind::Element => {
                html.extend(["<", name]);
                for attribute in &node.attributes {
                    let value = escape(&attribute.value).replace('"', "&quot;");
                    html.extend([" ", &attribute.qualified_name(), "=\"", &value, "\""]);
                }
                html.push('>');
            }
            Kind::Text if parent.is_some_and(|p| p.is_html_element(RAW_TEXT)) => *html += data,
            Kind::Text => *html += &escape(data),
            Kind::Comment => html.extend(["<!--", data, "-->"]),
            Kind::ProcessingInstruction => html.extend(["<?", name, " ", data, "?>"]),
            Kind::LoneEndTag => html.extend(["</", name, ">"]),
        }
    }
}

fn write_end(html: &mut String, node: &Node) {
    // A parser with no knowledge of HTML can give children to a void element.
    let void = node.is_html_element(VOID) && node.children.is_empty();
    if node.kind == Kind::Element && !void {
        html.extend(["</", &node.name, ">"]);
    }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('\u{a0}', "&nbsp;").replace('<', "&lt;").replace('>', "&gt;")
}
