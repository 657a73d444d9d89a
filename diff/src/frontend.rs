//! What a run tells the program that started it, and hears from it.

use ladle_records::Case;

/// The program that a run reports to. Every method has a default that does nothing.
pub trait Frontend: Sync {
    /// Whether the user has asked the run to end.
    fn is_stopped(&self) -> bool {
        false
    }

    /// The run has come this far.
    fn progress(&self, _progress: Progress) {}

    /// Something that the user should know, while the run goes on. It may hold any character.
    fn warn(&self, _message: &str) {}

    /// The run has started these engines, each given with its version.
    fn started(&self, _engines: &[(String, String)]) {}

    /// The cases that other shards have sent since the last call.
    fn received(&self) -> Vec<Case> {
        Vec::new()
    }
}

impl Frontend for () {}

/// How far a run has come.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    /// The cases run.
    pub inputs: u64,
    /// The bytes of files read.
    pub bytes: u64,
    /// The rules of the tree builder that have run.
    pub rules: usize,
    /// The bugs in the folder that are new.
    pub new_bugs: usize,
    /// Those that are triaged or known.
    pub other_bugs: usize,
}
