//! HTML parsers from before the standard.
//!
//! Six are models built from articles of the time, and one is the first written algorithm.
//! Two of them build graphs that are not trees.
//!
//! ```
//! use ladle_legacy::LegacyParser;
//!
//! let soup = "<b><i></b>x";
//! assert!(LegacyParser::Mozilla.parse(soup, None, false)?.violations().is_empty());
//! let broken = LegacyParser::Ie6.parse(soup, None, false)?.violations();
//! assert!(broken[0].message.starts_with("a node appears twice"));
//! # Ok::<(), ladle_legacy::Unsupported>(())
//! ```

mod browsers;
mod builder;
mod cmarkup;
mod draft;
mod error;
mod open_elements;

use ladle_graph::{Graph, Invariant};
use ladle_parser::Limits;

use crate::browsers::{Ie6, Mozilla, Opera7, Tasman};
use crate::builder::Builder;
use crate::error::Errors;
pub use crate::error::{ParseError, Unsupported};

/// The most nodes and attributes that a historical parser may make under `limits`. Its nodes are
/// five times the size of today's parser's, so above two million it gets a fifth of the limit.
pub fn node_limit(limits: Limits) -> usize {
    limits.nodes.min((limits.nodes / 5).max(2_000_000))
}

/// A historical parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LegacyParser {
    /// The WHATWG draft of June 2007.
    Draft2007,
    /// CMarkup 8, which knows nothing of HTML.
    Cmarkup,
    /// Internet Explorer 6 for Windows, which keeps overlaps.
    Ie6,
    /// Internet Explorer 5 for the Mac, which shares elements and loses text.
    Tasman,
    /// Mozilla 1.2, which closes inline elements and reopens them.
    Mozilla,
    /// Early Safari: as Mozilla, without comments and without whitespace outside the body.
    Safari,
    /// Opera 7, which delays end tags.
    Opera7,
}

impl LegacyParser {
    /// Every parser.
    pub const ALL: &'static [Self] = &[
        Self::Draft2007,
        Self::Cmarkup,
        Self::Ie6,
        Self::Tasman,
        Self::Mozilla,
        Self::Safari,
        Self::Opera7,
    ];

    /// Its name as an engine.
    pub fn name(self) -> &'static str {
        match self {
            Self::Draft2007 => "2007",
            Self::Cmarkup => "cmarkup",
            Self::Ie6 => "ie6",
            Self::Tasman => "tasman",
            Self::Mozilla => "mozilla",
            Self::Safari => "safari",
            Self::Opera7 => "opera7",
        }
    }

    /// The parser with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|known| known.name() == name)
    }

    /// The invariants that it keeps on every input. Breaking one of these is a bug in the model.
    pub fn keeps(self) -> &'static [Invariant] {
        match self {
            Self::Ie6 | Self::Tasman => &[Invariant::OneRoot, Invariant::NoCycle],
            _ => Invariant::ALL,
        }
    }

    /// Parses a document or, given a `context` such as `td`, the content of that element.
    pub fn parse(
        self,
        data: &str,
        context: Option<&str>,
        scripting: bool,
    ) -> Result<Graph, Unsupported> {
        Ok(self.run(data, context, scripting, usize::MAX)?.0)
    }

    /// As [`parse`](Self::parse), with the parse errors in input order. Only 2007 defines any.
    pub fn parse_with_errors(
        self,
        data: &str,
        context: Option<&str>,
        scripting: bool,
    ) -> Result<(Graph, Vec<ParseError>), Unsupported> {
        let (graph, errors) = self.run(data, context, scripting, usize::MAX)?;
        Ok((graph, errors.locate(data).collect()))
    }

    /// As [`parse_with_errors`](Self::parse_with_errors), in bounded memory: see [`node_limit`].
    pub fn parse_within<'a>(
        self,
        data: &'a str,
        context: Option<&str>,
        scripting: bool,
        limits: Limits,
    ) -> Result<(Graph, impl Iterator<Item = ParseError> + use<'a>), Unsupported> {
        let (graph, errors) = self.run(data, context, scripting, node_limit(limits))?;
        Ok((graph, errors.locate(data)))
    }

    fn run(
        self,
        data: &str,
        context: Option<&str>,
        scripting: bool,
        node_limit: usize,
    ) -> Result<(Graph, Errors), Unsupported> {
        let context = context.map(str::to_ascii_lowercase);
        let (context, builder) = (context.as_deref(), Builder::new(data, node_limit));
        let graph = match self {
            Self::Cmarkup => cmarkup::parse(data, builder),
            _ if context.is_some_and(|name| name.contains(' ')) => Err(Unsupported::ForeignContext),
            Self::Draft2007 => return draft::parse(data, context, scripting, builder),
            Self::Ie6 => browsers::parse(Ie6::default(), data, context, scripting, builder),
            Self::Tasman => browsers::parse(Tasman::new(data), data, context, scripting, builder),
            Self::Mozilla => browsers::parse(Mozilla::default(), data, context, scripting, builder),
            Self::Safari => browsers::parse(Mozilla::safari(), data, context, scripting, builder),
            Self::Opera7 => browsers::parse(Opera7::default(), data, context, scripting, builder),
        };
        Ok((graph?, Errors::default()))
    }
}
