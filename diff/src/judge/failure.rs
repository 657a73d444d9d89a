//! What can become of a request, and what is kept of one that fails.

use std::sync::Arc;
use std::time::Duration;

use ladle_corpus::KnownAspect;
use ladle_engines::{Answer, Outcome};
use ladle_records::{Case, Change, ChangedAnswer, Kind, Panic, Recorded};
use ladle_sources::Origin;

use super::tested_engine::History;
use crate::checks::TOKENS;
use crate::comparisons::{Compared, Difference};
use crate::explain::{Departure, Explanation};
use crate::markup::hash;

/// Each request ends in exactly one of these.
#[derive(Debug)]
pub(crate) enum Ending {
    Agreed,
    /// Known differences reproduce it, or it is no worse than it was before.
    Excused,
    /// It could not be compared, for this reason.
    Declined(String),
    Failed(Box<Failure>),
    /// The run ended first.
    Unasked,
}

impl Ending {
    pub(crate) fn into_failure(self) -> Option<Failure> {
        if let Self::Failed(failure) = self { Some(*failure) } else { None }
    }
}

/// How an answer is wrong. Shrinking keeps this the same. The order is that of urgency.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symptom {
    Panic(Panic),
    Timeout,
    /// The invariant with this name is the first that it breaks.
    Invariant(String),
    /// It declines, for this reason, what it has answered before.
    Declined(String),
    /// It is not our answer, and nothing reproduces it. The text is the class of the difference.
    Differs(String),
    /// The departure with this id is one of those that reproduce it.
    Explained(Arc<str>),
    /// It is the known difference beyond trees with this id.
    Listed(&'static str),
    /// It is right, where the baseline's is not.
    Improved,
    /// It lacks the departure with this id, which should have shown in it.
    Contradicts(Arc<str>),
}

impl Symptom {
    /// That of an outcome which is wrong whatever ours is.
    pub(crate) fn by_itself(outcome: Outcome<'_>) -> Option<Self> {
        match outcome {
            Outcome::Panic(message) => Some(Self::Panic(Panic::read(message))),
            Outcome::Timeout => Some(Self::Timeout),
            Outcome::Tree(tree) => {
                tree.violations.first().map(|it| Self::Invariant(it.check.clone()))
            }
            Outcome::Unsupported(_) => None,
        }
    }

    /// Whether it costs a wait or a restart.
    pub(crate) fn is_costly(&self) -> bool {
        matches!(self, Self::Timeout)
            || matches!(self, Self::Panic(one) if one.has_ended_the_process())
    }

    pub(crate) fn kind(&self) -> Kind {
        match self {
            Self::Panic(_) => Kind::Panic,
            Self::Timeout => Kind::Timeout,
            Self::Invariant(check) if check != TOKENS => Kind::Invariant,
            _ => Kind::Divergence,
        }
    }
}

