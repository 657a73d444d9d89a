//! Watching a parse.

use std::hash::BuildHasher;
use std::ops::Range;

use crate::tokenizer::{RawToken, Token};
use crate::tree_builder::{Buffers, Flags};
use crate::{Document, Mode, Node, NodeId, ParseError, Rule};

/// Sees a parse as it happens. Every method does nothing by default.
///
/// ```
/// use ladle_parser::{Observer, Parser, Rule, State};
///
/// struct Rules(Vec<&'static str>);
///
/// impl Observer for Rules {
///     fn rule(&mut self, rule: Rule, _: State<'_>) {
///         self.0.push(rule.name());
///     }
/// }
///
/// let mut rules = Rules(Vec::new());
/// Parser::default().parse_observed("<b><p></b>", &mut rules)?;
/// assert!(rules.0.contains(&"formatting end tag"));
/// # Ok::<(), ladle_parser::LimitExceeded>(())
/// ```
#[allow(unused_variables)]
pub trait Observer {
    /// A token arrives; [`State::token`] tells which.
    #[inline]
    fn token(&mut self, state: State<'_>) {}

    /// A rule begins to handle the token, or a step of a shared algorithm runs.
    #[inline]
    fn rule(&mut self, rule: Rule, state: State<'_>) {}

    /// The tree has changed.
    #[inline]
    fn change(&mut self, change: Change, document: &Document) {}

    /// The token has been dealt with.
    #[inline]
    fn token_done(&mut self, state: State<'_>) {}

    /// Whether to look for parse errors, which takes time.
    #[inline]
    fn wants_errors(&self) -> bool {
        false
    }

    /// A parse error, if they are wanted.
    #[inline]
    fn error(&mut self, error: ParseError) {}
}

/// Sees nothing.
impl Observer for () {}

impl<O: Observer + ?Sized> Observer for &mut O {
    #[inline]
    fn token(&mut self, state: State<'_>) {
        (**self).token(state);
    }

    #[inline]
    fn rule(&mut self, rule: Rule, state: State<'_>) {
        (**self).rule(rule, state);
    }

    #[inline]
    fn change(&mut self, change: Change, document: &Document) {
        (**self).change(change, document);
    }

    #[inline]
    fn token_done(&mut self, state: State<'_>) {
        (**self).token_done(state);
    }

    #[inline]
    fn wants_errors(&self) -> bool {
        (**self).wants_errors()
    }

    #[inline]
    fn error(&mut self, error: ParseError) {
        (**self).error(error);
    }
}

/// An observer of any type, or none.
pub(crate) struct AnyObserver<'a>(pub(crate) Option<&'a mut dyn Observer>);

impl Observer for AnyObserver<'_> {
    #[inline]
    fn token(&mut self, state: State<'_>) {
        if let Some(observer) = &mut self.0 {
            observer.token(state);
        }
    }

    #[inline]
    fn rule(&mut self, rule: Rule, state: State<'_>) {
        if let Some(observer) = &mut self.0 {
            observer.rule(rule, state);
        }
    }

    #[inline]
    fn change(&mut self, change: Change, document: &Document) {
        if let Some(observer) = &mut self.0 {
            observer.change(change, document);
        }
    }

    #[inline]
    fn token_done(&mut self, state: State<'_>) {
        if let Some(observer) = &mut self.0 {
            observer.token_done(state);
        }
    }

    #[inline]
    fn wants_errors(&self) -> bool {
        self.0.as_ref().is_some_and(|observer| observer.wants_errors())
    }

    #[inline]
    fn error(&mut self, error: ParseError) {
        if let Some(observer) = &mut self.0 {
            observer.error(error);
        }
    }
}

/// A change to the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change {
    /// A node other than text was made for this reason. It has no parent yet.
    Created(NodeId, Origin),
    /// A node was given a parent.
    Inserted(NodeId),
    /// A node lost its parent.
    Removed(NodeId),
    /// This many bytes were added to the end of a text node, which may be new.
    Text(NodeId, usize),
    /// A repeated `html` or `body` start tag added attributes to the element.
    AttributesAdded(NodeId),
    /// All the children of the first node were moved to the second.
    ChildrenMoved(NodeId, NodeId),
    /// The element became the host of a shadow root.
    ShadowRootAttached(NodeId),
}

