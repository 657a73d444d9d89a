//! A built-in engine that runs as a child, so that its hang or crash cannot end this process.

use std::path::Path;
use std::time::Duration;

use ladle_parser::Limits;
use ladle_records::Case;

use crate::command::{CommandEngine, Program};
use crate::query::{Ability, Answer, Query};
use crate::{Engine, EngineError, Outcome, ParserState, StopSignal};

pub(crate) struct Isolated {
    child: CommandEngine,
    /// The same engine in this process, for what the protocol does not carry.
    local: Box<dyn Engine>,
}

impl Isolated {
    /// Starts `ladle serve` for `local`, which is called `name`.
    pub(crate) fn start(
        name: String,
        local: Box<dyn Engine>,
        ladle: &Path,
        limits: Limits,
        stop: &StopSignal,
    ) -> Result<Self, EngineError> {
        let arguments = [
            "serve".to_owned(),
            format!("--parser={name}"),
            format!("--max-input={}", limits.input_bytes),
            format!("--max-nodes={}", limits.nodes),
            format!("--max-work={}", limits.search_steps),
        ];
        Ok(Self {
            child: Program::new(name, ladle, arguments).with_rows().start_until(stop)?,
            local,
        })
    }
}

impl Engine for Isolated {
    fn version(&self) -> String {
        self.child.version()
    }

    fn batch_size(&self) -> usize {
        self.child.batch_size()
    }

    fn parse(
        &mut self,
        cases: &[Case],
        limit: Duration,
        each: &mut dyn FnMut(usize, Outcome<'_>),
    ) -> Result<(), EngineError> {
        self.child.parse(cases, limit, each)
    }

    fn states(&mut self, case: &Case) -> Option<Vec<ParserState>> {
        self.local.states(case)
    }

    fn restart(&mut self) {
        self.child.restart();
    }

    fn take_unblamed_failures(&mut self) -> u64 {
        self.child.take_unblamed_failures()
    }

    fn can(&self) -> Vec<Ability> {
        self.child.can()
    }

    fn ask(&mut self, queries: &[Query], limit: Duration) -> Result<Vec<Answer>, EngineError> {
        self.child.ask(queries, limit)
    }
}
