//! The known differences in what a tree does not show.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use ladle_records::{Case, Cause, CauseKind};
use serde::Deserialize;

/// A difference that `--compare` finds, and that has been decided by the standard.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct KnownAspect {
    /// The name of its file.
    #[serde(skip)]
    pub id: String,
    /// The comparison.
    pub check: String,
    /// What its findings say that the engine does.
    pub titles: Vec<String>,
    /// What a case must have to show it.
    #[serde(default)]
    pub needs: Needs,
    /// Whether it is a bug.
    pub kind: CauseKind,
    /// What the engines do, and what the standard says.
    pub reason: String,
    /// The URL of the place in the standard.
    pub link: String,
    /// The engines that have it, each with the version in which it was seen. None stands for all.
    #[serde(default)]
    pub engines: BTreeMap<String, String>,
    /// A case that shows it.
    pub witness: Case,
}

/// Regular expressions, each of which must match somewhere.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Needs {
    /// In the input. With the matches overwritten, the engine must be right.
    pub input: Option<String>,
    /// In the fragment's context.
    pub context: Option<String>,
    /// In the standard's answer, as a finding shows it.
    pub answer: Option<String>,
}

impl KnownAspect {
    /// How a finding names it.
    pub fn cause(&self) -> Cause {
        let (id, link, reason) =
            (self.id.clone(), self.link.clone(), crate::one_line(&self.reason));
        Cause { id, kind: self.kind, date: None, reason, link }
    }
}

/// Every entry of `known/aspects/`, in the order of their ids.
pub fn known_aspects() -> &'static [KnownAspect] {
    static ALL: LazyLock<Vec<KnownAspect>> = LazyLock::new(|| {
        let folder = crate::KNOWN.get_dir("aspects").expect("it is built in");
        crate::entries(folder).map(|(id, entry)| KnownAspect { id, ..entry }).collect()
    });
    &ALL
}
