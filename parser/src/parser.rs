//! Running a parse: on a whole input, or in chunks with pauses for scripts.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::edits::GaveUp;
use crate::edits::Listing;
use crate::tree_builder::{Buffers, TreeBuilder};
use crate::{Document, Edit, LimitExceeded, NodeId, Observer, Options};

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
        match self.options.is_edited() {
            true => self.parse_edited_alone(input),
            false => self.parse_whole::<_, false>(input, ()),
        }
    }

    /// Parses a whole input in sight of `observer`.
    pub fn parse_observed(
        &mut self,
        input: &str,
        mut observer: impl Observer,
    ) -> Result<&Document, LimitExceeded> {
        match self.options.is_edited() {
            true => self.parse_edited_observed(input, &mut observer),
            false => self.parse_whole::<_, false>(input, observer),
        }
    }

    /// The edits that could have changed the parse of `input`, beyond those in the options.
    ///
    /// They come in classes, whose members would have applied at the same moments of this parse.
    /// A class begins with its widest edit, and ends with its narrowest. There are some hundreds
    /// for each token, so this is for short inputs.
    ///
    /// ```
    /// let classes = ladle_parser::Parser::default().possible_edits("<b><search></b>")?;
    /// assert!(classes.iter().flatten().any(|edit| edit.to_string() == "lacks.special.search"));
    /// # Ok::<(), ladle_parser::LimitExceeded>(())
    /// ```
    pub fn possible_edits(&mut self, input: &str) -> Result<Vec<Vec<Edit>>, LimitExceeded> {
        Ok(self.listing(input)?.classes(self.buffers.editor.rules))
    }

    /// Those of the [possible edits](Self::possible_edits) that a test suite is held to.
    #[doc(hidden)]
    pub fn basic_edits(&mut self, input: &str) -> Result<Vec<Edit>, LimitExceeded> {
        Ok(self.listing(input)?.basic_edits(self.buffers.editor.rules))
    }

    fn listing(&mut self, input: &str) -> Result<Listing, LimitExceeded> {
        self.buffers.editor.listing = Some(Default::default());
        let result = self.parse_edited_alone(input).map(drop);
        let editor = &mut self.buffers.editor;
        let listing = editor.listing.take().and_then(|listing| listing.into_inner().ok());
        result?;
        Ok(listing.unwrap_or_default())
    }

    /// Whether `edit`, one of those in the options, may have changed the latest parse. If not,
    /// the parse would have been the same without it.
    pub fn has_applied(&self, edit: Edit) -> bool {
        self.buffers.editor.was_used && self.buffers.editor.has_applied(edit)
    }

    /// An edit can break an index in more ways than the rules could check for. With no observer
    /// to blame, a panic is then the edits' doing, and nothing that the parse left is kept.
    fn parse_edited_alone(&mut self, input: &str) -> Result<&Document, LimitExceeded> {
        match catch_unwind(AssertUnwindSafe(|| self.parse_edited(input, ()).map(drop))) {
            Ok(result) => result.map(|()| self.document()),
            Err(panic) if self.options.edits.is_empty() => resume_unwind(panic),
            Err(_) => {
                let editor = std::mem::take(&mut self.buffers.editor);
                self.buffers = Buffers::default();
                self.buffers.editor = editor;
                Err(LimitExceeded::Edits)
            }
        }
    }

    /// Not generic, so that the edited parser is compiled once for all observers.
    fn parse_edited_observed(
        &mut self,
        input: &str,
        observer: &mut dyn Observer,
    ) -> Result<&Document, LimitExceeded> {
        self.parse_edited(input, observer)
    }

    fn parse_edited(
        &mut self,
        input: &str,
        observer: impl Observer,
    ) -> Result<&Document, LimitExceeded> {
        unless_given_up(|| self.parse_whole::<_, true>(input, observer).map(drop))?;
        Ok(self.document())
    }

    fn parse_whole<O: Observer, const EDITED: bool>(
        &mut self,
        input: &str,
        observer: O,
    ) -> Result<&Document, LimitExceeded> {
        let mut builder = TreeBuilder::<O, EDITED>::new(&self.options, &mut self.buffers, observer);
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
        let (options, buffers) = (&self.options, &mut self.buffers);
        Stream {
            builder: match options.is_edited() {
                true => Builder::Edited(TreeBuilder::new(options, buffers, observer)),
                false => Builder::Standard(TreeBuilder::new(options, buffers, observer)),
            },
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

fn unless_given_up<T>(
    parse: impl FnOnce() -> Result<T, LimitExceeded>,
) -> Result<T, LimitExceeded> {
    catch_unwind(AssertUnwindSafe(parse)).unwrap_or_else(|panic| match panic.is::<GaveUp>() {
        true => Err(LimitExceeded::Edits),
        false => resume_unwind(panic),
    })
}

enum Builder<'a, O> {
    Standard(TreeBuilder<'a, O, false>),
    Edited(TreeBuilder<'a, O, true>),
}

/// Calls a method of whichever builder it is.
macro_rules! on_builder {
    ($builder:expr, $($call:tt)*) => {
        match $builder {
            Builder::Standard(builder) => builder.$($call)*,
            Builder::Edited(builder) => builder.$($call)*,
        }
    };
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
    builder: Builder<'a, O>,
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
        unless_given_up(|| self.advance()).inspect_err(|&failure| self.failure = Some(failure))
    }

    fn advance(&mut self) -> Result<Pause, LimitExceeded> {
        if !self.written.is_empty() {
            let (written, unread) =
                (std::mem::take(&mut self.written), on_builder!(&mut self.builder, take_unread()));
            for piece in pieces(&written).into_iter().chain(pieces(&unread)).rev() {
                self.waiting.push_front(piece);
            }
        }
        loop {
            match on_builder!(&mut self.builder, run())? {
                Pause::NeedsInput => {}
                pause => return Ok(pause),
            }
            match self.waiting.pop_front() {
                Some(piece) => on_builder!(&mut self.builder, append_input(&piece))?,
                None if self.is_closed => on_builder!(&mut self.builder, end_input()),
                None => return Ok(Pause::NeedsInput),
            }
        }
    }

    /// The tree so far.
    pub fn document(&self) -> &Document {
        on_builder!(&self.builder, document())
    }

    /// Closes the input and parses the rest, without pausing for scripts.
    pub fn finish(mut self) -> Result<&'a Document, LimitExceeded> {
        self.close();
        while self.run()? != Pause::Done {}
        Ok(on_builder!(self.builder, into_document()))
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
