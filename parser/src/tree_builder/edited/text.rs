//! Other ways to cut text into the runs that rules take.

use super::TreeBuilder;
use crate::Observer;
use crate::edits::site::{Circumstance, Part};
use crate::edits::words::Test;
use crate::names::tag::{LISTING, PRE};
use crate::standard::Kind;
use crate::store::Span;

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// The kind and the length of the next run of a token of `whole` bytes, of which `rest` is left.
    #[inline(always)]
    pub(crate) fn next_run(&mut self, whole: usize, rest: Span) -> (Kind, usize) {
        if !EDITED {
            return self.leading_run(rest);
        }
        let (kind, length) = match self.edited_length(whole, rest) {
            Some(length) => (Kind::Characters, length),
            None => self.leading_run(rest),
        };
        let is_followed = kind == Kind::Whitespace && (length < rest.len() || self.text_follows());
        self.note(Circumstance::BeforeCharacters, is_followed);
        (kind, length)
    }

    /// The length of a run that an edit lets take whitespace along.
    fn edited_length(&mut self, whole: usize, rest: Span) -> Option<usize> {
        let follows_null = self.buffers.editor.token == Kind::Null;
        if follows_null && self.holds_in_mode(Test::WhitespaceAfterNull, false) {
            return Some(rest.len());
        }
        let starts_with_space = self.buffers.document.store.strings.leading_whitespace(rest) > 0;
        if starts_with_space || self.takes_mixed_text() {
            None
        } else if self.holds_in_mode(Test::TrailingWhitespace, false) {
            Some(rest.len())
        } else {
            let ends_at_markup = self.holds_in_mode(Test::WhitespaceInRun, false);
            ends_at_markup.then(|| self.length_of_run(whole - rest.len(), rest))
        }
    }

    #[inline(always)]
    pub(crate) fn holds_in_mode(&mut self, test: Test, value: bool) -> bool {
        self.within(Part::Rules(Some(self.flags.mode)), |builder| builder.holds(test, value))
    }

    /// Whether a line feed is skipped because the element is empty, though its start tag was not
    /// the last token. A parser that keeps no flag for it has to ask that way.
    #[inline(always)]
    pub(crate) fn edit_skips_line_feed(&mut self) -> bool {
        let current = self.buffers.open.current();
        EDITED
            && current.is_any(&[PRE, LISTING])
            && self.buffers.document.slot(current.node).first_child.is_none()
            && self.holds_in_mode(Test::JustOpened, false)
    }

    /// Whether the input goes on with a character that our tokenizer gives a token of its own.
    fn text_follows(&self) -> bool {
        let source = self.buffers.document.store.strings.source.as_bytes();
        match source.get(self.token.end as usize..).unwrap_or_default() {
            [b'<', b'!' | b'/' | b'?' | b'a'..=b'z' | b'A'..=b'Z', ..] => false,
            rest => matches!(rest, [b'<' | 0, ..]),
        }
    }

    /// How much of `rest`, which begins at `offset` in its token, comes before the next `&` or `<`
    /// of the input, or is the text of one.
    fn length_of_run(&self, offset: usize, rest: Span) -> usize {
        let text = self.buffers.document.store.strings.get(rest);
        let mut ends = self.buffers.editor.run_ends.iter().map(|end| end.saturating_sub(offset));
        ends.find(|&end| end > 0 && text.is_char_boundary(end)).unwrap_or(text.len())
    }
}
