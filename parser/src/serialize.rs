//! [Serializing HTML fragments](https://html.spec.whatwg.org/multipage/parsing.html#serialising-html-fragments).

use std::fmt::{self, Display};

use crate::names::tag::*;
use crate::{Deviation, Document, Edge, Element, Node, NodeKind, ShadowRoot};

impl Document {
    /// The markup of the whole document or fragment, without shadow roots.
    pub fn to_html(&self) -> String {
        self.root().inner_html()
    }

    /// What [`to_html`](Self::to_html) gives, to be written piece by piece.
    pub fn html(&self) -> impl Display {
        fmt::from_fn(|f| {
            let mut write = |piece: &mut String| f.write_str(piece).map(|()| piece.clear());
            let mut rest = serialize_with(self.root(), false, false, &mut write)?;
            write(&mut rest)
        })
    }
}

impl Node<'_> {
    /// The markup of its children, as `innerHTML` gives it.
    ///
    /// ```
    /// let document = ladle_parser::parse("<P title='a<b'>1 < 2")?;
    /// let p = document.root().descendants().find(|node| node.inner_html() == "1 &lt; 2");
    /// assert_eq!(p.unwrap().outer_html(), r#"<p title="a&lt;b">1 &lt; 2</p>"#);
    /// # Ok::<(), ladle_parser::LimitExceeded>(())
    /// ```
    pub fn inner_html(self) -> String {
        serialize(self, false, false)
    }

    /// The markup of the node and its children, as `outerHTML` gives it.
    pub fn outer_html(self) -> String {
        serialize(self, true, false)
    }

    /// The markup of its children, with every shadow root as a `<template shadowrootmode>`.
    pub fn inner_html_with_shadow_roots(self) -> String {
        serialize(self, false, true)
    }
}

fn serialize(top: Node<'_>, with_top: bool, with_shadow_roots: bool) -> String {
    serialize_with(top, with_top, with_shadow_roots, &mut |_| Ok(())).expect("nothing is written")
}

/// Offers the markup to `drain` as it grows, and returns what that leaves.
fn serialize_with(
    top: Node<'_>,
    with_top: bool,
    with_shadow_roots: bool,
    drain: &mut dyn FnMut(&mut String) -> fmt::Result,
) -> Result<String, fmt::Error> {
    const PIECE: usize = 64 << 10;
    let mut html = String::new();
    // While set, the node whose content is being left out.
    let mut skipped = None;
    for edge in top.traverse() {
        match edge {
            Edge::Open(_) if skipped.is_some() => {}
            Edge::Close(node) if skipped.is_some() => {
                skipped = skipped.filter(|&id| id != node.id())
            }
            Edge::Open(node) => {
                let is_shadow_root = matches!(node.kind(), NodeKind::ShadowRoot(_));
                if node.id() != top.id() && is_shadow_root && !with_shadow_roots {
                    skipped = Some(node.id());
                } else if with_top || node.id() != top.id() {
                    open(node, &mut html);
                }
                if node.as_element().is_some_and(serializes_as_void) {
                    skipped = Some(node.id());
                }
            }
            Edge::Close(node) if with_top || node.id() != top.id() => match node.kind() {
                NodeKind::Element(element) => html.extend(["</", element.name(), ">"]),
                NodeKind::ShadowRoot(_) => html.push_str("</template>"),
                _ => {}
            },
            Edge::Close(_) => {}
        }
        if html.len() >= PIECE {
            drain(&mut html)?;
        }
    }
    Ok(html)
}

fn open(node: Node<'_>, html: &mut String) {
    match node.kind() {
        NodeKind::Element(element) => {
            let bare_brackets = node.document().rules.has(Deviation::BareBracketsInAttributes);
            let escaped = if bare_brackets { "\"" } else { "\"<>" };
            html.extend(["<", element.name()]);
            for attribute in element.attributes() {
                html.extend([" ", attribute.name, "=\""]);
                escape(attribute.value, escaped, html);
                html.push('"');
            }
            html.push('>');
        }
        NodeKind::Text(data) if is_raw_text(node) => html.push_str(data),
        NodeKind::Text(data) => escape(data, "<>", html),
        NodeKind::Comment(data) => html.extend(["<!--", data, "-->"]),
        NodeKind::ProcessingInstruction { target, data } => {
            html.extend(["<?", target, " ", data, "?>"]);
        }
        NodeKind::Doctype { name, .. } => html.extend(["<!DOCTYPE ", name, ">"]),
        NodeKind::ShadowRoot(root) => open_shadow_root(root, html),
        NodeKind::Document | NodeKind::Fragment => {}
    }
}

fn open_shadow_root(root: ShadowRoot, html: &mut String) {
    html.extend(["<template shadowrootmode=\"", root.mode(), "\""]);
    let options = [
        (root.delegates_focus, " shadowrootdelegatesfocus=\"\""),
        (root.serializable, " shadowrootserializable=\"\""),
        (root.manual_slots, " shadowrootslotassignment=\"manual\""),
        (root.clonable, " shadowrootclonable=\"\""),
        (root.null_registry, " shadowrootcustomelementregistry=\"\""),
    ];
    html.extend(options.iter().filter(|option| option.0).map(|option| option.1));
    html.push('>');
}

/// Escapes ampersands, no-break spaces and the characters of `also`.
fn escape(text: &str, also: &str, html: &mut String) {
    let mut copied = 0;
    for (at, byte) in text.bytes().enumerate() {
        let (character, reference) = match byte {
            b'&' => ("&", "&amp;"),
            0xC2 if text[at..].starts_with('\u{A0}') => ("\u{A0}", "&nbsp;"),
            b'"' if also.contains('"') => ("\"", "&quot;"),
            b'<' if also.contains('<') => ("<", "&lt;"),
            b'>' if also.contains('>') => (">", "&gt;"),
            _ => continue,
        };
        html.extend([&text[copied..at], reference]);
        copied = at + character.len();
    }
    html.push_str(&text[copied..]);
}

#[rustfmt::skip]
pub(crate) fn serializes_as_void(element: Element<'_>) -> bool {
    matches!(element.html_name(), Some(
        AREA | BASE | BASEFONT | BGSOUND | BR | COL | EMBED | FRAME | HR | IMG | INPUT | KEYGEN
        | LINK | META | PARAM | SOURCE | TRACK | WBR
    ))
}

fn is_raw_text(text: Node<'_>) -> bool {
    let document = text.document();
    // The top of a fragment stands for the content of its context element.
    let parent = match text.parent() {
        Some(parent) if parent.id() == document.root().id() => document.context(),
        parent => parent,
    };
    match parent.and_then(Node::as_element).and_then(Element::html_name) {
        Some(STYLE | SCRIPT | XMP | IFRAME | NOEMBED | NOFRAMES | PLAINTEXT) => true,
        Some(NOSCRIPT) => document.scripting,
        _ => false,
    }
}
