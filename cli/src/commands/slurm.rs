//! `ladle slurm`

use std::ffi::OsString;
use std::num::NonZeroU32;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, anyhow};
use clap::Args;
use ladle_campaign::{SlurmCampaign, SlurmSchedule};
use ladle_diff::run::fresh_seed;

use super::fuzz::DEFAULT_TIME;
use super::program;
use crate::options::Out;
use crate::{Exit, terminal};

#[derive(Args)]
pub struct Slurm {
    /// The number of shards
    #[arg(long, value_name = "N")]
    shards: u32,
    /// A folder that every node sees, or s3://BUCKET/PREFIX
    #[arg(long, value_name = "URL")]
    store: String,
    /// The campaign's seed [default: a fresh one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    #[command(flatten)]
    out: Out,
    /// The most shards that may run at once [default: all]
    #[arg(long, value_name = "N")]
    max_running: Option<NonZeroU32>,
    /// An argument for sbatch, such as --sbatch=--partition=long; may be repeated
    #[arg(long, value_name = "ARGUMENT", allow_hyphen_values = true)]
    sbatch: Vec<OsString>,
    /// The ladle program as the nodes see it [default: this one]
    #[arg(long, value_name = "PATH")]
    ladle: Option<PathBuf>,
    /// Print the script, and submit nothing
    #[arg(long)]
    dry_run: bool,
    /// Options for each shard's `ladle fuzz`
    #[arg(last = true, value_name = "FUZZ OPTION")]
    fuzz_options: Vec<OsString>,
}

impl Slurm {
    pub fn run(self) -> Result<Exit> {
        let schedule = SlurmSchedule { time: self.fuzzing_time()?, max_running: self.max_running };
        if schedule.time.is_none() && !self.sbatch.iter().any(is_time_limit) {
            terminal::warn(
                "with --runs alone, the shards get the partition's default time limit; \
                 add --time after --, or --sbatch=--time=MINUTES",
            );
        }
        let campaign = SlurmCampaign {
            ladle: self.ladle.map_or_else(program, Ok)?,
            sbatch: "sbatch".into(),
            shards: self.shards,
            store: self.store,
            seed: self.seed.unwrap_or_else(fresh_seed),
            out: self.out.out,
            fuzz_options: self.fuzz_options,
            sbatch_options: self.sbatch,
            schedule,
        };
        if self.dry_run {
            terminal::print(&campaign.script()?)?;
        } else {
            let jobs = campaign.submit()?;
            let arrays: Vec<String> = jobs.arrays.iter().map(u64::to_string).collect();
            let (shards, report, seed) = (arrays.join(","), jobs.report, campaign.seed);
            terminal::print(&format!(
                "Submitted array {shards} and report job {report}, with seed {seed}"
            ))?;
        }
        Ok(Exit::NothingNew)
    }

    /// How long a shard runs, if its options say. This checks them all, since a typing error should
    /// not wait in the queue to be found by every shard.
    fn fuzzing_time(&self) -> Result<Option<Duration>> {
        let set_here = ["ladle", "fuzz", "--shard=0/1", "--store=.", "--seed=0", "--out=."];
        let arguments = set_here.map(OsString::from).into_iter().chain(self.fuzz_options.clone());
        let parsed = crate::interface().try_get_matches_from(arguments);
        let parsed = parsed.map_err(|error| {
            let message = error.to_string();
            let cause = message.lines().next().unwrap_or_default().trim_start_matches("error: ");
            anyhow!("in the options for `ladle fuzz`: {cause}")
        })?;
        let fuzz = parsed.subcommand_matches("fuzz").expect("that is the command given");
        let default = (!fuzz.contains_id("runs")).then_some(DEFAULT_TIME);
        Ok(fuzz.get_one("time").copied().or(default))
    }
}

fn is_time_limit(option: &OsString) -> bool {
    let option = option.to_string_lossy();
    option.starts_with("-t") || option.split('=').next() == Some("--time")
}
