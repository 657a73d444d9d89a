//! `ladle compare`

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use ladle_diff::engines::EngineName;
use ladle_graph::Comparison;
use ladle_records::{Case, Shard};
use ladle_sources::Item;

use super::parse::PATIENCE;
use crate::options::{CaseOptions, LimitOptions, Reading, engine_list};
use crate::{Exit, terminal};

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    /// A page of drawings
    Html,
}

#[derive(Args)]
pub struct Compare {
    /// A file that holds one input; - is standard input
    file: PathBuf,
    /// The engines [default: all that are built in]
    #[arg(long, value_name = "NAME,...")]
    parsers: Vec<String>,
    /// What to print
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    case: CaseOptions,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    limits: LimitOptions,
}

impl Compare {
    pub fn run(self) -> Result<Exit> {
        let mut names = engine_list(&self.parsers)?;
        if names.is_empty() {
            names.extend(EngineName::all().into_iter().filter(EngineName::is_built_in));
        }
        let (case, limits) = (self.case.apply(self.read()?), self.limits.limits());
        // The other engines have no limits of their own.
        if let Err(why) =
            ladle_diff::engines::ours::Ours::new(Default::default(), limits).parse_for_dump(&case)
        {
            bail!("{}: {why}", self.file.display());
        }
        let mut results = Vec::new();
        for name in names {
            let graph = name.graph(&mut *name.start(limits)?, &case, PATIENCE)?;
            results.push((name.to_string(), graph));
        }
        let comparison = Comparison::new(&case.data, results);
        terminal::print(&match self.format {
            Format::Text => comparison.to_text(),
            Format::Html => comparison.to_html(),
        })?;
        Ok(Exit::NothingNew)
    }

    fn read(&self) -> Result<Case> {
        let paths = std::slice::from_ref(&self.file);
        let inputs = self.reading.inputs(paths, self.limits.limits(), Shard::default())?;
        let mut items =
            inputs.map(|pending| pending.read()).filter(|item| !matches!(item, Item::Skipped(_)));
        match (items.next(), items.next()) {
            (Some(Item::Case(case, _)), None) => Ok(case),
            (Some(Item::Error(error)), _) => Err(error.into()),
            _ => bail!(
                "{}: compare takes exactly one input; `ladle diff` takes many",
                self.file.display()
            ),
        }
    }
}
