//! Making a finding's record, and writing it to the output folder.

mod evidence;
mod excerpt;
mod identity;
mod recorder;
mod votes;

use ladle_records::{Case, Finding, Trigger};

use crate::compare::{Fault, Symptom};
use crate::judge::{Judge, Reproduction};
use crate::{Error, known};
pub(crate) use evidence::original;
pub(crate) use excerpt::is_cut;
pub use identity::fresh_seed;
pub(crate) use identity::{Identity, now_in_milliseconds};
pub(crate) use recorder::{Capacity, Recorder, UNBLAMED, add_tally};
pub(crate) use votes::add_vote;

/// The finding for a case that needs no more shrinking.
pub(crate) fn finding(
    judge: &mut Judge,
    fault: &Fault,
    case: &Case,
    reproduction: &Reproduction,
    trigger: Trigger,
) -> Result<Finding, Error> {
    let (ours, theirs) = (reproduction.ours.as_ref(), reproduction.theirs.as_ref());
    let [our_dump, their_dump] = excerpt::dumps(ours, theirs);
    let modes = ours.zip(theirs).map(|(ours, theirs)| (ours.quirks, theirs.quirks));
    let modes = modes.filter(|(ours, theirs)| !ours.agrees_with(*theirs));
    let mut finding = Finding {
        kind: fault.symptom.kind(),
        against: match (fault.opponent, fault.symptom.check()) {
            (Some(opponent), _) => judge.parsers.opponents[opponent].name.to_string(),
            (None, Some(crate::checks::TOKENS)) => "html5ever".into(),
            (None, _) => "ladle".into(),
        },
        case: case.clone(),
        trigger,
        ours: our_dump,
        theirs: their_dump,
        quirks: modes.map(|(ours, theirs)| (ours.as_str().into(), theirs.as_str().into())),
        check: fault.symptom.check().map(String::from),
        message: match fault.symptom {
            Symptom::Timeout => Some(format!("no answer within {:?}", judge.parsers.timeout)),
            _ => reproduction.message.clone(),
        },
        causes: reproduction.explained.map(|(_, causes)| known::causes(causes)).unwrap_or_default(),
        known: reproduction.is_excused(),
        ..Finding::default()
    };
    finding.id = finding.content_id();
    if !fault.is_fatal_to_us() {
        finding.evidence = evidence::gather(judge, fault, &finding, reproduction)?;
    }
    Ok(finding)
}
