//! Running the stored findings and the pinned cases again.

use std::collections::BTreeMap;
use std::time::Duration;

use ladle_engines::EngineName;
use ladle_records::Folder;

use super::block::Block;
use super::recheck::{Recheck, is_ours};
use super::rechecked::Replayed;
use super::session::{Purpose, Session};
use super::stopping::with_stop_signal;
use super::tally::Tally;
use crate::comparisons::TREES;
use crate::error::Error;
use crate::frontend::Frontend;
use crate::pinned;
use crate::record::Identity;
use crate::settings::{Isolation, Settings};

/// The pinned blocks in one round.
const ROUND: usize = 256;

/// What to run again.
#[derive(Clone, Debug, Default)]
pub struct ReplayOptions {
    /// Only the findings with these ids, and no pinned case.
    pub only: Option<Vec<String>>,
    /// The time for each case. Without it, a timeout is held to the limit that it overran.
    pub limit: Option<Duration>,
    /// The engines in the settings that run only if the folder has met them.
    pub spare: Vec<EngineName>,
}

/// Marks each finding in `folder` as fixed or still failing, and asks the pinned cases. Gives the
/// id of the run's batch too.
///
/// A record may come from anywhere, so a `cmd:` engine runs only if `settings` name it.
pub fn replay(
    settings: &Settings,
    options: &ReplayOptions,
    folder: &Folder,
    frontend: &dyn Frontend,
) -> Result<(String, Replayed), Error> {
    settings.validate()?;
    let (contents, answers) = (folder.contents()?, folder.answers()?);
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    for finding in contents
        .findings
        .iter()
        .filter(|it| options.only.as_ref().is_none_or(|ids| ids.contains(&it.id)))
    {
        *counts
            .entry(if is_ours(finding) { "ladle".into() } else { finding.against.clone() })
            .or_default() += 1;
    }
    let has_run = |name: &String| {
        answers.has_block(name, "")
            || contents
                .runs
                .iter()
                .any(|run| run.engines.contains_key(name) && run.baseline.as_ref() != Some(name))
    };
    let named = Vec::from_iter(settings.against.iter().map(EngineName::to_string));
    let is_idle = counts.is_empty() && !named.iter().any(has_run);
    for (engine, name) in settings.against.iter().zip(&named).filter(|_| options.only.is_none()) {
        let is_tested = (is_idle || engine.command().is_some()) && !options.spare.contains(engine);
        if is_tested || has_run(name) {
            counts.entry(name.clone()).or_default();
        }
    }
    let (batch, mut all) = (Identity::unique("replay").batch, Replayed::default());
    for (name, count) in counts {
        let identity = Identity { batch: batch.clone(), ..Identity::unique("replay") };
        let asks_pinned = options.only.is_none() && named.contains(&name);
        let run = |own: Settings| {
            replay_engine(&own, options, (identity.clone(), asks_pinned), folder, frontend)
        };
        let replayed = match settings_for(&name, settings).and_then(run) {
            Err(error @ (Error::Engine(_) | Error::Refused(_))) => {
                // The other engines can still be replayed, and this record keeps the run from passing.
                let mut run = Tally::new(identity, settings, &[(name, String::new())]).run;
                run.skipped.insert(format!("{error}; findings not replayed"), count as u64);
                folder.put_run(&run)?;
                Replayed { skipped: vec![error.to_string(); count], ..Replayed::default() }
            }
            result => result?,
        };
        if let Some(reason) = replayed.skipped.first() {
            frontend.warn(&format!("{} of {count} not replayed: {reason}", replayed.skipped.len()));
        }
        all.skipped.extend(replayed.skipped);
        (all.fixed, all.failing, all.flaky) = (
            all.fixed + replayed.fixed,
            all.failing + replayed.failing,
            all.flaky + replayed.flaky,
        );
    }
    Ok((batch, all))
}

fn replay_engine(
    settings: &Settings,
    options: &ReplayOptions,
    (identity, asks_pinned): (Identity, bool),
    folder: &Folder,
    frontend: &dyn Frontend,
) -> Result<Replayed, Error> {
    let is_stopped = || frontend.is_stopped();
    with_stop_signal(settings, &is_stopped, |settings| {
        let mut session =
            Session::start((settings, folder), (identity, Purpose::Replay), frontend, &is_stopped)?;
        let recheck =
            Recheck { is_replay: true, limit: options.limit, only: options.only.as_deref() };
        let result = session.recheck(recheck).and_then(|replayed| {
            let others = session.comparisons();
            let blocks = pinned::blocks().iter().filter(|it| {
                asks_pinned && (it.comparison == TREES || others.contains(&it.comparison))
            });
            for round in Vec::from_iter(blocks).chunks(ROUND) {
                session.round(round.iter().copied().map(Block::pinned).collect())?;
                frontend.progress(session.progress());
            }
            // What was not asked may have changed.
            session.tally.run.unaccounted += u64::from(is_stopped());
            replayed.skipped.iter().for_each(|why| session.tally.skip(why));
            Ok(replayed)
        });
        session.finish(result)
    })
}

fn settings_for(engine: &str, settings: &Settings) -> Result<Settings, Error> {
    let name = EngineName::parse_among(engine, &settings.against).map_err(|_| {
        Error::Refused(format!("give {engine}=cmd:COMMAND in --against to let it run"))
    })?;
    if matches!(name, EngineName::Command(_)) && !settings.against.contains(&name) {
        return Err(Error::Refused(format!("name {name} in --against to let it run")));
    }
    // Our parser is on trial only beside the built-in engines.
    let isolation = if name.is_built_in() { settings.isolation.clone() } else { Isolation::None };
    let against = if name == EngineName::LADLE { Vec::new() } else { vec![name] };
    Ok(Settings { against, baseline: None, isolation, ..settings.clone() })
}
