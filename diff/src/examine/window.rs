//! Cutting a long page down to the part around its first difference. Shrinking the whole page
//! would parse it hundreds of times.

use ladle_records::Case;

use crate::attribute::first_difference;
use crate::comparisons::TREES;
use crate::error::Error;
use crate::judge::{Failure, Judge};
use crate::markup::is_long;

/// The bytes on each side of the difference in the first part that is tried.
const FIRST_REACH: usize = 512;
const GROWTH: usize = 4;

/// The smallest of some growing parts that `has_fault`, with its offset. None if the case is not
/// long, or needs most of its length.
pub(super) fn around_the_difference(
    judge: &mut Judge,
    failure: &Failure,
    has_fault: &dyn Fn(&mut Judge, &Failure) -> bool,
) -> Result<Option<(Failure, usize)>, Error> {
    let (case, theirs) =
        (&failure.case, failure.answer.tree().filter(|it| it.violations.is_empty()));
    let Some(theirs) = theirs.filter(|_| is_long(case) && failure.comparison == TREES) else {
        return Ok(None);
    };
    judge.parser.comparison = TREES;
    let Some(ours) = judge.parser.answer(case, &[]) else { return Ok(None) };
    let (data, mut reach) = (case.data.as_str(), FIRST_REACH);
    let middle = first_difference(case, judge.limits, ours, theirs);
    while reach < data.len() / 2 {
        // A part begins and ends where a tag seems to begin.
        let before = &data[..data.floor_char_boundary(middle.saturating_sub(reach))];
        let after = data.ceil_char_boundary(middle + reach);
        let start = before.rfind('<').unwrap_or(0);
        let end = data[after..].find('<').map_or(data.len(), |length| after + length);
        let (context, scripting) = (case.context.clone(), case.scripting);
        let part = Case { context, scripting, ..Case::new(&data[start..end]) };
        if let Some(found) = judge.reproduce(failure, &part)?.filter(|it| has_fault(judge, it)) {
            return Ok(Some((found, start)));
        }
        reach *= GROWTH;
    }
    Ok(None)
}
