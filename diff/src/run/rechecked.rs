//! What running the stored findings again has shown, and storing that.

use ladle_records::{Finding, Location};

use super::bug_list::BugList;
use crate::error::Error;
use crate::examine::{Found, misplaced_in};
use crate::judge::{Failure, Judge, Symptom};
use crate::record::bare_finding;

/// What became of the findings.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Replayed {
    /// Those that pass now.
    pub fixed: usize,
    /// Those that fail.
    pub failing: usize,
    /// For each that could not be run, the reason.
    pub skipped: Vec<String>,
    /// Flaky ones that did not fail this time, which shows no fix.
    pub flaky: usize,
}

/// What running one finding again has shown.
pub(super) enum Rerun {
    NotRun(String),
    /// It is flaky, and did not fail.
    Unrepeated,
    /// It fails as before. The failure is there unless it is of growth, or a refusal.
    Same(Option<Failure>),
    /// It fails in the same way, with another answer.
    Altered(Box<Found>),
    /// Its case now hangs or kills the engine.
    Worse(Failure),
    /// The baseline fails alike.
    NoChange,
    /// With the failure of another bug, if its case has one.
    Fixed(Option<Failure>),
}

/// What has become of the findings of one bug.
pub(super) struct Rechecked {
    pub(super) engine: Option<usize>,
    pub(super) reruns: Vec<(Finding, Rerun)>,
    /// What is left of it, if a fix has ended only a part.
    pub(super) remains: Option<Found>,
    pub(super) location: Option<(String, Location)>,
}

impl Rechecked {
    /// Brings the folder up to date, and gives the failures that need a look: first those that
    /// may be new bugs, then those of findings that still want a diagnosis.
    pub(super) fn file(
        self,
        list: &mut BugList,
        judge: &mut Judge,
        replayed: &mut Replayed,
    ) -> Result<[Vec<Failure>; 2], Error> {
        let [mut open, mut undiagnosed] = [Vec::new(), Vec::new()];
        let is_fixed = |rerun: &Rerun| matches!(rerun, Rerun::Fixed(_));
        let diagnosis = list.contents.diagnosis_of(&self.reruns[0].0).cloned();
        if let Some((fixed, _)) =
            self.reruns.iter().find(|(it, rerun)| !it.fixed && is_fixed(rerun))
        {
            // The verdict on a fixed finding covers nothing any more, but the rest of its bug had it.
            let rest = self
                .reruns
                .iter()
                .filter(|it| !is_fixed(&it.1))
                .map(|it| (it.0.clone(), it.0.clone()));
            let remains = self.remains.iter().map(|found| (fixed.clone(), found.finding.clone()));
            list.hand_down(&Vec::from_iter(rest.chain(remains).filter(|_| diagnosis.is_none())))?;
        }
        let remaining = self.remains.as_ref().map(|found| found.finding.id.clone());
        if let Some((mut found, engine)) = self.remains.map(|found| (found, self.engine)) {
            if let (Some(engine), Some(wide), Some((narrow, _))) =
                (engine, &diagnosis, found.diagnosis.take())
            {
                let mended = self.reruns.iter().find(|(it, rerun)| !it.fixed && is_fixed(rerun));
                let counterexample = mended.map(|it| it.0.case.clone()).unwrap_or_default();
                open.extend(list.withdraw(engine, &wide.id.as_str().into(), counterexample)?);
                list.adopt(engine, &narrow, judge)?;
            }
            let stores_all = std::mem::replace(&mut list.stores_all, true);
            list.store(found)?;
            list.stores_all = stores_all;
        }
        for (finding, mut rerun) in self.reruns {
            if remaining.as_ref() == Some(&finding.id) && is_fixed(&rerun) {
                rerun = Rerun::Same(None);
            }
            let run = list.run_id();
            let set_fixed = |list: &mut BugList, fixed: bool| {
                list.edit(&finding.id, |it| (it.fixed, it.fixed_by) = (fixed, fixed.then_some(run)))
            };
            match &rerun {
                Rerun::NotRun(why) => replayed.skipped.push(why.clone()),
                Rerun::Unrepeated => replayed.flaky += 1,
                Rerun::Fixed(_) => replayed.fixed += 1,
                _ => replayed.failing += 1,
            }
            match rerun {
                Rerun::NotRun(_) | Rerun::Unrepeated => {}
                Rerun::Same(now) => {
                    finding.fixed.then(|| set_fixed(list, false)).transpose()?;
                    let Some(now) = now else { continue };
                    if now
                        .explanation
                        .causes
                        .iter()
                        .any(|cause| list.contents.current(&cause.id).is_some())
                        && !finding.flaky
                    {
                        list.refile(&bare_finding(judge, &now))?;
                    }
                    let misplaced = misplaced_in(judge, &now).unwrap_or_default();
                    let is_open = matches!(now.symptom, Symptom::Differs(_))
                        && !finding.flaky
                        && !finding.is_worse();
                    undiagnosed.extend(
                        (is_open && list.contents.decision(&finding).is_none())
                            .then(|| now.clone()),
                    );
                    list.witness(finding.id.clone(), &finding, now, &[], misplaced);
                }
                Rerun::Altered(mut found) => {
                    (found.finding.flaky, found.finding.earlier) = (finding.flaky, finding.earlier);
                    found.finding.evidence.original = finding.evidence.original;
                    undiagnosed.push(found.witness.clone());
                    list.store(*found)?;
                }
                Rerun::Worse(now) => open.push(now),
                Rerun::NoChange if finding.is_refusal() => set_fixed(list, true)?,
                Rerun::NoChange => list
                    .edit(&finding.id, |it| (it.change, it.changed_answers) = (None, Vec::new()))?,
                Rerun::Fixed(other) => {
                    (!finding.fixed).then(|| set_fixed(list, true)).transpose()?;
                    open.extend(other);
                }
            }
        }
        if let Some((id, location)) = self.location {
            list.edit(&id, |finding| finding.location = Some(location))?;
        }
        Ok([open, undiagnosed])
    }
}
