//! One conversation with one process.

use std::io::{BufReader, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use ladle_records::Case;

use super::process::{Process, printable};
use crate::protocol::{Line, MAX_LINE, MAX_PRINTED, Reply, Request, read_line};
use crate::{Abilities, Answer, Lines, StopSignal};

/// How often a silent process is checked for having died while a descendant holds its pipe.
const POLL: Duration = Duration::from_millis(50);

/// How many lines are read ahead. A process that floods its output then blocks.
const READ_AHEAD: usize = 64;

/// A process that has lived this many times as long as it took to start is cheap to replace.
const REPAID: u32 = 16;

/// How many bytes of a bad line a message quotes.
const QUOTED: usize = 200;

/// Why a process is of no more use.
pub(super) enum Fault {
    Silent,
    Ended,
    Nonsense(String),
}

/// A fault, and how many cases had been answered before it.
pub(super) struct Failure {
    pub(super) answered: usize,
    pub(super) fault: Fault,
}

/// What a process states in its first reply.
#[derive(Default)]
pub(super) struct Greeting {
    pub(super) version: Option<String>,
    pub(super) can: Abilities,
}

/// A process, with a thread for each direction so that full pipes cannot deadlock.
///
/// Replies carry no id. To notice a line too many, each batch ends with a *probe*: a tiny
/// document with a serial number, which the last reply must hold.
pub(crate) struct Link {
    process: Process,
    requests: Sender<Vec<u8>>,
    replies: Receiver<Line>,
    stop: StopSignal,
    rows: bool,
    max_reply: usize,
    probes_sent: u64,
    began: Instant,
    start_time: Duration,
    /// False for a parser whose answer to a probe does not hold its text.
    echoes_probes: bool,
    /// Those of the latest reply to a case.
    pub(super) lines: Option<Lines>,
}

impl Link {
    pub(crate) fn new(
        process: Process,
        input: impl Read + Send + 'static,
        mut output: impl Write + Send + 'static,
        rows: bool,
        stop: StopSignal,
    ) -> Self {
        let max_reply = if rows { MAX_LINE } else { MAX_PRINTED };
        let (requests, unsent) = mpsc::channel::<Vec<u8>>();
        thread::spawn(move || unsent.iter().try_for_each(|lines| output.write_all(&lines)));
        let (read, replies) = mpsc::sync_channel(READ_AHEAD);
        thread::spawn(move || forward_lines(input, max_reply, &read));
        Self {
            process,
            requests,
            replies,
            stop,
            rows,
            max_reply,
            probes_sent: 0,
            began: Instant::now(),
            start_time: Duration::ZERO,
            echoes_probes: false,
            lines: None,
        }
    }

    /// Waits until the process answers trivial requests.
    pub(super) fn greet(&mut self, limit: Duration) -> Result<Greeting, String> {
        let started = Instant::now();
        self.try_greet(limit).map_err(|fault| {
            let cause = self.explain(fault).unwrap_or_else(|| {
                let waited = started.elapsed().min(limit);
                let cause = format!("no reply in {waited:.1?}; does it flush its output?");
                self.process.kill_and_explain(&cause)
            });
            format!("it cannot answer a trivial request: {cause}")
        })
    }

    fn try_greet(&mut self, limit: Duration) -> Result<Greeting, Fault> {
        self.send(&[]);
        let line = self.receive(limit)?;
        let mut reply = Reply::read(&line).map_err(|why| malformed(&line, &why))?;
        let version = reply.version.take().map(|v| printable(v.as_bytes()));
        let greeting = Greeting { version, can: reply.can() };
        if let Answer::Panic(why) = reply.into_answer().map_err(|why| malformed(&line, &why))? {
            return Err(Fault::Nonsense(printable(why.as_bytes())));
        }
        self.echoes_probes = self.answers_probe(&line);
        self.exchange(&[], limit).map_err(|failure| failure.fault)?;
        self.start_time = self.began.elapsed();
        Ok(greeting)
    }

    pub(super) fn has_repaid_its_start(&self) -> bool {
        self.began.elapsed() > REPAID * self.start_time
    }

    /// Sends all the cases at once, and waits up to `limit` for each reply.
    pub(super) fn exchange(
        &mut self,
        cases: &[(Abilities, &Case)],
        limit: Duration,
    ) -> Result<Vec<Answer>, Failure> {
        let mut answers = Vec::with_capacity(cases.len());
        match self.collect(cases, limit, &mut answers) {
            Ok(()) => Ok(answers),
            Err(fault) => Err(Failure { answered: answers.len(), fault }),
        }
    }

    fn collect(
        &mut self,
        cases: &[(Abilities, &Case)],
        limit: Duration,
        answers: &mut Vec<Answer>,
    ) -> Result<(), Fault> {
        if let Ok(Line::Whole(line)) = self.replies.try_recv() {
            return Err(surplus(&line));
        }
        self.send(cases);
        for _ in cases {
            let line = self.receive(limit)?;
            let mut reply = Reply::read(&line).map_err(|why| malformed(&line, &why))?;
            self.lines = reply.take_lines();
            answers.push(reply.into_answer().map_err(|why| malformed(&line, &why))?);
        }
        let line = self.receive(limit)?;
        let in_step = match self.echoes_probes {
            true => self.answers_probe(&line),
            false => Reply::read(&line).and_then(Reply::into_answer).is_ok(),
        };
        in_step.then_some(()).ok_or_else(|| surplus(&line))
    }

    /// Ends the process, and gives what happened to it as the answer to a case.
    pub(super) fn end(mut self, fault: Fault) -> Answer {
        self.explain(fault).map_or(Answer::Timeout, Answer::Panic)
    }

    /// None if the process only took too long.
    fn explain(&mut self, fault: Fault) -> Option<String> {
        let message = match fault {
            Fault::Silent => return None,
            Fault::Ended => self.process.describe_end(),
            Fault::Nonsense(message) => message,
        };
        Some(self.process.kill_and_explain(&message))
    }

    fn send(&mut self, cases: &[(Abilities, &Case)]) {
        self.probes_sent += 1;
        let text = self.probe_text();
        let probe = format!("<!DOCTYPE html><html><head></head><body>{text}</body></html>");
        let mut lines = Vec::new();
        for &(asked, case) in cases.iter().chain([&(Abilities::NONE, &Case::new(probe))]) {
            Request::new(case, asked, self.rows).append_to(&mut lines);
        }
        // If the process has gone, the reading side tells.
        let _ = self.requests.send(lines);
    }

    fn probe_text(&self) -> String {
        format!("ladle{}probe", self.probes_sent)
    }

    fn answers_probe(&self, line: &[u8]) -> bool {
        str::from_utf8(line).is_ok_and(|line| line.contains(&self.probe_text()))
    }

    fn receive(&mut self, limit: Duration) -> Result<Vec<u8>, Fault> {
        let started = Instant::now();
        loop {
            match self.replies.recv_timeout(POLL.min(limit)) {
                Ok(Line::Whole(line)) => return Ok(line),
                Ok(Line::TooLong) => {
                    let message = format!("the reply is longer than {} bytes", self.max_reply);
                    return Err(Fault::Nonsense(message));
                }
                Ok(Line::Unterminated(_) | Line::End) | Err(RecvTimeoutError::Disconnected) => {
                    return Err(Fault::Ended);
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
            let ended = self.process.exit_status().is_some();
            if ended {
                // Descendants may hold the pipe open. What is already in it can still be read.
                self.process.kill();
            }
            if started.elapsed() >= limit || self.stop.is_raised() {
                return Err(if ended { Fault::Ended } else { Fault::Silent });
            }
        }
    }
}

fn forward_lines(input: impl Read, limit: usize, lines: &SyncSender<Line>) {
    let mut input = BufReader::with_capacity(64 << 10, input);
    while let Ok(line) = read_line(&mut input, limit) {
        let is_last = !matches!(line, Line::Whole(_));
        if lines.send(line).is_err() || is_last {
            return;
        }
    }
}

fn malformed(line: &[u8], why: &str) -> Fault {
    let why = quote(why.as_bytes());
    Fault::Nonsense(format!("malformed reply ({why}): {}", quote(line)))
}

fn surplus(line: &[u8]) -> Fault {
    Fault::Nonsense(format!("not one reply line per request: {}", quote(line)))
}

fn quote(line: &[u8]) -> String {
    match line.split_at_checked(QUOTED) {
        Some((start, [_, ..])) => printable(start) + "…",
        _ => printable(line),
    }
}
