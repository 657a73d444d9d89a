//! html5ever as its users run it: default options but for scripting, the whole input at once.

mod answer;
mod arena;
mod errors;
mod limits;
mod sink;
pub mod tokens;

use std::cell::RefCell;
use std::time::Duration;

use html5ever::tendril::TendrilSink;
use html5ever::{ParseOpts, QualName};
use ladle_graph::Checker;
use ladle_parser::{Context, Limits};
use ladle_records::Case;

use super::{Abilities, Each, Engine, EngineError, parse_each};
use crate::tree::Tree;
pub use arena::{Arena, AttributeRef};
use limits::Bounds;
use sink::Sink;

/// The release that Cargo.toml pins, and that the known differences describe.
const VERSION: &str = "0.40.1";

/// The engine.
#[derive(Debug, Default)]
pub struct Html5ever {
    arena: RefCell<Arena>,
    checker: Checker,
    tree: Tree,
    limits: Limits,
}

impl Html5ever {
    pub(crate) fn with_limits(limits: Limits) -> Self {
        Self { limits, ..Self::default() }
    }

    /// Builds the tree and does nothing with it, as a benchmark wants.
    pub fn build(&mut self, case: &Case) -> Result<(), String> {
        let (arena, limits) = (&self.arena, self.limits);
        limits::catch(|| {
            parser_for(case, arena, limits, None).map(|it| it.one(case.data.as_str()))
        })?
    }
}

/// With `errors`, its messages go there, and each character can be fed by itself.
fn parser_for<'a>(
    case: &Case,
    arena: &'a RefCell<Arena>,
    limits: Limits,
    errors: Option<&'a errors::ErrorLog>,
) -> Result<html5ever::Parser<Sink<'a>>, String> {
    arena.borrow_mut().reset();
    let sink = Sink { arena, bounds: Bounds::new(limits, &case.data)?, errors };
    let mut options = ParseOpts::default();
    options.tree_builder.scripting_enabled = case.scripting;
    options.tokenizer.exact_errors = errors.is_some_and(|log| log.is_exact);
    options.tokenizer.discard_bom = errors.is_none();
    Ok(match context_name(case)? {
        Some(name) => html5ever::parse_fragment(sink, options, name, Vec::new(), case.scripting),
        None => html5ever::parse_document(sink, options),
    })
}

fn context_name(case: &Case) -> Result<Option<QualName>, String> {
    let Some(context) = &case.context else { return Ok(None) };
    let context: Context = context.parse().map_err(|error| format!("{error}"))?;
    Ok(Some(QualName::new(None, sink::url_of(context.namespace).clone(), context.name.into())))
}

impl Engine for Html5ever {
    fn version(&self) -> String {
        VERSION.into()
    }

    fn ask(
        &mut self,
        cases: &[Case],
        asked: Abilities,
        _: Duration,
        each: Each<'_>,
    ) -> Result<(), EngineError> {
        let mut tree = std::mem::take(&mut self.tree);
        parse_each(cases, &mut tree, each, |case, tree| self.answer_into(case, asked, tree));
        self.tree = tree;
        Ok(())
    }

    fn can(&self) -> Abilities {
        answer::CAN
    }
}
