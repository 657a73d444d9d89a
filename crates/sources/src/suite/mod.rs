//! The html5lib test formats: tree and encoding suites (.dat) and tokenizer suites (.test).

mod dat;
mod dump;
mod encoding;
mod saved;
mod tokenizer;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

pub use dat::{TreeTest, write_dat};
pub use dump::sort_attributes;
pub use encoding::EncodingTest;
pub use tokenizer::{InitialState, NotApplicable, Token, TokenError, TokenizerRun, TokenizerTest};

use crate::error::{Error, Fault};
use crate::opened::read_whole;
use crate::options::Options;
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

/// A suite, with what only its file tells.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SuiteFile {
    /// The tests.
    pub suite: Suite,
    /// Whether it expects its scripts to run. html5lib-tests keeps such suites in folders
    /// `scripted`, and web-platform-tests in files `scripted_*.dat`.
    pub is_scripted: bool,
    /// The lines of the tree tests that have no section of errors, and so say nothing of them.
    /// An empty section says that there are none.
    pub silent_on_errors: BTreeSet<usize>,
}

impl SuiteFile {
    /// Reads a suite of at most `size_limit` bytes once decompressed. `-` is standard input.
    pub fn read(path: &Path, size_limit: u64) -> Result<Self, Error> {
        let bytes = read_whole(path, size_limit).map_err(|cause| Error::new(path, cause))?;
        let mut silent_on_errors = BTreeSet::new();
        let suite = Suite::from_bytes(&bytes, &mut silent_on_errors);
        let suite = suite.map_err(|fault| fault.in_file(path))?;
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let name = path.file_name().unwrap_or_default().as_encoded_bytes();
        let is_scripted = name.starts_with(b"scripted_")
            || path.parent().is_some_and(|folder| folder.ends_with("scripted"));
        Ok(Self { suite, is_scripted, silent_on_errors })
    }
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
        SuiteFile::read(path, Options::default().size_limit).map(|file| file.suite)
    }

    /// Reads a suite, whose kind is told from its content. `path` names it in errors.
    pub fn parse(path: &Path, bytes: &[u8]) -> Result<Self, Error> {
        Self::from_bytes(bytes, &mut BTreeSet::new()).map_err(|fault| fault.in_file(path))
    }

    fn from_bytes(saved: &[u8], silent_on_errors: &mut BTreeSet<usize>) -> Result<Self, Fault> {
        let bytes = saved::without_bom_or_utf16(saved)?;
        if bytes.trim_ascii_start().starts_with(b"{") {
            return tokenizer::parse(&bytes).map(Self::Tokenizer);
        }
        let bytes = saved::with_lf_line_ends(&bytes)?;
        if !encoding::is_encoding_suite(&bytes) {
            return dat::parse(saved::as_text(&bytes)?, silent_on_errors).map(Self::Tree);
        }
        if saved::is_utf16(saved) {
            let message = "an encoding suite tests exact bytes, and cannot be saved as UTF-16";
            return Err(Fault::new(1, message));
        }
        encoding::parse(&bytes).map(Self::Encoding)
    }
}
