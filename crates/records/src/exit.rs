//! The exit status of every command that runs engines or reports on a folder.

use std::collections::BTreeMap;

use crate::{Contents, Finding, Run, Status, Tally};

/// How a command ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Exit {
    /// Something was compared with each engine, and every answer is accounted for.
    Passed,
    /// The folder holds this many new bugs.
    NewBugs(usize),
    /// It holds none, but for this reason that is no all-clear.
    Inconclusive(String),
}

impl Contents {
    /// Decides by the records, and by the tallies of `runs`, which are one batch.
    pub fn exit(&self, runs: &[&Run]) -> Exit {
        let bugs = self.bugs();
        let is_gate = !runs.is_empty() && runs.iter().all(|run| run.baseline.is_some());
        // Under a baseline old bugs need no verdicts, but a fault of ours leaves a case uncompared.
        let counts = |finding: &&Finding| finding.is_worse() || finding.against == "ladle";
        let new = bugs.iter().filter(|bug| bug.status == Status::New).filter(|bug| {
            let mut counted = self.findings_of(bug).into_iter().filter(counts);
            !is_gate || counted.any(|finding| self.status(finding) == Status::New)
        });
        match (new.count(), self.shortcoming(runs)) {
            (0, None) => Exit::Passed,
            (0, Some(reason)) => Exit::Inconclusive(reason),
            (count, _) => Exit::NewBugs(count),
        }
    }

    /// The first thing that an all-clear needs, and that `runs` or the records lack.
    pub fn shortcoming(&self, runs: &[&Run]) -> Option<String> {
        if let Some(first) = self.damaged.first() {
            let count = self.damaged.len();
            return Some(format!(
                "damaged findings or diagnoses: {count}; restore or delete them. {first}"
            ));
        }
        let mut tallies: BTreeMap<&str, Tally> = BTreeMap::new();
        for (engine, tally) in runs.iter().flat_map(|run| &run.engines) {
            tallies.entry(engine).or_default().add(tally);
        }
        if let Some((engine, _)) = tallies.iter().find(|(_, tally)| tally.compared() == 0) {
            return Some(format!("nothing was compared with {engine}: {}", why(runs, engine)));
        }
        if let Some((engine, advice)) = runs.iter().flat_map(|run| &run.mostly_declined).next() {
            let why = why(runs, engine);
            return Some(format!("{engine} declined most of the generated cases: {why}. {advice}"));
        }
        match runs.iter().map(|run| run.unaccounted).fold(0, u64::saturating_add) {
            0 => None,
            count => Some(format!("the run ended with answers that it had not examined: {count}")),
        }
    }
}

/// Why an engine was compared on little or nothing.
fn why(runs: &[&Run], engine: &str) -> String {
    let declined = runs.iter().find_map(|run| run.unsupported_reasons.get(engine));
    let skipped = runs.iter().flat_map(|run| &run.skipped).max_by_key(|&(_, count)| count);
    match (declined, skipped) {
        (Some(reason), _) => format!("it answers \"unsupported\": {reason}"),
        (None, Some((things, count))) => format!("{things}: {count}"),
        (None, None) => "the run ended before it had answered".into(),
    }
}
