use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::Case;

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
    /// The failing cases, by the id of their diagnosis, or else of one finding of their bug.
    pub bug_hits: BTreeMap<String, u64>,
    /// Likewise, how many of the user's files and crawled pages have failed.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub pages: BTreeMap<String, u64>,
    /// By the id of a diagnosis, the fresh cases that bore it out.
    pub confirmed: BTreeMap<String, u64>,
    /// By engine, the failures that were neither explained nor examined.
    pub unexamined: BTreeMap<String, u64>,
    /// The answers that belong to no count and no bug, while the folder held nothing new.
    pub unaccounted: u64,
    /// By engine, its reason for answering "cannot compare".
    pub unsupported_reasons: BTreeMap<String, String>,
    /// By engine, if it declined most of the trees generated for it, what would avoid that.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub mostly_declined: BTreeMap<String, String>,
    /// What was not generated, and why: `inputs with <table><table>, which hangs parse5`.
    pub avoided: BTreeSet<String>,
    /// By engine and then by check, the comparisons beyond trees.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub comparisons: BTreeMap<String, BTreeMap<String, Compared>>,
    /// The engine that the others were held to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub baseline: Option<String>,
    /// How many recorded answers have improved.
    pub improved_answers: u64,
    /// For a shard, the lines that it has written to `answers.txt`.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub answers: String,
    /// What it did to the list of bugs.
    pub bugs: BugChanges,
    /// By engine, its score on the built-in suite, if the run asked all of that.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub progress: BTreeMap<String, Vec<PartScore>>,
}

/// What a run did to the list of bugs. Each field holds their ids.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct BugChanges {
    /// Those that the folder did not hold before.
    pub added: BTreeSet<String>,
    /// Those that failed no run before, and are new again.
    pub reopened: BTreeSet<String>,
    /// Those that are now listed as part of another.
    pub joined: BTreeSet<String>,
    /// Those whose diagnosis a counterexample has refuted.
    pub withdrawn: BTreeSet<String>,
    /// Those that the engine no longer has.
    pub fixed: BTreeSet<String>,
}

/// How an engine does in one part of the standard.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct PartScore {
    /// Its name. Each part needs only those before it.
    pub part: String,
    /// The cases that pass.
    pub passed: u64,
    /// All of its cases.
    pub cases: u64,
    /// The smallest that does not pass.
    pub smallest_failure: Option<Case>,
}

/// How one comparison beyond trees went with one engine.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Compared {
    /// The counts. `unsupported` is that of the cases that were not compared.
    #[serde(flatten)]
    pub tally: Tally,
    /// Why the first of those was not.
    pub reason: Option<String>,
}

impl Compared {
    /// Counts those of `more` too.
    pub fn add(&mut self, more: &Self) {
        self.tally.add(&more.tally);
        self.reason = self.reason.take().or_else(|| more.reason.clone());
    }
}

/// How one engine's answers compared with ours.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Tally {
    /// The engine's version.
    pub version: String,
    /// Equal trees.
    pub agreed: u64,
    /// Differences that its known differences reproduce, or that it had before.
    pub known: u64,
    /// Other differences, broken invariants, panics and timeouts.
    pub failed: u64,
    /// "Cannot compare".
    pub unsupported: u64,
}

impl Tally {
    /// The answers that could be compared.
    pub fn compared(&self) -> u64 {
        self.agreed.saturating_add(self.known).saturating_add(self.failed)
    }

    /// Adds the counts of `more`.
    pub fn add(&mut self, more: &Self) {
        self.agreed = self.agreed.saturating_add(more.agreed);
        self.known = self.known.saturating_add(more.known);
        self.failed = self.failed.saturating_add(more.failed);
        self.unsupported = self.unsupported.saturating_add(more.unsupported);
    }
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
