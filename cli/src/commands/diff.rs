//! `ladle diff`

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use ladle_diff::{Isolation, run};

use super::program;
use super::recording::{Recording, Work};
use crate::Exit;
use crate::options::{Comparing, PAGE_TIMEOUT, Reading};
use crate::progress::{self, Console};

#[derive(Args)]
pub struct Diff {
    /// Files and folders; - is standard input
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Also compare Ladle's tokenizer alone with html5ever's
    #[arg(long)]
    tokens: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    recording: Recording,
    #[command(flatten)]
    comparing: Comparing,
}

impl Diff {
    pub fn run(self) -> Result<Exit> {
        let mut settings = self.comparing.settings(PAGE_TIMEOUT)?;
        (settings.tokens, settings.isolation) = (self.tokens, Isolation::Others(program()?));
        self.recording.apply(&mut settings);
        let shard = self.recording.shard();
        let inputs =
            self.reading.inputs(&self.paths, settings.limits, shard.unwrap_or_default())?;
        progress::catch_interrupts()?;
        let (console, files) =
            (Console::for_files(inputs.total_bytes()), format!("{:?}", self.paths));
        let mut unreadable = 0;
        let exit = self.recording.around(&settings, Work::Files, &console, |folder| {
            let campaign = shard.map(|shard| (shard, files.as_str()));
            let (batch, count) = run::diff(&settings, inputs, campaign, folder, &console)?;
            unreadable = count;
            Ok(batch)
        })?;
        Ok(if unreadable > 0 { Exit::BadInput } else { exit })
    }
}
