//! Which children HTML leaves where they are written.

use ladle_parser::Namespace;

use super::names::{self, Names};
use super::{Refusal, require};

const MISPLACED: Refusal = "an element that HTML may move, close or ignore where it stands";

/// What an element may hold.
#[derive(Clone, Copy)]
pub(super) enum Content {
    /// Text, and the elements of a body.
    Flow,
    /// White space and these elements.
    Only(Names),
    /// Text and comments.
    Text,
    /// Text with character references, and no markup.
    EscapableRawText,
    /// Text in which nothing is decoded.
    RawText,
    /// Nothing, and there is no end tag.
    Void,
    /// Text, CDATA sections and elements of its own namespace.
    Foreign,
}

/// The open elements that a later start tag could close.
#[derive(Clone, Copy, Default)]
struct Ancestors {
    paragraph: bool,
    list_item: bool,
    definition: bool,
    /// A bit for each name in [`UNNESTABLE`].
    unnestable: u8,
}

const UNNESTABLE: Names = Names("a button form nobr");

/// An open element.
#[derive(Clone)]
pub(super) struct Element {
    pub(super) name: String,
    pub(super) namespace: Namespace,
    pub(super) content: Content,
    ancestors: Ancestors,
}

impl Element {
    /// The root element.
    pub(super) fn html() -> Self {
        Self {
            name: "html".into(),
            namespace: Namespace::Html,
            content: Content::Only(Names("head body")),
            ancestors: Ancestors::default(),
        }
    }

    /// Whether it is an HTML element with one of these names.
    pub(super) fn is(&self, names: Names) -> bool {
        self.namespace == Namespace::Html && names.has(&self.name)
    }

    /// Whether HTML drops a newline that follows the start tag.
    pub(super) fn drops_newline(&self) -> bool {
        self.is(Names("listing pre textarea"))
    }

    /// The child that a start tag makes, if making it is all that HTML does.
    pub(super) fn child(&self, name: &str, scripting: bool) -> Result<Self, Refusal> {
        let namespace = match (self.content, name) {
            (Content::Flow | Content::Foreign, "svg") => Namespace::Svg,
            (Content::Flow | Content::Foreign, "math") => Namespace::MathMl,
            (Content::Foreign, _) => self.namespace,
            _ => Namespace::Html,
        };
        names::check_element(namespace, name)?;
        let stays = match self.content {
            Content::Flow => self.admits_in_flow(name) && !(scripting && name == "noscript"),
            Content::Only(names) => names.has(name),
            Content::Foreign => {
                let breaks_out = names::NOT_FOREIGN.has(name) || names::HEADINGS.has(name);
                namespace == self.namespace && !breaks_out
            }
            _ => false,
        };
        require(stays, MISPLACED)?;
        let ancestors = match namespace {
            Namespace::Html => self.ancestors.inside(name).ok_or(MISPLACED)?,
            _ => self.ancestors,
        };
        Ok(Self { name: name.into(), namespace, content: content_of(namespace, name), ancestors })
    }

    fn admits_in_flow(&self, name: &str) -> bool {
        if names::RUBY_PARTS.has(name) {
            self.is(Names("ruby"))
        } else if names::HEADINGS.has(name) {
            !self.is(names::HEADINGS)
        } else {
            !names::NOT_FLOW.has(name)
        }
    }
}

impl Ancestors {
    /// The ancestors inside a new HTML element, or `None` if its start tag would close one.
    fn inside(mut self, name: &str) -> Option<Self> {
        let is_definition = matches!(name, "dd" | "dt");
        let bit = UNNESTABLE.iter().position(|listed| listed == name).map_or(0, |i| 1 << i);
        let closes_one = (self.paragraph && (names::BLOCKS.has(name) || names::HEADINGS.has(name)))
            || (self.list_item && name == "li")
            || (self.definition && is_definition)
            || self.unnestable & bit != 0;
        if Names("applet button marquee object template").has(name) {
            self.paragraph = false;
        }
        if Names("blockquote dl menu ol section table template ul").has(name) {
            (self.list_item, self.definition) = (false, false);
        }
        self.paragraph |= name == "p";
        self.list_item |= name == "li";
        self.definition |= is_definition;
        self.unnestable |= bit;
        (!closes_one).then_some(self)
    }
}

fn content_of(namespace: Namespace, name: &str) -> Content {
    let only = |names| Content::Only(Names(names));
    match (namespace, name) {
        (Namespace::Svg, _) if names::SVG_HOSTS.has(name) => Content::Flow,
        (Namespace::MathMl, _) if names::MATHML_HOSTS.has(name) => Content::Flow,
        (Namespace::Svg | Namespace::MathMl, _) => Content::Foreign,
        (_, "head") => Content::Only(names::METADATA),
        (_, "table") => only("caption colgroup script style tbody template tfoot thead"),
        (_, "colgroup") => only("col template"),
        (_, "tbody" | "tfoot" | "thead") => only("script template tr"),
        (_, "tr") => only("script td template th"),
        (_, "select") => only("hr optgroup option"),
        (_, "optgroup") => only("option"),
        (_, "option") => Content::Text,
        (_, "textarea" | "title") => Content::EscapableRawText,
        _ if names::RAW_TEXT.has(name) => Content::RawText,
        _ if names::VOID.has(name) => Content::Void,
        _ => Content::Flow,
    }
}
