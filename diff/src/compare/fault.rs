//! The ways in which a case can fail.

use std::sync::Arc;

use ladle_records::{Change, Kind};

use crate::checks::TOKENS;

/// How a case fails. Shrinking keeps this the same.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Fault {
    /// The index of the opponent concerned; none if our parser fails by itself.
    pub(crate) opponent: Option<usize>,
    pub(crate) symptom: Symptom,
    /// How the opponent stands to the baseline, if there is one.
    pub(crate) change: Option<Change>,
}

impl Fault {
    /// Whether its case would hang or crash this process.
    pub(crate) fn is_fatal_to_us(&self) -> bool {
        self.opponent.is_none() && self.symptom.is_hang_or_crash()
    }
}

/// In the order of urgency.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symptom {
    /// A panic at this place in the source, or a crash with no place.
    Panic(String),
    Timeout,
    /// The check with this name fails.
    Check(String),
    /// The trees differ, and no known or diagnosed differences reproduce theirs.
    Unexplained,
    /// The trees differ, and the difference with this id is one of those that reproduce theirs.
    Explained(Arc<str>),
}

impl Symptom {
    /// Only the place counts, since the rest of a message may quote the input.
    pub(crate) fn panic(message: &str) -> Self {
        // Rust's message ends with the place. A stack trace starts with it.
        let last = message.rsplit_once(" at ").and_then(|(_, rest)| place_in(rest));
        let has_trace = message.matches(" at ").nth(1).is_some() && !message.contains(".rs:");
        let place = last.filter(|_| !has_trace).or_else(|| place_in(message));
        Self::Panic(place.unwrap_or_default().to_owned())
    }

    /// Whether it costs a wait or a restart, as far as its message tells.
    pub(crate) fn is_hang_or_crash(&self) -> bool {
        matches!(self, Self::Timeout) || matches!(self, Self::Panic(place) if place.is_empty())
    }

    pub(crate) fn kind(&self) -> Kind {
        match self {
            Self::Panic(_) => Kind::Panic,
            Self::Timeout => Kind::Timeout,
            Self::Check(check) if check != TOKENS => Kind::Invariant,
            _ => Kind::Divergence,
        }
    }

    pub(crate) fn check(&self) -> Option<&str> {
        match self {
            Self::Check(check) => Some(check),
            _ => None,
        }
    }
}

/// The first word of `text` that has the form `FILE:LINE`.
fn place_in(text: &str) -> Option<&str> {
    const SOURCES: &str = "c cc cpp cs go h java js cjs mjs kt php py rb rs swift ts";
    text.split(|c: char| c.is_whitespace() || "()\"',".contains(c)).find_map(|word| {
        let (file, rest) = word.rsplit_once('.')?;
        let (extension, rest) = rest.split_once(':')?;
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        let is_place = digits > 0 && SOURCES.split(' ').any(|known| known == extension);
        is_place.then(|| &word[..file.len() + extension.len() + 2 + digits])
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn panics_are_told_apart_by_place_alone() {
        let at = |message| Symptom::panic(message);
        assert_eq!(at("no <b> at p/src/a.rs:7"), at("no <i> at p/src/a.rs:7"));
        assert_ne!(at("no <b> at p/src/a.rs:7"), at("no <b> at p/src/a.rs:8"));
        let trace =
            |line| format!("no <{line}>\n at pop (/p/a.js:{line}:3)\n at run (/p/b.js:1:1)");
        assert_eq!(Symptom::panic(&trace(7)), Symptom::Panic("/p/a.js:7".into()));
        assert_eq!(at("E at o.T.pop(T.java:12)"), Symptom::Panic("T.java:12".into()));
        assert_eq!(at("stuck at <b>"), at("killed by signal 11"));
    }
}
