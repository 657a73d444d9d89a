//! Runs the `build` commands of `ladle.toml`, which have no time limit.

use std::io;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use clap::ArgMatches;
use ladle_engines::EngineName;

use super::{NAME, current};

/// The arguments that name engines to start.
const ENGINE_ARGUMENTS: [&str; 5] = ["against", "baseline", "parser", "parsers", "votes"];

/// Builds those of the project's engines that the command line names, or takes by default.
pub fn named_engines(arguments: &ArgMatches) -> Result<()> {
    let Some((_, arguments)) = arguments.subcommand() else { return Ok(()) };
    let has_no_baseline = matches!(arguments.try_get_one("no_baseline"), Ok(Some(&true)));
    let named: Vec<EngineName> = (ENGINE_ARGUMENTS.into_iter())
        .filter(|&id| !(id == "baseline" && has_no_baseline))
        .filter_map(|id| arguments.try_get_raw(id).ok().flatten())
        .flatten()
        // The command itself reports a wrong name.
        .filter_map(|list| EngineName::parse_list_among(list.to_str()?, &current().engines).ok())
        .flatten()
        .collect();
    for (engine, command) in current().builds.iter().filter(|(engine, _)| named.contains(engine)) {
        let mut shell = Command::new("sh");
        shell.args(["-c", command]).stdin(Stdio::null()).stdout(io::stderr());
        shell.current_dir(Path::new(".").join(&current().root));
        let status = shell.status().context("cannot run sh")?;
        ensure!(
            status.success(),
            "{engine} did not build: `{command}` in {NAME} ended with {status}"
        );
    }
    Ok(())
}
