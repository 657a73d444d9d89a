//! The ways in which a case can fail.

use ladle_parser::Deviation;
use ladle_records::Kind;

use crate::checks::TOKENS;

/// How a case fails. Shrinking keeps this the same.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Fault {
    /// The index of the opponent concerned; none if our parser fails by itself.
    pub(crate) opponent: Option<usize>,
    pub(crate) symptom: Symptom,
}

impl Fault {
    /// Whether its case would hang or crash this process.
    pub(crate) fn is_fatal_to_us(&self) -> bool {
        let is_crash = matches!(&self.symptom, Symptom::Panic(place) if place.is_empty());
        self.opponent.is_none() && (is_crash || self.symptom == Symptom::Timeout)
    }
}

/// In the order of urgency.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symptom {
    /// A panic at this place in Rust source, or a crash with no place.
    Panic(String),
    Timeout,
    /// The check with this name fails.
    Check(String),
    /// The trees differ, and no deviations reproduce theirs.
    Unexplained,
    /// The trees differ, and this is one of the deviations that reproduce theirs.
    Explained(Deviation),
}

impl Symptom {
    /// Only the place counts, since the rest of a message may quote the input.
    pub(crate) fn panic(message: &str) -> Self {
        let place = message.rsplit_once(" at ").map(|(_, place)| place);
        let is_source = |place: &&str| {
            place.rsplit_once(".rs:").is_some_and(|(_, line)| line.parse::<u32>().is_ok())
        };
        Self::Panic(place.filter(is_source).unwrap_or_default().to_owned())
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn panics_are_told_apart_by_place_alone() {
        let at = |message| Symptom::panic(message);
        assert_eq!(at("no <b> at p/src/a.rs:7"), at("no <i> at p/src/a.rs:7"));
        assert_ne!(at("no <b> at p/src/a.rs:7"), at("no <b> at p/src/a.rs:8"));
        assert_eq!(at("stuck at <b>"), at("killed by signal 11"));
    }
}
