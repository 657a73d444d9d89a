//! What the stream of inputs yields.

use std::fmt;

use ladle_records::Case;

use crate::error::Error;

/// One input, or why there is none.
#[derive(Debug)]
pub enum Item {
    /// An input.
    Case(Case, Origin),
    /// A file or record that holds no input.
    Skipped(Skip),
    /// A file or record that cannot be read. The rest still can.
    Error(Error),
}

/// Where a case came from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The file, or the URL of a crawled page. It can hold any character.
    pub source: String,
    /// The line of `source` on which the case's data starts, from 1.
    pub line: usize,
}

/// Why something was passed over. `Display` gives a plural noun, to follow a count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Skip {
    /// A file in a folder is of no kind that is read.
    OtherFile,
    /// A crawl's response or resource is not HTML.
    NotHtml,
    /// A crawl's record is a request, a revisit or metadata.
    OtherRecord,
}

impl fmt::Display for Skip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::OtherFile => "files of other kinds",
            Self::NotHtml => "non-HTML records",
            Self::OtherRecord => "request and metadata records",
        })
    }
}

impl Item {
    pub(crate) fn case(case: Case, source: String, line: usize) -> Self {
        Self::Case(case, Origin { source, line })
    }
}
