//! Comparing what a tree does not show. Each aspect but growth is a [`Probe`]: it aims cases, makes
//! a query of each, and names how two answers differ.

mod difference;
mod encoding;
mod errors;
pub(crate) mod findings;
pub(crate) mod growth;
mod known;
mod model;
mod padding;
mod pieces;
mod positions;
mod round_trip;
mod serializer;
mod shadow_roots;
mod trial;

use ladle_engines::query::{Ability, Parsed, Query};
use ladle_parser::Document;
use ladle_records::{Case, Finding};

use crate::engines::EngineName;
use crate::generate::Dice;
use crate::{Aspect, Settings};
pub(crate) use difference::Difference;
pub(crate) use model::Model;
pub(crate) use trial::{Failure, Trial, Verdict};

/// One way to question an engine.
pub(crate) trait Probe: Sync {
    /// The `check` of its findings.
    fn check(&self) -> &'static str;

    /// What an engine must be able to do, if anything.
    fn ability(&self) -> Option<Ability>;

    /// A fuzzer aims one case for this many that compare trees.
    fn rarity(&self) -> u64 {
        4
    }

    /// Turns a generated case into one that suits this probe.
    fn aim(&self, dice: &mut Dice<'_, '_>, case: &mut Case);

    /// The cases to make of a user's input, and of its file's bytes if it has them.
    fn cases_for(&self, input: &Case, _bytes: Option<&[u8]>) -> Vec<Case> {
        vec![Case { chunks: Vec::new(), ..input.clone() }]
    }

    /// None if the standard does not decide the answer.
    fn query(&self, case: &Case) -> Option<Query>;

    /// A query whose tree then takes the place of the first one's.
    fn second_query(&self, _case: &Case, _first: &Parsed) -> Option<Query> {
        None
    }

    /// The query on whose tree the parsers must agree, or the bug is not of this kind.
    fn control(&self, case: &Case, _can: &[Ability]) -> Query {
        Query::plain(case.clone())
    }

    /// What is wrong with `theirs`, which is not quite ours.
    fn difference(&self, case: &Case, ours: Expected<'_>, theirs: &Parsed) -> Option<Difference>;

    /// An answer as a finding shows it. None if it is a tree.
    fn describe(&self, _answer: &Parsed) -> Option<String> {
        None
    }

    /// Plainer cases to try, which the general shrinker would not come to.
    fn plainer(&self, _case: &Case) -> Vec<Case> {
        Vec::new()
    }

    /// The part of `case` that is shrunk.
    fn compact(&self, case: &Case) -> Case {
        case.clone()
    }

    /// The case for `compact`, which was shrunk from the compact form of `original`.
    fn expand(&self, compact: &Case, _original: &Case) -> Case {
        compact.clone()
    }
}

/// Our answer, and the document that it tells of.
#[derive(Clone, Copy)]
pub(crate) struct Expected<'a> {
    answer: &'a Parsed,
    document: &'a Document,
}

/// The probes that `settings` ask for. Shadow roots are an option of a case, and need no asking.
pub(crate) fn probes(settings: &Settings) -> Vec<&'static dyn Probe> {
    let of = |aspect: &Aspect| -> &[&'static dyn Probe] {
        match aspect {
            Aspect::Serializer if settings.round_trip => {
                &[&serializer::Serializer, &round_trip::RoundTrip]
            }
            Aspect::Serializer => &[&serializer::Serializer],
            Aspect::Pieces => &[&pieces::Pieces, &padding::Padding],
            Aspect::Encoding => &[&encoding::Encodings],
            Aspect::Positions => &[&positions::Positions],
            Aspect::Errors => &[&errors::Errors],
            Aspect::Growth => &[],
        }
    };
    let mut probes: Vec<_> = settings.compare.iter().flat_map(of).copied().collect();
    probes.push(&shadow_roots::ShadowRoots);
    probes
}

/// The probe that a finding or a test with this check and case is of.
pub(crate) fn probe_for(check: &str, case: &Case) -> Option<&'static dyn Probe> {
    let is_padded = case.chunks.is_empty();
    let all: [&'static dyn Probe; 7] = [
        &serializer::Serializer,
        &round_trip::RoundTrip,
        if is_padded { &padding::Padding } else { &pieces::Pieces },
        &encoding::Encodings,
        &positions::Positions,
        &errors::Errors,
        &shadow_roots::ShadowRoots,
    ];
    all.into_iter().find(|probe| probe.check() == check)
}

/// Whether `check` names a comparison of this module.
pub(crate) fn is_aspect(check: &str) -> bool {
    check == Aspect::Growth.name() || probe_for(check, &Case::default()).is_some()
}

/// Whether `finding` compares an engine with ours beyond trees.
pub(crate) fn is_about_aspect(finding: &Finding) -> bool {
    finding.check.as_deref().is_some_and(is_aspect)
        && finding.against != EngineName::LADLE.to_string()
}

/// Inserts one of `words` where a tag begins, or at the end.
fn insert_between_tags(dice: &mut Dice<'_, '_>, data: &mut String, words: &[&str]) {
    let starts = crate::markup::pieces(data).map(|piece| piece.start);
    let places: Vec<usize> = starts.chain([data.len()]).collect();
    data.insert_str(dice.pick(&places), dice.pick(words));
}

#[cfg(test)]
mod tests;
