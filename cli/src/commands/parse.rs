//! `ladle parse`

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use ladle_diff::engines::ours::Ours;
use ladle_diff::engines::{Engine, EngineName, parse_one};
use ladle_diff::trace::{describe_errors, describe_steps};
use ladle_graph::Graph;
use ladle_records::{Case, Shard};
use ladle_reports::visible;
use ladle_sources::Item;

use crate::Exit;
use crate::options::{CaseOptions, LimitOptions, Reading};
use crate::terminal::{self, DocumentOutput};

/// The user is waiting, and can press Ctrl-C.
pub const PATIENCE: std::time::Duration = std::time::Duration::from_secs(60);

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// The html5lib dump
    Tree,
    /// Serialized again
    Html,
    /// Every node with its links, and the invariants broken
    Json,
    /// A drawing
    Svg,
    /// Nothing
    None,
}

#[derive(Args)]
pub struct Parse {
    /// Files and folders; - is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    paths: Vec<PathBuf>,
    /// The engine
    #[arg(long, value_name = "NAME", default_value = "ladle")]
    parser: EngineName,
    /// What to print
    #[arg(long, value_enum, default_value_t = Format::Tree)]
    format: Format,
    /// List each token with its insertion mode and rules
    #[arg(long)]
    trace: bool,
    /// List the parse errors, as LINE:COLUMN: CODE
    #[arg(long)]
    errors: bool,
    /// Attach declarative shadow roots
    #[arg(long)]
    shadow_roots: bool,
    #[command(flatten)]
    case: CaseOptions,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    limits: LimitOptions,
}

/// Our parser is used directly, since a document holds more than its dump.
enum Subject {
    Ours(Box<Ours>),
    Other(Box<dyn Engine>),
}

impl Parse {
    pub fn run(self) -> Result<Exit> {
        let mut subject = self.subject()?;
        let inputs = self.reading.inputs(&self.paths, self.limits.limits(), Shard::default())?;
        let inputs = inputs.map(|pending| pending.read());
        let mut inputs = inputs.filter(|item| !matches!(item, Item::Skipped(_))).peekable();
        let (mut out, mut exit, mut are_many) = (DocumentOutput::new(), Exit::NothingNew, false);
        while let Some(item) = inputs.next() {
            are_many |= inputs.peek().is_some();
            let failure = match item {
                Item::Case(case, origin) => {
                    let is_listing = self.format == Format::None && (self.trace || self.errors);
                    if are_many && (self.format == Format::Tree || is_listing) {
                        out.line(format_args!("==> {} <==", visible(&origin.source)))?;
                    }
                    let printed = self.print(&mut subject, &self.case.apply(case), &mut out)?;
                    printed.err().map(|why| format!("{}: {why}", origin.source))
                }
                Item::Error(error) => Some(error.to_string()),
                Item::Skipped(_) => None,
            };
            out.flush()?;
            if let Some(failure) = failure {
                terminal::warn(&failure);
                exit = Exit::BadInput;
            }
        }
        Ok(exit)
    }

    fn subject(&self) -> Result<Subject> {
        let (name, limits) = (&self.parser, self.limits.limits());
        if let EngineName::Edition(edition) = name {
            let mut ours = Ours::new(edition.rules(), limits);
            ours.parser.options.shadow_roots = self.shadow_roots;
            return Ok(Subject::Ours(Box::new(ours)));
        }
        let has_errors = name.to_string() == "2007";
        if self.trace || self.shadow_roots || (self.errors && !has_errors) {
            bail!(
                "--trace, --errors and --shadow-roots need ladle, 2025 or 2023, not {name}; 2007 has --errors too"
            );
        }
        Ok(Subject::Other(name.start(limits)?))
    }

    /// The inner error says why the engine gave no result for this case.
    fn print(
        &self,
        subject: &mut Subject,
        case: &Case,
        out: &mut DocumentOutput,
    ) -> Result<Result<(), String>> {
        let mut remarks = Vec::new();
        match subject {
            Subject::Ours(ours) => {
                let parsed = match self.format {
                    Format::None => ours.parse_only(case),
                    _ => ours.parse_for_dump(case),
                };
                let document = match parsed {
                    Ok(document) => document,
                    Err(why) => return Ok(Err(why)),
                };
                match self.format {
                    Format::Tree => out.line(document.dump())?,
                    Format::Html => out.line(document.to_html())?,
                    Format::None => {}
                    _ => self.print_graph(&Graph::from_document(document), out)?,
                }
                remarks
                    .extend(self.trace.then(|| describe_steps(ours, case)).into_iter().flatten());
                remarks
                    .extend(self.errors.then(|| describe_errors(ours, case)).into_iter().flatten());
            }
            Subject::Other(engine) if self.format == Format::Tree => {
                match parse_one(&mut **engine, case, PATIENCE)? {
                    Ok(tree) => out.line(tree.dump)?,
                    Err(why) => return Ok(Err(why)),
                }
            }
            Subject::Other(engine) => match self.parser.graph(&mut **engine, case, PATIENCE)? {
                Ok(graph) => self.print_graph(&graph, out)?,
                Err(why) => return Ok(Err(why)),
            },
        }
        if let (EngineName::Legacy(parser), true) = (&self.parser, self.errors) {
            let parsed =
                parser.parse_with_errors(&case.data, case.context.as_deref(), case.scripting);
            remarks.extend(parsed.iter().flat_map(|(_, errors)| errors).map(ToString::to_string));
        }
        for remark in remarks {
            match self.format {
                Format::Tree | Format::None => out.line(visible(&remark))?,
                // Standard output has to stay one well-formed document.
                _ => terminal::note(&remark),
            }
        }
        Ok(Ok(()))
    }

    fn print_graph(&self, graph: &Graph, out: &mut DocumentOutput) -> std::io::Result<()> {
        match self.format {
            Format::Html => out.line(graph.to_html()),
            Format::Json => out.line(graph.to_json().trim_end()),
            Format::Svg => out.line(graph.to_svg().trim_end()),
            Format::Tree | Format::None => Ok(()),
        }
    }
}
