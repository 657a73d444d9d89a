//! Running the stored findings again, to see which are fixed.

use std::collections::BTreeMap;

use ladle_records::{Change, Contents, Finding, Folder, Kind, StoredFinding};

use super::diagnoses::Diagnoses;
use super::jobs::{Job, JobPool};
use super::stopping::with_stop_signal;
use super::{Host, aspects};
use crate::aspects::is_about_aspect;
use crate::checks::TOKENS;
use crate::compare::{Fault, SavedOutcome, Symptom};
use crate::coverage::Features;
use crate::engines::EngineName;
use crate::examine::finding_as_it_is;
use crate::judge::{BatchOptions, Counters, Judge};
use crate::{Error, Settings};

const ENDED: &str = "the run was ended";

/// What became of the findings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Replayed {
    /// Those that pass now.
    pub fixed: usize,
    /// Those that fail as before.
    pub failing: usize,
    /// Those whose engine could not be asked.
    pub skipped: usize,
    /// Flaky ones that did not fail this time, which shows no fix.
    pub flaky: usize,
    /// The engines for which no finding could be run. `host` has been told why.
    pub engines_not_compared: usize,
}

/// Marks each finding in `folder` as fixed or still failing.
///
/// A record may come from anywhere, so a `cmd:` engine runs only if `settings` name it.
pub fn replay(settings: &Settings, folder: &Folder, host: &dyn Host) -> Result<Replayed, Error> {
    settings.validate()?;
    let mut by_engine: BTreeMap<String, Vec<StoredFinding>> = BTreeMap::new();
    for stored in folder.all::<StoredFinding>()?.records {
        let Finding { check, against, .. } = &stored.finding;
        let is_ours = check.as_deref() == Some(TOKENS);
        let engine = if is_ours { EngineName::LADLE.to_string() } else { against.clone() };
        by_engine.entry(engine).or_default().push(stored);
    }
    let contents = folder.contents()?;
    with_stop_signal(settings, &|| host.is_stopped(), |settings| {
        let mut replayed = Replayed::default();
        for (engine, findings) in by_engine {
            let (all, mut reasons) = (findings.len(), Vec::new());
            for result in run_all(&engine, findings, settings, &contents, host) {
                match result {
                    Rerun::NotRun(reason) => reasons.push(reason),
                    Rerun::Inconclusive => replayed.flaky += 1,
                    Rerun::Done { stored, others } => {
                        folder.replace_stored_finding(&stored)?;
                        for other in &others {
                            folder.put_stored_finding(other)?;
                        }
                        let is_fixed = stored.finding.fixed;
                        *if is_fixed { &mut replayed.fixed } else { &mut replayed.failing } += 1;
                    }
                }
            }
            if let Some(reason) = reasons.first() {
                host.warn(&format!("{} of {all} not replayed: {reason}", reasons.len()));
            }
            replayed.skipped += reasons.len();
            replayed.engines_not_compared += usize::from(reasons.len() == all);
        }
        folder.update_fixed_diagnoses()?;
        Ok(replayed)
    })
}

/// What running one finding again has shown.
pub(super) enum Rerun {
    /// Its case could not be compared, for this reason.
    NotRun(String),
    /// It is flaky, and did not fail.
    Inconclusive,
    /// It as it stands now, and the findings for other ways in which its case fails instead.
    Done { stored: Box<StoredFinding>, others: Vec<StoredFinding> },
}

fn run_all(
    engine: &str,
    findings: Vec<StoredFinding>,
    settings: &Settings,
    contents: &Contents,
    host: &dyn Host,
) -> Vec<Rerun> {
    let count = findings.len();
    let run = |settings: Settings| {
        let models = Diagnoses::load(&settings, contents).models;
        JobPool::start(&settings)?.map(findings, |job: &mut Job, stored: StoredFinding| {
            job.judge.explainer.models = models.clone();
            match host.is_stopped() {
                true => Ok(Rerun::NotRun(ENDED.into())),
                false if is_about_aspect(&stored.finding) => {
                    aspects::replay(job, &settings, stored)
                }
                false => rerun(&mut job.judge, stored, contents),
            }
        })
    };
    settings_for(engine, settings)
        .and_then(run)
        .unwrap_or_else(|error| (0..count).map(|_| Rerun::NotRun(error.to_string())).collect())
}

fn settings_for(engine: &str, settings: &Settings) -> Result<Settings, Error> {
    let name = EngineName::parse_among(engine, &settings.against).map_err(|_| {
        Error::Refused(format!("give {engine}=cmd:COMMAND in --against to let it run"))
    })?;
    if matches!(name, EngineName::Command(_)) && !settings.against.contains(&name) {
        return Err(Error::Refused(format!("name {name} in --against to let it run")));
    }
    let against = if name == EngineName::LADLE { Vec::new() } else { vec![name] };
    Ok(Settings { against, baseline: None, ..settings.clone() })
}

