//! What the engines that run in another process share: pipelining, blame and restarts.

mod link;
mod process;

use std::ops::Range;
use std::time::Duration;

use ladle_records::Case;

use super::{EngineError, Outcome, StopSignal};
use crate::protocol::Question;
use crate::query::{Ability, Answer, Query};
pub(super) use link::Link;
use link::{Failure, Fault, Greeting};
pub(super) use process::{Guard, Process};

/// The most cases, and unless one case is longer the most bytes, that are sent ahead.
const WINDOW_CASES: usize = 512;
const WINDOW_BYTES: usize = 1 << 20;

/// How long a failing start is tried again. A first one is most likely a mistake in the command,
/// while an engine that has run before may be rebuilt or short of memory for a moment.
const START_PATIENCE: Duration = Duration::from_secs(1);
const RESTART_PATIENCE: Duration = Duration::from_secs(15);

const STOPPED: &str = "the run ended before it answered";

/// How to start the other process.
pub(super) trait Launch {
    /// The engine's name.
    fn name(&self) -> &str;

    /// The time that it gets to start. This counts against no case.
    fn start_limit(&self) -> Duration;

    /// Whether each reply is sure to be sent before the next case starts.
    fn flushes_each_reply(&self) -> bool;

    /// Starts a new process. The previous one is dead by now.
    fn launch(&mut self, stop: &StopSignal) -> Result<Link, String>;
}

/// Feeds cases to a process and replaces it when it fails.
pub(super) struct Supervisor<L> {
    // Declared first: the process must die before the launcher removes its files.
    link: Option<Link>,
    launcher: L,
    greeting: Greeting,
    stop: StopSignal,
    unblamed_failures: u64,
    /// Whether its latest silence was a hang, so that the next is likely to be one too.
    has_hung: bool,
}

/// How long to wait where the end of the wait blames nothing, and only leads to a new process.
fn short_wait(limit: Duration) -> Duration {
    (limit / 8).max(limit.min(Duration::from_millis(100)))
}

impl<L: Launch> Supervisor<L> {
    pub(super) fn start(launcher: L, stop: &StopSignal) -> Result<Self, EngineError> {
        let (greeting, stop) = (Greeting::default(), stop.clone());
        let mut supervisor =
            Self { link: None, launcher, greeting, stop, unblamed_failures: 0, has_hung: false };
        supervisor.link = Some(supervisor.launch(START_PATIENCE)?);
        Ok(supervisor)
    }

    /// As [`Engine::restart`](super::Engine::restart).
    pub(super) fn restart(&mut self) {
        self.link = None;
    }

    /// As [`Engine::take_unblamed_failures`](super::Engine::take_unblamed_failures).
    pub(super) fn take_unblamed_failures(&mut self) -> u64 {
        std::mem::take(&mut self.unblamed_failures)
    }

    pub(super) fn launcher(&self) -> &L {
        &self.launcher
    }

    pub(super) fn version(&self) -> Option<&str> {
        self.greeting.version.as_deref()
    }

    pub(super) fn can(&self) -> Vec<Ability> {
        self.greeting.can.clone()
    }

    /// As [`Engine::ask`](super::Engine::ask).
    pub(super) fn ask(
        &mut self,
        queries: &[Query],
        limit: Duration,
    ) -> Result<Vec<Answer>, EngineError> {
        let mut answers = Vec::with_capacity(queries.len());
        self.answer_each(queries, limit, &mut |_, answer| answers.push(answer))?;
        Ok(answers)
    }

