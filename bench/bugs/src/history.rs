//! The bugs that html5ever has had.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::time::Instant;

use ladle_diff::engines::EngineName;
use ladle_records::Case;
use serde::Deserialize;

use crate::hunt::{Find, Hunt, Test};
use crate::report::Table;
use crate::signatures::{self, Signature};
use crate::{Plan, Result, releases};

/// A release's time is split into this many runs.
const RUNS: u32 = 3;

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
    let (mut table, mut in_first_run) = (Table::start("html5ever's bugs"), 0);
    for version in releases::ALL.iter().map(|release| release.version) {
        let bugs: Vec<_> = bugs.iter().copied().filter(|&b| all[b].version == version).collect();
        let mut finds = hunt(version, &all, &bugs, plan)?;
        for bug in bugs {
            let (run, find) = finds.remove(&bug).unzip();
            in_first_run += usize::from(run == Some(1));
            let note = run.filter(|&run| run > 1).map(|run| format!(" (run {run})"));
            let shows = |input: &Find| all[bug].is_shown_by(&input.case);
            let plain = plan.baseline.as_ref().map(|log| log.inputs().find(shows));
            table.add(&(name(bug) + &note.unwrap_or_default()), find, plain);
        }
    }
    table.note(format!("Found in the first run, with nothing mended: {in_first_run}."));
    Ok(table)
}

/// For those of one release's `bugs` that are found, the run and the find. Times add up over runs.
///
/// Ladle reports alike bugs as one. So, as a maintainer would, this mends what a run has found
/// and starts again.
fn hunt(
    version: &str,
    all: &[Signature],
    bugs: &[usize],
    plan: &Plan,
) -> Result<BTreeMap<usize, (u32, Find)>> {
    let (mut finds, mut inputs, started) = (BTreeMap::new(), 0, Instant::now());
    for run in 1..=RUNS {
        let (mended, sought): (Vec<usize>, Vec<usize>) =
            bugs.iter().partition(|&bug| finds.contains_key(bug));
        if sought.is_empty() {
            break;
        }
        let tests = sought.iter().map(|&bug| move |case: &Case| all[bug].is_shown_by(case));
        let tests: Vec<_> = tests.collect();
        let tests: Vec<Test<'_>> = tests.iter().map(|test| test as _).collect();
        let spent = started.elapsed();
        let hunt = Hunt {
            subject: &mended.iter().fold(version.to_owned(), |name, bug| format!("{name}/{bug}")),
            // The oldest drops `hr` in `select`, which stands out only against the 2023 edition.
            like: (version != releases::ALL[0].version).then_some(EngineName::Html5ever),
            seed: plan.seed.wrapping_add(u64::from(run - 1) << 32),
            limit: (plan.limit / RUNS).min(plan.limit.saturating_sub(spent)),
        };
        let (found, inputs_run) = hunt.run(&tests)?;
        finds.extend(sought.into_iter().zip(found).filter_map(|(bug, find)| {
            let Find { time, inputs: own, case } = find?;
            Some((bug, (run, Find { time: spent + time, inputs: inputs + own, case })))
        }));
        inputs += inputs_run;
    }
    Ok(finds)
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