fn rerun(
    judge: &mut Judge,
    mut stored: StoredFinding,
    contents: &Contents,
) -> Result<Rerun, Error> {
    let old = stored.finding.clone();
    let check = old.check.as_deref();
    judge.parsers.ours.choose_optional_check(check);
    let is_same = |(fault, _): &&(Fault, SavedOutcome)| {
        (fault.symptom.kind(), fault.symptom.check()) == (old.kind, check)
    };
    let mut result = faults_of(judge, &old)?;
    // Earlier cases may be what hides the fault, so only a new process can show a fix.
    if !old.fixed && result.as_ref().is_ok_and(|faults| !faults.iter().any(|one| is_same(&one))) {
        judge.parsers.opponents.iter_mut().for_each(|opponent| opponent.engine.restart());
        result = faults_of(judge, &old)?;
    }
    let faults = match result {
        Ok(faults) => faults,
        Err(reason) => return Ok(Rerun::NotRun(reason)),
    };
    let bug = contents.diagnosis_of(&old).map(|one| Symptom::Explained(one.id.as_str().into()));
    let same_bug = faults.iter().find(|(fault, _)| Some(&fault.symptom) == bug.as_ref());
    if let Some(same) = same_bug.or_else(|| faults.iter().find(is_same)) {
        stored.finding.fixed = false;
        if let Some(now) = finding_for(judge, &old, same, contents)? {
            // These settings may not try its diagnosis, which still reproduces the same tree.
            if now.finding.tree_id() != old.tree_id() || now.details.diagnosis.is_some() {
                (stored.details.diagnosis, stored.details.cluster) =
                    (now.details.diagnosis, now.details.cluster);
                stored.details.change.take_if(|change| *change == Change::Improved);
            }
            stored.finding = now.finding;
        }
        return Ok(Rerun::Done { stored: Box::new(stored), others: Vec::new() });
    }
    if stored.details.flaky {
        return Ok(Rerun::Inconclusive);
    }
    // An engine that now crashes on the case has not been fixed.
    let is_worse =
        faults.iter().any(|(fault, _)| matches!(fault.symptom.kind(), Kind::Panic | Kind::Timeout));
    let others =
        faults.iter().filter_map(|other| finding_for(judge, &old, other, contents).transpose());
    let others = others.collect::<Result<_, _>>()?;
    stored.finding.fixed = !is_worse;
    Ok(Rerun::Done { stored: Box::new(stored), others })
}

/// The faults that the engine of `old` has on its case, or why that cannot be told.
fn faults_of(
    judge: &mut Judge,
    old: &Finding,
) -> Result<Result<Vec<(Fault, SavedOutcome)>, String>, Error> {
    let mut counters = Counters::default();
    let options = BatchOptions { features: &Features::default(), thorough_every: 1 };
    let mut batch = judge.judge(std::slice::from_ref(&old.case), options, &mut counters)?;
    let engine = &old.against;
    if let Some((_, why)) = batch.refused.pop() {
        return Ok(Err(why));
    } else if let Some(why) = counters.unsupported_reasons.get(&0) {
        return Ok(Err(format!("{engine} answers \"unsupported\": {why}")));
    } else if counters.tallies.iter().any(|tally| tally.agreed + tally.known + tally.failed == 0) {
        let ours_fails = format!("our own parser fails on a case, which so never reaches {engine}");
        return Ok(Err(if batch.faults.is_empty() { ENDED.into() } else { ours_fails }));
    }
    let is_about_ours = judge.parsers.opponents.is_empty();
    let faults = batch.faults.into_iter().map(|(_, fault, outcome)| (fault, outcome));
    Ok(Ok(faults.filter(|(fault, _)| fault.opponent.is_none() == is_about_ours).collect()))
}

/// The finding for a fault on the case of `old`, with what still holds of that.
fn finding_for(
    judge: &mut Judge,
    old: &Finding,
    (fault, outcome): &(Fault, SavedOutcome),
    contents: &Contents,
) -> Result<Option<StoredFinding>, Error> {
    let case = &old.case;
    let Some(reproduction) = judge.reproduce_from(fault, case, outcome) else { return Ok(None) };
    let mut stored = finding_as_it_is(judge, fault, case, &reproduction)?;
    // A replay writes no diagnosis. The next run gives the finding one.
    stored.details.diagnosis.take_if(|id| !contents.diagnoses.contains_key(id));
    let current = &mut stored.finding;
    if (&current.id, &current.ours, current.tree_id()) == (&old.id, &old.ours, old.tree_id()) {
        current.evidence.votes.clone_from(&old.evidence.votes);
        // These settings may not try the cause, but it still reproduces the same tree.
        if current.causes.is_empty() {
            current.causes.clone_from(&old.causes);
        }
    }
    current.evidence.original.clone_from(&old.evidence.original);
    current.run.clone_from(&old.run);
    Ok(Some(stored))
}
