//! Comparing the engines on files.

use ladle_records::{Case, Folder, Shard};
use ladle_sources::{Inputs, Item, Origin, Pending};

use super::block::{Block, Source};
use super::session::{Purpose, Session};
use super::stopping::with_stop_signal;
use crate::comparisons::TREES;
use crate::error::Error;
use crate::frontend::{Frontend, Progress};
use crate::record::Identity;
use crate::settings::Settings;

/// The most inputs, and about the most bytes, that go to an engine at once and make a round.
const BLOCK: (usize, u64) = (32, 64 << 10);
const ROUND: (usize, u64) = (1024, 32 << 20);

/// Compares the engines on `inputs`, and records into `folder`. Gives the id of the run's batch,
/// and how many inputs could not be read or parsed; `frontend` has been told of each.
///
/// `campaign` is the shard that `inputs` are, and a description of the whole set of files.
pub fn diff(
    settings: &Settings,
    inputs: Inputs,
    campaign: Option<(Shard, &str)>,
    folder: &Folder,
    frontend: &dyn Frontend,
) -> Result<(String, u64), Error> {
    let identity = campaign.map_or_else(
        || Identity::unique("diff"),
        |(shard, files)| {
            let description = format!("{} {} {files}", shard.count(), settings.describe());
            Identity::of_shard("diff", &description, shard.index())
        },
    );
    let may_be_spare = campaign.is_some_and(|(shard, _)| shard.count() > 1);
    Ok((
        identity.batch.clone(),
        diff_as((identity, may_be_spare), settings, inputs, folder, frontend)?,
    ))
}

/// With `may_be_spare`, a run that has no inputs claims nothing about the engines.
pub(super) fn diff_as(
    (identity, may_be_spare): (Identity, bool),
    settings: &Settings,
    inputs: Inputs,
    folder: &Folder,
    frontend: &dyn Frontend,
) -> Result<u64, Error> {
    let is_stopped = || frontend.is_stopped();
    with_stop_signal(settings, &is_stopped, |settings| {
        let mut session =
            Session::start((settings, folder), (identity, Purpose::Files), frontend, &is_stopped)?;
        let result = compare_all(&mut session, inputs, frontend);
        let run = &mut session.tally.run;
        if is_stopped() {
            frontend.warn("the run was ended early, and may have left inputs out");
            run.unaccounted += 1;
        } else if may_be_spare && run.inputs == 0 && run.skipped.is_empty() {
            run.engines.clear();
        }
        session.finish(result)
    })
}

/// A user's input, with its file's bytes if it has them.
type Input = (Case, Origin, Option<Vec<u8>>);

fn compare_all(
    session: &mut Session<'_>,
    mut inputs: Inputs,
    frontend: &dyn Frontend,
) -> Result<u64, Error> {
    let (mut bytes, mut unreadable, others) = (0, 0, session.comparisons());
    session.open()?;
    while let (false, pending @ [_, ..]) = (session.is_stopped(), &mut next_round(&mut inputs)[..])
    {
        bytes += pending.iter().flatten().map(Pending::bytes).sum::<u64>();
        let read = |_: &mut _, block: &mut Vec<Pending>| {
            Ok(Vec::from_iter(block.drain(..).map(Pending::read_with_bytes)))
        };
        let (mut blocks, mut errors) = (Vec::new(), Vec::new());
        for items in session.jobs.map(&session.list.models, pending, read)? {
            let mut inputs: Vec<Input> = Vec::new();
            for (item, bytes) in items {
                match item {
                    Item::Case(case, origin) => inputs.push((case, origin, bytes)),
                    Item::Skipped(why) => session.tally.skip(&why.to_string()),
                    Item::Error(error) => errors.push(error.to_string()),
                }
            }
            for &one in &others {
                let cases_for = |(case, origin, bytes): &Input| {
                    Vec::from_iter(
                        one.cases_for(case, bytes.as_deref())
                            .into_iter()
                            .map(|case| (case, origin.clone())),
                    )
                };
                let (cases, origins) = inputs.iter().flat_map(cases_for).unzip();
                blocks.push(Block::new(one, Source::Given(cases, origins)));
            }
            let (cases, origins) =
                inputs.into_iter().map(|(case, origin, _)| (case, origin)).unzip();
            blocks.push(Block::new(TREES, Source::Given(cases, origins)));
        }
        blocks.sort_by_key(|block| block.comparison);
        for (origin, why) in session.round(blocks)?.refused {
            errors
                .push(format!("{}: {why}", origin.map(|origin| origin.source).unwrap_or_default()));
        }
        errors.sort();
        for error in errors {
            frontend.warn(&error);
            session.tally.skip("unreadable inputs");
            unreadable += 1;
        }
        frontend.progress(Progress { bytes, ..session.progress() });
    }
    Ok(unreadable)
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
