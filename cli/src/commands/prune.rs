//! `ladle prune`

use anyhow::Result;
use clap::Args;
use ladle_diff::run::{self, Pruned};
use ladle_records::Folder;

use crate::options::Out;
use crate::{Exit, terminal};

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
