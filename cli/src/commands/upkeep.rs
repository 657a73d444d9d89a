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
use crate::project::contact;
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
        contact::adopt(&settings.against, &folder)?;
        progress::catch_interrupts()?;
        let replayed = run::replay(&settings, &folder, &Console::quiet());
        let exit = summarize(&folder);
        let Replayed { fixed, failing, skipped, flaky, engines_not_compared, .. } = replayed?;
        let flaky = match flaky {
            0 => String::new(),
            count => format!(", {count} flaky and not repeated"),
        };
        terminal::print(&format!(
            "Replay: {fixed} fixed, {failing} still failing, {skipped} not run{flaky}"
        ))?;
        Ok(match exit? {
            Exit::NothingNew if engines_not_compared > 0 => Exit::BadInput,
            exit => exit,
        })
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
