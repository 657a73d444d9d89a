//! Why a parser gave no result, and what it found wrong with one that it gave.

use std::fmt;

/// Why there is no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unsupported {
    /// The context is an SVG or MathML element.
    #[error("this parser predates SVG and MathML in HTML, so it has no such context")]
    ForeignContext,
    /// The result would pass this limit: 250,000 nodes, and one for every two bytes of input.
    #[error("the result would have more than {0} nodes")]
    TooManyNodes(usize),
    /// The bytes copied and the links made or searched would pass this limit: 20 million, and
    /// 20 for each byte of input.
    #[error("the parse would take more than {0} steps")]
    TooManySteps(usize),
    /// The input is longer than the tokenizer takes.
    #[error("the input is too long")]
    InputTooLong,
}

/// A parse error of the 2007 draft. `Display` prints `line:column: code`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParseError {
    /// Our name for it; the draft gives none.
    pub code: &'static str,
    /// The byte offset of the character or token at fault.
    pub offset: usize,
    /// Its line, from 1.
    pub line: usize,
    /// Its column in characters, from 1.
    pub column: usize,
}

impl ParseError {
    /// Sorts errors, each an offset and a code, and gives them their lines and columns.
    pub(crate) fn locate(input: &str, mut errors: Vec<(usize, &'static str)>) -> Vec<Self> {
        errors.sort_by_key(|&(offset, _)| offset);
        let mut characters = input.char_indices().peekable();
        let (mut line, mut column) = (1, 1);
        let locate = |(offset, code)| {
            while let Some((at, c)) = characters.next_if(|&(at, _)| at < offset) {
                column += 1;
                if c == '\n' || (c == '\r' && !input[at..].starts_with("\r\n")) {
                    (line, column) = (line + 1, 1);
                }
            }
            Self { code, offset, line, column }
        };
        errors.into_iter().map(locate).collect()
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line, self.column, self.code)
    }
}
