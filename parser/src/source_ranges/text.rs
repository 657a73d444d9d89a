//! Finding a part of a run of characters in the input.

use std::ops::Range;

use crate::State;
use crate::store::Span;

/// A run of characters, which rules may be given part by part.
#[derive(Debug)]
pub(super) struct TextToken {
    data: Span,
    /// Where it stands in the source, whose newlines are normalized.
    written: Range<usize>,
    /// How many of its first bytes, and of its last, stand there as they are.
    literal_start: usize,
    literal_end: usize,
}

impl TextToken {
    pub(super) fn new(state: State<'_>) -> Self {
        let (strings, token) = (&state.document().store.strings, state.token);
        let data = token.data;
        if !data.is_rewritten() {
            return Self { data, written: data.range(), literal_start: data.len(), literal_end: 0 };
        }
        let written = token.start as usize..token.end as usize;
        let source = strings.source.as_bytes().get(written.clone()).unwrap_or_default();
        let (text, is_literal) = (strings.bytes(data), |&(a, b): &(&u8, &u8)| a == b && *a != b'&');
        Self {
            data,
            written,
            literal_start: text.iter().zip(source).take_while(is_literal).count(),
            literal_end: text.iter().rev().zip(source.iter().rev()).take_while(is_literal).count(),
        }
    }

    pub(super) fn holds(&self, part: Span) -> bool {
        let (whole, range) = (self.data.range(), part.range());
        part.is_rewritten() == self.data.is_rewritten()
            && whole.start <= range.start
            && range.end <= whole.end
    }

    /// The bytes of the input that `part` came from. An end of it that lies between two
    /// character references is moved outwards, past all the references on that side.
    pub(super) fn range_of(&self, part: Span, state: State<'_>) -> Range<usize> {
        let Range { start, end } = self.written;
        let locate = |offset: usize, otherwise| {
            let (before, after) =
                (offset - self.data.range().start, self.data.range().end - offset);
            let in_source = if before <= self.literal_start {
                start + before
            } else if after <= self.literal_end {
                end - after
            } else {
                otherwise
            };
            state.buffers.tokenizer.input.original_offset(in_source)
        };
        let Range { start: first, end: last } = part.range();
        locate(first, start + self.literal_start)..locate(last, end - self.literal_end)
    }
}
