//! Where a fuzzing process has got to, so that another can take over if it dies.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use ladle_records::Case;
use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::record::{Identity, now_in_milliseconds};

pub(super) const POSITION: &str = "position.json";
const CORPUS: &str = "corpus.jsonl";
pub(super) const FILES: [&str; 2] = [POSITION, CORPUS];

/// The start of a round.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Position {
    pub(super) identity: Identity,
    /// When the first process began, in milliseconds since 1970.
    pub(super) started: u64,
    pub(super) restarts: u32,
    pub(super) round: u64,
    pub(super) inputs: u64,
    /// The number of the first block of this round, and of the next.
    pub(super) block: u64,
    pub(super) next_block: u64,
    /// The number of the next large case.
    pub(super) large: u64,
    /// How many cases of the corpus are asked as they are.
    pub(super) seeds: usize,
    /// Whether every engine runs as a child in this round.
    pub(super) is_isolated: bool,
}

impl Position {
    pub(super) fn first(identity: Identity, seeds: usize) -> Self {
        let (restarts, round, inputs, block, next_block, is_isolated) = Default::default();
        Self {
            identity,
            started: now_in_milliseconds(),
            restarts,
            round,
            inputs,
            block,
            next_block,
            large: 0,
            seeds,
            is_isolated,
        }
    }

    /// Where the next process begins. What kills even a worker whose engines are isolated can
    /// only be left out.
    pub(super) fn after_crash(self) -> Self {
        let block = if self.is_isolated { self.next_block } else { self.block };
        let large = self.large + u64::from(self.is_isolated);
        Self { block, large, restarts: self.restarts + 1, is_isolated: true, ..self }
    }
}

/// The position that the journal in `folder` holds.
pub(super) fn position(folder: &Path) -> Option<Position> {
    serde_json::from_slice(&fs::read(folder.join(POSITION)).ok()?).ok()
}

/// Where an earlier process got to, and its corpus.
type Earlier = (Position, Vec<Case>);

pub(super) struct Journal {
    folder: PathBuf,
    corpus: File,
    /// How many cases it holds.
    written: usize,
}

impl Journal {
    /// Opens the journal in `folder`, with the position and corpus that it holds from before.
    pub(super) fn open(folder: &Path) -> Result<(Self, Option<Earlier>), Error> {
        let open = || -> io::Result<_> {
            let path = folder.join(CORPUS);
            let file = File::options().create(true).append(true).open(&path)?;
            let lines = fs::read_to_string(&path)?;
            let corpus: Vec<Case> = lines.lines().flat_map(serde_json::from_str).collect();
            let journal = Self { folder: folder.into(), corpus: file, written: corpus.len() };
            Ok((journal, position(folder).map(|position| (position, corpus))))
        };
        open().map_err(Error::file(folder))
    }

    /// Notes that the round at `position` begins, with `corpus`, which only ever grows.
    pub(super) fn write(&mut self, position: &Position, corpus: &[Case]) -> Result<(), Error> {
        let mut write = || -> io::Result<()> {
            let mut lines = Vec::new();
            for case in &corpus[std::mem::replace(&mut self.written, corpus.len())..] {
                serde_json::to_writer(&mut lines, case)?;
                lines.push(b'\n');
            }
            self.corpus.write_all(&lines)?;
            // In place and of one length: replacing a file makes some file systems flush it.
            let text = format!("{:512}", serde_json::to_string(position)?);
            let mut options = File::options();
            let options = options.create(true).write(true).truncate(false);
            options.open(self.folder.join(POSITION))?.write_all(text.as_bytes())
        };
        write().map_err(Error::file(&self.folder))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_kills_two_workers_is_left_out() {
        let first = Position { next_block: 4, ..Position::first(Identity::unique("fuzz"), 0) };
        assert_eq!(first.clone().after_crash().block, 0);
        assert_eq!(first.after_crash().after_crash().block, 4);
    }
}
