//! What every engine does, and what can become of a case.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use ladle_records::Case;

use crate::ability::Abilities;
use crate::tree::Tree;

/// Takes the index and the outcome of each case.
pub type Each<'a> = &'a mut dyn FnMut(usize, Outcome<'_>);

/// By file, the lines of an engine's source that have run.
pub type Lines = BTreeMap<String, Vec<u32>>;

/// A parser under test. Each job has an instance of its own.
pub trait Engine: Send {
    /// Its version, for records.
    fn version(&self) -> String;

    /// What it can be asked beyond plain trees.
    fn can(&self) -> Abilities {
        Abilities::NONE
    }

    /// How many cases are worth sending at once when only the first failing one matters.
    fn batch_size(&self) -> usize {
        1
    }

    /// Calls `each` for every case, once and in order. It [`can`](Self::can) do all that is `asked`.
    ///
    /// `limit` is the time allowed for one case. What a case does to the engine is an
    /// [`Outcome`]; an error means that the engine cannot be used at all.
    fn ask(
        &mut self,
        cases: &[Case],
        asked: Abilities,
        limit: Duration,
        each: Each<'_>,
    ) -> Result<(), EngineError>;

    /// Asks one case.
    fn answer(
        &mut self,
        case: &Case,
        asked: Abilities,
        limit: Duration,
    ) -> Result<Answer, EngineError> {
        let mut answer = Answer::Timeout;
        self.ask(std::slice::from_ref(case), asked, limit, &mut |_, one| answer = one.to_answer())?;
        Ok(answer)
    }

    /// The answer to the last of `requests` from a process that sees no others, unless one of them
    /// ends or hangs that process first.
    fn answer_after(
        &mut self,
        requests: &[(Abilities, &Case)],
        limit: Duration,
    ) -> Result<Answer, EngineError> {
        let mut answers = requests.iter().map(|&(asked, case)| self.answer(case, asked, limit));
        answers.try_fold(Answer::Timeout, |_, answer| answer)
    }

    /// The lines of its source that `case` runs. None if it cannot tell.
    fn lines(&mut self, _: &Case, _: Abilities, _: Duration) -> Option<Lines> {
        None
    }

    /// Makes it forget all earlier cases: one in another process goes on in a new process.
    fn restart(&mut self) {}

    /// Goes on in a second process, until [`resume`](Self::resume). That is a new one as often as
    /// starts are cheap. The first may be kept, since it has compiled its parser by now.
    fn set_aside(&mut self) {
        self.restart();
    }

    /// Goes back to the process that was set aside, and says whether there was one.
    fn resume(&mut self) -> bool {
        false
    }
}

/// Reports each case's outcome for an engine that runs in this process, and may panic.
pub(crate) fn parse_each(
    cases: &[Case],
    tree: &mut Tree,
    each: Each<'_>,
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
    Ok(match engine.answer(case, Abilities::NONE, limit)? {
        Answer::Tree(tree) => Ok(Arc::unwrap_or_clone(tree)),
        Answer::Unsupported(why) => Err(format!("unsupported: {why}")),
        Answer::Panic(message) => Err(format!("panic: {message}")),
        Answer::Timeout => Err(format!("no answer within {limit:?}")),
    })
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

/// An [`Outcome`] that owns its contents.
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "the variants are those of `Outcome`")]
pub enum Answer {
    Tree(Arc<Tree>),
    Unsupported(String),
    Panic(String),
    Timeout,
}

impl Outcome<'_> {
    /// A copy to keep.
    pub fn to_answer(self) -> Answer {
        match self {
            Self::Tree(tree) => Answer::Tree(Arc::new(tree.clone())),
            Self::Unsupported(why) => Answer::Unsupported(why.into()),
            Self::Panic(why) => Answer::Panic(why.into()),
            Self::Timeout => Answer::Timeout,
        }
    }
}

impl Answer {
    /// Borrows it.
    pub fn as_outcome(&self) -> Outcome<'_> {
        match self {
            Self::Tree(tree) => Outcome::Tree(tree),
            Self::Unsupported(why) => Outcome::Unsupported(why),
            Self::Panic(why) => Outcome::Panic(why),
            Self::Timeout => Outcome::Timeout,
        }
    }

    /// The result, if there is one.
    pub fn tree(&self) -> Option<&Tree> {
        if let Self::Tree(tree) = self { Some(tree) } else { None }
    }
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
