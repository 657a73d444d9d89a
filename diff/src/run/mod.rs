//! The loops that feed cases to the judges and keep the output folder up to date.

mod aspects;
mod backlog;
mod blocks;
mod compared;
mod diagnoses;
mod diff;
mod fuzz;
mod hazards;
mod jobs;
mod journal;
mod libfuzzer;
mod merge;
mod prune;
mod refile;
mod replay;
pub(crate) mod session;
mod source;
mod stopping;
pub mod supervisor;
mod target_settings;
mod votes;

use ladle_records::Case;

pub use crate::record::fresh_seed;
pub use diff::diff;
pub use fuzz::{FuzzOptions, fuzz};
#[doc(hidden)]
pub use libfuzzer::checkout;
pub use libfuzzer::libfuzzer;
pub(crate) use libfuzzer::write_seeds;
pub use merge::merge_diagnoses;
pub use prune::{Pruned, prune};
pub use replay::{Replayed, replay};
pub(crate) use stopping::WIND_DOWN;
pub(crate) use target_settings::TargetSettings;
pub use votes::ask_for_votes;

/// The program that a run reports to. Every method has a default that does nothing.
pub trait Host: Sync {
    /// Whether the user has asked the run to end.
    fn is_stopped(&self) -> bool {
        false
    }

    /// The run has come this far.
    fn progress(&self, _progress: Progress) {}

    /// Something that the user should know, while the run goes on. It may hold any character.
    fn warn(&self, _message: &str) {}

    /// The cases that other shards have sent since the last call.
    fn received(&self) -> Vec<Case> {
        Vec::new()
    }
}

impl Host for () {}

/// How far a run has come.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// The cases run.
    pub inputs: u64,
    /// The bytes of files read.
    pub bytes: u64,
    /// The rules of the tree builder that have run.
    pub rules: usize,
    /// The findings added to the folder that nothing explains.
    pub new_findings: usize,
    /// The findings added that are known differences.
    pub known_findings: usize,
}
