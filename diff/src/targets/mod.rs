//! The bodies of the cargo-fuzz targets.

mod ending;
mod flags;
mod legacy;
mod mutator;
mod runner;
mod screen;
mod target;
#[cfg(test)]
mod tests;
mod version;

use std::cell::RefCell;
use std::fs::File;
use std::os::fd::AsFd;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;
use std::{env, io, process, thread};

use ladle_engines::linked::Linked;

use crate::error::Error;
use crate::run::{TargetSettings, WIND_DOWN};
use flags::Arguments;
use ladle_engines::EngineName;
use ladle_engines::protocol;
pub use mutator::{cross_over, mutate};
use runner::{MUST_STOP, Next, Runner};

pub use target::{Hooks, Target};
#[doc(hidden)]
pub use version::version_of;

thread_local! {
static RUNNING: RefCell<Option<Running>> = const { RefCell::new(None) };
}

/// Ends the run when it is dropped, which is when libFuzzer exits.
struct Running(Runner);

impl Drop for Running {
    fn drop(&mut self) {
        match self.0.finish() {
            0 => {}
            status => (self.0.hooks.exit)(status),
        }
    }
}

/// Opens the output folder, and seeds libFuzzer's corpus. Call it once, before [`run`].
pub fn start(target: Target, hooks: Hooks) {
    install(target, hooks, || TargetSettings::from_environment(None));
}

/// Starts the differential target on a user's parser. If this program's only argument is `serve`,
/// speaks the line protocol instead, and does not return.
#[doc(hidden)]
pub fn start_linked(name: &str, parser: impl FnOnce() -> Linked, hooks: Hooks) {
    if env::args_os().skip(1).eq(["serve"]) {
        // It may become an instrumented copy, which needs standard output as it is.
        let parser = parser();
        let served = take_stdout()
            .and_then(|replies| protocol::serve_in_full(&mut parser.start(), io::stdin(), replies));
        process::exit(served.inspect_err(|error| eprintln!("ladle: {error}")).map_or(2, |()| 0))
    }
    install(Target::Differential, hooks, || {
        let program = env::current_exe().map_err(Error::file("this program"))?;
        let command = format!("{} serve", runner::quoted(&program.to_string_lossy()));
        TargetSettings::from_environment(Some(EngineName::linked(name, &command, parser())?))
    });
}

/// Keeps standard output for the protocol. What the parser prints then goes to standard error.
fn take_stdout() -> io::Result<File> {
    let replies = io::stdout().as_fd().try_clone_to_owned()?;
    rustix::stdio::dup2_stdout(io::stderr())?;
    Ok(replies.into())
}

fn install(target: Target, hooks: Hooks, options: impl FnOnce() -> Result<TargetSettings, Error>) {
    let start = || {
        flags::apply_defaults()?;
        let options = options()?;
        watch_for_the_end(&options, hooks);
        Runner::start(target, options, Arguments::read(env::args_os().skip(1)), hooks)
    };
    RUNNING.set(Some(Running(start().unwrap_or_else(|error| give_up(&error, hooks)))));
}

fn watch_for_the_end(options: &TargetSettings, hooks: Hooks) {
    // The `ladle fuzz` that drives this process closes its input, or is gone.
    if options.batch.is_some() {
        thread::spawn(|| {
            let _ = io::Read::read(&mut io::stdin(), &mut [0]);
            stop();
        });
    }
    let engines = options.settings.stop.clone();
    thread::spawn(move || {
        while !MUST_STOP.load(Relaxed) {
            thread::sleep(Duration::from_millis(100));
        }
        thread::sleep(WIND_DOWN);
        engines.raise();
        // Only a parser that hangs inside this process is still running by then.
        thread::sleep(WIND_DOWN / 3);
        (hooks.exit)(ending::INCONCLUSIVE)
    });
}

/// Asks the run to end in good order. A signal handler may call it.
pub fn stop() {
    MUST_STOP.store(true, Relaxed);
}

/// Runs one input. A new fault of ours aborts; anything else is recorded.
pub fn run(data: &[u8]) {
    RUNNING.with_borrow_mut(|running| {
        let Running(runner) = running.as_mut().expect("`start` comes first");
        match runner.run(data) {
            Ok(Next::GoOn) => {}
            Ok(Next::End) => (runner.hooks.exit)(runner.finish()),
            Ok(Next::Abort) => process::abort(),
            Err(error) => give_up(&error, runner.hooks),
        }
    });
}

fn give_up(error: &Error, hooks: Hooks) -> ! {
    eprintln!("ladle: {error}");
    (hooks.exit)(ending::INCONCLUSIVE)
}
