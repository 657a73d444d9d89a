//! A child process that cannot outlive us.

use std::collections::VecDeque;
use std::ffi::OsStr;
use std::io::{self, Read};
use std::os::unix::process::CommandExt;
use std::process::{Child, ChildStdin, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process_group};

/// How much of the end of standard error is kept, in bytes.
const STDERR_TAIL: usize = 2000;

/// How long a process that has closed its output gets to exit, and then to close standard error.
const GRACE: Duration = Duration::from_secs(2);

/// A shell that leads a new process group, and runs a script if we die without dropping it.
///
/// It waits on a pipe that only we hold open, so this works after `kill -9` too.
pub(crate) struct Guard(Child);

impl Guard {
    pub(crate) fn new(script: &str, arguments: &[&OsStr]) -> io::Result<Self> {
        let script = format!("trap '' HUP INT QUIT TERM TSTP TTIN TTOU; read -r _; {script}");
        let shell = Command::new("/bin/sh")
            .args(["-c", &script, "ladle-guard"])
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .process_group(0)
            .spawn()?;
        Ok(Self(shell))
    }

    /// The guard is not reaped before it is dropped, so the group's id cannot have been reused.
    fn kill_group(&self) {
        // This fails only if the whole group is dead already.
        let _ = kill_process_group(Pid::from_child(&self.0), Signal::KILL);
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        self.kill_group();
        let _ = self.0.wait();
    }
}

/// A child in its guard's process group: the terminal's Ctrl-C does not reach it, and its
/// descendants die with it.
pub(crate) struct Process {
    child: Child,
    guard: Guard,
    stderr_tail: Receiver<Vec<u8>>,
}

impl Process {
    pub(crate) fn spawn(command: &mut Command) -> Result<Self, String> {
        let spawned = Self::try_spawn(command);
        spawned.map_err(|error| format!("cannot run {}: {error}", command.get_program().display()))
    }

    fn try_spawn(command: &mut Command) -> io::Result<Self> {
        let guard = Guard::new("kill -s KILL 0", &[])?;
        let group = Pid::from_child(&guard.0).as_raw_nonzero().get();
        let mut child = command.process_group(group).stderr(Stdio::piped()).spawn()?;
        let stderr = child.stderr.take().expect("standard error is piped");
        let (sender, stderr_tail) = mpsc::channel();
        thread::spawn(move || sender.send(tail_of(stderr)));
        Ok(Self { child, guard, stderr_tail })
    }

    /// Its standard output and input, if both were piped.
    pub(crate) fn take_pipes(&mut self) -> Option<(ChildStdout, ChildStdin)> {
        self.child.stdout.take().zip(self.child.stdin.take())
    }

    pub(crate) fn exit_status(&mut self) -> Option<ExitStatus> {
        self.child.try_wait().ok().flatten()
    }

    pub(crate) fn kill(&mut self) {
        self.guard.kill_group();
        // It may have left the group.
        let _ = self.child.kill();
    }

    /// Says how a process that has closed its output came to its end.
    pub(crate) fn describe_end(&mut self) -> String {
        let started = Instant::now();
        while started.elapsed() < GRACE {
            if let Some(status) = self.exit_status() {
                return format!("the process ended ({status})");
            }
            thread::sleep(Duration::from_millis(1));
        }
        "the process stopped replying and closed its end".into()
    }

    /// Kills it, and returns `message` followed by the end of its standard error.
    pub(crate) fn kill_and_explain(&mut self, message: &str) -> String {
        self.kill();
        let tail = self.stderr_tail.recv_timeout(GRACE).unwrap_or_default();
        match printable(tail.trim_ascii()) {
            tail if tail.is_empty() => message.into(),
            tail => format!("{message}\nstandard error:\n{tail}"),
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
        let _ = self.child.wait();
    }
}

fn tail_of(mut stream: impl Read) -> Vec<u8> {
    let mut tail = VecDeque::new();
    let mut chunk = [0; 8192];
    while let Ok(length @ 1..) = stream.read(&mut chunk) {
        tail.extend(&chunk[..length]);
        tail.drain(..tail.len().saturating_sub(STDERR_TAIL));
    }
    tail.into()
}

/// Another program's output, with nothing left in it that a terminal would act on.
pub(crate) fn printable(bytes: &[u8]) -> String {
    let mut text = String::new();
    for c in String::from_utf8_lossy(bytes).chars() {
        if c.is_control() && !matches!(c, '\n' | '\t') {
            text.extend(c.escape_default());
        } else {
            text.push(c);
        }
    }
    text
}
