//! What the engines that run in another process share: pipelining, blame and restarts.

mod link;
mod process;

use std::ops::Range;
use std::time::Duration;

use ladle_records::Case;

use crate::{Abilities, Ability, Answer, Each, EngineError, Lines, StopSignal};
pub(super) use link::Link;
use link::{Failure, Greeting};
pub(super) use process::{Guard, Process};

/// The most cases, and unless one case is longer the most bytes, that are sent ahead.
const WINDOW_CASES: usize = 512;
const WINDOW_BYTES: usize = 1 << 20;

/// How long a failing start is tried again. A first one is most likely a mistake in the command,
/// while an engine that has run before may be rebuilt or short of memory for a moment.
const START_PATIENCE: Duration = Duration::from_secs(1);
const RESTART_PATIENCE: Duration = Duration::from_secs(15);

const STOPPED: &str = "the run ended before it answered";

type Request<'a> = (Abilities, &'a Case);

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
    /// The process that is not in use: the main one while it is set aside, or else the second.
    idle: Option<Link>,
    launcher: L,
    greeting: Greeting,
    stop: StopSignal,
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
            Self { link: None, idle: None, launcher, greeting, stop, has_hung: false };
        supervisor.link = Some(supervisor.launch(START_PATIENCE)?);
        Ok(supervisor)
    }

    /// As [`Engine::restart`](super::Engine::restart).
    pub(super) fn restart(&mut self) {
        self.link = None;
    }

    /// As [`Engine::set_aside`](super::Engine::set_aside).
    pub(super) fn set_aside(&mut self) {
        self.idle.take_if(|second| second.has_repaid_its_start());
        self.swap();
    }

    pub(super) fn swap(&mut self) {
        std::mem::swap(&mut self.link, &mut self.idle);
    }

    pub(super) fn stop_signal(&self) -> &StopSignal {
        &self.stop
    }

    pub(super) fn launcher(&self) -> &L {
        &self.launcher
    }

    pub(super) fn version(&self) -> Option<&str> {
        self.greeting.version.as_deref()
    }

    pub(super) fn can(&self) -> Abilities {
        self.greeting.can
    }

    /// As [`Engine::ask`](super::Engine::ask).
    pub(super) fn ask(
        &mut self,
        cases: &[Case],
        asked: Abilities,
        limit: Duration,
        each: Each<'_>,
    ) -> Result<(), EngineError> {
        let (requests, mut done) = (Vec::from_iter(cases.iter().map(|case| (asked, case))), 0);
        while done < requests.len() {
            let window = next_window(&requests[done..]);
            let mut answers = vec![Answer::Unsupported(STOPPED.into()); window.len()];
            if let Err(error) = self.answer_all(window, limit, &mut answers)
                && !self.stop.is_raised()
            {
                return Err(error);
            }
            for answer in answers {
                each(done, answer.as_outcome());
                done += 1;
            }
        }
        Ok(())
    }

    /// As [`Engine::answer_after`](super::Engine::answer_after).
    pub(super) fn answer_after(
        &mut self,
        mut requests: &[Request<'_>],
        limit: Duration,
    ) -> Result<Answer, EngineError> {
        self.restart();
        let mut last = Answer::Unsupported(STOPPED.into());
        while !requests.is_empty() {
            let window = next_window(requests);
            match self.exchange(window, limit) {
                Ok(Ok(mut answers)) => last = answers.pop().expect("a window has a request"),
                Ok(Err((_, fault))) => return Ok(fault),
                Err(_) if self.stop.is_raised() => return Ok(Answer::Unsupported(STOPPED.into())),
                Err(error) => return Err(error),
            }
            requests = &requests[window.len()..];
        }
        Ok(last)
    }

    /// As [`Engine::lines`](super::Engine::lines).
    pub(super) fn lines(
        &mut self,
        case: &Case,
        asked: Abilities,
        limit: Duration,
    ) -> Option<Lines> {
        self.exchange(&[(asked.with(Ability::Lines), case)], limit).ok()?.ok()?;
        self.link.as_mut()?.lines.take()
    }

    /// The answers, or else how many came before the process failed, and how it did. No process is
    /// then left running.
    fn exchange(
        &mut self,
        requests: &[Request<'_>],
        limit: Duration,
    ) -> Result<Result<Vec<Answer>, (usize, Answer)>, EngineError> {
        let mut link = self.take_link()?;
        match link.exchange(requests, limit) {
            Ok(answers) => {
                self.link = Some(link);
                Ok(Ok(answers))
            }
            Err(Failure { answered, fault }) => {
                self.check_stop().map(|()| Err((answered, link.end(fault))))
            }
        }
    }

    /// Fills `answers`, which has a place for each request.
    fn answer_all(
        &mut self,
        requests: &[Request<'_>],
        limit: Duration,
        answers: &mut [Answer],
    ) -> Result<(), EngineError> {
        let (mut open, mut unblamed) = (Vec::<Range<usize>>::new(), Vec::new());
        open.push(0..requests.len());
        while let Some(range) = open.pop() {
            // Alone in a new process, a case needs no second run to be blamed.
            let is_alone = range.len() == 1 && self.link.is_none();
            let is_exact = is_alone || self.launcher.flushes_each_reply();
            let wait = if self.has_hung && !is_exact { short_wait(limit) } else { limit };
            let (answered, fault) = match self.exchange(&requests[range.clone()], wait)? {
                Ok(replies) => {
                    answers[range].clone_from_slice(&replies);
                    continue;
                }
                Err(failure) => failure,
            };
            // If every case got a reply, any of them may have got two.
            let first = range.start + answered % range.len();
            let is_silence = matches!(fault, Answer::Timeout);
            let found = match is_alone || is_exact && is_silence {
                true => vec![fault.clone()],
                false => self.find_culprit(&requests[first..range.end], is_silence, limit)?,
            };
            let has_recurred = found.iter().any(|answer| is_same_fault(answer, &fault));
            self.has_hung = if is_silence { has_recurred } else { self.has_hung };
            if !has_recurred {
                // The batch may only have been slow. If not, it fails again under the whole limit.
                if is_silence && wait < limit {
                    open.push(range);
                    continue;
                }
                unblamed.push((first, fault));
            }
            // No probe vouches for the replies before the fault, so those are asked for again.
            let unsettled = [first + found.len()..range.end, range.start..first];
            open.extend(unsettled.into_iter().filter(|range| !range.is_empty()));
            answers[first..first + found.len()].clone_from_slice(&found);
        }
        for (first, fault) in unblamed {
            // No case does this alone, but the process has failed all the same.
            if !answers.iter().any(|answer| is_same_fault(answer, &fault)) {
                answers[first] = fault;
            }
        }
        Ok(())
    }

    /// Answers `requests` one at a time, up to the first that fails, since a process may have held
    /// replies back. One that has seen other cases is not waited for long.
    fn find_culprit(
        &mut self,
        requests: &[Request<'_>],
        expects_silence: bool,
        limit: Duration,
    ) -> Result<Vec<Answer>, EngineError> {
        let mut answers = Vec::new();
        while let Some(request) = requests.get(answers.len()) {
            let is_hasty = expects_silence && self.link.is_some();
            match self.exchange(&[*request], if is_hasty { short_wait(limit) } else { limit })? {
                Ok(replies) => answers.extend(replies),
                Err((_, Answer::Timeout)) if is_hasty => {}
                Err((_, fault)) => {
                    answers.push(fault);
                    break;
                }
            }
        }
        Ok(answers)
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

/// Standard error may hold what earlier cases have logged, so only the beginnings are compared.
fn is_same_fault(a: &Answer, b: &Answer) -> bool {
    match (a, b) {
        (Answer::Panic(a), Answer::Panic(b)) => {
            a.split([':', '\n']).next() == b.split([':', '\n']).next()
        }
        _ => matches!((a, b), (Answer::Timeout, Answer::Timeout)),
    }
}

fn next_window<'r, 'a>(requests: &'r [Request<'a>]) -> &'r [Request<'a>] {
    let mut bytes = 0;
    let fitting = requests.iter().take(WINDOW_CASES).take_while(|(_, case)| {
        bytes += case.data.len();
        bytes <= WINDOW_BYTES
    });
    &requests[..fitting.count().max(1)]
}
