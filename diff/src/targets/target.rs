//! What the targets are, and how one stands to libFuzzer.

use std::time::Duration;
use std::{process, thread};

/// A cargo-fuzz target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// Our parser under every check.
    Invariants,
    /// Our parser against the engines in `LADLE_AGAINST`, or html5ever.
    Differential,
    /// The same, always with a fragment context.
    Fragments,
    /// Our parser, with the input cut in two and cut everywhere.
    Chunking,
    /// Our tokenizer against html5ever's.
    Tokenizer,
    /// The historical parsers, held to the invariants that they declare.
    Legacy,
}

/// Calls a function so that libFuzzer does not see what code it reaches, nor how long it takes.
#[doc(hidden)]
pub type Unobserved = fn(&mut dyn FnMut());

/// Ends the process as Ctrl-C does, so that libFuzzer blames no input.
pub(super) fn interrupt() -> ! {
    let _ = rustix::process::kill_process(rustix::process::getpid(), rustix::process::Signal::INT);
    thread::sleep(Duration::from_secs(1));
    process::exit(2)
}
