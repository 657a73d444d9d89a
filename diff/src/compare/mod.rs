//! What an engine's outcome means. No other module classifies one.

mod fault;
mod losses;
mod signature;

use std::sync::Arc;

use crate::engines::Outcome;
use crate::tree::Tree;
pub(crate) use fault::{Fault, Symptom};
pub(crate) use losses::Losses;
pub(crate) use signature::{Signature, sort};

pub(crate) enum Comparison<'a> {
    /// The engine cannot take the case, for this reason.
    Unsupported(&'a str),
    /// It panics, hangs or breaks invariants. The symptoms are distinct and in order.
    Fails(Vec<Failure<'a>>),
    /// Its tree is sound, and not ours.
    Differs(&'a Tree),
    /// Its tree is sound, and equals ours if there is one.
    Passes,
}

/// One way in which a parser fails by itself.
pub(crate) struct Failure<'a> {
    pub(crate) symptom: Symptom,
    pub(crate) message: Option<&'a str>,
}

/// An outcome that is kept, in case its case never fails again.
#[derive(Clone, Debug)]
pub(crate) enum SavedOutcome {
    Tree(Arc<Tree>),
    Unsupported(String),
    Panic(String),
    Timeout,
}

impl SavedOutcome {
    pub(crate) fn of(outcome: Outcome<'_>) -> Self {
        match outcome {
            Outcome::Tree(tree) => Self::Tree(Arc::new(tree.clone())),
            Outcome::Unsupported(why) => Self::Unsupported(why.into()),
            Outcome::Panic(message) => Self::Panic(message.into()),
            Outcome::Timeout => Self::Timeout,
        }
    }

    pub(crate) fn as_outcome(&self) -> Outcome<'_> {
        match self {
            Self::Tree(tree) => Outcome::Tree(tree),
            Self::Unsupported(why) => Outcome::Unsupported(why),
            Self::Panic(message) => Outcome::Panic(message),
            Self::Timeout => Outcome::Timeout,
        }
    }
}

/// Classifies `outcome`. Without `ours`, only what is wrong with it by itself shows.
pub(crate) fn compare<'a>(ours: Option<&Tree>, outcome: Outcome<'a>) -> Comparison<'a> {
    let fails = |symptom, message| Comparison::Fails(vec![Failure { symptom, message }]);
    match outcome {
        Outcome::Unsupported(why) => Comparison::Unsupported(why),
        Outcome::Panic(message) => fails(Symptom::panic(message), Some(message)),
        Outcome::Timeout => fails(Symptom::Timeout, None),
        Outcome::Tree(tree) if !tree.violations.is_empty() => {
            Comparison::Fails(failed_checks(tree))
        }
        Outcome::Tree(tree) if ours.is_some_and(|ours| !ours.agrees_with(tree)) => {
            Comparison::Differs(tree)
        }
        Outcome::Tree(_) => Comparison::Passes,
    }
}

/// Whether two engines have done the same. The place of a panic moves from version to version.
pub(crate) fn is_same(a: Outcome<'_>, b: Outcome<'_>) -> bool {
    match (a, b) {
        (Outcome::Tree(a), Outcome::Tree(b)) => {
            let checks = |tree| failed_checks(tree).into_iter().map(|failure| failure.symptom);
            a.agrees_with(b) && checks(a).eq(checks(b))
        }
        _ => std::mem::discriminant(&a) == std::mem::discriminant(&b),
    }
}

fn failed_checks(tree: &Tree) -> Vec<Failure<'_>> {
    let failed = tree.violations.iter().map(|violation| Failure {
        symptom: Symptom::Check(violation.check.clone()),
        message: Some(&violation.message),
    });
    let mut failed: Vec<_> = failed.collect();
    failed.sort_by(|a, b| a.symptom.cmp(&b.symptom));
    failed.dedup_by(|a, b| a.symptom == b.symptom);
    failed
}
