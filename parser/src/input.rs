//! [Preprocessing the input stream](https://html.spec.whatwg.org/multipage/parsing.html#preprocessing-the-input-stream).

use crate::ErrorCode;

/// Normalizes newlines, and maps offsets back to the text as it was given.
#[derive(Clone, Debug, Default)]
pub(crate) struct Preprocessor {
    after_cr: bool,
    /// The offsets in the source before which the LF of a CRLF was dropped.
    dropped: Vec<u32>,
}

impl Preprocessor {
    pub(crate) fn clear(&mut self) {
        self.after_cr = false;
        self.dropped.clear();
    }

    pub(crate) fn append(&mut self, source: &mut String, mut chunk: &str) {
        source.reserve(chunk.len());
        while !chunk.is_empty() {
            if std::mem::take(&mut self.after_cr)
                && let Some(rest) = chunk.strip_prefix('\n')
            {
                self.dropped.push(source.len() as u32);
                chunk = rest;
            }
            let Some(cr) = memchr::memchr(b'\r', chunk.as_bytes()) else {
                return source.push_str(chunk);
            };
            source.push_str(&chunk[..cr]);
            source.push('\n');
            self.after_cr = true;
            chunk = &chunk[cr + 1..];
        }
    }

    /// Takes back all that follows `offset`, as text that preprocesses to the same again.
    pub(crate) fn split_off(&mut self, source: &mut String, offset: usize) -> String {
        let kept = self.dropped.partition_point(|&at| at as usize <= offset);
        let (mut rest, mut from) = (String::new(), offset);
        for at in self.dropped.drain(kept..) {
            rest.push_str(&source[from..at as usize - 1]);
            rest.push_str("\r\n");
            from = at as usize;
        }
        rest.push_str(&source[from..]);
        if std::mem::take(&mut self.after_cr) && rest.pop().is_some() {
            rest.push('\r');
        }
        source.truncate(offset);
        rest
    }

    /// Where the byte at `offset` of the source stood in the text as it was given.
    #[inline]
    pub(crate) fn original_offset(&self, offset: usize) -> usize {
        offset + self.dropped.partition_point(|&at| at as usize <= offset)
    }
}

/// The error that `c` is wherever it stands in the input.
pub(crate) fn input_error(c: char) -> Option<ErrorCode> {
    if is_noncharacter(c.into()) {
        Some(ErrorCode::NoncharacterInInputStream)
    } else if c.is_control() && c != '\0' && !c.is_ascii_whitespace() {
        Some(ErrorCode::ControlCharacterInInputStream)
    } else {
        None
    }
}

pub(crate) fn is_noncharacter(code: u32) -> bool {
    matches!(code, 0xFDD0..=0xFDEF) || code & 0xFFFE == 0xFFFE
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crlf_may_straddle_chunks_and_offsets_map_back() {
        let (mut preprocessor, mut source) = (Preprocessor::default(), String::new());
        for chunk in ["a\r", "", "\nb\r\r\nc\r"] {
            preprocessor.append(&mut source, chunk);
        }
        assert_eq!(source, "a\nb\n\nc\n");
        let offsets = [0, 1, 2, 5].map(|at| preprocessor.original_offset(at));
        assert_eq!(offsets, [0, 1, 3, 7]);
        assert_eq!(preprocessor.split_off(&mut source, 3), "\n\r\nc\r");
    }
}
