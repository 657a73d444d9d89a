use std::collections::BTreeSet;
use std::ops::Not;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::{Case, Cause, ChangedAnswer, Evidence, Panic, content_id};

const NO_ANSWER: &str = "no answer within ";

/// What went wrong.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    /// Two engines built different trees.
    #[default]
    Divergence,
    /// One engine's result broke a check that needs no second parser.
    Invariant,
    /// An engine panicked, crashed, or answered with an error or nonsense.
    Panic,
    /// An engine overran its time limit.
    Timeout,
}

impl Kind {
    /// The name in reports.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Divergence => "divergence",
            Self::Invariant => "invariant",
            Self::Panic => "panic",
            Self::Timeout => "timeout",
        }
    }
}

/// One distinct shrunk case that fails, with all that is needed to decide it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    /// See [`Finding::content_id`].
    pub id: String,
    /// What went wrong.
    pub kind: Kind,
    /// The other engine of a divergence; otherwise the engine at fault, which may be `ladle`.
    pub against: String,
    /// The shrunk case.
    pub case: Case,
    /// Where the parsers part.
    pub trigger: Trigger,
    /// Our dump; that of a huge tree is cut down to the part that differs.
    pub ours: String,
    /// Their dump, likewise. Empty if there is none.
    pub theirs: String,
    /// Our quirks mode and theirs, if they differ: a dump does not show it.
    #[serde(default)]
    pub quirks: Option<(String, String)>,
    /// The name of the check that failed: an invariant, or `tokens` for a tokenizer divergence.
    #[serde(default)]
    pub check: Option<String>,
    /// The panic message, or the violation in words.
    #[serde(default)]
    pub message: Option<String>,
    /// The known differences that together reproduce their tree.
    #[serde(default)]
    pub causes: Vec<Cause>,
    /// Whether `causes` excuse it. False under `--no-known`, which still names them.
    #[serde(default)]
    pub known: bool,
    /// Whether the latest replay passed.
    #[serde(default)]
    pub fixed: bool,
    /// The id of the run that first found it, or found it again after it was fixed.
    #[serde(default)]
    pub run: String,
    /// What helps to decide it.
    #[serde(default)]
    pub evidence: Evidence,
    /// The id of the [`Diagnosis`](crate::Diagnosis) whose edits reproduce it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub diagnosis: Option<String>,
    /// Undiagnosed findings of one engine and kind with equal keys are listed as one bug.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cluster: Option<String>,
    /// The way in which it fails. A verdict on its bug covers the others that fail so.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub likeness: Option<String>,
    /// Whether it came back after a fix, or with another tree after a verdict. The folder sets it.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub regression: bool,
    /// Whether it did not recur when it was run alone.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub flaky: bool,
    /// The requests after which a flaky finding recurs in a new process, in order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub earlier: Vec<Request>,
    /// How the engine differs from the baseline, or from its recorded answers.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub change: Option<Change>,
    /// The recorded answers that this change has altered. A verdict records them as they are now.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub changed_answers: Vec<ChangedAnswer>,
    /// Where in the engine's source the fault is likely to be.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub location: Option<Location>,
    /// The ids of the diagnoses that it belonged to before, which lead to its bug.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub former_diagnoses: BTreeSet<String>,
    /// The id of the run that found it fixed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fixed_by: Option<String>,
}

/// A case, and the comparison for which it is asked.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Request {
    /// As in a [`Finding`]. None asks for the tree alone.
    #[serde(default)]
    pub check: Option<String>,
    /// The input.
    pub case: Case,
}

/// The direction in which an engine differs from its baseline or its recorded answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Change {
    /// The earlier answer was ours.
    Regressed,
    /// Both are wrong, in different ways.
    Changed,
    /// The engine's answer is ours, or shows only bugs that it had before. It fails no run.
    Improved,
}

impl Change {
    /// The name in reports.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Regressed => "regressed",
            Self::Changed => "changed",
            Self::Improved => "improved",
        }
    }
}

