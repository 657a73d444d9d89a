//! Comparing the engines on files.

use std::sync::{Mutex, PoisonError};

use ladle_records::{Folder, Shard};
use ladle_sources::{Inputs, Item, Pending};

use super::aspects::Aspects;
use super::session::{BlockResults, Policy, Session};
use super::stopping::with_stop_signal;
use super::{Host, Progress};
use crate::record::Identity;
use crate::{Error, Settings};

/// The most inputs, and about the most bytes, that go to an engine at once and make a round.
const BLOCK: (usize, u64) = (32, 64 << 10);
const ROUND: (usize, u64) = (1024, 32 << 20);

/// Compares the engines on `inputs`, and records into `folder`. Returns how many inputs could
/// not be read or parsed; `host` has been told of each. Fails if nothing was compared with one of
/// the engines.
///
/// `campaign` is the shard that `inputs` are, and a description of the whole set of files.
pub fn diff(
    settings: &Settings,
    inputs: Inputs,
    campaign: Option<(Shard, &str)>,
    folder: &Folder,
    host: &dyn Host,
) -> Result<u64, Error> {
    let identity = campaign.map_or_else(
        || Identity::unique("diff"),
        |(shard, files)| {
            let description = format!("{} {} {files}", shard.count(), settings.describe());
            Identity::of_shard("diff", &description, shard.index())
        },
    );
    with_stop_signal(settings, &|| host.is_stopped(), |settings| {
        let mut session = Session::start(settings, folder, identity, Policy::FILES)?;
        let checked =
            if settings.checks_adapters { session.check_new_adapters(host) } else { Ok(()) };
        let result = checked.and_then(|()| compare_all(settings, &mut session, inputs, host));
        let failures = session.finish(result, host)?;
        // A campaign may have more shards than files.
        let run = &session.recorder.run;
        let is_spare = campaign.is_some_and(|(shard, _)| shard.count() > 1)
            && (run.inputs == 0 && run.skipped.is_empty() && !host.is_stopped());
        if !is_spare {
            session.check_compared(host)?;
        }
        Ok(failures)
    })
}

/// As [`diff`], for a run that may well compare nothing.
pub(super) fn diff_as(
    identity: Identity,
    settings: &Settings,
    inputs: Inputs,
    folder: &Folder,
    host: &dyn Host,
) -> Result<u64, Error> {
    with_stop_signal(settings, &|| host.is_stopped(), |settings| {
        let mut session = Session::start(settings, folder, identity, Policy::FILES)?;
        let result = compare_all(settings, &mut session, inputs, host);
        session.finish(result, host)
    })
}

fn compare_all(
    settings: &Settings,
    session: &mut Session,
    mut inputs: Inputs,
    host: &dyn Host,
) -> Result<u64, Error> {
    let (mut bytes, mut failures) = (0, 0);
    let mut aspects = Aspects::start(settings, session)?;
    while !host.is_stopped() {
        let blocks = next_round(&mut inputs);
        if blocks.is_empty() {
            break;
        }
        bytes += blocks.iter().flatten().map(Pending::bytes).sum::<u64>();
        let (others, kept) = (Mutex::new(Vec::new()), Mutex::new(Vec::new()));
        let outcome = session.round(blocks, 1, host, |job, options, block| {
            let (mut cases, mut origins, mut results) =
                (Vec::new(), Vec::new(), BlockResults::default());
            for pending in block.into_iter().take_while(|_| !host.is_stopped()) {
                let (item, bytes) = pending.read_with_bytes();
                match item {
                    Item::Case(case, origin) => {
                        if aspects.has_probes() {
                            let input = (
                                case.clone(),
                                origin.clone(),
                                bytes.filter(|_| aspects.wants_bytes()),
                            );
                            kept.lock().unwrap_or_else(PoisonError::into_inner).push(input);
                        }
                        cases.push(case);
                        origins.push(origin);
                    }
                    other => others.lock().unwrap_or_else(PoisonError::into_inner).push(other),
                }
            }
            results.add_batch(job, options, &cases, &origins)?;
            Ok(results)
        })?;
        let mut kept = kept.into_inner().unwrap_or_else(PoisonError::into_inner);
        kept.sort_by(|(_, a, _), (_, b, _)| (&a.source, a.line).cmp(&(&b.source, b.line)));
        aspects.diff(session, &kept, host)?;
        let mut errors = Vec::new();
        for item in others.into_inner().unwrap_or_else(PoisonError::into_inner) {
            match item {
                Item::Skipped(why) => session.skip(&why.to_string()),
                Item::Error(error) => errors.push(error.to_string()),
                Item::Case(..) => {}
            }
        }
        let source = |origin: Option<ladle_sources::Origin>| origin.map(|origin| origin.source);
        let refusals = outcome.refused.into_iter();
        errors.extend(
            refusals.map(|(origin, why)| format!("{}: {why}", source(origin).unwrap_or_default())),
        );
        errors.sort();
        for error in errors {
            host.warn(&error);
            session.skip("unreadable inputs");
            failures += 1;
        }
        host.progress(Progress { bytes, ..session.progress() });
    }
    if host.is_stopped() {
        host.warn("the run was ended early, and may have left inputs out");
    }
    Ok(failures)
}

fn next_round(inputs: &mut Inputs) -> Vec<Vec<Pending>> {
    let is_full =
        |(count, bytes): (usize, u64), most: (usize, u64)| count >= most.0 || bytes >= most.1;
    let (mut blocks, mut round, mut block) = (Vec::<Vec<Pending>>::new(), (0, 0), BLOCK);
    while !is_full(round, ROUND)
        && let Some(pending) = inputs.next()
    {
        if is_full(block, BLOCK) {
            blocks.push(Vec::new());
            block = (0, 0);
        }
        let weight = pending.weight();
        [block, round] = [block, round].map(|(count, bytes)| (count + 1, bytes + weight));
        blocks.last_mut().expect("a block was begun").push(pending);
    }
    blocks
}
