//! Making a finding's record, and writing it to the output folder.

pub(crate) mod cluster;
mod evidence;
mod excerpt;
mod identity;
mod recorder;
mod votes;

use ladle_records::{Case, Finding, StoredFinding, Trigger};

use crate::Error;
use crate::compare::{Fault, Symptom};
use crate::judge::{Judge, Reproduction};
pub(crate) use evidence::original;
pub(crate) use excerpt::{dumps, is_cut};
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
) -> Result<StoredFinding, Error> {
    let (ours, theirs) = (reproduction.ours.as_ref(), reproduction.theirs.as_ref());
    let [our_dump, their_dump] = excerpt::dumps(ours, theirs);
    let modes = ours.zip(theirs).map(|(ours, theirs)| (ours.quirks, theirs.quirks));
    let modes = modes.filter(|(ours, theirs)| !ours.agrees_with(*theirs));
    let causes = reproduction.explanation.iter().flat_map(|explanation| &explanation.causes);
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
        causes: causes.filter_map(|cause| cause.entry).map(|entry| entry.cause()).collect(),
        known: reproduction.is_excused(),
        ..Finding::default()
    };
    finding.causes.sort_by(|a, b| a.id.cmp(&b.id));
    finding.id = finding.content_id();
    if !fault.is_fatal_to_us() {
        finding.evidence = evidence::gather(judge, fault, &finding, reproduction)?;
    }
    let mut stored = StoredFinding::from(finding);
    stored.details.cluster =
        Some(cluster::key(fault, &stored.finding, reproduction, &Default::default()));
    stored.details.change = fault.change;
    if let Symptom::Explained(id) = &fault.symptom {
        stored.details.diagnosis = Some(id.to_string());
    }
    Ok(stored)
}
