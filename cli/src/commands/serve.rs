//! `ladle serve`

use std::io;

use anyhow::{Result, bail};
use clap::Args;
use ladle_engines::EngineName;
use ladle_engines::ours::Ours;
use ladle_parser::Edit;

use crate::Exit;
use crate::options::LimitOptions;

#[derive(Args)]
pub struct Serve {
    /// The engine
    #[arg(long, value_name = "NAME", default_value = "ladle")]
    parser: EngineName,
    /// Give Ladle's parser the bug that this edit of a diagnosis describes
    #[arg(long = "edit", value_name = "ID")]
    edits: Vec<Edit>,
    #[command(flatten)]
    limits: LimitOptions,
}

impl Serve {
    pub fn run(self) -> Result<Exit> {
        let mut engine = match &self.parser {
            parser if self.edits.is_empty() => parser.start(self.limits.limits())?,
            EngineName::Edition(edition) => {
                let mut ours = Ours::new(edition.rules(), self.limits.limits());
                ours.parser.options.edits = self.edits;
                Box::new(ours)
            }
            other => bail!("--edit applies to ladle and its editions, and not to {other}"),
        };
        ladle_engines::protocol::serve(&mut *engine, io::stdin().lock(), io::stdout().lock())?;
        Ok(Exit::NothingNew)
    }
}
