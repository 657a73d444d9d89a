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
    #[error("the result would have more than {0} nodes, the limit for an input of this size")]
    TooManyNodes(usize),
    /// The bytes copied and the links made or searched would pass this limit: 20 million, and
    /// 20 for each byte of input.
    #[error("the parse would take more than {0} steps, the limit for an input of this size")]
    TooManySteps(usize),
    /// The input is longer than the tokenizer takes.
    #[error("the input is too long")]
    InputTooLong,
    /// The result would pass [`node_limit`](crate::node_limit).
    #[error("the result exceeds a historical parser's node limit of {0} nodes and attributes")]
    NodeLimit(usize),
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

/// The errors of one parse, in a word each: an input can have one in every byte.
#[derive(Debug, Default)]
pub(crate) struct Errors {
    codes: Vec<&'static str>,
    /// The offset, above a byte that indexes `codes`.
    packed: Vec<u64>,
}

impl Errors {
    pub(crate) fn push(&mut self, (offset, code): (usize, &'static str)) {
        let index = self.codes.iter().position(|&known| known == code).unwrap_or_else(|| {
            self.codes.push(code);
            self.codes.len() - 1
        });
        self.packed.push((offset as u64) << 8 | index as u64);
    }

    /// Sorts them, and gives them their lines and columns.
    pub(crate) fn locate(mut self, input: &str) -> impl Iterator<Item = ParseError> {
        self.packed.sort_by_key(|packed| packed >> 8);
        let mut characters = input.char_indices().peekable();
        let (mut line, mut column) = (1, 1);
        self.packed.into_iter().map(move |packed| {
            let (offset, code) = ((packed >> 8) as usize, self.codes[usize::from(packed as u8)]);
            while let Some((at, c)) = characters.next_if(|&(at, _)| at < offset) {
                column += 1;
                if c == '\n' || (c == '\r' && !input[at..].starts_with("\r\n")) {
                    (line, column) = (line + 1, 1);
                }
            }
            ParseError { code, offset, line, column }
        })
    }
}

impl FromIterator<(usize, &'static str)> for Errors {
    fn from_iter<I: IntoIterator<Item = (usize, &'static str)>>(errors: I) -> Self {
        let mut all = Self::default();
        errors.into_iter().for_each(|error| all.push(error));
        all
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line, self.column, self.code)
    }
}
