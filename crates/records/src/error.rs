use std::io;
use std::path::{Path, PathBuf};

use crate::FORMAT;

/// Why something could not be read or stored. Each message is complete: it has no source to add.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages show what the fields hold")]
pub enum Error {
    /// The file system refused.
    #[error("cannot {action} {}: {cause}", path.display())]
    Io { action: &'static str, path: PathBuf, cause: io::Error },
    /// The path exists, but no run has written there.
    #[error("{} is not an output folder: `ladle fuzz` and `ladle diff` make one", path.display())]
    NotAnOutputFolder { path: PathBuf },
    /// A record is damaged. The others can still be used.
    #[error("{}: corrupt record: {cause}", path.display())]
    Corrupt { path: PathBuf, cause: String },
    /// A later release wrote this file.
    #[error(
        "{} has format {format}, but this Ladle reads only up to format {FORMAT}: upgrade Ladle",
        path.display()
    )]
    NewerFormat { path: PathBuf, format: u64 },
    /// A line of the triage file or of the recorded answers is wrong.
    #[error("{}:{line}: {cause}", path.display())]
    Line { path: PathBuf, line: usize, cause: String },
    /// The word is not a verdict.
    #[error("unknown verdict {word:?}: use our-bug, their-bug, standard-unclear or duplicate")]
    UnknownVerdict { word: String },
    /// No id starts like this.
    #[error("no finding in {} has an id that starts with {id:?}, and no bug either", path.display())]
    NoSuchFinding { path: PathBuf, id: String },
    /// Several ids start like this.
    #[error("the id {id:?} is ambiguous: it could be {}", some_of(matches))]
    AmbiguousId { id: String, matches: Vec<String> },
    /// The id names a group of findings.
    #[error("{id:?} is the id of a group: name one of its findings, {}", some_of(findings))]
    GroupId { id: String, findings: Vec<String> },
}

impl Error {
    /// For `map_err`.
    pub(crate) fn io(action: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::Io { action, path: path.to_owned(), cause }
    }

    pub(crate) fn is_not_found(&self) -> bool {
        matches!(self, Self::Io { cause, .. } if cause.kind() == io::ErrorKind::NotFound)
    }
}

fn some_of(ids: &[String]) -> String {
    const SHOWN: usize = 5;
    match ids.len().saturating_sub(SHOWN) {
        0 => ids.join(", "),
        more => format!("{} or {more} more", ids[..SHOWN].join(", ")),
    }
}
