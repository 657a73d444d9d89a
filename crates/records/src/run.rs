use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// The settings and counts of one run. It is rewritten as the run goes on.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Run {
    /// Unique, except that a repeat of a shard has the same id, so that it counts once.
    pub id: String,
    /// `fuzz`, `libfuzzer`, `diff` or `replay`.
    pub command: String,
    /// Shared by the runs that a user would call one: the processes of one command, or the
    /// shards of one campaign. "New since the last run" means first found by the latest batch.
    pub batch: String,
    /// When it began, in milliseconds since 1970.
    pub started: u64,
    /// How long it has run.
    pub seconds: f64,
    /// The seed of the built-in fuzzer, in decimal: JSON numbers lose bits in some readers.
    pub seed: Option<String>,
    /// The cases run.
    pub inputs: u64,
    /// Our version.
    pub version: String,
    /// The outcomes for each engine, by name.
    pub engines: BTreeMap<String, Tally>,
    /// By group id, the failing cases that were shrunk and fell into that group.
    pub hits: BTreeMap<String, u64>,
    /// Failing cases that were only counted, because they looked like ones already shrunk.
    pub repeats: u64,
    /// What could not be read or was passed over, by reason.
    pub skipped: BTreeMap<String, u64>,
    /// What the cases reached in our parser.
    pub coverage: Coverage,
}

/// How one engine's answers compared with ours.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Tally {
    /// The engine's version.
    pub version: String,
    /// Equal trees.
    pub agreed: u64,
    /// Differences that its known differences reproduce.
    pub known: u64,
    /// Other differences, broken invariants, panics and timeouts.
    pub failed: u64,
    /// "Cannot compare".
    pub unsupported: u64,
}

/// What a run reached in our tree builder.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Coverage {
    /// For every rule, as `section: name`, how often it ran. Rules not reached have 0.
    pub rules: BTreeMap<String, u64>,
    /// By insertion mode, then token class: how many tokens arrived there.
    pub cells: BTreeMap<String, BTreeMap<String, u64>>,
}

impl Coverage {
    /// How many rules ran at all.
    pub fn rules_reached(&self) -> usize {
        self.rules.values().filter(|&&count| count > 0).count()
    }
}
