//! `ladle parse`

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use ladle_diff::trace::{for_each_error, for_each_step};
use ladle_engines::EngineName;
use ladle_engines::ours::Ours;
use ladle_graph::View;
use ladle_parser::{Dump, SourceRanges};
use ladle_records::{Case, Shard};
use ladle_reports::visible;
use ladle_sources::Item;

use super::single::{Answer, Subject, Timeout};
use crate::Exit;
use crate::options::{CaseOptions, LimitOptions, Reading};
use crate::terminal::{self, Output};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// The html5lib dump
    Tree,
    /// Serialized again
    Html,
    /// Every node with its links and its place in the input, and the invariants broken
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
    /// The most bytes in one printed dump, whose indentation grows with the square of the depth
    #[arg(long, value_name = "BYTES", default_value_t = 4 << 30, help_heading = "Limits")]
    max_output: u64,
    #[command(flatten)]
    timeout: Timeout,
}

/// Our parser is used directly, since a document holds more than its dump.
enum Parser {
    Ours(Box<Ours>),
    Other(Subject),
}

/// The inner error says why there is no result for a case.
type Printed = io::Result<Result<(), String>>;

impl Parse {
    pub fn run(self) -> Result<Exit> {
        let mut parser = self.parser()?;
        let inputs = self.reading.inputs(&self.paths, self.limits.limits(), Shard::default())?;
        let inputs = inputs.map(|pending| pending.read());
        let mut inputs = inputs.filter(|item| !matches!(item, Item::Skipped(_))).peekable();
        let (mut out, mut exit, mut are_many) = (Output::document(), Exit::NothingNew, false);
        while let Some(item) = inputs.next() {
            are_many |= inputs.peek().is_some();
            let failure = match item {
                Item::Case(case, origin) => {
                    let is_listing = self.format == Format::None && (self.trace || self.errors);
                    if are_many && (self.format == Format::Tree || is_listing) {
                        out.line(format_args!("==> {} <==", visible(&origin.source)))?;
                    }
                    let printed = match (&mut parser, self.case.apply(case)) {
                        (Parser::Ours(ours), case) => self.print_ours(ours, &case, &mut out)?,
                        (Parser::Other(subject), case) => {
                            subject.ask(&case, |answer| self.print_answer(answer, &mut out))??
                        }
                    };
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

    fn parser(&self) -> Result<Parser> {
        let (name, limits) = (&self.parser, self.limits.limits());
        if let EngineName::Edition(edition) = name {
            let mut ours = Ours::new(edition.rules(), limits);
            ours.parser.options.shadow_roots = self.shadow_roots;
            return Ok(Parser::Ours(Box::new(ours)));
        }
        let has_errors = name.to_string() == "2007";
        if self.trace || self.shadow_roots || (self.errors && !has_errors) {
            bail!(
                "--trace, --errors and --shadow-roots need ladle, 2025 or 2023, not {name}; 2007 has --errors too"
            );
        }
        Ok(Parser::Other(Subject::start(name, limits, &self.timeout)?))
    }

    fn print_ours(&self, ours: &mut Ours, case: &Case, out: &mut Output) -> Printed {
        let mut ranges = SourceRanges::default();
        let parsed = match self.format {
            Format::Json => {
                let parsed = ours.observe(case, &mut ranges).map(drop);
                parsed.and_then(|()| ours.dumpable(case))
            }
            Format::None => ours.parse_only(case),
            _ => ours.parse_for_dump(case),
        };
        let printed = match (parsed, self.format) {
            (Err(why), _) => Err(why),
            (Ok(document), Format::Tree) => self.print_dump(&document.dump(), out)?,
            (Ok(document), Format::Html) => Ok(out.line(document.html())?),
            (Ok(document), Format::Json) if out.is_read() => {
                View::from(document).write_json_with_ranges(&ranges, &mut *out)?;
                Ok(writeln!(out)?)
            }
            (Ok(document), _) => Ok(self.print_nodes(document, out)?),
        };
        if printed.is_ok() && self.trace {
            self.print_remarks(out, |remark| for_each_step(ours, case, remark))?;
        }
        if printed.is_ok() && self.errors {
            self.print_remarks(out, |remark| {
                for_each_error(ours, case, &mut |(line, column), code| {
                    remark(&format!("{line}:{column}: {code}"));
                });
            })?;
        }
        Ok(printed)
    }

    fn print_answer(&self, answer: Answer<'_>, out: &mut Output) -> Printed {
        Ok(match answer {
            Answer::Absent(why) | Answer::PastLimit(why) => Err(why),
            Answer::Tree(tree) if self.format == Format::Tree => {
                self.print_dump(&tree.dump, out)?
            }
            Answer::Tree(tree) => Ok(self.print_nodes(&tree.dump, out)?),
            Answer::Graph(graph, errors) => {
                let printed = match self.format {
                    Format::Tree => self.print_dump(&graph.to_dump(), out)?,
                    _ => Ok(self.print_nodes(&graph, out)?),
                };
                if printed.is_ok() && self.errors {
                    self.print_remarks(out, |remark| errors.for_each(|e| remark(&e.to_string())))?;
                }
                printed
            }
        })
    }

    fn print_dump(&self, dump: &Dump, out: &mut Output) -> Printed {
        let (length, limit) = (dump.printed_len() as u64, self.max_output);
        if length > limit {
            return Ok(Err(format!(
                "the dump would take {length} bytes, and exceeds the output limit of {limit} bytes; \
                 raise --max-output, or use --format json"
            )));
        }
        out.line(dump).map(Ok)
    }

    fn print_nodes<'a>(&self, nodes: impl Into<View<'a>>, out: &mut Output) -> io::Result<()> {
        match self.format {
            _ if !out.is_read() => return Ok(()),
            Format::Html => nodes.into().write_html(&mut *out)?,
            Format::Json => nodes.into().write_json(&mut *out)?,
            Format::Svg => write!(out, "{}", nodes.into().to_svg().trim_end())?,
            Format::Tree | Format::None => return Ok(()),
        }
        writeln!(out)
    }

    /// Prints each line that `make` gives to its argument.
    fn print_remarks(
        &self,
        out: &mut Output,
        make: impl FnOnce(&mut dyn FnMut(&str)),
    ) -> io::Result<()> {
        out.flush()?;
        let out = match self.format {
            Format::Tree | Format::None => out,
            // Standard output has to stay one well-formed document.
            _ => &mut Output::stderr(),
        };
        let mut result = Ok(());
        if out.is_read() {
            make(&mut |remark| {
                if result.is_ok() && out.is_read() {
                    result = out.line(visible(remark));
                }
            });
        }
        result.and_then(|()| out.flush())
    }
}
