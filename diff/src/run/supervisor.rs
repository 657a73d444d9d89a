//! Outliving a built-in engine that hangs or overflows its stack.
//!
//! No thread can recover from either. So the fuzzer runs in a worker process that keeps a
//! journal. If the worker dies, the next one repeats that round with every engine in a child
//! of its own, so that the guilty case can be identified and shrunk.

use std::io::{Read, Write};
use std::path::PathBuf;
use std::process::{self, Command, Stdio};
use std::sync::OnceLock;
use std::time::Duration;
use std::{env, fs, io, thread};

use ladle_engines::StopSignal;

use super::journal;
use crate::error::Error;
use crate::frontend::Frontend;
use ladle_engines::guard;

const JOURNAL_VARIABLE: &str = "LADLE_WORKER_JOURNAL";
const HUNG: i32 = 75;
/// After this many deaths in a row with no case run, another worker would fare no better.
const MOST_FUTILE: usize = 5;
const FEWEST_TICKS: u32 = 5;
const TICK: Duration = Duration::from_millis(100);

/// The signal of this worker's run.
static STOP: OnceLock<StopSignal> = OnceLock::new();

/// Once `stop` is raised, a worker no longer waits out the timeout of a parse that seems to hang.
pub(super) fn watch(stop: &StopSignal) {
    STOP.get_or_init(|| stop.clone());
}

/// Runs `worker` again and again until it ends by its own choice, and returns its exit status.
pub fn supervise(worker: &mut Command, frontend: &dyn Frontend) -> Result<u8, Error> {
    let folder = tempfile::Builder::new().prefix("ladle-").tempdir();
    let folder = folder.map_err(Error::file(env::temp_dir()))?;
    let program = PathBuf::from(worker.get_program());
    let (mut inputs, mut futile) = (0, 0);
    loop {
        worker.env(JOURNAL_VARIABLE, folder.path()).stdin(Stdio::piped());
        let status = run_once(worker, frontend).map_err(Error::file(&program))?;
        let cause = match status.code() {
            Some(HUNG) => "hung".to_owned(),
            Some(code) => return Ok(code as u8),
            None => format!("crashed ({status})"),
        };
        let now = journal::position(folder.path()).map_or(0, |position| position.inputs);
        futile = if now > std::mem::replace(&mut inputs, now) { 0 } else { futile + 1 };
        if futile == MOST_FUTILE {
            let message = format!("the fuzzer {cause} {futile} times before it ran any case");
            return Err(Error::Refused(message));
        }
        frontend.warn(&format!("a parser {cause}; running those cases again in child processes"));
    }
}

fn run_once(worker: &mut Command, frontend: &dyn Frontend) -> io::Result<process::ExitStatus> {
    let mut child = worker.spawn()?;
    let (mut line, mut has_told) = (child.stdin.take(), false);
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(status);
        }
        if let Some(line) = line.as_mut().filter(|_| frontend.is_stopped() && !has_told) {
            // It may have ended just now.
            let _ = line.write_all(b"\n");
            has_told = true;
        }
        thread::sleep(TICK / 10);
    }
}

/// If this process is a worker, ties it to its supervisor and returns its journal's folder.
///
/// `stop` is called when the run should end. The process exits if a parse takes longer than
/// `timeout`, or if the supervisor is gone.
pub fn join(timeout: Duration, stop: fn()) -> Option<PathBuf> {
    let folder = PathBuf::from(env::var_os(JOURNAL_VARIABLE)?);
    let journal = folder.clone();
    thread::spawn(move || {
        while io::stdin().read(&mut [0]).is_ok_and(|length| length > 0) {
            stop();
        }
        for name in journal::FILES {
            let _ = fs::remove_file(journal.join(name));
        }
        let _ = fs::remove_dir(journal);
        process::exit(2);
    });
    thread::spawn(move || {
        // Counted in ticks, since the clock also runs while the process is suspended.
        let ticks = (timeout.div_duration_f32(TICK) as u32).max(FEWEST_TICKS);
        let mut watchdog = guard::Watchdog::default();
        let is_ending = || STOP.get().is_some_and(StopSignal::is_raised);
        while !watchdog.sees_a_hang(if is_ending() { FEWEST_TICKS } else { ticks }) {
            thread::sleep(TICK);
        }
        process::exit(HUNG);
    });
    Some(folder)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn supervise_script(script: &str) -> Result<u8, Error> {
        let position = format!("position=${JOURNAL_VARIABLE}/{}", journal::POSITION);
        supervise(Command::new("sh").args(["-c", &format!("{position}; {script}")]), &())
    }

    #[test]
    fn a_worker_that_crashes_is_started_again_while_it_gets_further() {
        let crashes_once = r#"test -e "$position" && exit 1; echo 1 >"$position"; kill -KILL $$"#;
        assert_eq!(supervise_script(crashes_once).unwrap(), 1);
        let error =
            supervise_script(r#"echo $$ >"$position"; kill -KILL $$"#).unwrap_err().to_string();
        assert!(error.contains("before it ran any case"), "{error}");
    }
}
