//! Namespaces and document modes.

/// The namespace of an element.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Namespace {
    /// `http://www.w3.org/1999/xhtml`
    #[default]
    Html,
    /// `http://www.w3.org/2000/svg`
    Svg,
    /// `http://www.w3.org/1998/Math/MathML`
    MathMl,
}

impl Namespace {
    /// What a .dat file writes before a name in this namespace.
    pub fn designator(self) -> &'static str {
        match self {
            Self::Html => "",
            Self::Svg => "svg ",
            Self::MathMl => "math ",
        }
    }
}

/// The namespace of an attribute. Only attributes of foreign elements have one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AttributeNamespace {
    /// `http://www.w3.org/1999/xlink`
    XLink,
    /// `http://www.w3.org/XML/1998/namespace`
    Xml,
    /// `http://www.w3.org/2000/xmlns/`
    Xmlns,
}

impl AttributeNamespace {
    /// What a .dat file writes before a name in this namespace.
    pub fn designator(self) -> &'static str {
        match self {
            Self::XLink => "xlink ",
            Self::Xml => "xml ",
            Self::Xmlns => "xmlns ",
        }
    }
}

/// The mode that the doctype puts a document in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum QuirksMode {
    /// The standard's behaviour.
    #[default]
    NoQuirks,
    /// Parses as `NoQuirks` does, and differs in layout.
    LimitedQuirks,
    /// A `table` does not close a `p`.
    Quirks,
}

impl QuirksMode {
    /// The standard's name for it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::NoQuirks => "no-quirks",
            Self::LimitedQuirks => "limited-quirks",
            Self::Quirks => "quirks",
        }
    }
}
