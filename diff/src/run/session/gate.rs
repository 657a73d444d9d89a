//! Bringing the findings of an earlier comparison with a baseline up to date.

use ladle_records::{Change, Contents, Finding, Record, StoredFinding};

use super::Session;
use crate::Error;
use crate::compare::{Comparison, SavedOutcome, compare};
use crate::engines::Outcome;

impl Session {
    /// A regression that an earlier run recorded must fail this one only if it still is one.
    pub(super) fn recheck_regressions(&mut self, contents: &Contents) -> Result<(), Error> {
        let regressions = contents.records.findings.iter().filter_map(|finding| {
            let change = contents.details(finding).change.filter(|&one| one != Change::Improved);
            let opponent = self.diagnoses.opponent_named(&finding.against)?;
            (change.is_some() && !finding.fixed).then_some((opponent, finding))
        });
        let ended =
            self.map(regressions.collect(), |job, (opponent, finding): (_, &Finding)| {
                let (judge, case, mut saved) =
                    (&mut job.judge, &finding.case, SavedOutcome::Timeout);
                let mut save = |_, outcome: Outcome<'_>| saved = SavedOutcome::of(outcome);
                let engine = &mut judge.parsers.opponents[opponent].engine;
                engine.parse(std::slice::from_ref(case), judge.parsers.timeout, &mut save)?;
                let faults = judge.faults_in(opponent, case, &saved)?;
                let stands = faults.iter().any(|fault| fault.change != Some(Change::Improved));
                Ok(match compare(judge.explainer.standard_tree(case), saved.as_outcome()) {
                    Comparison::Unsupported(_) => None,
                    Comparison::Passes => Some((finding.name(), true)),
                    _ => (!stands).then(|| (finding.name(), false)),
                })
            })?;
        let folder = &self.recorder.folder;
        for (name, is_fixed) in ended.into_iter().flatten() {
            let Some(mut stored) = folder.get::<StoredFinding>(&name)? else { continue };
            // One that the baseline has by now is still a bug, but no change.
            stored.finding.fixed = is_fixed && !stored.details.flaky;
            stored.details.change.take_if(|_| !stored.finding.fixed);
            folder.replace_stored_finding(&stored)?;
        }
        Ok(folder.update_fixed_diagnoses()?)
    }
}
