//! What can be chosen for a parse.

use std::fmt;
use std::str::FromStr;

use crate::{Edit, Namespace, QuirksMode, Rules};

/// How to parse. The default is a document, by the living standard, with every flag off.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Parse a fragment, as for `innerHTML` on this element.
    pub context: Option<Context>,
    /// The scripting flag, which makes `noscript` hold raw text. No script is ever run.
    pub scripting: bool,
    /// Whether `<template shadowrootmode>` attaches a shadow root, as on a page load.
    pub shadow_roots: bool,
    /// The edition and deviations.
    pub rules: Rules,
    /// Further departures from the standard, on top of the rules.
    pub edits: Vec<Edit>,
    /// When to give up.
    pub limits: Limits,
}

impl Options {
    /// Sets [`context`](Self::context).
    #[must_use]
    pub fn with_context(mut self, context: Context) -> Self {
        self.context = Some(context);
        self
    }

    /// Sets [`scripting`](Self::scripting).
    #[must_use]
    pub fn with_scripting(self, scripting: bool) -> Self {
        Self { scripting, ..self }
    }

    /// Sets [`shadow_roots`](Self::shadow_roots).
    #[must_use]
    pub fn with_shadow_roots(self, shadow_roots: bool) -> Self {
        Self { shadow_roots, ..self }
    }

    /// Sets [`rules`](Self::rules).
    #[must_use]
    pub fn with_rules(self, rules: Rules) -> Self {
        Self { rules, ..self }
    }

    /// Sets [`edits`](Self::edits).
    #[must_use]
    pub fn with_edits(self, edits: impl IntoIterator<Item = Edit>) -> Self {
        Self { edits: edits.into_iter().collect(), ..self }
    }

    /// Whether the parse departs from every edition of the standard.
    #[inline]
    pub(crate) fn is_edited(&self) -> bool {
        !self.edits.is_empty() || !self.rules.departures().is_living()
    }

    /// Sets [`limits`](Self::limits).
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }
}

/// Bounds on one parse. Going past one is a [`LimitExceeded`](crate::LimitExceeded).
///
/// ```
/// use ladle_parser::{LimitExceeded, Options, parse_with};
///
/// let mut options = Options::default();
/// options.limits.nodes = 100;
/// let result = parse_with(&"<br>".repeat(100), options);
/// assert_eq!(result.err(), Some(LimitExceeded::Nodes(100)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes of input: 256 MiB by default, and never more than [`Self::MAX_INPUT_BYTES`].
    pub input_bytes: usize,
    /// Nodes created: ten million by default, and never more than [`Self::MAX_NODES`].
    pub nodes: usize,
    /// Steps spent on `<template for>` and `selectedcontent`, the only rules whose work is not
    /// linear: a hundred million by default. Each byte copied into a `selectedcontent` is one.
    pub search_steps: u64,
}

impl Limits {
    /// What 32-bit offsets allow, given that a NUL may grow to three bytes and be copied twice.
    pub const MAX_INPUT_BYTES: usize = 512 << 20;
    /// What 32-bit links allow, with room for the token that crosses the limit.
    pub const MAX_NODES: usize = 1 << 30;
}

impl Default for Limits {
    fn default() -> Self {
        Self { input_bytes: 256 << 20, nodes: 10_000_000, search_steps: 100_000_000 }
    }
}

/// The context element of a fragment. It parses from, and prints as, `td` or `svg desc`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Context {
    /// Its namespace.
    pub namespace: Namespace,
    /// Its local name.
    pub name: String,
    /// Its attributes. Only `encoding`, on MathML's `annotation-xml`, affects the parse.
    pub attributes: Vec<(String, String)>,
    /// The mode of its document.
    pub quirks_mode: QuirksMode,
    /// Whether one of its ancestors is a `form`, which the form element pointer then names.
    pub in_form: bool,
}

impl Context {
    /// An element with no attributes and no `form` around it, in a no-quirks document.
    pub fn new(namespace: Namespace, name: &str) -> Self {
        Self {
            namespace,
            name: match namespace {
                Namespace::Html => name.to_ascii_lowercase(),
                _ => name.to_owned(),
            },
            attributes: Vec::new(),
            quirks_mode: QuirksMode::NoQuirks,
            in_form: false,
        }
    }
}

impl FromStr for Context {
    type Err = InvalidContext;

    fn from_str(text: &str) -> Result<Self, InvalidContext> {
        let (namespace, name) = match text.split_once(' ') {
            Some(("svg", name)) => (Namespace::Svg, name),
            Some(("math", name)) => (Namespace::MathMl, name),
            _ => (Namespace::Html, text),
        };
        let ends_name = |c: char| c.is_ascii_whitespace() || matches!(c, '\0' | '/' | '>');
        if !name.starts_with(|c: char| c.is_ascii_alphabetic()) || name.contains(ends_name) {
            return Err(InvalidContext(text.to_owned()));
        }
        Ok(Self::new(namespace, name))
    }
}

impl fmt::Display for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.namespace.designator(), self.name)
    }
}

/// Text that names no [`Context`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InvalidContext(String);

impl fmt::Display for InvalidContext {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:?} is no fragment context: give a tag name, after \"svg \" or \"math \" if foreign",
            self.0
        )
    }
}

impl std::error::Error for InvalidContext {}
