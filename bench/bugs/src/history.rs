//! The bugs that html5ever has had.

use std::fs;
use std::path::Path;

use ladle_engines::EngineName;
use ladle_records::{Case, Finding};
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
    let mut table = Table::start("html5ever's bugs");
    for bugs in bugs_by_release(path, plan)? {
        for (bug, find) in bugs.iter().zip(hunt(&bugs, plan)?) {
            let shows = |input: &Find| bug.is_shown_by(&input.case);
            let plain = plan.baseline.as_ref().map(|log| log.inputs().find(shows));
            table.add(&bug.to_string(), find, plain);
        }
    }
    Ok(table)
}

/// The wanted bugs of each release that has any.
pub fn bugs_by_release(path: &Path, plan: &Plan) -> Result<Vec<Vec<Signature>>> {
    let text = fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))?;
    let all = signatures::all();
    let listed = identify(&all, &serde_json::from_str::<Vec<Entry>>(&text)?)?;
    let wanted = || listed.iter().map(|&bug| &all[bug]).filter(|bug| plan.wants(&bug.to_string()));
    let of = |version| wanted().filter(|bug| bug.version == version).cloned().collect::<Vec<_>>();
    Ok(releases::ALL
        .iter()
        .map(|release| of(release.version))
        .filter(|of| !of.is_empty())
        .collect())
}

/// The engine whose known differences excuse a release.
pub fn like(version: &str) -> Option<EngineName> {
    // The oldest drops `hr` in `select`, which stands out only against the 2023 edition.
    (version != releases::ALL[0].version).then_some(EngineName::Html5ever)
}

/// One run against a release, and what it finds of each of its `bugs`.
fn hunt(bugs: &[Signature], plan: &Plan) -> Result<Vec<Option<Find>>> {
    let tests: Vec<_> =
        bugs.iter().map(|bug| |found: &Finding| bug.is_shown_by(&found.case)).collect();
    let tests: Vec<Test<'_>> = tests.iter().map(|test| test as _).collect();
    let subject = bugs[0].version;
    Hunt { subject, like: like(subject), plan, limit: plan.limit }.run(&tests)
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
