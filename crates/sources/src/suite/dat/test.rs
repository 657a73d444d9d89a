//! One case of a tree construction suite.

use ladle_records::Case;

/// One case of a tree construction suite.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TreeTest {
    /// The line of its `#data` heading, from 1. The writer ignores it.
    pub line: usize,
    /// `#description`: what the case is about.
    pub description: Option<String>,
    /// `#data`: the input.
    pub data: String,
    /// `#errors`: one entry for each parse error.
    pub errors: Vec<String>,
    /// `#new-errors`: the same, with the standard's codes.
    pub new_errors: Vec<String>,
    /// `#document-fragment`: the context element, as `td` or `svg desc`.
    pub context: Option<String>,
    /// `#script-on` or `#script-off`. A case that names neither holds for both.
    pub scripting: Option<bool>,
    /// `#quirks-mode`, an extension: `no-quirks`, `limited-quirks`, `quirks`, or `not-quirks`
    /// for either of the first two.
    pub quirks_mode: Option<String>,
    /// `#chunks`, an extension: the byte offsets at which to split `data`.
    pub chunks: Vec<usize>,
    /// `#check`, an extension: the name of the invariant to replay.
    pub check: Option<String>,
    /// `#engine`, an extension: the engine to replay it on.
    pub engine: Option<String>,
    /// `#document`: the expected dump, with no final newline. Only a `check` can do without.
    pub document: Option<String>,
}

impl TreeTest {
    /// The input with its options. Scripting is off unless the test turns it on.
    pub fn case(&self) -> Case {
        Case {
            data: self.data.clone(),
            context: self.context.clone(),
            scripting: self.scripting.unwrap_or(false),
            chunks: self.chunks.clone(),
            ..Case::default()
        }
    }

    /// The scripting flags with which the test must pass.
    pub fn scripting_flags(&self) -> &'static [bool] {
        match self.scripting {
            Some(true) => &[true],
            Some(false) => &[false],
            None => &[false, true],
        }
    }
}

/// A test of `case` that names its scripting flag and expects nothing yet.
impl From<Case> for TreeTest {
    fn from(case: Case) -> Self {
        Self {
            data: case.data,
            context: case.context,
            scripting: Some(case.scripting),
            chunks: case.chunks,
            ..Self::default()
        }
    }
}
