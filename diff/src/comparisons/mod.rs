//! What Ladle compares. Each file holds one [`Comparison`], and [`ALL`] lists them.

mod comparison;
mod context_state;
mod encoding;
mod encoding_cases;
mod errors;
pub(crate) mod listed;
mod padding;
mod pieces;
mod positions;
mod round_trip;
mod serializer;
mod shadow_roots;
#[cfg(test)]
mod tests;
mod trees;

use ladle_records::{Case, Finding};

pub(crate) use comparison::{Compared, Difference, Expected};

use crate::generate::{Dice, Entropy, next_case};

pub(crate) const TREES: Compared = &trees::Trees;
pub(crate) const PIECES: Compared = &pieces::Pieces;

/// The name of the one comparison that has a search and a clock of its own.
pub(crate) const GROWTH: &str = "growth";

/// Every comparison beside that of plain trees.
pub(crate) const ALL: &[Compared] = &[
    &serializer::Serializer,
    &round_trip::RoundTrip,
    PIECES,
    &encoding::Encodings,
    &positions::Positions,
    &errors::Errors,
    &shadow_roots::ShadowRoots,
    &context_state::ContextStates,
];

/// The words in a list such as `serializer,pieces`, `all` or `none`. The error lists the choices.
pub fn parse_compare_list(list: &str) -> Result<Vec<&'static str>, String> {
    let mut all: Vec<_> = ALL.iter().filter_map(|one| one.option()).chain([GROWTH]).collect();
    all.dedup();
    let words: Vec<&str> = list.split(',').map(str::trim).collect();
    if let Some(word) =
        words.iter().find(|word| !all.contains(word) && !["all", "none"].contains(word))
    {
        return Err(format!("{word:?} is no comparison; choose from {}, or all", all.join(", ")));
    }
    all.retain(|option| words.contains(option) || words.contains(&"all"));
    Ok(all)
}

/// The comparison that a finding or a test with this check and case is of.
pub(crate) fn named(check: &str, case: &Case) -> Option<Compared> {
    // A padded case has the check `pieces` too, and no cuts.
    let all = ALL.iter().copied().chain([&padding::Padding as Compared]);
    let mut all = all.filter(|one| one.check() == Some(check));
    all.clone().find(|one| one.is_decided(case)).or(all.next())
}

/// That of a finding. Any other check is an invariant, which shows in a plain tree.
pub(crate) fn of_finding(finding: &Finding) -> Compared {
    let check = finding.check.as_deref().filter(|_| finding.against != "ladle");
    check.and_then(|check| named(check, &finding.case)).unwrap_or(TREES)
}

/// Overwrites `case` with the next one for `comparison`.
pub(crate) fn aim(comparison: Compared, entropy: &mut Entropy, corpus: &[Case], case: &mut Case) {
    case.context_state = None;
    entropy.with(|source| {
        next_case(source, corpus, case);
        comparison.aim(&mut Dice(source), case);
    });
}
