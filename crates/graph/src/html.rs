//! Graphs as HTML text.

use std::io::{self, Write};

use crate::walk::Step;
use crate::{Graph, Kind, Node, View};

const VOID: &[&str] = &[
    "area", "base", "basefont", "bgsound", "br", "col", "embed", "frame", "hr", "img", "input",
    "keygen", "link", "meta", "param", "source", "track", "wbr",
];
const RAW_TEXT: &[&str] = &["iframe", "noembed", "noframes", "plaintext", "script", "style", "xmp"];

impl Graph {
    /// Its markup, serialized as with scripting off. A shared node is written where it is first met.
    pub fn to_html(&self) -> String {
        let mut html = Vec::new();
        View::from(self).write_html(&mut html).expect("a vector takes all");
        String::from_utf8(html).expect("only text was written")
    }
}

impl View<'_> {
    /// Writes what [`Graph::to_html`] gives, node by node.
    pub fn write_html(&self, mut out: impl Write) -> io::Result<()> {
        let holds_raw: Vec<_> = self.nodes().map(|node| node.is_html_element(RAW_TEXT)).collect();
        let (mut html, mut end_tags) = (String::new(), Vec::new());
        for step in self.walk() {
            match step {
                Step::Enter { node, .. } => {
                    let node = self.node(node);
                    let is_raw =
                        node.parent.and_then(|parent| holds_raw.get(parent)) == Some(&true);
                    write_start(&mut html, &node, is_raw);
                    end_tags.push(end_tag(&node));
                }
                Step::Leave => html.extend(end_tags.pop().flatten()),
                Step::Repeat { .. } => {}
            }
            out.write_all(html.as_bytes())?;
            html.clear();
        }
        Ok(())
    }
}

fn write_start(html: &mut String, node: &Node, is_raw: bool) {
    let (name, data) = (node.name.as_str(), node.data.as_str());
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
        Kind::Text if is_raw => *html += data,
        Kind::Text => *html += &escape(data),
        Kind::Comment => html.extend(["<!--", data, "-->"]),
        Kind::ProcessingInstruction => html.extend(["<?", name, " ", data, "?>"]),
        Kind::LoneEndTag => html.extend(["</", name, ">"]),
    }
}

fn end_tag(node: &Node) -> Option<String> {
    // A parser with no knowledge of HTML can give children to a void element.
    let void = node.is_html_element(VOID) && node.children.is_empty();
    (node.kind == Kind::Element && !void).then(|| ["</", &node.name, ">"].concat())
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('\u{a0}', "&nbsp;").replace('<', "&lt;").replace('>', "&gt;")
}
