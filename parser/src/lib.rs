//! The [WHATWG HTML parser](https://html.spec.whatwg.org/multipage/parsing.html): complete, fast,
//! linear in its input, free of recursion and of unsafe code, and open to being watched.
//!
//! ```
//! use ladle_parser::NodeKind;
//!
//! let document = ladle_parser::parse("<p>One<a href='/two'>Two</p>Three")?;
//! let links: Vec<_> = document
//!     .root()
//!     .descendants()
//!     .filter_map(|node| match node.kind() {
//!         NodeKind::Element(element) => element.attributes().get("href"),
//!         _ => None,
//!     })
//!     .collect();
//! assert_eq!(links, ["/two", "/two"]);
//! assert!(document.to_html().contains(r#"</p><a href="/two">Three</a>"#));
//! # Ok::<(), ladle_parser::LimitExceeded>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | parse a fragment, or set flags and limits | [`parse_with`], [`Options`] |
//! | parse many inputs without allocating | [`Parser`] |
//! | feed chunks, or act as `document.write` | [`Stream`] |
//! | see tokens, rules, changes and errors | [`Observer`] |
//! | find where each node came from | [`SourceRanges`] |
//! | follow an earlier edition | [`Edition`], [`Rules`] |
//! | depart from the standard on purpose | [`Edit`] |
//! | start from bytes | the `encoding` module |

// Keeps the manual's examples compiling and true.
#[cfg(all(doctest, feature = "encoding"))]
#[doc = include_str!("../manual.md")]
struct Manual;

mod charset;
mod copies;
mod dom;
mod dump;
mod edits;
#[cfg(feature = "encoding")]
pub mod encoding;
mod error;
mod input;
pub mod named_references;
mod names;
mod namespace;
mod observer;
mod options;
mod parser;
mod rules;
mod scan;
mod serialize;
mod source_ranges;
mod standard;
mod store;
mod stream;
mod string_set;
pub mod tokenizer;
mod tree_builder;

pub use dom::{Document, Edge, Element, Node, NodeId, NodeKind, ShadowRoot};
pub use dump::{Dump, Row};
pub use edits::{Edit, EditKind, UnknownEdit};
pub use error::{ErrorCode, LimitExceeded, Lines, ParseError};
pub use namespace::{AttributeNamespace, Namespace, QuirksMode};
pub use observer::{Change, Observer, Origin, State};
pub use options::{Context, InvalidContext, Limits, Options};
pub use parser::Parser;
pub use rules::{Deviation, Edition, Rules};
pub use source_ranges::SourceRanges;
pub use standard::{Mode, Rule, Section};
pub use store::{Attribute, Attributes};
pub use stream::Stream;
pub use tree_builder::Pause;

/// Parses a document by the living standard, with scripting off and the default [`Limits`].
pub fn parse(input: &str) -> Result<Document, LimitExceeded> {
    parse_with(input, Options::default())
}

/// Parses a document or a fragment.
///
/// ```
/// use ladle_parser::{Options, parse_with};
///
/// let fragment = parse_with("<td>x", Options::default().with_context("tbody".parse()?))?;
/// assert_eq!(fragment.to_html(), "<tr><td>x</td></tr>");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn parse_with(input: &str, options: Options) -> Result<Document, LimitExceeded> {
    let mut parser = Parser::new(options);
    parser.parse(input)?;
    Ok(parser.into_document())
}
