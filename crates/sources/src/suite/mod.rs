//! The html5lib test formats: tree and encoding suites (.dat) and tokenizer suites (.test).

mod dat;
mod dump;
mod encoding;
mod saved;
mod tokenizer;

use std::path::{Path, PathBuf};

pub use dat::{TreeTest, write_dat};
pub use dump::sort_attributes;
pub use encoding::EncodingTest;
pub use tokenizer::{InitialState, NotApplicable, Token, TokenError, TokenizerRun, TokenizerTest};

use crate::Error;
use crate::error::Fault;
use crate::inputs::read_whole;
use crate::walk::{Filter, State, walk};

/// The files among `paths`, and the .dat and .test files in the folders among them, sorted.
///
/// Fails if a path does not exist, or is a folder that holds no suite.
pub fn find(paths: &[impl AsRef<Path>]) -> Result<Vec<PathBuf>, Error> {
    let filter = Filter {
        accepts: |path| {
            let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
            extension == "dat" || extension == "test"
        },
        description: ".dat or .test file",
    };
    let entries = walk(paths, &filter)?.into_iter();
    entries
        .filter_map(|entry| match entry.state {
            State::Other => None,
            State::Unreadable(error) => Some(Err(Error::new(&entry.path, error))),
            State::File(_) | State::Stream => Some(Ok(entry.path)),
        })
        .collect()
}

/// The tests of one file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Suite {
    /// Tree construction. An empty file is a suite of this kind with no test.
    Tree(Vec<TreeTest>),
    /// Encoding sniffing.
    Encoding(Vec<EncodingTest>),
    /// Tokenization.
    Tokenizer(Vec<TokenizerTest>),
}

impl Suite {
    /// Reads the suite at `path`, or from standard input if that is `-`.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let bytes = read_whole(path).map_err(|cause| Error::new(path, cause))?;
        Self::parse(path, &bytes)
    }

    /// Reads a suite, whose kind is told from its content. `path` names it in errors.
    pub fn parse(path: &Path, bytes: &[u8]) -> Result<Self, Error> {
        Self::from_bytes(bytes).map_err(|fault| fault.in_file(path))
    }

    fn from_bytes(saved: &[u8]) -> Result<Self, Fault> {
        let bytes = saved::without_bom_or_utf16(saved)?;
        if bytes.trim_ascii_start().starts_with(b"{") {
            return tokenizer::parse(&bytes).map(Self::Tokenizer);
        }
        let bytes = saved::with_lf_line_ends(&bytes)?;
        if !encoding::is_encoding_suite(&bytes) {
            return dat::parse(saved::as_text(&bytes)?).map(Self::Tree);
        }
        if saved::is_utf16(saved) {
            let message = "an encoding suite tests exact bytes, and cannot be saved as UTF-16";
            return Err(Fault::new(1, message));
        }
        encoding::parse(&bytes).map(Self::Encoding)
    }
}
