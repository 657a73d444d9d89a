//! Asking one engine about one case, as `parse` and `compare` do.

use std::time::Duration;

use anyhow::Result;
use clap::Args;
use ladle_engines::tree::Tree;
use ladle_engines::{Engine, EngineName, Outcome};
use ladle_graph::Graph;
use ladle_legacy::{LegacyParser, ParseError, Unsupported};
use ladle_parser::Limits;
use ladle_records::Case;

use crate::options::{PAGE_TIMEOUT, duration};

/// For a browser or a command, which may be a hundred times slower than html5ever.
const OUTSIDE_TIMEOUT: Duration = Duration::from_secs(60);

#[derive(Args)]
pub struct Timeout {
    /// The time for one case [default: 10s for html5ever, 60s for a browser or a command]
    #[arg(long, value_name = "TIME", value_parser = duration, help_heading = "Limits")]
    timeout: Option<Duration>,
}

pub enum Answer<'a> {
    Tree(&'a Tree),
    Graph(Graph, &'a mut dyn Iterator<Item = ParseError>),
    /// Why the engine gives no result for this case.
    Absent(String),
    /// The limit or the timeout that the case passes.
    PastLimit(String),
}

pub enum Subject {
    /// It is used directly, since a graph holds more than its dump.
    Legacy(LegacyParser, Limits),
    Engine {
        engine: Box<dyn Engine>,
        timeout: Duration,
        refuses_only_limits: bool,
    },
}

impl Subject {
    pub fn start(name: &EngineName, limits: Limits, timeout: &Timeout) -> Result<Self> {
        let engine = match name {
            EngineName::Legacy(parser) => return Ok(Self::Legacy(*parser, limits)),
            // It is quadratic on some inputs, and only a child can be stopped.
            EngineName::Html5ever => name.start_isolated(&super::program()?, limits)?,
            _ => name.start(limits)?,
        };
        let default = if name.is_built_in() { PAGE_TIMEOUT } else { OUTSIDE_TIMEOUT };
        let refuses_only_limits = matches!(name, EngineName::Html5ever | EngineName::Edition(_));
        Ok(Self::Engine {
            engine,
            timeout: timeout.timeout.unwrap_or(default),
            refuses_only_limits,
        })
    }

    /// Lends the answer to `take`, since a large one is costly to copy.
    pub fn ask<T>(&mut self, case: &Case, mut take: impl FnMut(Answer<'_>) -> T) -> Result<T> {
        match self {
            Self::Legacy(parser, limits) => {
                let context = case.context.as_deref();
                Ok(match parser.parse_within(&case.data, context, case.scripting, *limits) {
                    Ok((graph, mut errors)) => take(Answer::Graph(graph, &mut errors)),
                    Err(why @ Unsupported::ForeignContext) => {
                        take(Answer::Absent(format!("unsupported: {why}")))
                    }
                    Err(why) => take(Answer::PastLimit(why.to_string())),
                })
            }
            Self::Engine { engine, timeout, refuses_only_limits } => {
                let mut taken = None;
                engine.ask(std::slice::from_ref(case), ladle_engines::Abilities::NONE, *timeout, &mut |_, outcome| {
                    taken = Some(take(match outcome {
                        Outcome::Tree(tree) => Answer::Tree(tree),
                        Outcome::Unsupported(why) if *refuses_only_limits => {
                            Answer::PastLimit(why.into())
                        }
                        Outcome::Unsupported(why) => Answer::Absent(format!("unsupported: {why}")),
                        Outcome::Panic(message) => Answer::Absent(format!("panic: {message}")),
                        Outcome::Timeout => Answer::PastLimit(format!(
                            "no answer within the time limit of {timeout:?}, which --timeout sets"
                        )),
                    }));
                })?;
                Ok(taken.expect("an engine reports on every case"))
            }
        }
    }
}
