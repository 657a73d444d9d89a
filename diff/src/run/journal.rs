//! Where a fuzzing process has got to, so that another can take over if it dies.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use ladle_records::Case;
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::record::{Identity, now_in_milliseconds};

pub(super) const POSITION: &str = "position.json";
const CORPUS: &str = "corpus.jsonl";
pub(super) const FILES: [&str; 2] = [POSITION, CORPUS];
/// The most cases that one round makes.
pub(super) const LARGEST_ROUND: u64 = 1 << 15;

/// The start of a round.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Position {
    pub(super) identity: Identity,
    /// When the first process began, in milliseconds since 1970.
    pub(super) started: u64,
    pub(super) restarts: u32,
    pub(super) round: u64,
    pub(super) inputs: u64,
    /// The number of the next case that the run makes, which says how far the sweep has got.
    pub(super) generated: u64,
    /// Whether every engine runs as a child in this round.
    pub(super) is_isolated: bool,
    pub(super) replay: Replay,
}

/// How far a process is with running the corpus that it starts from.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Replay {
    Due,
    Done,
    /// It has killed a worker whose engines were isolated.
    LeftOut,
}

impl Position {
    pub(super) fn first(identity: Identity) -> Self {
        let (started, replay) = (now_in_milliseconds(), Replay::Due);
        let (round, inputs, generated) = (0, 0, 0);
        Self {
            identity,
            started,
            restarts: 0,
            round,
            inputs,
            generated,
            is_isolated: false,
            replay,
        }
    }

    /// Where the next process begins. What kills even a worker whose engines are isolated can
    /// only be left out.
    pub(super) fn after_crash(self) -> Self {
        let (round, replay) = match self.replay {
            Replay::Due if self.is_isolated => (self.round, Replay::LeftOut),
            Replay::Due => (self.round, Replay::Due),
            Replay::Done => (self.round + u64::from(self.is_isolated), Replay::Due),
            Replay::LeftOut => (self.round + u64::from(self.is_isolated), Replay::LeftOut),
        };
        // The part of the sweep in a round that is left out must not come again.
        let generated = self.generated + (round - self.round) * LARGEST_ROUND;
        Self { round, generated, replay, restarts: self.restarts + 1, is_isolated: true, ..self }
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
        let stage = |position: Position| (position.round, position.replay);
        let in_replay = Position::first(Identity::unique("fuzz")).after_crash();
        assert_eq!(stage(in_replay.clone()), (0, Replay::Due));
        assert_eq!(stage(in_replay.clone().after_crash()), (0, Replay::LeftOut));
        let in_round = Position { replay: Replay::Done, ..in_replay };
        assert_eq!(stage(in_round.after_crash()), (1, Replay::Due));
    }
}