/// The lines that the cases with a bug run, and similar cases without it do not.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Location {
    /// Up to five, the likeliest first.
    pub lines: Vec<Place>,
    /// For each, a hash of the text around it, by which it is found again after an edit. None if its
    /// file was not at hand.
    #[serde(default)]
    pub surroundings: Vec<Option<String>>,
    /// The first of `lines`, and all that the cases cannot tell from it. Empty if most cases without
    /// the bug run those too.
    #[serde(default)]
    pub likeliest: BTreeSet<Place>,
}

/// A line of an engine's source.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Place {
    /// Absolute, or relative to the project.
    pub file: String,
    /// Counted from 1.
    pub line: u32,
}

impl Finding {
    /// The id that this finding must have: a hash of its kind, engine, check and case.
    pub fn content_id(&self) -> String {
        let check = self.check.as_deref().unwrap_or("");
        content_id(&[self.kind.as_str(), &self.against, check, &self.case.id()])
    }

    /// The id of its group: a hash of its kind, engine, insertion mode and token class.
    pub fn group_id(&self) -> String {
        let Trigger { mode, token_class, .. } = &self.trigger;
        content_id(&[self.kind.as_str(), &self.against, mode, token_class])
    }

    /// A hash that tells one wrong answer from another: of their tree and document mode, or of what
    /// a panic says.
    pub fn tree_id(&self) -> String {
        match self.message.as_deref().filter(|_| self.kind == Kind::Panic) {
            Some(message) => content_id(&[&Panic::read(message).key]),
            None => self.dump_id(),
        }
    }

    /// A hash of their tree and document mode alone.
    pub(crate) fn dump_id(&self) -> String {
        content_id(&[&self.theirs, self.quirks.as_ref().map_or("", |(_, theirs)| theirs)])
    }

    /// What a verdict names to cover each finding of this engine that has its likeness.
    pub fn like_id(&self) -> Option<String> {
        Some(content_id(&[&self.against, self.likeness.as_ref()?]))
    }

    /// Whether it is a change for the worse.
    pub fn is_worse(&self) -> bool {
        self.change.is_some_and(|change| change != Change::Improved)
    }

    /// Whether the engine declines what it has answered before.
    pub fn is_refusal(&self) -> bool {
        self.theirs.starts_with("unsupported: ")
    }

    /// The message of a timeout under this limit.
    pub fn timeout_message(limit: Duration) -> String {
        format!("{NO_ANSWER}{limit:?}")
    }

    /// The limit that a timeout has overrun, as its message says.
    pub fn time_limit(&self) -> Option<Duration> {
        let (_, rest) = self.message.as_deref()?.split_once(NO_ANSWER)?;
        let time = rest.split_whitespace().next()?;
        let (number, unit) = time.split_at(time.find(char::is_alphabetic)?);
        let per_second = 1000_f64.powi((0..).zip(["s", "ms", "µs"]).find(|one| one.1 == unit)?.0);
        Duration::try_from_secs_f64(number.parse::<f64>().ok()? / per_second).ok()
    }

    /// Sorts small and plain cases first.
    pub fn size(&self) -> impl Ord + use<'_> {
        let Self { case, id, .. } = self;
        (case.data.len(), case.context.is_some(), case.scripting, &case.data, id)
    }

    /// The trigger as written in the input; empty for the end of file.
    pub fn token(&self) -> &str {
        let span = self.trigger.start..self.trigger.end;
        self.case.data.get(span).unwrap_or("")
    }
}

/// The token at which the parsers part.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Trigger {
    /// The byte offset in the case's data at which it starts.
    pub start: usize,
    /// The byte offset at which it ends.
    pub end: usize,
    /// Our insertion mode when it arrives, in lower case.
    pub mode: String,
    /// The name of the rule that took it.
    pub token_class: String,
    /// True if probes found it, because the engine does not show its state.
    #[serde(default)]
    pub inferred: bool,
}
