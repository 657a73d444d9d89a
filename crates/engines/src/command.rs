//! `cmd:COMMAND`: any program that speaks the line protocol.

use std::ffi::OsString;
use std::process::{Command, Stdio};
use std::time::Duration;

use ladle_records::Case;

use crate::outside::{Launch, Link, Process, Supervisor};
use crate::{Abilities, Ability, Answer, Each, Engine, EngineError, Lines, StopSignal};

/// Set for the process that is asked for lines, which may then instrument its parser.
pub const LINES_VARIABLE: &str = "LADLE_LINES";
/// The time that this process gets to start, since it may first have to compile its parser.
const LINES_START_LIMIT: Duration = Duration::from_secs(300);

/// A program that speaks the line protocol, not yet started.
#[derive(Clone, Debug)]
pub struct Program {
    name: String,
    program: OsString,
    arguments: Vec<OsString>,
    rows: bool,
    is_for_lines: bool,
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
            is_for_lines: false,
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
        Ok(CommandEngine { process: Supervisor::start(self, stop)?, for_lines: None })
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
        command.args(&self.arguments).envs(self.is_for_lines.then_some((LINES_VARIABLE, "1")));
        let mut process = Process::spawn(command.stdin(Stdio::piped()).stdout(Stdio::piped()))?;
        let (replies, requests) = process.take_pipes().expect("both are piped");
        Ok(Link::new(process, replies, requests, self.rows, stop.clone()))
    }
}

/// A running [`Program`]. It is restarted after a crash or hang, and killed on drop.
pub struct CommandEngine {
    process: Supervisor<Program>,
    /// A second process, so that ordinary cases do not pay for lines. It starts when it is needed,
    /// and gets one try.
    for_lines: Option<Result<Supervisor<Program>, EngineError>>,
}

impl Engine for CommandEngine {
    fn version(&self) -> String {
        self.process.version().unwrap_or(self.process.launcher().name()).into()
    }

    fn can(&self) -> Abilities {
        self.process.can()
    }

    fn batch_size(&self) -> usize {
        8
    }

    fn ask(
        &mut self,
        cases: &[Case],
        asked: Abilities,
        limit: Duration,
        each: Each<'_>,
    ) -> Result<(), EngineError> {
        self.process.ask(cases, asked, limit, each)
    }

    fn answer_after(
        &mut self,
        requests: &[(Abilities, &Case)],
        limit: Duration,
    ) -> Result<Answer, EngineError> {
        self.process.answer_after(requests, limit)
    }

    fn lines(&mut self, case: &Case, asked: Abilities, limit: Duration) -> Option<Lines> {
        if self.for_lines.is_none() && self.can().has(Ability::Lines) {
            let program = Program { is_for_lines: true, ..self.process.launcher().clone() };
            let program = program.with_start_limit(LINES_START_LIMIT);
            self.for_lines = Some(Supervisor::start(program, self.process.stop_signal()));
        }
        self.for_lines.as_mut()?.as_mut().ok()?.lines(case, asked, limit)
    }

    fn restart(&mut self) {
        self.process.restart();
    }

    fn set_aside(&mut self) {
        self.process.set_aside();
    }

    fn resume(&mut self) -> bool {
        self.process.swap();
        true
    }
}