    /// As [`Engine::parse`](super::Engine::parse).
    pub(super) fn parse(
        &mut self,
        cases: &[Case],
        limit: Duration,
        each: &mut dyn FnMut(usize, Outcome<'_>),
    ) -> Result<(), EngineError> {
        self.answer_each(cases, limit, &mut |index, answer| each(index, answer.as_outcome()))
    }

    fn answer_each(
        &mut self,
        cases: &[impl Question],
        limit: Duration,
        each: &mut dyn FnMut(usize, Answer),
    ) -> Result<(), EngineError> {
        let mut done = 0;
        while done < cases.len() {
            let (window, mut answers) = (next_window(&cases[done..]), Vec::new());
            answers.resize_with(window.len(), || None);
            if let Err(error) = self.answer_all(window, limit, &mut answers)
                && !self.stop.is_raised()
            {
                return Err(error);
            }
            for answer in answers {
                each(done, answer.unwrap_or_else(|| Answer::Unsupported(STOPPED.into())));
                done += 1;
            }
        }
        Ok(())
    }

    /// Fills `answers`, which has a place for each case.
    fn answer_all(
        &mut self,
        cases: &[impl Question],
        limit: Duration,
        answers: &mut [Option<Answer>],
    ) -> Result<(), EngineError> {
        let mut fill = |start: usize, found: Vec<Answer>| {
            (start..).zip(found).for_each(|(index, answer)| answers[index] = Some(answer));
        };
        let mut open: Vec<Range<usize>> = Vec::new();
        open.push(0..cases.len());
        while let Some(range) = open.pop() {
            // Alone in a new process, a case needs no second run to be blamed.
            if range.len() == 1 && self.link.is_none() {
                fill(range.start, vec![self.answer_alone(&cases[range.start], limit, limit)?]);
                continue;
            }
            let mut link = self.take_link()?;
            let is_hasty = self.has_hung && !self.launcher.flushes_each_reply();
            let wait = if is_hasty { short_wait(limit) } else { limit };
            let failure = match link.exchange(&cases[range.clone()], wait) {
                Ok(replies) => {
                    fill(range.start, replies);
                    self.link = Some(link);
                    continue;
                }
                Err(failure) => failure,
            };
            drop(link);
            self.check_stop()?;
            self.has_hung &= !matches!(failure.fault, Fault::Silent);
            let (skipped, found) = self.find_culprit(&cases[range.clone()], &failure, limit)?;
            // The batch may only have been slow. If not, it fails again under the whole limit.
            if wait < limit && matches!(failure.fault, Fault::Silent) && self.link.is_some() {
                open.push(range);
                continue;
            }
            self.unblamed_failures += u64::from(self.link.is_some());
            let settled = range.start + skipped..range.start + skipped + found.len();
            // No probe vouches for the replies before the fault, so those are asked for again.
            let unsettled = [settled.end..range.end, range.start..settled.start];
            open.extend(unsettled.into_iter().filter(|range| !range.is_empty()));
            fill(settled.start, found);
        }
        Ok(())
    }

    /// Runs the suspects of a failed batch one at a time, until one fails alone.
    ///
    /// Returns the first suspect's index, and at least one answer from there on.
    fn find_culprit(
        &mut self,
        cases: &[impl Question],
        failure: &Failure,
        limit: Duration,
    ) -> Result<(usize, Vec<Answer>), EngineError> {
        // If every case got a reply, any of them may have got two.
        let all_answered = failure.answered == cases.len();
        let first = if all_answered { 0 } else { failure.answered };
        let is_certain = !all_answered && self.launcher.flushes_each_reply();
        if is_certain && matches!(failure.fault, Fault::Silent) {
            return Ok((first, vec![Answer::Timeout]));
        }
        let wait = if matches!(failure.fault, Fault::Silent) { short_wait(limit) } else { limit };
        let mut answers = Vec::new();
        for case in &cases[first..] {
            answers.push(self.answer_alone(case, wait, limit)?);
            if self.link.is_none() {
                break;
            }
        }
        Ok((first, answers))
    }

    /// A case is blamed only if it brings down a process that has seen no other. No process is
    /// then left running. One that has seen others gets only `wait`.
    fn answer_alone(
        &mut self,
        case: &impl Question,
        wait: Duration,
        limit: Duration,
    ) -> Result<Answer, EngineError> {
        loop {
            let is_fresh = self.link.is_none();
            let mut link = self.take_link()?;
            match link.exchange(std::slice::from_ref(case), if is_fresh { limit } else { wait }) {
                Ok(mut answers) => {
                    self.link = Some(link);
                    return Ok(answers.remove(0));
                }
                Err(Failure { fault, .. }) if is_fresh => {
                    self.check_stop()?;
                    let crash = link.explain(fault);
                    self.has_hung |= crash.is_none();
                    return Ok(crash.map_or(Answer::Timeout, Answer::Panic));
                }
                Err(_) => {}
            }
        }
    }

    /// The running process, or else a new one.
    fn take_link(&mut self) -> Result<Link, EngineError> {
        self.check_stop()?;
        self.link.take().map_or_else(|| self.launch(RESTART_PATIENCE), Ok)
    }

    fn launch(&mut self, patience: Duration) -> Result<Link, EngineError> {
        let started = self.stop.retry(patience, || {
            let mut link = self.launcher.launch(&self.stop)?;
            self.greeting = link.greet(self.launcher.start_limit())?;
            Ok(link)
        });
        started.map_err(|reason| self.error(reason))
    }

    /// A wait that the signal has cut short must not pass for a hang.
    fn check_stop(&self) -> Result<(), EngineError> {
        if self.stop.is_raised() { Err(self.error(STOPPED.into())) } else { Ok(()) }
    }

    fn error(&self, reason: String) -> EngineError {
        EngineError { engine: self.launcher.name().into(), reason }
    }
}

fn next_window<Q: Question>(cases: &[Q]) -> &[Q] {
    let mut bytes = 0;
    let fitting = cases.iter().take(WINDOW_CASES).take_while(|case| {
        bytes += case.length();
        bytes <= WINDOW_BYTES
    });
    &cases[..fitting.count().max(1)]
}
