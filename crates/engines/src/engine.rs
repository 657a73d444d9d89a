//! What every engine does, and what can become of a case.

use std::time::Duration;

use ladle_records::Case;

use crate::query::{Ability, Answer, Query};
use crate::tree::Tree;

/// A parser under test. Each job has an instance of its own.
pub trait Engine: Send {
    /// Its version, for records.
    fn version(&self) -> String;

    /// How many cases are worth sending at once when only the first failing one matters.
    fn batch_size(&self) -> usize {
        1
    }

    /// Calls `each` with the index and outcome of every case, once and in order.
    ///
    /// `limit` is the time allowed for one case. What a case does to the engine is an
    /// [`Outcome`]; an error means that the engine cannot be used at all.
    fn parse(
        &mut self,
        cases: &[Case],
        limit: Duration,
        each: &mut dyn FnMut(usize, Outcome<'_>),
    ) -> Result<(), EngineError>;

    /// Its state before and after each token of `case` that is not text, in turn; the end of
    /// file has only a "before". `None` if it is a black box, or fails on the case.
    fn states(&mut self, _case: &Case) -> Option<Vec<ParserState>> {
        None
    }

    /// Makes it forget all earlier cases: one in another process goes on in a new process.
    fn restart(&mut self) {}

    /// How often it has crashed, hung or lost step since the last call, with no case that does so
    /// alone. Those cases have been answered by a new process.
    fn take_unblamed_failures(&mut self) -> u64 {
        0
    }

    /// What it can be asked beyond plain trees.
    #[doc(hidden)]
    fn can(&self) -> Vec<Ability> {
        Vec::new()
    }

    /// An answer to each of `queries`, which need nothing but what it [`can`](Self::can).
    #[doc(hidden)]
    fn ask(&mut self, queries: &[Query], limit: Duration) -> Result<Vec<Answer>, EngineError> {
        let cases: Vec<Case> = queries.iter().map(|query| query.case.clone()).collect();
        let mut answers = Vec::new();
        self.parse(&cases, limit, &mut |_, outcome| answers.push(Answer::of(outcome)))?;
        Ok(answers)
    }
}

/// What an engine holds between two tokens.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct ParserState {
    /// The names on its stack, in its formatting list and behind its head and form pointers, in
    /// that order.
    pub elements: Vec<String>,
    /// The tree so far.
    pub tree: Tree,
}

/// Reports each case's outcome for an engine that runs in this process, and may panic.
pub(crate) fn parse_each(
    cases: &[Case],
    tree: &mut Tree,
    each: &mut dyn FnMut(usize, Outcome<'_>),
    mut parse: impl FnMut(&Case, &mut Tree) -> Result<(), String>,
) {
    for (index, case) in cases.iter().enumerate() {
        match crate::guard::catch(|| parse(case, tree)) {
            Ok(Ok(())) => each(index, Outcome::Tree(tree)),
            Ok(Err(why)) => each(index, Outcome::Unsupported(&why)),
            Err(message) => each(index, Outcome::Panic(&message)),
        }
    }
}

/// The tree that `engine` builds for one case, or in words why there is none.
pub fn parse_one(
    engine: &mut dyn Engine,
    case: &Case,
    limit: Duration,
) -> Result<Result<Tree, String>, EngineError> {
    let mut result = Err(String::new());
    engine.parse(std::slice::from_ref(case), limit, &mut |_, outcome| {
        result = match outcome {
            Outcome::Tree(tree) => Ok(tree.clone()),
            Outcome::Unsupported(why) => Err(format!("unsupported: {why}")),
            Outcome::Panic(message) => Err(format!("panic: {message}")),
            Outcome::Timeout => Err(format!("no answer within {limit:?}")),
        };
    })?;
    Ok(result)
}

/// What became of one case.
#[derive(Clone, Copy, Debug)]
pub enum Outcome<'a> {
    /// The engine's result.
    Tree(&'a Tree),
    /// "Cannot compare", and why.
    Unsupported(&'a str),
    /// It panicked, crashed, or answered with an error or nonsense.
    Panic(&'a str),
    /// It overran the time limit.
    Timeout,
}

/// An engine cannot be used: it is unknown, not installed or does not start.
#[derive(Clone, Debug, thiserror::Error)]
#[error("engine {engine}: {reason}")]
pub struct EngineError {
    /// Its name.
    pub engine: String,
    /// The cause, and what to do about it.
    pub reason: String,
}
