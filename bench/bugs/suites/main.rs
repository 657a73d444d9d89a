//! Counts the planted faults that each .dat suite catches by its trees alone, or that change the
//! answer to a pinned case.
//!
//! Usage: `ladle-suite-score [--pinned] [FOLDER]...`. The exit status is 1 if the first of these
//! misses its target.

mod runs;

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::{env, fs};

use ladle_planted::faults::{NAMES, activate};
use rayon::prelude::*;

use runs::Run;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// Stands for the pinned cases among the folders.
const PINNED: &str = "--pinned";
const SUITE_TARGET_PERCENT: usize = 97;
const PINNED_TARGET_PERCENT: usize = 98;
const UNOBSERVABLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../unobservable.json");

/// A fault may hang or fill the memory, so each gets a process with limits. That on time counts
/// the processor's, so a busy machine does not pass for a hang.
const LIMITED: &str = r#"ulimit -c 0 && ulimit -t 3 && ulimit -v 1000000 || exit 2; exec "$@""#;

/// Whether all the runs in `file` pass. A `fault` that is no index switches none on.
fn trial(fault: &str, file: &str) -> Result<bool> {
    fault.parse().into_iter().for_each(activate);
    // Most faults show early, so the runs are read one by one.
    for line in BufReader::new(fs::File::open(file)?).lines() {
        if !serde_json::from_str::<Run>(&line?)?.passes() {
            return Ok(false);
        }
    }
    Ok(true)
}

fn passes(fault: &str, file: &Path) -> Result<bool> {
    let mut command = Command::new("sh");
    command.args(["-c", LIMITED, "sh"]).arg(env::current_exe()?).args(["--trial", fault]).arg(file);
    let status = command.env("RUST_BACKTRACE", "0").stderr(Stdio::null()).status()?;
    match status.code() {
        Some(2 | 126 | 127) => Err(format!("the trial of fault {fault} could not run").into()),
        _ => Ok(status.success()),
    }
}

/// The number of cases in `folder`, and which of `faults` they miss.
fn score(folder: &str, faults: &[usize]) -> Result<(usize, Vec<&'static str>)> {
    let (cases, runs) = if folder == PINNED { runs::pinned() } else { runs::of_suite(folder)? };
    let lines: Vec<_> =
        runs.iter().map(serde_json::to_string).collect::<serde_json::Result<_>>()?;
    let file = tempfile::NamedTempFile::new()?;
    fs::write(&file, lines.join("\n"))?;
    if runs.is_empty() || !passes("none", file.path())? {
        return Err(format!("{folder} holds no case, or more than three seconds' worth").into());
    }
    let missed =
        |&fault: &usize| Ok(passes(&fault.to_string(), file.path())?.then_some(NAMES[fault]));
    let missed: Vec<_> = faults.par_iter().map(missed).collect::<Result<_>>()?;
    Ok((cases, missed.into_iter().flatten().collect()))
}

fn compare(folders: &[&str]) -> Result<bool> {
    let labels: BTreeMap<String, String> = serde_json::from_slice(&fs::read(UNOBSERVABLE)?)?;
    let faults = Vec::from_iter((0..NAMES.len()).filter(|&at| !labels.contains_key(NAMES[at])));
    let all = faults.len();
    println!("{} planted faults, {all} of them not labelled unobservable.\n", NAMES.len());
    println!("| Suite | Cases | Caught | Share |\n|---|--:|--:|--:|");
    let mut first = None;
    for folder in folders {
        let (cases, missed) = score(folder, &faults)?;
        let caught = all - missed.len();
        println!("| {folder} | {cases} | {caught} | {:.1}% |", 100.0 * caught as f64 / all as f64);
        first.get_or_insert(missed);
    }
    let missed = first.ok_or("name the folder of a suite")?;
    println!("\nMissed by {}:", folders[0]);
    missed.iter().for_each(|name| println!("- {name}"));
    let target = if folders[0] == PINNED { PINNED_TARGET_PERCENT } else { SUITE_TARGET_PERCENT };
    Ok(100 * (all - missed.len()) >= target * all)
}

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let result = match Vec::from_iter(arguments.iter().map(String::as_str))[..] {
        ["--trial", fault, file] => trial(fault, file),
        ref folders => compare(folders),
    };
    let status = result.inspect_err(|error| eprintln!("error: {error}"));
    ExitCode::from(status.map_or(2, |is_met| u8::from(!is_met)))
}
