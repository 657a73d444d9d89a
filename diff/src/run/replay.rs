//! Running the stored findings again, to see which are fixed.

use std::collections::BTreeMap;

use ladle_parser::Rules;
use ladle_records::{Finding, Folder, Kind};

use super::Host;
use super::jobs::{Job, JobPool};
use crate::checks::TOKENS;
use crate::coverage::Features;
use crate::engines::EngineName;
use crate::judge::{BatchOptions, Counters, Judge};
use crate::{Error, Settings, attribute, record};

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
}

/// Marks each finding in `folder` as fixed or still failing.
///
/// A record may come from anywhere, so a `cmd:` engine runs only if `settings` name it.
pub fn replay(settings: &Settings, folder: &Folder, host: &dyn Host) -> Result<Replayed, Error> {
    let mut by_engine: BTreeMap<String, Vec<Finding>> = BTreeMap::new();
    for finding in folder.all::<Finding>()?.records {
        let is_ours = finding.check.as_deref() == Some(TOKENS);
        let engine = if is_ours { EngineName::LADLE.to_string() } else { finding.against.clone() };
        by_engine.entry(engine).or_default().push(finding);
    }
    let mut replayed = Replayed::default();
    for (engine, findings) in by_engine {
        let jobs = match jobs_for(&engine, settings) {
            Ok(jobs) => jobs,
            Err(error) => {
                host.warn(&format!("{} not replayed: {error}", findings.len()));
                replayed.skipped += findings.len();
                continue;
            }
        };
        let retry = |job: &mut Job, finding| match host.is_stopped() {
            true => Ok(None),
            false => retry(&mut job.judge, finding),
        };
        for finding in jobs.map(findings, retry)? {
            match finding {
                Some(finding) => {
                    folder.replace_finding(&finding)?;
                    *if finding.fixed { &mut replayed.fixed } else { &mut replayed.failing } += 1;
                }
                None => replayed.skipped += 1,
            }
        }
    }
    Ok(replayed)
}

fn jobs_for(engine: &str, settings: &Settings) -> Result<JobPool, Error> {
    let name: EngineName = engine.parse()?;
    if matches!(name, EngineName::Command(_)) && !settings.against.contains(&name) {
        return Err(Error::Refused(format!("name {name} in --against to let it run")));
    }
    let against = if name == EngineName::LADLE { Vec::new() } else { vec![name] };
    JobPool::start(&Settings { against, ..settings.clone() })
}

/// The finding as it stands now; none if its engine cannot compare the case any more.
fn retry(judge: &mut Judge, stored: Finding) -> Result<Option<Finding>, Error> {
    let check = stored.check.as_deref();
    judge.parsers.ours.choose_optional_check(check);
    let mut counters = Counters::default();
    let options = BatchOptions {
        features: &Features::default(),
        settled: &[Rules::default()],
        thorough_every: 1,
    };
    let batch = judge.judge(std::slice::from_ref(&stored.case), options, &mut counters)?;
    let unsupported = counters.tallies.first().map(|tally| tally.unsupported);
    let is_about_ours = judge.parsers.opponents.is_empty();
    let faults: Vec<_> = batch.faults.into_iter().map(|(_, fault)| fault).collect();
    let mut faults = faults.iter().filter(|fault| fault.opponent.is_none() == is_about_ours);
    let same =
        faults.clone().find(|f| (f.symptom.kind(), f.symptom.check()) == (stored.kind, check));
    let Some(fault) = same else {
        // An engine that now crashes on the case has not been fixed.
        let is_worse =
            faults.any(|fault| matches!(fault.symptom.kind(), Kind::Panic | Kind::Timeout));
        let is_untried = unsupported == Some(1) || !batch.refused.is_empty();
        return Ok((!is_untried).then_some(Finding { fixed: !is_worse, ..stored }));
    };
    let Some(reproduction) = judge.reproduce(fault, &stored.case, judge.parsers.timeout)? else {
        return Ok(Some(Finding { fixed: false, ..stored }));
    };
    let trigger = attribute::trigger(judge, fault, &stored.case, &reproduction)?;
    let mut current = record::finding(judge, fault, &stored.case, &reproduction, trigger)?;
    if (&current.ours, &current.theirs) == (&stored.ours, &stored.theirs) {
        current.evidence.votes = stored.evidence.votes;
    }
    current.evidence.original = stored.evidence.original;
    Ok(Some(Finding { run: stored.run, ..current }))
}
