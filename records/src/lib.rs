//! What Ladle stores: cases, findings, runs and verdicts.

mod case;
mod finding;
mod run;

pub use case::Case;
pub use finding::{
    Cause, CauseKind, Evidence, Finding, Kind, Original, RuleLink, Step, Trigger, Vote,
};
pub use run::{Coverage, Run, Tally};

/// The version of every stored record and of `report.json`.
pub const FORMAT: u32 = 1;

/// Sixteen hex digits that depend on `parts` alone, so ids agree across runs and machines.
pub fn content_id(parts: &[&str]) -> String {
    let mut hasher = blake3::Hasher::new();
    for part in parts {
        hasher.update(&(part.len() as u64).to_le_bytes());
        hasher.update(part.as_bytes());
    }
    hasher.finalize().to_hex()[..16].to_owned()
}
