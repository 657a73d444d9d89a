//! From a failing case to a finding: shrink, attribute, and gather the evidence.

mod evidence;
mod excerpt;
mod votes;

use std::time::{Duration, Instant};

use ladle_records::{Case, Finding};
use ladle_sources::Origin;

use crate::judge::{Exhibit, Fault, Judge, Symptom};
use crate::markup::{self, NameSet};
use crate::shrink::{Oracle, Shrunk, shrink};
use crate::tree::Tree;
use crate::{Error, attribute, known};
pub(crate) use excerpt::is_cut;
pub(crate) use votes::add_vote;

/// A case this long that times out is slow because of its length, and is not shrunk.
const LONG: usize = 64 << 10;

/// How long shrinking may go on once the run has been told to end.
const GRACE: Duration = Duration::from_secs(3);

/// A case that has failed once.
#[derive(Clone, Debug)]
pub(crate) struct Suspect {
    pub(crate) case: Case,
    pub(crate) fault: Fault,
    pub(crate) origin: Option<Origin>,
}

pub(crate) struct Examined {
    pub(crate) finding: Finding,
    /// What a case must hold to fail in this way.
    pub(crate) needs: NameSet,
}

/// The finding for `suspect`, or none if it does not fail again.
pub(crate) fn examine(
    judge: &mut Judge,
    suspect: &Suspect,
    is_stopped: &dyn Fn() -> bool,
) -> Result<Option<Examined>, Error> {
    let (fault, timeout) = (&suspect.fault, judge.settings.timeout);
    let is_timeout = fault.symptom == Symptom::Timeout;
    // Every try that hangs costs its limit, so those get a short one, and little time in all.
    let limit = if is_timeout { timeout / 8 } else { timeout };
    let Some(first) = exhibit(judge, fault, &suspect.case, limit)? else { return Ok(None) };
    let patience = if suspect.case.data.len() < LONG { timeout * 4 } else { Duration::ZERO };
    let deadline = is_timeout.then(|| Instant::now() + patience);
    let mut oracle = Trial { judge, fault, limit, deadline, is_stopped };
    let mut shrunk = shrink(&suspect.case, manner(&first), &mut oracle)?;
    let unchanged = shrunk.case == suspect.case;
    let confirmed = if unchanged { None } else { exhibit(judge, fault, &shrunk.case, timeout)? };
    if confirmed.is_none() {
        let origins = (0..=suspect.case.data.len()).collect();
        shrunk = Shrunk { case: suspect.case.clone(), origins, ..shrunk };
    }
    let mut finding = describe(judge, fault, &shrunk.case, &confirmed.unwrap_or(first))?;
    let offset = shrunk.origins[finding.trigger.start];
    finding.evidence.original = Some(evidence::original(suspect, offset));
    Ok(Some(Examined { finding, needs: shrunk.needs }))
}

pub(crate) fn exhibit(
    judge: &mut Judge,
    fault: &Fault,
    case: &Case,
    limit: Duration,
) -> Result<Option<Exhibit>, Error> {
    Ok(judge.retry(fault, std::slice::from_ref(case), limit)?.pop().flatten())
}

/// The finding for a case that needs no more shrinking.
pub(crate) fn describe(
    judge: &mut Judge,
    fault: &Fault,
    case: &Case,
    exhibit: &Exhibit,
) -> Result<Finding, Error> {
    let (ours, theirs) = (exhibit.ours.as_ref(), exhibit.theirs.as_ref());
    let [our_dump, their_dump] = excerpt::dumps(ours, theirs);
    let modes = ours.zip(theirs).map(|(ours, theirs)| (ours.quirks, theirs.quirks));
    let modes = modes.filter(|(ours, theirs)| !ours.agrees_with(*theirs));
    let mut finding = Finding {
        kind: fault.symptom.kind(),
        against: match (fault.opponent, fault.symptom.check()) {
            (Some(opponent), _) => judge.opponents[opponent].name.to_string(),
            (None, Some(crate::checks::TOKENS)) => "html5ever".into(),
            (None, _) => "ladle".into(),
        },
        case: case.clone(),
        trigger: attribute::trigger(judge, fault, case, exhibit)?,
        ours: our_dump,
        theirs: their_dump,
        quirks: modes.map(|(ours, theirs)| (ours.as_str().into(), theirs.as_str().into())),
        check: fault.symptom.check().map(String::from),
        message: match fault.symptom {
            Symptom::Timeout => Some(format!("no answer within {:?}", judge.settings.timeout)),
            _ => exhibit.message.clone(),
        },
        causes: exhibit.explained.map(|(_, causes)| known::causes(causes)).unwrap_or_default(),
        known: exhibit.explained.is_some_and(|(explanation, _)| explanation.excuses),
        ..Finding::default()
    };
    finding.id = finding.content_id();
    if !attribute::is_fatal_to_us(fault) {
        finding.evidence = evidence::gather(judge, fault, &finding, exhibit)?;
    }
    Ok(finding)
}

/// A hash of the shapes of both trees. A known cause needs none: it pins the bug down by itself.
fn manner(exhibit: &Exhibit) -> u64 {
    let shape = |tree: &Tree| {
        let rows = tree.dump.rows().map(|row| (row.depth, row.text.bytes().next()));
        rows.fold(0, |so_far, row| markup::hash((so_far, row)))
    };
    match (&exhibit.explained, &exhibit.theirs) {
        (None, Some(theirs)) => markup::hash((exhibit.ours.as_ref().map(shape), shape(theirs))),
        _ => 0,
    }
}

struct Trial<'a> {
    judge: &'a mut Judge,
    fault: &'a Fault,
    limit: Duration,
    deadline: Option<Instant>,
    is_stopped: &'a dyn Fn() -> bool,
}

impl Oracle for Trial<'_> {
    fn batch_size(&self) -> usize {
        // Most tries after the first hit are wasted, and a round trip costs about as much as these.
        self.judge.batch_size(self.fault).min(8)
    }

    fn fails(&mut self, cases: &[Case]) -> Result<Vec<Option<u64>>, Error> {
        if (self.is_stopped)() {
            self.deadline.get_or_insert_with(|| Instant::now() + GRACE);
        }
        let exhibits = self.judge.retry(self.fault, cases, self.limit)?;
        Ok(exhibits.iter().map(|exhibit| exhibit.as_ref().map(manner)).collect())
    }

    fn is_out_of_time(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}
