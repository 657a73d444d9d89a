//! What goes wrong with an input, and where.

use std::fmt::{self, Write};
use std::io;
use std::path::Path;

/// An input that cannot be read. `Display` gives `file:line: cause`, safe to print on a terminal.
#[derive(Debug)]
#[non_exhaustive]
pub struct Error {
    /// The file; for a crawl, also the record.
    pub place: String,
    /// The line, from 1, if the cause has one.
    pub line: Option<usize>,
    /// What is wrong.
    pub cause: Cause,
}

/// Why an input cannot be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// The file is missing or unreadable, or its compression is damaged.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The content breaks its format.
    #[error("{0}")]
    Malformed(String),
    /// The content, once decompressed, has more bytes than this limit.
    #[error("the content is larger than the input size limit of {0} bytes")]
    TooLarge(u64),
    /// A folder holds none of these kinds of file.
    #[error("nothing to read: the folder holds no {0}")]
    NothingToRead(&'static str),
}

impl Cause {
    /// Words a decompressor's failure, whose own message does not say what was being read.
    pub(crate) fn in_coding(self, coding: &str) -> Self {
        match self {
            Self::Io(error) if error.raw_os_error().is_none() => {
                Self::Malformed(format!("the {coding} data is damaged or cut off ({error})"))
            }
            cause => cause,
        }
    }
}

impl Error {
    pub(crate) fn new(path: &Path, cause: impl Into<Cause>) -> Self {
        Self::at(name_of(path), cause.into())
    }

    pub(crate) fn at(place: String, cause: Cause) -> Self {
        let line = None;
        Self { place, line, cause }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        let message = format!("{}{line}: {}", self.place, self.cause);
        message.chars().try_for_each(|c| match c.is_control() {
            true => write!(f, "{}", c.escape_default()),
            false => f.write_char(c),
        })
    }
}

impl std::error::Error for Error {}

/// A fault in a text whose file is not known yet.
#[derive(Debug)]
pub(crate) struct Fault {
    line: usize,
    message: String,
}

impl Fault {
    pub(crate) fn new(line: usize, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { line, message }
    }

    pub(crate) fn in_file(self, path: &Path) -> Error {
        Error { line: Some(self.line), ..Error::new(path, Cause::Malformed(self.message)) }
    }
}

/// A path as text. Bytes that are not UTF-8 become `\xNN`, so that two files keep two names.
pub(crate) fn name_of(path: &Path) -> String {
    if path.as_os_str() == "-" {
        return "<stdin>".to_owned();
    }
    let chunks = path.as_os_str().as_encoded_bytes().utf8_chunks();
    chunks.map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii())).collect()
}
