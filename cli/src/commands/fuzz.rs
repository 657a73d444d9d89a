//! `ladle fuzz`

use std::process::Command;
use std::time::Duration;

use anyhow::{Result, anyhow, bail};
use clap::{Args, ValueEnum};
use ladle_diff::run::{self, FuzzOptions, supervisor};
use ladle_diff::{Settings, Without};

use super::program;
use super::recording::{Recording, Work};
use crate::Exit;
use crate::options::{Comparing, duration};
use crate::progress::{self, Console};

pub const DEFAULT_TIME: Duration = Duration::from_secs(60);

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Fuzzer {
    /// Needs nothing else, and is guided by the rules of the tree builder
    Builtin,
    /// Runs cargo-fuzz on every core, on the target that `ladle init` wrote or else on Ladle's
    Libfuzzer,
}

#[derive(Args)]
#[command(mut_arg("max_nodes", |it| it.default_value(Settings::fuzzing_limits().nodes.to_string())))]
#[command(mut_arg("max_work", |it| it.default_value(Settings::fuzzing_limits().search_steps.to_string())))]
pub struct Fuzz {
    /// Stop after this long, such as 8h [default: 60s]
    #[arg(long, value_parser = duration)]
    time: Option<Duration>,
    /// Stop after this many inputs instead
    #[arg(long, value_name = "N")]
    runs: Option<u64>,
    /// With --runs, repeats a run for any --jobs
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// What makes the cases
    #[arg(long, value_enum, default_value_t = Fuzzer::Builtin)]
    #[arg(hide_short_help = true)]
    fuzzer: Fuzzer,
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        help = "Generate none of these, such as tables,nul",
        long_help = "Generate none of these: fragments, foreign, templates, nul, cr, a tag as <NAME>, and more"
    )]
    without: Vec<Without>,
    /// Start from no seeds, regression cases or suite
    #[arg(long)]
    #[arg(hide_short_help = true)]
    no_corpus: bool,
    /// Take no corpus from other shards or earlier runs, so that a run repeats exactly
    #[arg(long)]
    #[arg(hide_short_help = true)]
    no_exchange: bool,
    #[command(flatten)]
    recording: Recording,
    #[command(flatten)]
    comparing: Comparing,
}

impl Fuzz {
    pub fn run(self) -> Result<Exit> {
        let mut settings = self.comparing.settings(Settings::default().timeout)?;
        self.recording.apply(&mut settings);
        settings.without.clone_from(&self.without);
        let needs_built_in = settings.baseline.is_some() || !settings.without.is_empty();
        if needs_built_in && self.fuzzer == Fuzzer::Libfuzzer {
            bail!("--baseline and --without need the built-in fuzzer");
        }
        let ladle = program()?;
        progress::catch_interrupts()?;
        let journal = supervisor::join(settings.timeout, progress::stop);
        if journal.is_none() && self.fuzzer == Fuzzer::Builtin {
            let mut worker = Command::new(&ladle);
            worker.args(std::env::args_os().skip(1));
            let console = Console::quiet();
            return match supervisor::supervise(&mut worker, &console) {
                Ok(0) => Ok(Exit::NothingNew),
                Ok(1) => Ok(Exit::Findings),
                Ok(2 | progress::INTERRUPTED_TWICE) => Ok(Exit::BadInput),
                // No worker is left to write the report and to sync.
                ended => {
                    let cause = ended.map_or_else(anyhow::Error::from, |status| {
                        anyhow!("the fuzzer ended with status {status}")
                    });
                    let work = Work::Fuzzing { exchange: false };
                    self.recording.around(&settings, work, &console, |_| Err(cause))
                }
            };
        }
        let time = self.time.or(self.runs.is_none().then_some(DEFAULT_TIME));
        let mut options = FuzzOptions { time, ..FuzzOptions::default() };
        (options.runs, options.seed, options.shard) =
            (self.runs, self.seed, self.recording.shard());
        (options.no_seeds, options.no_resume) = (self.no_corpus, self.no_exchange);
        options.worker = journal.map(|journal| (journal, ladle.clone()));
        // The build is not part of the time.
        let target =
            matches!(self.fuzzer, Fuzzer::Libfuzzer).then(run::Program::build).transpose()?;
        let console = Console::for_fuzzing(options.time);
        self.recording.around(
            &settings,
            Work::Fuzzing { exchange: !self.no_exchange },
            &console,
            |folder| {
                Ok(match &target {
                    None => run::fuzz(&settings, &options, folder, &console),
                    Some(target) => {
                        run::libfuzzer(&settings, &options, (&ladle, target), folder, &console)
                    }
                }?)
            },
        )
    }
}
