//! Where in the input each node came from.

mod text;

use std::collections::VecDeque;
use std::ops::Range;

use crate::dom::NodeMap;
use crate::names::Name;
use crate::names::tag::*;
use crate::standard::Kind;
use crate::{Change, Document, Mode, NodeId, Observer, Origin, Rule, State};
use text::TextToken;

/// An [`Observer`] that notes the bytes of the input that each node came from. Use a new one for
/// each parse.
///
/// ```
/// use ladle_parser::{Parser, SourceRanges};
///
/// let (mut parser, mut ranges) = (Parser::default(), SourceRanges::default());
/// let document = parser.parse_observed("<p>a&amp;b</p>", &mut ranges)?;
/// let found: Vec<_> = document.root().descendants().map(|node| ranges.of(node.id())).collect();
/// // No tag stands for `html`, `head` or `body`.
/// assert_eq!(found, [None, None, None, Some(0..3), Some(3..10)]);
/// # Ok::<(), ladle_parser::LimitExceeded>(())
/// ```
#[derive(Debug, Default)]
pub struct SourceRanges {
    nodes: NodeMap<Bytes>,
    end_tags: NodeMap<Bytes>,
    /// What the current token can make a node of: the token, or the part that a rule has been given.
    current: Option<Bytes>,
    text: Option<TextToken>,
    /// The pieces of table text that have not been inserted yet.
    table_text: VecDeque<Bytes>,
    /// The open element that the current token, an end tag, names.
    named: Option<NodeId>,
}

/// A range that is `Copy`, and small: no input is longer than 32 bits can count.
#[derive(Clone, Copy, Debug)]
struct Bytes {
    start: u32,
    end: u32,
}

impl Bytes {
    fn new(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }

    fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl SourceRanges {
    /// An element's start tag; the whole of a comment, a doctype or a processing instruction; or
    /// text from its first character to its last, with any markup in between.
    ///
    /// There is none for a root, or for a node that is implied or a clone.
    pub fn of(&self, node: NodeId) -> Option<Range<usize>> {
        self.nodes.get(node).map(Bytes::range)
    }

    /// The end tag that closed `element`, if one of its own name did.
    pub fn end_tag(&self, element: NodeId) -> Option<Range<usize>> {
        self.end_tags.get(element).map(Bytes::range)
    }
}

/// The innermost open element with this name, in any namespace.
fn innermost(name: Name, state: State<'_>) -> Option<NodeId> {
    let open = &state.buffers.open;
    let both = [open.last(name), open.last_foreign(name)];
    let id = both.into_iter().max_by_key(|&id| open[id].depth)?.some()?;
    Some(open[id].node)
}

impl Observer for SourceRanges {
    fn token(&mut self, state: State<'_>) {
        (self.current, self.named, self.text) = (Some(Bytes::new(state.span())), None, None);
        match state.token.kind {
            Kind::Characters => self.text = Some(TextToken::new(state)),
            // The `br` of `</br>` has no start tag.
            Kind::End(name) => (self.current, self.named) = (None, innermost(name, state)),
            _ => {}
        }
    }

    fn rule(&mut self, rule: Rule, state: State<'_>) {
        if let Some(text) = self.text.as_ref().filter(|text| text.holds(state.token.data)) {
            self.current = Some(Bytes::new(text.range_of(state.token.data, state)));
        }
        if rule == Rule::InTableTextCharacters {
            self.table_text.extend(self.current);
        }
    }

    fn change(&mut self, change: Change, _: &Document) {
        let (node, bytes) = match change {
            Change::Created(node, Origin::Token) => (node, self.current),
            Change::Text(node, _) => (node, self.table_text.pop_front().or(self.current)),
            _ => return,
        };
        if let Some(bytes) = bytes {
            let start = self.nodes.get(node).unwrap_or(bytes).start;
            self.nodes.insert(node, Bytes { start, ..bytes });
        }
    }

    fn token_done(&mut self, state: State<'_>) {
        let (Kind::End(name), Some(element)) = (state.token.kind, self.named) else { return };
        // These two stay on the stack.
        let is_closed = match (name, state.mode()) {
            (BODY, Mode::AfterBody) | (HTML, Mode::AfterAfterBody | Mode::AfterAfterFrameset) => {
                true
            }
            _ => innermost(name, state) != Some(element),
        };
        if is_closed {
            self.end_tags.insert(element, Bytes::new(state.span()));
        }
    }
}
