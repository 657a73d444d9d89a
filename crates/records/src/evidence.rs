//! What a finding holds to help decide it.

use serde::{Deserialize, Serialize};

use crate::Case;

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
