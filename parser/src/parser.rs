//! Running a parse: on a whole input, or in chunks with pauses for scripts.

use std::collections::VecDeque;

use crate::tree_builder::{Buffers, TreeBuilder};
use crate::{Document, LimitExceeded, NodeId, Observer, Options};

/// A parser that keeps its memory from one parse to the next.
///
/// ```
/// let mut parser = ladle_parser::Parser::default();
/// for input in ["<i>a", "<p>b"] {
///     assert!(parser.parse(input)?.to_html().contains(input));
/// }
/// # Ok::<(), ladle_parser::LimitExceeded>(())
/// ```
#[derive(Debug, Default)]
pub struct Parser {
    /// The options for the next parse.
    pub options: Options,
    buffers: Buffers,
}

impl Parser {
    /// A parser with these options.
    pub fn new(options: Options) -> Self {
        let buffers = Buffers::default();
        Self { options, buffers }
    }

    /// Parses a whole input.
    pub fn parse(&mut self, input: &str) -> Result<&Document, LimitExceeded> {
        self.parse_observed(input, ())
    }

    /// Parses a whole input in sight of `observer`.
    pub fn parse_observed(
        &mut self,
        input: &str,
        observer: impl Observer,
    ) -> Result<&Document, LimitExceeded> {
        let mut builder = TreeBuilder::new(&self.options, &mut self.buffers, observer);
        builder.append_input(input)?;
        builder.end_input();
        while let Pause::Script(_) = builder.run()? {}
        Ok(builder.into_document())
    }

    /// Begins a parse whose input comes in chunks.
    pub fn stream(&mut self) -> Stream<'_, ()> {
        self.stream_observed(())
    }

    /// Begins a parse whose input comes in chunks, in sight of `observer`.
    pub fn stream_observed<O: Observer>(&mut self, observer: O) -> Stream<'_, O> {
        Stream {
            builder: TreeBuilder::new(&self.options, &mut self.buffers, observer),
            waiting: VecDeque::new(),
            written: String::new(),
            is_closed: false,
            failure: None,
        }
    }

    /// The result of the latest parse.
    pub fn document(&self) -> &Document {
        &self.buffers.document
    }

    /// The result of the latest parse, holding no more memory than it needs.
    pub fn into_document(self) -> Document {
        let mut document = self.buffers.document;
        document.shrink_to_fit();
        document
    }
}

/// Why [`Stream::run`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pause {
    /// All the input so far is used up.
    NeedsInput,
    /// This `script` element has just ended. A host would run it now.
    Script(NodeId),
    /// The end of the input has been dealt with.
    Done,
}

/// A parse in progress. However the input is cut up, the tree is the same.
///
/// ```
/// use ladle_parser::{Parser, Pause};
///
/// let mut parser = Parser::default();
/// let mut stream = parser.stream();
/// stream.push("<body><script></scr");
/// stream.push("ipt>c");
/// while let Pause::Script(_) = stream.run()? {
///     stream.write("<b>a");
///     stream.write("b");
/// }
/// assert!(stream.finish()?.to_html().contains("</script><b>abc</b>"));
/// # Ok::<(), ladle_parser::LimitExceeded>(())
/// ```
pub struct Stream<'a, O> {
    builder: TreeBuilder<'a, O>,
    /// Input that the tokenizer has not been given yet.
    waiting: VecDeque<String>,
    /// Input that goes in before all other, when the parse goes on.
    written: String,
    is_closed: bool,
    failure: Option<LimitExceeded>,
}

/// The tokenizer gets input in pieces of this size, so that a write has little to push back.
const PIECE: usize = 4096;

impl<'a, O: Observer> Stream<'a, O> {
    /// Adds `chunk` to the end of the input and parses it, without pausing for scripts.
    pub fn feed(&mut self, chunk: &str) -> Result<(), LimitExceeded> {
        self.push(chunk);
        while let Pause::Script(_) = self.run()? {}
        Ok(())
    }

    /// Adds `chunk` to the end of the input, for [`run`](Self::run) to parse.
    ///
    /// # Panics
    /// After [`close`](Self::close).
    pub fn push(&mut self, chunk: &str) {
        assert!(!self.is_closed, "input was pushed to a closed stream");
        self.waiting.extend(pieces(chunk));
    }

    /// Inserts `text` where the parser stands, after what was written there before, as
    /// `document.write` does. Offsets from then on count it as part of the input.
    pub fn write(&mut self, text: &str) {
        self.written.push_str(text);
    }

    /// Says that nothing more will be pushed.
    pub fn close(&mut self) {
        self.is_closed = true;
    }

    /// Parses until a script ends or the input does. After an error it returns that error.
    pub fn run(&mut self) -> Result<Pause, LimitExceeded> {
        if let Some(failure) = self.failure {
            return Err(failure);
        }
        self.advance().inspect_err(|&failure| self.failure = Some(failure))
    }

    fn advance(&mut self) -> Result<Pause, LimitExceeded> {
        if !self.written.is_empty() {
            let (written, unread) = (std::mem::take(&mut self.written), self.builder.take_unread());
            for piece in pieces(&written).into_iter().chain(pieces(&unread)).rev() {
                self.waiting.push_front(piece);
            }
        }
        loop {
            match self.builder.run()? {
                Pause::NeedsInput => {}
                pause => return Ok(pause),
            }
            match self.waiting.pop_front() {
                Some(piece) => self.builder.append_input(&piece)?,
                None if self.is_closed => self.builder.end_input(),
                None => return Ok(Pause::NeedsInput),
            }
        }
    }

    /// The tree so far.
    pub fn document(&self) -> &Document {
        self.builder.document()
    }

    /// Closes the input and parses the rest, without pausing for scripts.
    pub fn finish(mut self) -> Result<&'a Document, LimitExceeded> {
        self.close();
        while self.run()? != Pause::Done {}
        Ok(self.builder.into_document())
    }
}

fn pieces(mut text: &str) -> Vec<String> {
    let mut pieces = Vec::new();
    while !text.is_empty() {
        let (piece, rest) = text.split_at(text.floor_char_boundary(PIECE));
        pieces.push(piece.to_owned());
        text = rest;
    }
    pieces
}
