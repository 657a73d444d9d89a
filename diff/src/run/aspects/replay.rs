//! Running a finding beyond trees again.

use ladle_records::{Finding, StoredFinding};

use crate::aspects::findings::{Witness, finding, rerun};
use crate::aspects::{Model, Verdict};
use crate::run::jobs::Job;
use crate::run::replay::Rerun;
use crate::{Error, Settings};

/// The job's one opponent is the engine of `stored`.
pub(in crate::run) fn replay(
    job: &mut Job,
    settings: &Settings,
    mut stored: StoredFinding,
) -> Result<Rerun, Error> {
    let (old, mut others) = (stored.finding.clone(), Vec::new());
    let check = old.check.as_deref().unwrap_or_default();
    let opponent = &mut job.judge.parsers.opponents[0];
    let model = Model::of(&opponent.name, settings);
    // Earlier cases may be what hides the fault, so only a new process can show a fix.
    opponent.engine.restart();
    match rerun(&mut super::trial(job, 0, &model), check, &old.case)? {
        Verdict::NotCompared(why) => {
            return Ok(Rerun::NotRun(format!("{check} cannot be compared: {why}")));
        }
        Verdict::Agrees if stored.details.flaky => return Ok(Rerun::Inconclusive),
        Verdict::Agrees => stored.finding.fixed = true,
        Verdict::Fails(failure) => {
            let now = finding(check, &old.against, &Witness { case: old.case, failure: *failure });
            let now = Finding { run: old.run, evidence: old.evidence, ..now };
            if now.id == old.id {
                stored.finding = now;
            } else {
                // An engine that now gives no answer has not been fixed.
                stored.finding.fixed = !now.theirs.is_empty();
                others.push(now.into());
            }
        }
    }
    Ok(Rerun::Done { stored: stored.into(), others })
}
