//! Running the stored findings again, to see which are fixed.

use std::collections::BTreeMap;

use ladle_parser::Rules;
use ladle_records::{Finding, Folder, Kind, StoredFinding};

use super::Host;
use super::jobs::{Job, JobPool};
use super::stopping::with_stop_signal;
use crate::checks::TOKENS;
use crate::compare::{Fault, SavedOutcome};
use crate::coverage::Features;
use crate::engines::EngineName;
use crate::judge::{BatchOptions, Counters, Judge};
use crate::{Error, Settings, attribute, record};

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
    with_stop_signal(settings, &|| host.is_stopped(), |settings| {
        let mut replayed = Replayed::default();
        for (engine, findings) in by_engine {
            let (all, mut reasons) = (findings.len(), Vec::new());
            for result in run_all(&engine, findings, settings, host) {
                match result {
                    Rerun::NotRun(reason) => reasons.push(reason),
                    Rerun::Inconclusive => replayed.flaky += 1,
                    Rerun::Done { finding, others } => {
                        folder.replace_finding(&finding)?;
                        others.iter().try_for_each(|other| folder.put_finding(other).map(drop))?;
                        *if finding.fixed { &mut replayed.fixed } else { &mut replayed.failing } +=
                            1;
                    }
                }
            }
            if let Some(reason) = reasons.first() {
                host.warn(&format!("{} of {all} not replayed: {reason}", reasons.len()));
            }
            replayed.skipped += reasons.len();
            replayed.engines_not_compared += usize::from(reasons.len() == all);
        }
        Ok(replayed)
    })
}

/// What running one finding again has shown.
enum Rerun {
    /// Its case could not be compared, for this reason.
    NotRun(String),
    /// It is flaky, and did not fail.
    Inconclusive,
    /// It as it stands now, and the findings for other ways in which its case fails instead.
    Done { finding: Box<Finding>, others: Vec<Finding> },
}

fn run_all(
    engine: &str,
    findings: Vec<StoredFinding>,
    settings: &Settings,
    host: &dyn Host,
) -> Vec<Rerun> {
    let count = findings.len();
    let run_one = |job: &mut Job, stored| match host.is_stopped() {
        true => Ok(Rerun::NotRun(ENDED.into())),
        false => rerun(&mut job.judge, stored),
    };
    jobs_for(engine, settings)
        .and_then(|jobs| jobs.map(findings, run_one))
        .unwrap_or_else(|error| (0..count).map(|_| Rerun::NotRun(error.to_string())).collect())
}

fn jobs_for(engine: &str, settings: &Settings) -> Result<JobPool, Error> {
    let name = EngineName::parse_among(engine, &settings.against).map_err(|_| {
        Error::Refused(format!("give {engine}=cmd:COMMAND in --against to let it run"))
    })?;
    if matches!(name, EngineName::Command(_)) && !settings.against.contains(&name) {
        return Err(Error::Refused(format!("name {name} in --against to let it run")));
    }
    let against = if name == EngineName::LADLE { Vec::new() } else { vec![name] };
    JobPool::start(&Settings { against, ..settings.clone() })
}

fn rerun(judge: &mut Judge, stored: StoredFinding) -> Result<Rerun, Error> {
    let StoredFinding { finding: old, details, .. } = stored;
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
    if let Some(same) = faults.iter().find(is_same) {
        let current = finding_for(judge, &old, same)?;
        let finding = Box::new(current.unwrap_or(Finding { fixed: false, ..old }));
        return Ok(Rerun::Done { finding, others: Vec::new() });
    }
    if details.flaky {
        return Ok(Rerun::Inconclusive);
    }
    // An engine that now crashes on the case has not been fixed.
    let is_worse =
        faults.iter().any(|(fault, _)| matches!(fault.symptom.kind(), Kind::Panic | Kind::Timeout));
    let others = faults.iter().filter_map(|other| finding_for(judge, &old, other).transpose());
    let others = others.collect::<Result<_, _>>()?;
    Ok(Rerun::Done { finding: Box::new(Finding { fixed: !is_worse, ..old }), others })
}

/// The faults that the engine of `old` has on its case, or why that cannot be told.
fn faults_of(
    judge: &mut Judge,
    old: &Finding,
) -> Result<Result<Vec<(Fault, SavedOutcome)>, String>, Error> {
    let mut counters = Counters::default();
    let options = BatchOptions {
        features: &Features::default(),
        settled: &[Rules::default()],
        thorough_every: 1,
    };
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
) -> Result<Option<Finding>, Error> {
    let case = &old.case;
    let Some(reproduction) = judge.reproduce_from(fault, case, outcome) else { return Ok(None) };
    let trigger = attribute::trigger(judge, fault, case, &reproduction)?;
    let mut current = record::finding(judge, fault, case, &reproduction, trigger)?;
    if (&current.id, &current.ours, current.tree_id()) == (&old.id, &old.ours, old.tree_id()) {
        current.evidence.votes.clone_from(&old.evidence.votes);
        // These settings may not try the cause, but it still reproduces the same tree.
        if current.causes.is_empty() {
            current.causes.clone_from(&old.causes);
        }
    }
    current.evidence.original.clone_from(&old.evidence.original);
    Ok(Some(Finding { run: old.run.clone(), ..current }))
}
