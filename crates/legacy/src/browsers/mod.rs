//! The five browsers.
//!
//! One reader decides where each element starts and ends, which lets elements overlap. Each
//! browser is a [`Strategy`] for turning those ranges into nodes and links.

mod elements;
mod ie6;
mod mozilla;
mod opera7;
mod reader;
mod tasman;

use std::ops::Range;

use ladle_graph::{Graph, Node};

pub(crate) use self::ie6::Ie6;
pub(crate) use self::mozilla::Mozilla;
pub(crate) use self::opera7::Opera7;
pub(crate) use self::reader::parse;
pub(crate) use self::tasman::Tasman;
use crate::builder::Builder;
use crate::open_elements::{Open, OpenElements};

/// What the reader shares with a strategy.
pub(crate) struct Site {
    builder: Builder,
    /// The elements whose start has been read and whose end has not.
    open: OpenElements,
    /// The bytes of the current token.
    span: Range<usize>,
    /// Whether the innermost element takes text only, as `script` does.
    in_raw_text: bool,
}

impl Site {
    /// The innermost open element, or the root.
    fn innermost(&self) -> usize {
        self.open.last().map_or(Graph::ROOT, |open| open.node)
    }
}

/// How a browser differs outside its handling of overlap.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Habits {
    /// A block may outlast the block in which it starts.
    lets_blocks_overlap: bool,
    implies_tbody_and_tr: bool,
    drops_comments: bool,
    drops_whitespace_before_body: bool,
}

pub(crate) trait Strategy {
    fn habits(&self) -> Habits;

    /// Adds an element, which is not yet in `site.open`, and returns its index.
    fn start(&mut self, site: &mut Site, element: Node) -> usize;

    /// Ends an element, which has left `site.open` and need not have been the innermost.
    fn end(&mut self, site: &mut Site, ended: Open);

    /// Adds text, a comment or a doctype.
    fn leaf(&mut self, site: &mut Site, node: Node);
}
