//! What `fuzz` and `diff` do around a run: the store, the votes and the report.

use std::sync::PoisonError;
use std::time::Duration;

use anyhow::Result;
use clap::Args;
use ladle_campaign::{Store, SyncOptions, Syncer};
use ladle_diff::Settings;
use ladle_diff::run::ask_for_votes;
use ladle_records::{Folder, Shard};

use super::report::summarize;
use crate::options::{Out, duration, engine_list};
use crate::progress::Console;
use crate::{Exit, terminal};

#[derive(Args)]
pub struct Recording {
    #[command(flatten)]
    out: Out,
    /// Engines to ask about the shrunk findings only, such as chromium,firefox
    #[arg(long, value_name = "NAME[,NAME]")]
    votes: Vec<String>,
    /// Run part I of a campaign of N, counted from 0
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Publish findings and corpus to a folder or to s3://BUCKET/PREFIX
    #[arg(long, value_name = "URL")]
    store: Option<String>,
    /// The pause between two syncs with the store
    #[arg(long, value_name = "TIME", default_value = "30s", value_parser = duration)]
    sync_every: Duration,
}

impl Recording {
    /// Which part of a campaign this run is, if it is one.
    pub fn shard(&self) -> Option<Shard> {
        self.shard.or(self.store.as_ref().map(|_| Shard::default()))
    }

    /// Calls `run` with the output folder, and reports on what that then holds. With `exchange`,
    /// the run receives corpus from the store.
    pub fn around(
        &self,
        settings: &Settings,
        exchange: bool,
        console: &Console,
        run: impl FnOnce(&Folder) -> Result<()>,
    ) -> Result<Exit> {
        let voters = engine_list(&self.votes)?;
        // A missing browser should be told in the evening, and not in the morning.
        voters.iter().try_for_each(|voter| voter.start(settings.limits).map(drop))?;
        let store = self.store.as_deref().map(Store::create).transpose()?;
        let folder = Folder::create(&self.out.out)?;
        let syncer = || console.syncer.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(store) = &store {
            let shard = self.shard.unwrap_or_default();
            let options =
                SyncOptions { shard, exchange, interval: self.sync_every, ..Default::default() };
            *syncer() = Some(Syncer::start(store, &folder, options, terminal::warn)?);
        }
        let result =
            run(&folder).and_then(|()| Ok(ask_for_votes(&voters, settings, &folder, &())?));
        console.clear();
        let has_run = result.is_ok() || folder.load().is_ok_and(|all| !all.findings.is_empty());
        let exit = has_run.then(|| summarize(&folder)).transpose();
        let published = syncer().take().map(Syncer::finish).transpose();
        if let Some(store) = store {
            terminal::note(&format!("Store traffic: {}", store.traffic()));
        }
        result?;
        published?;
        Ok(exit?.unwrap_or(Exit::NothingNew))
    }
}
