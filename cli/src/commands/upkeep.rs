//! `ladle replay` and `ladle prune`

use anyhow::Result;
use clap::Args;
use ladle_diff::Isolation;
use ladle_diff::run::{self, Pruned, Replayed};
use ladle_records::Folder;

use super::program;
use super::report::summarize;
use crate::options::{Comparing, Out, PAGE_TIMEOUT};
use crate::progress::{self, Console};
use crate::{Exit, terminal};

#[derive(Args)]
#[command(mut_arg("against", |against| {
    against.help("The cmd: engines that may run; any other engine's findings are always replayed")
}))]
pub struct Replay {
    #[command(flatten)]
    out: Out,
    #[command(flatten)]
    comparing: Comparing,
}

impl Replay {
    pub fn run(self) -> Result<Exit> {
        let mut settings = self.comparing.settings(PAGE_TIMEOUT)?;
        settings.isolation = Isolation::All(program()?);
        let folder = Folder::open(&self.out.out)?;
        progress::catch_interrupts()?;
        let Replayed { fixed, failing, skipped, .. } =
            run::replay(&settings, &folder, &Console::quiet())?;
        let exit = summarize(&folder)?;
        terminal::print(&format!(
            "Replay: {fixed} fixed, {failing} still failing, {skipped} not run"
        ))?;
        Ok(exit)
    }
}

#[derive(Args)]
pub struct Prune {
    #[command(flatten)]
    out: Out,
}

impl Prune {
    pub fn run(self) -> Result<Exit> {
        let Pruned { kept, removed, features, .. } = run::prune(&Folder::open(&self.out.out)?)?;
        terminal::print(&format!(
            "Corpus: {kept} kept, {removed} removed; it still reaches {features} combinations of \
             mode, rule and context"
        ))?;
        Ok(Exit::NothingNew)
    }
}
