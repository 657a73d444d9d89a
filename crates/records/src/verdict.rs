use std::str::FromStr;

use serde::Serialize;

use crate::Error;

/// Who is wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    /// Ladle's parser.
    OurBug,
    /// The other engine.
    TheirBug,
    /// The standard does not say.
    StandardUnclear,
    /// Another finding shows the same.
    Duplicate,
}

impl Verdict {
    /// Every verdict.
    pub const ALL: [Self; 4] =
        [Self::OurBug, Self::TheirBug, Self::StandardUnclear, Self::Duplicate];

    /// The name on the command line and in files.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::OurBug => "our-bug",
            Self::TheirBug => "their-bug",
            Self::StandardUnclear => "standard-unclear",
            Self::Duplicate => "duplicate",
        }
    }
}

impl FromStr for Verdict {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self, Error> {
        let verdict = Self::ALL.into_iter().find(|v| v.as_str() == word);
        verdict.ok_or_else(|| Error::UnknownVerdict { word: word.into() })
    }
}

/// What was decided about one finding or bug.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decision {
    /// Who is wrong.
    pub verdict: Verdict,
    /// Why; may be empty.
    pub note: String,
    /// Whether it was given on a change for the worse. No other verdict accepts one.
    pub accepts_change: bool,
}
