//! The bugs that html5ever has had.

use std::fs;
use std::path::Path;

use ladle_diff::engines::EngineName;
use ladle_records::Case;
use serde::Deserialize;

use crate::hunt::{Find, Hunt, Test};
use crate::report::Table;
use crate::signatures::{self, Signature};
use crate::{Plan, Result, releases};

#[derive(Deserialize)]
struct Entry {
    kind: String,
    last_bad_version: String,
    #[serde(flatten)]
    witness: Case,
}

pub fn run(path: &Path, plan: &Plan) -> Result<Table> {
    let text = fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))?;
    let all = signatures::all();
    let mut bugs = identify(&all, &serde_json::from_str::<Vec<Entry>>(&text)?)?;
    let name = |bug: usize| format!("{}: {}", all[bug].version, all[bug].name);
    bugs.retain(|&bug| plan.wants(&name(bug)));
    let mut table = Table::start("html5ever's bugs");
    for version in releases::ALL.iter().map(|release| release.version) {
        let bugs: Vec<_> = bugs.iter().copied().filter(|&b| all[b].version == version).collect();
        let signatures: Vec<_> = bugs.iter().map(|&bug| &all[bug]).collect();
        for (bug, find) in bugs.into_iter().zip(hunt(version, &signatures, plan)?) {
            let shows = |input: &Find| all[bug].is_shown_by(&input.case);
            table.add(&name(bug), find, plan.baseline.as_ref().map(|log| log.inputs().find(shows)));
        }
    }
    Ok(table)
}

/// One run against a release, and what it finds of each of its `bugs`.
fn hunt(version: &str, bugs: &[&Signature], plan: &Plan) -> Result<Vec<Option<Find>>> {
    if bugs.is_empty() {
        return Ok(Vec::new());
    }
    let tests: Vec<_> = bugs.iter().map(|bug| |case: &Case| bug.is_shown_by(case)).collect();
    let tests: Vec<Test<'_>> = tests.iter().map(|test| test as _).collect();
    // The oldest drops `hr` in `select`, which stands out only against the 2023 edition.
    let like = (version != releases::ALL[0].version).then_some(EngineName::Html5ever);
    Hunt { subject: version, like, seed: plan.seed, limit: plan.limit }.run(&tests)
}

/// The signature of each entry. Its witness must show that one, and no other.
fn identify(all: &[Signature], entries: &[Entry]) -> Result<Vec<usize>> {
    let mut chosen = Vec::new();
    for Entry { kind, last_bad_version, witness } in entries {
        let shows = |&i: &usize| all[i].version == last_bad_version && all[i].is_shown_by(witness);
        match (0..all.len()).filter(shows).collect::<Vec<_>>()[..] {
            [only] if !chosen.contains(&only) => chosen.push(only),
            _ => return Err(format!("no signature of its own for: {kind}").into()),
        }
    }
    Ok(chosen)
}
