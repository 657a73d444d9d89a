//! Running a parse on a whole input.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::copies::{on_a_copy, unless_given_up};
use crate::edits::Listing;
use crate::tree_builder::{Buffers, TreeBuilder};
use crate::{Document, Edit, LimitExceeded, Observer, Options, Pause, Stream};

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
            false => self.parse_any(input, None),
        }
    }

    /// Parses a whole input in sight of `observer`.
    pub fn parse_observed(
        &mut self,
        input: &str,
        mut observer: impl Observer,
    ) -> Result<&Document, LimitExceeded> {
        self.parse_any(input, Some(&mut observer))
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
        match catch_unwind(AssertUnwindSafe(|| self.parse_any(input, None).map(drop))) {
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

    fn parse_any(
        &mut self,
        input: &str,
        observer: Option<&mut dyn Observer>,
    ) -> Result<&Document, LimitExceeded> {
        let is_edited = self.options.is_edited() || self.buffers.editor.listing.is_some();
        unless_given_up(|| on_a_copy!(is_edited, observer, Self::parse_whole(self, input)))?;
        Ok(self.document())
    }

    fn parse_whole<O: Observer, const EDITED: bool>(
        &mut self,
        input: &str,
        observer: O,
    ) -> Result<(), LimitExceeded> {
        let mut builder = TreeBuilder::<O, EDITED>::new(&self.options, &mut self.buffers, observer);
        builder.append_input(input)?;
        builder.end_input();
        while let Pause::Script(_) = builder.run()? {}
        Ok(())
    }

    /// Begins a parse whose input comes in chunks.
    pub fn stream(&mut self) -> Stream<'_, ()> {
        Stream::new(&self.options, &mut self.buffers, None)
    }

    /// Begins a parse whose input comes in chunks, in sight of `observer`.
    pub fn stream_observed<O: Observer>(&mut self, observer: O) -> Stream<'_, O> {
        Stream::new(&self.options, &mut self.buffers, Some(observer))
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
