//! `cmd:COMMAND`: any program that speaks the line protocol.

use std::ffi::OsString;
use std::process::{Command, Stdio};
use std::time::Duration;

use ladle_records::Case;

use super::outside::{Launch, Link, Process, Supervisor};
use super::{Engine, EngineError, Outcome, StopSignal};
use crate::query::{Ability, Answer, Query};

/// A program that speaks the line protocol, not yet started.
#[derive(Clone, Debug)]
pub struct Program {
    name: String,
    program: OsString,
    arguments: Vec<OsString>,
    rows: bool,
    start_limit: Duration,
}

impl Program {
    /// `program` with `arguments`, called `name` in messages.
    pub fn new(
        name: impl Into<String>,
        program: impl Into<OsString>,
        arguments: impl IntoIterator<Item = impl Into<OsString>>,
    ) -> Self {
        Self {
            name: name.into(),
            program: program.into(),
            arguments: arguments.into_iter().map(Into::into).collect(),
            rows: false,
            start_limit: Duration::from_secs(30),
        }
    }

    /// The engine `cmd:COMMAND`, which runs through `sh -c`.
    pub fn shell(command: &str) -> Self {
        Self::new(format!("cmd:{command}"), "/bin/sh", ["-c", command])
    }

    /// Asks for replies in rows, which the program must flush one by one as `ladle serve` does.
    pub fn with_rows(self) -> Self {
        Self { rows: true, ..self }
    }

    /// Sets the time that it gets to start and answer a first request. The default is 30 s.
    pub fn with_start_limit(self, start_limit: Duration) -> Self {
        Self { start_limit, ..self }
    }

    /// Starts it, and checks that it answers a trivial request.
    pub fn start(self) -> Result<CommandEngine, EngineError> {
        self.start_until(&StopSignal::default())
    }

    pub(crate) fn start_until(self, stop: &StopSignal) -> Result<CommandEngine, EngineError> {
        Supervisor::start(self, stop).map(CommandEngine)
    }
}

impl Launch for Program {
    fn name(&self) -> &str {
        &self.name
    }

    fn start_limit(&self) -> Duration {
        self.start_limit
    }

    fn flushes_each_reply(&self) -> bool {
        self.rows
    }

    fn launch(&mut self, stop: &StopSignal) -> Result<Link, String> {
        let mut command = Command::new(&self.program);
        command.args(&self.arguments);
        let mut process = Process::spawn(command.stdin(Stdio::piped()).stdout(Stdio::piped()))?;
        let (replies, requests) = process.take_pipes().expect("both are piped");
        Ok(Link::new(process, replies, requests, self.rows, stop.clone()))
    }
}

/// A running [`Program`]. It is restarted after a crash or hang, and killed on drop.
pub struct CommandEngine(Supervisor<Program>);

impl Engine for CommandEngine {
    fn version(&self) -> String {
        self.0.version().unwrap_or(self.0.launcher().name()).into()
    }

    fn batch_size(&self) -> usize {
        8
    }

    fn parse(
        &mut self,
        cases: &[Case],
        limit: Duration,
        each: &mut dyn FnMut(usize, Outcome<'_>),
    ) -> Result<(), EngineError> {
        self.0.parse(cases, limit, each)
    }

    fn restart(&mut self) {
        self.0.restart();
    }

    fn take_unblamed_failures(&mut self) -> u64 {
        self.0.take_unblamed_failures()
    }

    fn can(&self) -> Vec<Ability> {
        self.0.can()
    }

    fn ask(&mut self, queries: &[Query], limit: Duration) -> Result<Vec<Answer>, EngineError> {
        self.0.ask(queries, limit)
    }
}
