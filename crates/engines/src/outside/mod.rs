//! What the engines that run in another process share: pipelining, blame and restarts.

mod link;
mod process;

use std::ops::Range;
use std::time::Duration;

use ladle_records::Case;

use super::{EngineError, Outcome};
use crate::protocol::Answer;
pub(super) use link::Link;
use link::{Failure, Fault};
pub(super) use process::{Guard, Process};

/// The most cases, and unless one case is longer the most bytes, that are sent ahead.
const WINDOW_CASES: usize = 512;
const WINDOW_BYTES: usize = 1 << 20;

/// How to start the other process.
pub(super) trait Launch {
    /// The engine's name.
    fn name(&self) -> &str;

    /// The time that it gets to start. This counts against no case.
    fn start_limit(&self) -> Duration;

    /// Whether each reply is sure to be sent before the next case starts.
    fn flushes_each_reply(&self) -> bool;

    /// Starts a new process. The previous one is dead by now.
    fn launch(&mut self) -> Result<Link, String>;
}

/// Feeds cases to a process and replaces it when it fails.
pub(super) struct Supervisor<L> {
    // Declared first: the process must die before the launcher removes its files.
    link: Option<Link>,
    launcher: L,
    /// The version that the process states, if it does.
    version: Option<String>,
}

impl<L: Launch> Supervisor<L> {
    pub(super) fn start(launcher: L) -> Result<Self, EngineError> {
        let mut supervisor = Self { link: None, launcher, version: None };
        supervisor.link = Some(supervisor.take_link()?);
        Ok(supervisor)
    }

    pub(super) fn launcher(&self) -> &L {
        &self.launcher
    }

    pub(super) fn version(&self) -> Option<&str> {
        self.version.as_deref()
    }

    /// As [`Engine::parse`](super::Engine::parse).
    pub(super) fn parse(
        &mut self,
        cases: &[Case],
        limit: Duration,
        each: &mut dyn FnMut(usize, Outcome<'_>),
    ) -> Result<(), EngineError> {
        let mut done = 0;
        while done < cases.len() {
            for answer in self.answer_all(next_window(&cases[done..]), limit)? {
                each(done, answer.as_outcome());
                done += 1;
            }
        }
        Ok(())
    }

    fn answer_all(&mut self, cases: &[Case], limit: Duration) -> Result<Vec<Answer>, EngineError> {
        let mut answers = Vec::with_capacity(cases.len());
        let mut open: Vec<Range<usize>> = Vec::new();
        open.push(0..cases.len());
        while let Some(range) = open.pop() {
            // Alone in a new process, a case needs no second run to be blamed.
            if range.len() == 1 && self.link.is_none() {
                answers.push((range.start, self.answer_alone(&cases[range.start], limit)?));
                continue;
            }
            let mut link = self.take_link()?;
            let failure = match link.exchange(&cases[range.clone()], limit) {
                Ok(replies) => {
                    answers.extend(range.zip(replies));
                    self.link = Some(link);
                    continue;
                }
                Err(failure) => failure,
            };
            drop(link);
            let (skipped, found) = self.find_culprit(&cases[range.clone()], &failure, limit)?;
            let settled = range.start + skipped..range.start + skipped + found.len();
            // No probe vouches for the replies before the fault, so those are asked for again.
            let unsettled = [settled.end..range.end, range.start..settled.start];
            open.extend(unsettled.into_iter().filter(|range| !range.is_empty()));
            answers.extend(settled.zip(found));
        }
        answers.sort_unstable_by_key(|&(index, _)| index);
        Ok(answers.into_iter().map(|(_, answer)| answer).collect())
    }

    /// Runs the suspects of a failed batch one at a time, until one fails alone.
    ///
    /// Returns the first suspect's index, and at least one answer from there on.
    fn find_culprit(
        &mut self,
        cases: &[Case],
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
        let mut answers = Vec::new();
        for case in &cases[first..] {
            answers.push(self.answer_alone(case, limit)?);
            if self.link.is_none() {
                break;
            }
        }
        Ok((first, answers))
    }

    /// A case is blamed only if it brings down a process that has seen no other. No process is
    /// then left running.
    fn answer_alone(&mut self, case: &Case, limit: Duration) -> Result<Answer, EngineError> {
        loop {
            let is_fresh = self.link.is_none();
            let mut link = self.take_link()?;
            match link.exchange(std::slice::from_ref(case), limit) {
                Ok(mut answers) => {
                    self.link = Some(link);
                    return Ok(answers.remove(0));
                }
                Err(Failure { fault, .. }) if is_fresh => {
                    return Ok(link.explain(fault).map_or(Answer::Timeout, Answer::Panic));
                }
                Err(_) => {}
            }
        }
    }

    /// The running process, or else a new one.
    fn take_link(&mut self) -> Result<Link, EngineError> {
        if let Some(link) = self.link.take() {
            return Ok(link);
        }
        let started = self.launcher.launch().and_then(|mut link| {
            self.version = link.greet(self.launcher.start_limit())?;
            Ok(link)
        });
        started.map_err(|reason| EngineError { engine: self.launcher.name().into(), reason })
    }
}

fn next_window(cases: &[Case]) -> &[Case] {
    let mut bytes = 0;
    let fitting = cases.iter().take(WINDOW_CASES).take_while(|case| {
        bytes += case.data.len();
        bytes <= WINDOW_BYTES
    });
    &cases[..fitting.count().max(1)]
}
