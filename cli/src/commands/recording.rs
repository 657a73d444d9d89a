//! What `fuzz` and `diff` do around a run: the store, the votes and the report.

use std::sync::PoisonError;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{process, thread};

use anyhow::{Result, anyhow};
use clap::Args;
use ladle_campaign::{Store, SyncOptions, Syncer};
use ladle_diff::Settings;
use ladle_diff::run::{Frontend, ask_for_votes};
use ladle_engines::EngineName;
use ladle_records::{Folder, Shard};

use super::report::{conclude, load};
use crate::options::{Out, duration, engine_list};
use crate::progress::Console;
use crate::project::contact;
use crate::{Exit, terminal};

/// How long after Ctrl-C a run on files is still waited for.
const ABANDON_AFTER: Duration = Duration::from_millis(1600);

/// What a run works on.
#[derive(Clone, Copy, PartialEq)]
pub enum Work {
    /// Generated cases. With `exchange`, the run receives corpus from the store.
    Fuzzing { exchange: bool },
    /// Files, of which one can keep our parser busy for many seconds.
    Files,
}

#[derive(Args)]
pub struct Recording {
    #[command(flatten)]
    out: Out,
    /// Report only what has changed since this engine
    #[arg(long, value_name = "ENGINE")]
    baseline: Option<EngineName>,
    /// Leave out the baseline that ladle.toml names
    #[arg(long)]
    #[arg(hide_short_help = true)]
    no_baseline: bool,
    /// Ask these engines about the findings
    #[arg(long, value_name = "NAME[,NAME]")]
    votes: Vec<String>,
    /// Run part I of a campaign of N, counted from 0
    #[arg(long, value_name = "I/N")]
    #[arg(hide_short_help = true)]
    shard: Option<Shard>,
    /// Publish findings and corpus to a folder or to s3://BUCKET/PREFIX
    #[arg(long, value_name = "URL")]
    #[arg(hide_short_help = true)]
    store: Option<String>,
    /// The pause between two syncs with the store
    #[arg(long, value_name = "TIME", default_value = "30s", value_parser = duration)]
    #[arg(hide_short_help = true)]
    sync_every: Duration,
    /// Do not check a new command's dump on a few plain documents first
    #[arg(long)]
    #[arg(hide_short_help = true)]
    no_adapter_check: bool,
}

impl Recording {
    /// Which part of a campaign this run is, if it is one.
    pub fn shard(&self) -> Option<Shard> {
        self.shard.or(self.store.as_ref().map(|_| Shard::default()))
    }

    /// Completes `settings` with these options.
    pub fn apply(&self, settings: &mut Settings) {
        settings.baseline = self.baseline.clone().filter(|_| !self.no_baseline);
        settings.checks_adapters = !self.no_adapter_check;
    }

    /// Calls `run`, which gives the id of its batch, with the output folder. Reports on what that
    /// then holds, however the run ends.
    pub fn around(
        &self,
        settings: &Settings,
        work: Work,
        console: &Console,
        run: impl FnOnce(&Folder) -> Result<String>,
    ) -> Result<Exit> {
        let voters = engine_list(&self.votes)?;
        // A missing browser should be told in the evening, and not in the morning.
        voters.iter().try_for_each(|voter| voter.start(settings.limits).map(drop))?;
        let store = self.store.as_deref().map(Store::create).transpose()?;
        let folder = Folder::create(&self.out.out)?;
        contact::adopt(&settings.against, &folder)?;
        let syncer = || console.syncer.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(store) = &store {
            let shard = self.shard.unwrap_or_default();
            let exchange = work == Work::Fuzzing { exchange: true };
            let options =
                SyncOptions { shard, exchange, interval: self.sync_every, ..Default::default() };
            *syncer() = Some(Syncer::start(store, &folder, options, terminal::warn)?);
        }
        let finish = |result: Result<String>| {
            console.clear();
            // A verdict whose finding was not here can move now that it has been found again.
            let result = contact::adopt(&settings.against, &folder).and(result);
            let exit = load(&folder).and_then(|contents| {
                let has_run = !(contents.runs.is_empty() && contents.findings.is_empty());
                has_run.then(|| conclude(&folder, &contents, result.as_deref().ok())).transpose()
            });
            let published = syncer().take().map(Syncer::finish).transpose();
            if let Some(store) = &store {
                terminal::note(&format!("Store traffic: {}", store.traffic()));
            }
            if let (Err(_), Err(also)) = (&result, &published) {
                terminal::warn(&also.to_string());
            }
            result?;
            published?;
            Ok(exit?.unwrap_or(Exit::BadInput))
        };
        let result = match work {
            Work::Fuzzing { .. } => run(&folder),
            Work::Files => unless_abandoned(console, || run(&folder), &finish),
        };
        finish(result.and_then(|batch| {
            Ok(ask_for_votes(&voters, settings, &folder, console).map(|()| batch)?)
        }))
    }
}

/// Calls `run`. If that is still busy [`ABANDON_AFTER`] Ctrl-C, calls `finish` and ends the
/// process, which leaves every record whole.
fn unless_abandoned(
    console: &Console,
    run: impl FnOnce() -> Result<String>,
    finish: &(dyn Fn(Result<String>) -> Result<Exit> + Sync),
) -> Result<String> {
    thread::scope(|scope| {
        let (_is_running, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            let outlasts = |time| ended.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            while !console.is_stopped() && outlasts(Duration::from_millis(20)) {}
            if outlasts(ABANDON_AFTER) {
                let cause =
                    anyhow!("the run was ended before the inputs at hand had been compared");
                finish(Err(cause)).err().inspect(|error| terminal::warn(&error.to_string()));
                process::exit(Exit::BadInput as i32);
            }
        });
        run()
    })
}
