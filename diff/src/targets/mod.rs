//! The bodies of the cargo-fuzz targets.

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
use std::{env, io, process};

use ladle_engines::linked::Linked;

use crate::error::Error;
use crate::run::TargetSettings;
use ladle_engines::EngineName;
use ladle_engines::protocol;
pub use mutator::{cross_over, mutate};
use runner::Runner;
use target::interrupt;
pub use target::{Target, Unobserved};
#[doc(hidden)]
pub use version::version_of;

thread_local! {
    // Dropped when libFuzzer exits, which writes the last counts.
    static RUNNER: RefCell<Option<Runner>> = const { RefCell::new(None) };
}

/// Opens the output folder, and seeds libFuzzer's corpus. Call it once, before [`run`].
pub fn start(target: Target) {
    install(|| Runner::start(target, TargetSettings::from_environment(None)?, |work| work()));
}

/// As [`start`], with our defaults for libFuzzer's flags, and with the harness unobserved.
#[doc(hidden)]
pub fn start_tuned(target: Target, unobserved: Unobserved) {
    install(|| {
        flags::apply_defaults()?;
        Runner::start(target, TargetSettings::from_environment(None)?, unobserved)
    });
}

/// Starts the differential target on a user's parser. If this program's only argument is `serve`,
/// speaks the line protocol instead, and does not return.
#[doc(hidden)]
pub fn start_linked(name: &str, parser: impl FnOnce() -> Linked, unobserved: Unobserved) {
    install(|| {
        if env::args_os().skip(1).eq(["serve"]) {
            let served = take_stdout().and_then(|replies| {
                protocol::serve_in_full(&mut parser().start(), io::stdin(), replies)
            });
            process::exit(served.inspect_err(|error| eprintln!("ladle: {error}")).map_or(2, |()| 0))
        }
        flags::apply_defaults()?;
        let program = env::current_exe().map_err(Error::file("this program"))?;
        let command = format!("{} serve", runner::quoted(&program.to_string_lossy()));
        let engine = EngineName::linked(name, &command, parser())?;
        let options = TargetSettings::from_environment(Some(engine))?;
        Runner::start(Target::Differential, options, unobserved)
    });
}

/// Keeps standard output for the protocol. What the parser prints then goes to standard error.
fn take_stdout() -> io::Result<File> {
    let replies = io::stdout().as_fd().try_clone_to_owned()?;
    rustix::stdio::dup2_stdout(io::stderr())?;
    Ok(replies.into())
}

fn install(start: impl FnOnce() -> Result<Runner, Error>) {
    RUNNER.set(Some(start().unwrap_or_else(|error| give_up(&error))));
}

/// Runs one input. A fault of ours aborts; a divergence is recorded.
pub fn run(data: &[u8]) {
    RUNNER.with_borrow_mut(|runner| {
        let runner = runner.as_mut().expect("`start` comes first");
        runner.run(data).unwrap_or_else(|error| give_up(&error));
    });
}

fn give_up(error: &Error) -> ! {
    eprintln!("ladle: {error}");
    interrupt()
}
