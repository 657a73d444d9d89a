//! What the targets are, and how one stands to libFuzzer.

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

/// What only unsafe code can do, which the `ladle-fuzz` crate therefore hands in.
#[derive(Clone, Copy)]
pub struct Hooks {
    /// Calls a function so that libFuzzer does not see what code it reaches, nor how long it takes.
    pub unobserved: fn(&mut dyn FnMut()),
    /// Numbers the edges in the code that a function reaches. It is called only inside `unobserved`.
    pub reached: fn(&mut dyn FnMut()) -> Vec<u32>,
    /// Ends the process with a status, so that libFuzzer blames no input.
    pub exit: fn(i32) -> !,
}
