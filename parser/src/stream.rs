//! A parse whose input comes in chunks, with pauses for scripts.

use std::collections::VecDeque;

use crate::copies::{on_a_copy, unless_given_up};
use crate::tree_builder::{Buffers, Suspended, TreeBuilder};
use crate::{Document, LimitExceeded, Observer, Options, Pause};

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
    parse: Parse<'a>,
    observer: Option<O>,
}

/// All of a stream that does not depend on the type of its observer.
struct Parse<'a> {
    buffers: &'a mut Buffers,
    builder: Suspended,
    is_edited: bool,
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
    pub(crate) fn new(
        options: &Options,
        buffers: &'a mut Buffers,
        mut observer: Option<O>,
    ) -> Self {
        Self { parse: Parse::new(options, buffers, observer.as_mut().map(|it| it as _)), observer }
    }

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
        assert!(!self.parse.is_closed, "input was pushed to a closed stream");
        self.parse.waiting.extend(pieces(chunk));
    }

    /// Inserts `text` where the parser stands, after what was written there before, as
    /// `document.write` does. Offsets from then on count it as part of the input.
    pub fn write(&mut self, text: &str) {
        self.parse.written.push_str(text);
    }

    /// Says that nothing more will be pushed.
    pub fn close(&mut self) {
        self.parse.is_closed = true;
    }

    /// Parses until a script ends or the input does. After an error it returns that error.
    pub fn run(&mut self) -> Result<Pause, LimitExceeded> {
        self.parse.run(self.observer.as_mut().map(|it| it as _))
    }

    /// The tree so far.
    pub fn document(&self) -> &Document {
        &self.parse.buffers.document
    }

    /// Closes the input and parses the rest, without pausing for scripts.
    pub fn finish(mut self) -> Result<&'a Document, LimitExceeded> {
        self.close();
        while self.run()? != Pause::Done {}
        Ok(&self.parse.buffers.document)
    }
}

impl<'a> Parse<'a> {
    fn new(
        options: &Options,
        buffers: &'a mut Buffers,
        observer: Option<&mut dyn Observer>,
    ) -> Self {
        let is_edited = options.is_edited();
        Self {
            builder: on_a_copy!(is_edited, observer, begin(options, buffers)),
            buffers,
            is_edited,
            waiting: VecDeque::new(),
            written: String::new(),
            is_closed: false,
            failure: None,
        }
    }

    fn run(&mut self, observer: Option<&mut dyn Observer>) -> Result<Pause, LimitExceeded> {
        if let Some(failure) = self.failure {
            return Err(failure);
        }
        unless_given_up(|| on_a_copy!(self.is_edited, observer, Self::advance(self)))
            .inspect_err(|&failure| self.failure = Some(failure))
    }

    fn advance<O: Observer, const EDITED: bool>(
        &mut self,
        observer: O,
    ) -> Result<Pause, LimitExceeded> {
        let mut builder = TreeBuilder::<O, EDITED>::resume(self.builder, self.buffers, observer);
        if !self.written.is_empty() {
            let (written, unread) = (std::mem::take(&mut self.written), builder.take_unread());
            for piece in pieces(&written).into_iter().chain(pieces(&unread)).rev() {
                self.waiting.push_front(piece);
            }
        }
        let pause = loop {
            match builder.run()? {
                Pause::NeedsInput => {}
                pause => break pause,
            }
            match self.waiting.pop_front() {
                Some(piece) => builder.append_input(&piece)?,
                None if self.is_closed => builder.end_input(),
                None => break Pause::NeedsInput,
            }
        };
        self.builder = builder.suspend();
        Ok(pause)
    }
}

fn begin<O: Observer, const EDITED: bool>(
    options: &Options,
    buffers: &mut Buffers,
    observer: O,
) -> Suspended {
    TreeBuilder::<O, EDITED>::new(options, buffers, observer).suspend()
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
