//! The commands, one to a file.

mod check;
mod compare;
mod descriptions;
mod diff;
mod findings;
mod fuzz;
mod parse;
mod project;
mod prune;
mod recording;
mod replay;
mod report;
mod serve;
mod single;
mod slurm;
mod suite;

use anyhow::Result;
use clap::Subcommand;
use clap_complete::Shell;

use crate::{Exit, terminal};

#[derive(Subcommand)]
pub enum Command {
    /// Write an adapter for your parser, and ladle.toml, into the current folder
    #[command(after_help = "Example:\n  ladle init parse5")]
    Init(project::Init),
    /// Generate cases, compare the engines on them, and report what differs
    #[command(after_help = "Example:\n  ladle fuzz --time 8h --votes chromium,firefox")]
    Fuzz(fuzz::Fuzz),
    /// Compare the engines on files, folders, .dat suites, crawls and cargo-fuzz artifacts
    #[command(after_help = "Example:\n  ladle diff pages/ crawl.warc.gz --against html5ever,2023")]
    Diff(diff::Diff),
    /// Write the report again, or print it in another format
    #[command(after_help = "Example:\n  ladle report --format md")]
    Report(report::Report),
    /// Show the evidence for bugs or findings
    #[command(after_help = "Example:\n  ladle show 7d20")]
    Show(findings::Show),
    /// Record a verdict on bugs or findings, so that they no longer fail a run
    #[command(after_help = "Example:\n  ladle triage 7d20 --verdict their-bug --note 'Reported.'")]
    Triage(findings::Triage),
    /// Turn bugs or findings into regression tests
    #[command(after_help = "Example:\n  ladle promote 7d20 --expect theirs")]
    Promote(findings::Promote),
    /// Ask the findings and the pinned cases again: what is fixed, and what has broken
    #[command(after_help = "Example:\n  ladle replay --watch")]
    Replay(replay::Replay),
    /// Move the findings and verdicts of a command to an engine's name
    #[command(after_help = "Example:\n  ladle adopt parse5 'cmd:node adapter.mjs'")]
    Adopt(project::Adopt),
    /// Remove the corpus entries that add no coverage
    #[command(after_help = "Example:\n  ladle prune --out night")]
    Prune(prune::Prune),
    /// Parse files, or standard input, and print the result
    #[command(after_help = "Example:\n  echo '<td>x' | ladle parse --context tr --trace")]
    Parse(parse::Parse),
    /// Show one input under many engines, grouped by who agrees
    #[command(after_help = "Example:\n  ladle compare soup.html --parsers ladle,ie6,opera7")]
    Compare(compare::Compare),
    /// Run .dat and .test suites
    #[command(after_help = "Example:\n  ladle check corpus/regressions --parser html5ever")]
    Check(check::Check),
    /// Write a small .dat suite that tells the standard from each common mistake
    #[command(after_help = "Example:\n  ladle suite --edition 2023 --to test/ladle")]
    Suite(suite::Suite),
    /// Speak the line protocol on standard input and output
    #[command(after_help = "Example:\n  echo '{\"data\": \"<b>x\"}' | ladle serve")]
    Serve(serve::Serve),
    /// Submit a campaign as a Slurm job array, with a job that reports on it
    #[command(
        after_help = "Example:\n  ladle slurm --shards 100 --store s3://fuzz/may -- --time 8h"
    )]
    Slurm(slurm::Slurm),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(ladle completions bash)")]
    Completions {
        /// The shell
        shell: Shell,
    },
}

impl Command {
    pub fn run(self) -> Result<Exit> {
        use Command::{Check, Diff, Fuzz, Promote, Replay, Suite};
        if let Fuzz(_) | Diff(_) | Replay(_) | Check(_) | Promote(_) | Suite(_) = self {
            crate::checkout::require_its_parser()?;
        }
        match self {
            Self::Init(command) => command.run(),
            Self::Adopt(command) => command.run(),
            Self::Fuzz(command) => command.run(),
            Self::Diff(command) => command.run(),
            Self::Report(command) => command.run(),
            Self::Show(command) => command.run(),
            Self::Triage(command) => command.run(),
            Self::Promote(command) => command.run(),
            Self::Replay(command) => command.run(),
            Self::Prune(command) => command.run(),
            Self::Parse(command) => command.run(),
            Self::Compare(command) => command.run(),
            Self::Check(command) => command.run(),
            Self::Suite(command) => command.run(),
            Self::Serve(command) => command.run(),
            Self::Slurm(command) => command.run(),
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut crate::interface(), "ladle", &mut script);
                terminal::print(&String::from_utf8_lossy(&script))?;
                Ok(Exit::NothingNew)
            }
        }
    }
}

/// This program, for starting children of it.
fn program() -> Result<std::path::PathBuf> {
    std::env::current_exe().map_err(|error| anyhow::anyhow!("cannot find this program: {error}"))
}
