//! What Ladle stores: cases, findings, diagnoses, runs and verdicts.

mod bugs;
mod case;
mod contents;
mod details;
mod diagnosis;
mod error;
mod finding;
mod folder;
mod kin;
mod record;
mod records;
mod repeats;
mod request;
mod run;
mod shard;
mod triage;
mod verdict;
mod writer;

pub use bugs::{Bug, Named};
pub use case::Case;
pub use contents::Contents;
pub use details::{Change, Compared, FindingDetails, RunDetails, StoredFinding, StoredRun};
pub use diagnosis::{Diagnosis, StandardChange};
pub use error::Error;
pub use finding::{
    Cause, CauseKind, Evidence, Finding, Kind, Original, RuleLink, Step, Trigger, Vote,
};
pub use folder::{Folder, Loaded, Renamed};
pub use record::Record;
pub use records::{Records, Status};
pub use repeats::Repeat;
pub use run::{Coverage, Run, Tally};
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
