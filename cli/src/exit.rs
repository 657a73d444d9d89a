//! The exit status.

use ladle_records::Contents;

use crate::terminal;

/// How a command ends, if it does not fail outright.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    NothingNew = 0,
    Findings = 1,
    BadInput = 2,
}

impl Exit {
    /// What [`Contents::exit`] decides for the runs of `batch`, or else for the latest.
    pub fn of(contents: &Contents, batch: Option<&str>) -> Self {
        let runs = match batch {
            Some(batch) => contents.runs.iter().filter(|run| run.batch == batch).collect(),
            None => contents.latest_runs(),
        };
        match contents.exit(&runs) {
            ladle_records::Exit::Passed => Self::NothingNew,
            ladle_records::Exit::NewBugs(_) => Self::Findings,
            ladle_records::Exit::Inconclusive(reason) => {
                terminal::warn(&reason);
                Self::BadInput
            }
        }
    }
}
