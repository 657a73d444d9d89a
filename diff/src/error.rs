//! What can stop a run.

use std::path::PathBuf;

use ladle_engines::EngineError;

/// A fault in the set-up or the machine, as opposed to a finding.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An engine cannot be used.
    #[error(transparent)]
    Engine(#[from] EngineError),
    /// The output folder cannot be read or written.
    #[error(transparent)]
    Records(#[from] ladle_records::Error),
    /// An input cannot be read.
    #[error(transparent)]
    Source(#[from] ladle_sources::Error),
    /// Another file cannot be read or written.
    #[error("{path}: {cause}", path = .0.display(), cause = .1)]
    File(PathBuf, std::io::Error),
    /// The run shows nothing about an engine.
    #[error("nothing was compared with {engine}: {reason}")]
    #[non_exhaustive]
    NothingCompared {
        /// Its name.
        engine: String,
        /// Why it, or our parser, took no case.
        reason: String,
    },
    /// What was asked for cannot be done, for this reason.
    #[error("{0}")]
    Refused(String),
}

impl Error {
    pub(crate) fn file(path: impl Into<PathBuf>) -> impl FnOnce(std::io::Error) -> Self {
        |error| Self::File(path.into(), error)
    }
}