/// Why a node was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// It stands for the current token.
    Token,
    /// The current rule calls for it, though no tag does.
    Implied,
    /// It repeats this node. Copies into `selectedcontent` include text nodes.
    CloneOf(NodeId),
}

/// The parser at one moment.
#[derive(Clone, Copy)]
pub struct State<'a> {
    pub(crate) buffers: &'a Buffers,
    pub(crate) flags: &'a Flags,
    pub(crate) token: &'a RawToken,
}

impl<'a> State<'a> {
    /// The tree so far.
    #[inline]
    pub fn document(self) -> &'a Document {
        &self.buffers.document
    }

    /// The current token. While rules handle text, it is the part that they have been given.
    #[inline]
    pub fn token(self) -> Token<'a> {
        self.token.resolve(&self.document().store)
    }

    /// The bytes of the input that the token came from.
    #[inline]
    pub fn span(self) -> Range<usize> {
        self.buffers.tokenizer.original_span(self.token)
    }

    /// The insertion mode.
    #[inline]
    pub fn mode(self) -> Mode {
        self.flags.mode
    }

    /// The stack of template insertion modes, oldest first.
    pub fn template_modes(self) -> &'a [Mode] {
        &self.buffers.template_modes
    }

    /// The stack of open elements, root first.
    pub fn open_elements(self) -> impl Iterator<Item = Node<'a>> {
        let entries = self.buffers.open.iter();
        entries.map(move |element| self.document().node(element.node))
    }

    /// A small number for the sort of element that the adjusted current node is: ordinary,
    /// special, table part, foreign and so on. It is below 8, and meant for coverage maps.
    #[inline]
    pub fn current_node_class(self) -> usize {
        self.buffers.open.adjusted_current().class()
    }

    /// The list of active formatting elements, oldest first. `None` is a marker.
    pub fn formatting_elements(self) -> impl Iterator<Item = Option<Node<'a>>> {
        let entries = self.buffers.formatting.iter();
        entries.map(move |node| Some(self.document().node(node?)))
    }

    /// The head element pointer.
    pub fn head(self) -> Option<Node<'a>> {
        Some(self.document().node(self.flags.head?))
    }

    /// The form element pointer.
    pub fn form(self) -> Option<Node<'a>> {
        Some(self.document().node(self.flags.form?))
    }

    /// The frameset-ok flag.
    pub fn frameset_ok(self) -> bool {
        self.flags.frameset_ok
    }

    /// A hash of all but the tree that decides what later tokens do. It is for comparing two
    /// parses in one process.
    #[doc(hidden)]
    pub fn fingerprint(self) -> u64 {
        let Flags { mode, head, form, frameset_ok, foster_parenting, skips_line_feed, .. } =
            *self.flags;
        let open: Vec<NodeId> = self.buffers.open.iter().map(|element| element.node).collect();
        let formatting: Vec<Option<NodeId>> = self.buffers.formatting.iter().collect();
        let flags = (frameset_ok, foster_parenting, skips_line_feed);
        let modes = (mode, self.template_modes(), self.document().quirks_mode() as u8);
        let tokenizer = (self.span().end, self.buffers.tokenizer.state());
        let all = (open, formatting, head, form, flags, modes, tokenizer);
        foldhash::quality::FixedState::default().hash_one(all)
    }

    /// The steps taken so far in loops over the stack, the formatting list, children and
    /// attributes. It is linear in the input plus the nodes created.
    pub fn work(self) -> u64 {
        self.buffers.open.work() + self.buffers.formatting.work() + self.flags.work
    }

    /// Checks the indexes that spare the parser from walking its stack and its formatting list
    /// against a walk, and describes the first that is wrong. It takes time linear in both.
    pub fn audit(self) -> Result<(), String> {
        self.buffers.open.audit()?;
        self.buffers.formatting.audit(&self.buffers.open)
    }
}
