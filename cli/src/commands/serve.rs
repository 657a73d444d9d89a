//! `ladle serve`

use std::io;

use anyhow::Result;
use clap::Args;
use ladle_diff::engines::EngineName;

use crate::Exit;
use crate::options::LimitOptions;

#[derive(Args)]
pub struct Serve {
    /// The engine
    #[arg(long, value_name = "NAME", default_value = "ladle")]
    parser: EngineName,
    #[command(flatten)]
    limits: LimitOptions,
}

impl Serve {
    pub fn run(self) -> Result<Exit> {
        let mut engine = self.parser.start(self.limits.limits())?;
        ladle_diff::protocol::serve(&mut *engine, io::stdin().lock(), io::stdout().lock())?;
        Ok(Exit::NothingNew)
    }
}
