//! What Ladle stores: cases, findings, diagnoses, runs, verdicts and recorded answers.

mod answers;
mod bugs;
mod case;
mod contents;
mod diagnosis;
mod error;
mod evidence;
mod exit;
mod finding;
mod folder;
mod joining;
mod lookup;
mod panic;
mod record;
mod repeats;
mod request;
mod run;
mod shard;
mod triage;
mod verdict;
mod writer;

pub use answers::{Answers, BlockAnswers, ChangedAnswer, Recorded};
pub use bugs::Bug;
pub use case::{Case, ContextState};
pub use contents::{Contents, Status};
pub use diagnosis::{Diagnosis, StandardChange};
pub use error::Error;
pub use evidence::{Cause, CauseKind, Evidence, Original, RuleLink, Step, Vote};
pub use exit::Exit;
pub use finding::{Change, Finding, Kind, Location, Place, Request, Trigger};
pub use folder::{Folder, Loaded, Renamed, Subject};
pub use lookup::Named;
pub use panic::Panic;
pub use record::Record;
pub use repeats::Repeat;
pub use run::{BugChanges, Compared, Coverage, PartScore, Run, Tally};
pub use shard::{BadShard, Shard};
pub use triage::Triage;
pub use verdict::{Decision, Verdict};

/// The version of every stored record and of `report.json`.
pub const FORMAT: u32 = 1;

const ID_LENGTH: usize = 16;

/// Sixteen hex digits that depend on `parts` alone, so ids agree across runs and machines.
pub fn content_id(parts: &[&str]) -> String {
    let mut hasher = blake3::Hasher::new();
    for part in parts {
        hasher.update(&(part.len() as u64).to_le_bytes());
        hasher.update(part.as_bytes());
    }
    hasher.finalize().to_hex()[..ID_LENGTH].to_owned()
}
