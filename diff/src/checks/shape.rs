//! The shape that every result has, except where a named rule of the standard breaks it.

use std::cell::LazyCell;

use ladle_parser::{Document, Namespace, Node, NodeKind};

pub(super) fn check(document: &Document) -> Option<String> {
    let has_gaps = LazyCell::new(|| may_have_gaps_in_copies(document));
    let fault = document.nodes().find_map(|node| {
        let follows_text = || {
            let previous = node.previous_sibling().map(Node::kind);
            matches!(previous, Some(NodeKind::Text(_))) && !*has_gaps
        };
        node_fault(sort_of(node), node.first_child().is_some(), follows_text)
    });
    let fault =
        fault.or_else(|| document.context().is_none().then(|| skeleton_fault(document))?)?;
    // A patch can put anything anywhere, and leaves text next to text when its markers go.
    let is_patch = |node| {
        sort_of(node) == Sort::Html("template")
            && node.as_element().is_some_and(|template| template.attributes().has("for"))
            && node.parent().is_none()
    };
    (!document.nodes().any(is_patch)).then_some(fault)
}

/// A copy in `selectedcontent` lacks scripts and embedded content, and the text around them is
/// not joined.
fn may_have_gaps_in_copies(document: &Document) -> bool {
    let has_any = |names: &[&str]| {
        document.nodes().filter_map(Node::as_element).any(|it| names.contains(&it.name()))
    };
    has_any(&["selectedcontent"]) && has_any(&["script", "frame", "iframe", "embed", "object"])
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sort<'a> {
    Html(&'a str),
    Foreign,
    Text(&'a str),
    Other,
}

#[inline]
fn sort_of(node: Node<'_>) -> Sort<'_> {
    match node.kind() {
        NodeKind::Element(element) if element.namespace() == Namespace::Html => {
            Sort::Html(element.name())
        }
        NodeKind::Element(_) => Sort::Foreign,
        NodeKind::Text(text) => Sort::Text(text),
        _ => Sort::Other,
    }
}

#[inline]
pub(super) fn node_fault(
    node: Sort<'_>,
    has_child: bool,
    follows_text: impl FnOnce() -> bool,
) -> Option<String> {
    match node {
        Sort::Text("") => Some("a text node is empty".into()),
        Sort::Text(_) if follows_text() => Some("two text nodes are neighbours".into()),
        Sort::Html(name) if has_child && is_void(name) => {
            Some(format!("the void element <{name}> has a child"))
        }
        _ => None,
    }
}

fn is_void(name: &str) -> bool {
    matches!(
        name,
        "area"
            | "base"
            | "basefont"
            | "bgsound"
            | "br"
            | "col"
            | "embed"
            | "frame"
            | "hr"
            | "img"
            | "input"
            | "keygen"
            | "link"
            | "meta"
            | "param"
            | "source"
            | "track"
            | "wbr"
    )
}

fn skeleton_fault(document: &Document) -> Option<String> {
    let is_element = |node: &Node<'_>| node.as_element().is_some();
    let mut roots = document.root().children().filter(is_element);
    match (roots.next(), roots.next()) {
        (Some(html), None) if sort_of(html) == Sort::Html("html") => {
            html_fault(html.children().filter(is_element).map(sort_of))
        }
        _ => Some("the document does not have one html element as its root".into()),
    }
}

pub(super) fn html_fault<'a>(mut children: impl Iterator<Item = Sort<'a>>) -> Option<String> {
    let is_sound = children.next() == Some(Sort::Html("head"))
        && match children.next() {
            Some(Sort::Html("body")) => children.next().is_none(),
            // After a frameset come noframes, and formatting elements that whitespace reopens.
            Some(Sort::Html("frameset")) => {
                children.all(|child| !matches!(child, Sort::Html("head" | "body" | "frameset")))
            }
            _ => false,
        };
    (!is_sound).then(|| "html does not hold a head and then a body or a frameset".into())
}
