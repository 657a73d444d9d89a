//! `ladle compare`

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use ladle_engines::EngineName;
use ladle_engines::ours::Ours;
use ladle_engines::tree::Quirks;
use ladle_graph::Comparison;
use ladle_legacy::{Unsupported, node_limit};
use ladle_parser::QuirksMode;
use ladle_records::{Case, Shard};
use ladle_sources::Item;

use super::descriptions::description;
use super::single::{Answer, Subject, Timeout};
use crate::Exit;
use crate::options::{CaseOptions, LimitOptions, Reading, engine_list};
use crate::terminal::{self, Output};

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
    timeout: Timeout,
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
        let file = self.file.display();
        // What is too much for our parser is too much for the others, who take longer to find out.
        let nodes = match Ours::new(Default::default(), limits).parse_for_dump(&case) {
            Ok(document) => document.nodes().len(),
            Err(why) => bail!("{file}: {why}"),
        };
        let (mut comparison, mut refusals) = (Comparison::new(&case.data, []), Vec::new());
        comparison.set_options(case.context.as_deref(), case.scripting);
        for name in names {
            let engine = name.to_string();
            if let Some(text) = description(&name) {
                comparison.describe(engine.clone(), text);
            }
            let mut add = |answer: Answer<'_>| match answer {
                Answer::Tree(tree) => {
                    comparison.add_dump(engine.clone(), &tree.dump, &modes(tree.quirks))
                }
                Answer::Graph(graph, _) => comparison.add_graph(engine.clone(), &graph),
                Answer::Absent(why) => comparison.add_absent(engine.clone(), why),
                Answer::PastLimit(why) => {
                    refusals.push(format!("{file}: {engine}: {why}"));
                    comparison.add_absent(engine.clone(), why);
                }
            };
            if matches!(name, EngineName::Legacy(_)) && nodes > node_limit(limits) {
                add(Answer::PastLimit(Unsupported::NodeLimit(node_limit(limits)).to_string()));
            } else {
                Subject::start(&name, limits, &self.timeout)?.ask(&case, add)?;
            }
        }
        let mut out = Output::stdout();
        match self.format {
            Format::Text => write!(out, "{}", comparison.text())?,
            Format::Html => write!(out, "{}", comparison.html())?,
        }
        out.flush()?;
        refusals.iter().for_each(|refusal| terminal::warn(refusal));
        if refusals.is_empty() && comparison.groups().len() == 0 {
            bail!("{file}: nothing was compared: no engine gave a result");
        }
        Ok(if refusals.is_empty() { Exit::NothingNew } else { Exit::BadInput })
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

/// The modes that a document can be in, as far as its engine tells.
fn modes(quirks: Quirks) -> Vec<QuirksMode> {
    match quirks {
        Quirks::Unknown => Vec::new(),
        Quirks::NotQuirks => vec![QuirksMode::NoQuirks, QuirksMode::LimitedQuirks],
        Quirks::Is(mode) => vec![mode],
    }
}
