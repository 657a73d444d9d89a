//! Counts the planted faults that each .dat suite catches by its trees alone.
//!
//! Usage: `ladle-suite-score FOLDER...`. The exit status is 1 if the first misses the target.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::{env, fs};

use ladle_planted::faults::{NAMES, activate};
use ladle_planted::{Options, parse_with};
use ladle_sources::suite::{self, Suite, sort_attributes};
use rayon::prelude::*;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// The input, the context, the scripting flag and the tree.
type Run = (String, Option<String>, bool, String);

const TARGET_PERCENT: usize = 97;
const UNOBSERVABLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../unobservable.json");

/// A fault may hang or fill the memory, so each gets a process with limits. That on time counts
/// the processor's, so a busy machine does not pass for a hang.
const LIMITED: &str = r#"ulimit -c 0 && ulimit -t 1 && ulimit -v 1000000 || exit 2; exec "$@""#;

fn tree((data, context, scripting, _): &Run) -> Option<String> {
    let mut options = Options::default().with_scripting(*scripting);
    options.context = context.as_deref().map(str::parse).transpose().ok()?;
    Some(parse_with(data, options).ok()?.dump().to_string())
}

/// The number of cases in `folder`, and the runs of them that pass with no fault on.
fn runs(folder: &str) -> Result<(usize, Vec<Run>)> {
    let (mut cases, mut runs) = (0, Vec::new());
    for file in suite::find(&[PathBuf::from(folder)])? {
        let Suite::Tree(tests) = Suite::read(&file)? else { continue };
        cases += tests.len();
        for test in tests {
            let expected = sort_attributes(test.document.as_deref().unwrap_or_default());
            for &scripting in test.scripting_flags() {
                let mut run = (test.data.clone(), test.context.clone(), scripting, String::new());
                if let Some(tree) = tree(&run).filter(|tree| sort_attributes(tree) == expected) {
                    run.3 = tree;
                    runs.push(run);
                }
            }
        }
    }
    // The cases with scripting on mostly repeat the others, so they catch little.
    runs.sort_by_key(|run| run.2);
    Ok((cases, runs))
}

/// Whether all the runs in `file` pass. A `fault` that is no index switches none on.
fn trial(fault: &str, file: &str) -> Result<bool> {
    let runs: Vec<Run> = serde_json::from_slice(&fs::read(file)?)?;
    fault.parse().into_iter().for_each(activate);
    Ok(runs.iter().all(|run| tree(run).as_ref() == Some(&run.3)))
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
    let ((cases, runs), file) = (runs(folder)?, tempfile::NamedTempFile::new()?);
    fs::write(&file, serde_json::to_vec(&runs)?)?;
    if runs.is_empty() || !passes("none", file.path())? {
        return Err(format!("{folder} holds no case, or more than a second's worth").into());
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
    Ok(100 * (all - missed.len()) >= TARGET_PERCENT * all)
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
