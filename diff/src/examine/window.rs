//! Cutting a long page down to the part around its first difference. Shrinking the whole page
//! would parse it hundreds of times.

use ladle_records::Case;

use super::Suspect;
use super::shrinking::Witness;
use crate::Error;
use crate::attribute::first_difference;
use crate::compare::SavedOutcome;
use crate::judge::Judge;
use crate::markup::is_long;

/// The bytes on each side of the difference in the first part that is tried.
const FIRST_REACH: usize = 512;
const GROWTH: usize = 4;

/// The smallest of some growing parts that has the suspect's fault. None if its case is not long,
/// or needs most of its length.
pub(super) fn around_the_difference(
    judge: &mut Judge,
    suspect: &Suspect,
) -> Result<Option<Witness>, Error> {
    let Suspect { case, fault, outcome, .. } = suspect;
    let SavedOutcome::Tree(theirs) = outcome else { return Ok(None) };
    if !is_long(case) || fault.opponent.is_none() || fault.symptom.check().is_some() {
        return Ok(None);
    }
    let Some(ours) = judge.explainer.standard_tree(case) else { return Ok(None) };
    let (data, mut reach) = (case.data.as_str(), FIRST_REACH);
    let middle = first_difference(case, judge.parsers.limits, ours, theirs);
    while reach < data.len() / 2 {
        // A part begins and ends where a tag seems to begin.
        let before = &data[..data.floor_char_boundary(middle.saturating_sub(reach))];
        let after = data.ceil_char_boundary(middle + reach);
        let start = before.rfind('<').unwrap_or(0);
        let end = data[after..].find('<').map_or(data.len(), |length| after + length);
        let part = Case {
            context: case.context.clone(),
            scripting: case.scripting,
            ..Case::new(&data[start..end])
        };
        if let Some(reproduction) = judge.reproduce(fault, &part, judge.parsers.timeout)? {
            return Ok(Some(Witness { case: part, reproduction, start, origins: None }));
        }
        reach *= GROWTH;
    }
    Ok(None)
}