/// A request whose answer is not the standard's, or not what is believed of the engine.
#[derive(Clone, Debug)]
pub(crate) struct Failure {
    /// The index of the engine; none for our parser.
    pub(crate) engine: Option<usize>,
    pub(crate) comparison: Compared,
    pub(crate) case: Case,
    /// The time that the case was given.
    pub(crate) limit: Duration,
    pub(crate) answer: Answer,
    pub(crate) symptom: Symptom,
    pub(crate) difference: Difference,
    pub(crate) explanation: Explanation,
    /// The known difference beyond trees that it is, and whether that fails no run.
    pub(crate) listed: Option<(&'static KnownAspect, bool)>,
    /// Failures with one bug tend to share it.
    pub(crate) signature: u64,
    /// What the baseline or the engine itself has answered before.
    pub(crate) earlier: Recorded,
    pub(crate) change: Option<Change>,
    pub(crate) context: FailureContext,
}

/// Where a failure comes from.
#[derive(Clone, Debug, Default)]
pub(crate) struct FailureContext {
    /// Set for a request of the run, until the tally has counted its ending.
    pub(crate) receipt: Option<Receipt>,
    /// The user's file or page.
    pub(crate) origin: Option<Origin>,
    /// The recorded answer that it changes.
    pub(crate) pinned: Option<ChangedAnswer>,
    /// What the process had been sent by then, this case included.
    pub(crate) history: Arc<History>,
    /// How often its input has been examined for other bugs already.
    pub(crate) looks: usize,
    /// The symptoms for which it has been examined, each with the id of the finding that came of it.
    pub(crate) examined: Vec<(Symptom, String)>,
}

/// Under which counts a request falls.
#[derive(Clone, Debug)]
pub(crate) struct Receipt {
    pub(crate) engine: Option<usize>,
    pub(crate) check: Option<&'static str>,
    /// Whether it counts as a known difference.
    pub(crate) is_excused: bool,
}

impl Receipt {
    pub(crate) fn new(engine: Option<usize>, comparison: Compared) -> Self {
        Self { engine, check: comparison.check(), is_excused: false }
    }
}

impl Failure {
    pub(crate) fn new(
        (engine, comparison): (Option<usize>, Compared),
        case: &Case,
        limit: Duration,
        answer: Answer,
        symptom: Symptom,
    ) -> Self {
        Self {
            engine,
            comparison,
            case: case.clone(),
            limit,
            answer,
            signature: hash(&symptom),
            symptom,
            difference: Difference::default(),
            explanation: Explanation::default(),
            listed: None,
            earlier: Recorded::Unknown,
            change: None,
            context: FailureContext::default(),
        }
    }

    pub(crate) fn is_worse(&self) -> bool {
        self.change.is_some_and(|change| change != Change::Improved)
    }

    pub(crate) fn with_symptom(self, symptom: Symptom) -> Self {
        let signature =
            if matches!(symptom, Symptom::Explained(_)) { hash(&symptom) } else { self.signature };
        Self { symptom, signature, ..self }
    }

    pub(crate) fn looked_at_again(mut self) -> Self {
        self.context.looks += 1;
        self
    }

    /// Makes it an ordinary failure.
    pub(crate) fn forget_the_change(&mut self) {
        (self.change, self.earlier, self.context.pinned) = (None, Recorded::Unknown, None);
    }

    /// The id of the finding that has come of examining it for `symptom`.
    pub(crate) fn examined_for(&self, symptom: &Symptom) -> Option<String> {
        self.context.examined.iter().find(|one| one.0 == *symptom).map(|one| one.1.clone())
    }

    /// Whether it would fail no run even without a verdict.
    pub(crate) fn is_excused(&self) -> bool {
        (self.has_only_known_causes() || self.symptom == Symptom::Improved) && !self.is_worse()
    }

    /// Whether only known differences take part in it.
    pub(crate) fn has_only_known_causes(&self) -> bool {
        let causes = &self.explanation.causes;
        !causes.is_empty() && causes.iter().all(|cause| cause.is_known)
            || self.listed.is_some_and(|(_, is_known)| is_known)
    }

    /// The causes that it may be filed under: a known or an old one only if they all are.
    pub(crate) fn owners(&self) -> Vec<&Arc<Departure>> {
        let causes = self.explanation.causes.iter();
        let is_excused = |one: &Departure| if self.is_worse() { one.is_old } else { one.is_known };
        let all_are = causes.clone().all(|cause| is_excused(cause));
        causes.filter(|cause| all_are || !is_excused(cause)).collect()
    }

    /// It with the symptom of `other`, if it shows the same fault.
    pub(crate) fn into_case_of(mut self, other: &Self) -> Option<Self> {
        let has_symptom = match &other.symptom {
            Symptom::Explained(id) => self.owners().iter().any(|owner| owner.id == *id),
            symptom => *symptom == self.symptom,
        };
        let is_same =
            has_symptom && (self.comparison, self.change) == (other.comparison, other.change);
        self.symptom = other.symptom.clone();
        is_same.then_some(self)
    }
}
