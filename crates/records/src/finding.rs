use serde::{Deserialize, Serialize};

use crate::{Case, content_id};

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

    /// A hash of their tree and document mode, which tells one wrong answer from another.
    pub fn tree_id(&self) -> String {
        content_id(&[&self.theirs, self.quirks.as_ref().map_or("", |(_, theirs)| theirs)])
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

/// A known difference.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cause {
    /// Its id under `corpus/known/`.
    pub id: String,
    /// Whether it is a bug.
    pub kind: CauseKind,
    /// The day on which the standard changed, as `YYYY-MM-DD`.
    #[serde(default)]
    pub date: Option<String>,
    /// What the engine does, and what the standard says.
    pub reason: String,
    /// The URL of the place in the standard.
    pub link: String,
}

/// Why an engine differs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum CauseKind {
    /// It follows an earlier text of the standard.
    StandardChange,
    /// It breaks the standard.
    Bug,
    /// It differs on purpose, or because of how it has to be called.
    Design,
}

/// What helps to decide a finding.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Evidence {
    /// The rules that handled the trigger, in order.
    pub rules: Vec<RuleLink>,
    /// Our stack of open elements when the trigger arrives, root first.
    pub open_elements: Vec<String>,
    /// Our list of active formatting elements then, oldest first; a marker is `marker`.
    pub formatting: Vec<String>,
    /// Our parse, token by token. Empty for a long input.
    pub steps: Vec<Step>,
    /// What each engine that was asked made of the case, `ladle` included.
    pub votes: Vec<Vote>,
    /// The editions under which the difference vanishes.
    pub editions: Vec<String>,
    /// The case before shrinking.
    pub original: Option<Original>,
}

/// A rule of tree construction.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RuleLink {
    /// The mode whose rules it belongs to, or `foreign content`.
    pub section: String,
    /// Its name there.
    pub name: String,
    /// The URL of its place in the standard.
    pub link: String,
}

/// One token of our parse.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Step {
    /// The byte offset in the case's data at which the token starts.
    pub start: usize,
    /// The byte offset at which it ends; equal to `start` for the end of file.
    pub end: usize,
    /// The insertion mode when it arrives.
    pub mode: String,
    /// The rules that handled it, each as `section: name`.
    pub rules: Vec<String>,
    /// The stack of open elements after it.
    pub open_elements: Vec<String>,
    /// The list of active formatting elements after it.
    pub formatting: Vec<String>,
    /// The dump after it.
    pub tree: String,
}

/// One engine's answer for a finding. Evidence, never the verdict.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Vote {
    /// The engine's name.
    pub engine: String,
    /// Its version.
    pub version: String,
    /// Engines with one number agree; ours is 0. None if it gave no tree.
    pub camp: Option<usize>,
    /// Its dump, or why it gave none.
    pub answer: String,
}

/// A case before shrinking.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Original {
    /// The case; of a long input, only the part around the trigger.
    pub case: Case,
    /// The length of the whole input in bytes.
    pub length: usize,
    /// The file or URL that it came from. None if it was generated.
    #[serde(default)]
    pub source: Option<String>,
    /// The line of the trigger in `source`, from 1.
    #[serde(default)]
    pub line: Option<usize>,
}
