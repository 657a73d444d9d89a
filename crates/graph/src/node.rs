//! The nodes of a graph.

use ladle_parser::{AttributeNamespace, Namespace};

use crate::escape::excerpt;

const MAX_LABEL_CHARS: usize = 16;

/// What a node is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A root: a document, a fragment, a template's contents or a shadow root.
    #[default]
    Document,
    /// A doctype.
    Doctype,
    /// An element.
    Element,
    /// Text.
    Text,
    /// A comment.
    Comment,
    /// A processing instruction. Its name is the target.
    ProcessingInstruction,
    /// An end tag that matched nothing and was kept as a node.
    LoneEndTag,
}

impl Kind {
    /// Its name in JSON.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Document => "document",
            Self::Doctype => "doctype",
            Self::Element => "element",
            Self::Text => "text",
            Self::Comment => "comment",
            Self::ProcessingInstruction => "processing-instruction",
            Self::LoneEndTag => "lone-end-tag",
        }
    }
}

/// An attribute of an element.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attribute {
    /// Only attributes of foreign elements have one.
    pub namespace: Option<AttributeNamespace>,
    /// The local name.
    pub name: String,
    /// The value.
    pub value: String,
}

impl Attribute {
    /// An attribute in no namespace.
    pub fn new(name: impl Into<String>, value: impl Into<String>) -> Self {
        Self { namespace: None, name: name.into(), value: value.into() }
    }

    /// The name with its prefix, as markup has it.
    pub(crate) fn qualified_name(&self) -> String {
        match self.namespace.map(|namespace| namespace.designator().trim_end()) {
            Some(prefix) if prefix != self.name => format!("{prefix}:{}", self.name),
            _ => self.name.clone(),
        }
    }
}

/// A node. Its links are indices into [`Graph::nodes`](crate::Graph::nodes), and need not agree.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    /// What it is.
    pub kind: Kind,
    /// The name of an element, end tag or doctype, or the target of a processing instruction.
    pub name: String,
    /// The data of text, a comment or a processing instruction.
    pub data: String,
    /// An element's namespace.
    pub namespace: Namespace,
    /// An element's attributes.
    pub attributes: Vec<Attribute>,
    /// A doctype's public and system identifiers.
    pub identifiers: Option<Box<[String; 2]>>,
    /// The node that it takes for its parent.
    pub parent: Option<usize>,
    /// The nodes that it lists as children.
    pub children: Vec<usize>,
    /// The node that it takes for its previous sibling.
    pub previous: Option<usize>,
    /// The node that it takes for its next sibling.
    pub next: Option<usize>,
    /// The root of a template's contents.
    pub template_contents: Option<usize>,
    /// The shadow root that it hosts. Dumps and HTML leave shadow trees out.
    pub shadow_root: Option<usize>,
    /// The text nodes that an element styles, where those are not all the text below it.
    pub styles: Option<Vec<usize>>,
    /// An element's inner HTML, where that holds text which has no node.
    pub inner_html: Option<String>,
}

impl Node {
    /// An unlinked node.
    pub fn new(kind: Kind, name: impl Into<String>, data: impl Into<String>) -> Self {
        Self { kind, name: name.into(), data: data.into(), ..Self::default() }
    }

    /// An unlinked HTML element with no attributes.
    pub fn element(name: impl Into<String>) -> Self {
        Self::new(Kind::Element, name, "")
    }

    /// An unlinked text node.
    pub fn text(data: impl Into<String>) -> Self {
        Self::new(Kind::Text, "", data)
    }

    /// An unlinked doctype.
    pub fn doctype(name: &str, public_id: &str, system_id: &str) -> Self {
        let mut node = Self::new(Kind::Doctype, name, "");
        if !(public_id.is_empty() && system_id.is_empty()) {
            node.identifiers = Some(Box::new([public_id.into(), system_id.into()]));
        }
        node
    }

    /// One short line that identifies it, free of control characters.
    pub fn label(&self) -> String {
        let name = excerpt(&self.name, MAX_LABEL_CHARS);
        let data = excerpt(&self.data, MAX_LABEL_CHARS);
        match self.kind {
            Kind::Document => "document".into(),
            Kind::Doctype => format!("<!DOCTYPE {name}>"),
            Kind::Element => format!("<{}{name}>", self.namespace.designator()),
            Kind::Text => format!("\"{data}\""),
            Kind::Comment => format!("<!--{data}-->"),
            Kind::ProcessingInstruction => format!("<?{name} {data}?>"),
            Kind::LoneEndTag => format!("</{name}>"),
        }
    }

    pub(crate) fn is_html_element(&self, names: &[&str]) -> bool {
        self.kind == Kind::Element
            && self.namespace == Namespace::Html
            && names.contains(&self.name.as_str())
    }
}
