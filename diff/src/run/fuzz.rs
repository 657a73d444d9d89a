//! The built-in fuzzer.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use ladle_engines::EngineName;
use ladle_records::{Case, Folder, Record, Run, Shard};

use super::block::{Block, Source};
use super::growth_turns::GrowthTurns;
use super::jobs::JobPool;
use super::journal::{Journal, Position};
use super::large_turns::LargeTurns;
use super::schedule::Schedule;
use super::session::{Purpose, Session};
use super::stopping::with_stop_signal;
use super::supervisor;
use crate::comparisons::TREES;
use crate::error::Error;
use crate::frontend::Frontend;
use crate::pinned::{BLOCK, PinnedBlock};
use crate::record::{Identity, fresh_seed, now_in_milliseconds};
use crate::settings::{Isolation, Settings};

/// The most blocks of trees in a round, if all engines are built in, and otherwise.
const LARGEST_ROUND: [u64; 2] = [512, 64];

/// How long to fuzz, and from what.
#[derive(Clone, Debug, Default)]
pub struct FuzzOptions {
    /// The time after which to stop.
    pub time: Option<Duration>,
    /// The number of inputs after which to stop, corpus included.
    pub runs: Option<u64>,
    /// None for a fresh one.
    pub seed: Option<u64>,
    /// Which part of a campaign this is. A shard with a seed counts once, however often it runs.
    pub shard: Option<Shard>,
    /// Whether to leave out the built-in seeds, regression cases and suite.
    pub no_seeds: bool,
    /// Whether to leave out the corpus that earlier runs left in the folder.
    pub no_resume: bool,
    /// In a supervised worker, the folder of its journal and the `ladle` program.
    pub worker: Option<(PathBuf, PathBuf)>,
}

impl FuzzOptions {
    /// The corpus to start from, and how many of its cases come before those of the suite.
    pub(super) fn starting_corpus(
        &self,
        folder: &Folder,
        frontend: &dyn Frontend,
    ) -> Result<(Vec<Case>, usize), Error> {
        let mut corpus = if self.no_seeds { Vec::new() } else { ladle_corpus::cases() };
        if !self.no_resume {
            let stored = folder.corpus()?;
            stored.skipped.iter().for_each(|error| frontend.warn(&error.to_string()));
            corpus.extend(stored.records);
        }
        let seeds = corpus.len();
        corpus.extend(if self.no_seeds { Vec::new() } else { ladle_corpus::suite_cases() });
        Ok((corpus, seeds))
    }

    fn identity(&self, settings: &Settings) -> Identity {
        let seed = self.seed.unwrap_or_else(fresh_seed);
        let identity = self.shard.map_or_else(
            || Identity::unique("fuzz"),
            |shard| {
                let campaign = format!("{seed} {} {}", shard.count(), settings.describe());
                Identity::of_shard("fuzz", &campaign, shard.index())
            },
        );
        Identity { seed: Some(seed), ..identity }
    }
}

/// Fuzzes until `options` or `frontend` say to stop, and records into `folder`. Gives the id of the
/// run's batch.
pub fn fuzz(
    settings: &Settings,
    options: &FuzzOptions,
    folder: &Folder,
    frontend: &dyn Frontend,
) -> Result<String, Error> {
    let opened = options.worker.as_ref().map(|(journal, _)| Journal::open(journal)).transpose()?;
    let (journal, earlier) = opened.unzip();
    let (position, corpus) = match earlier.flatten() {
        Some((position, corpus)) => (position.after_crash(), corpus),
        None => {
            let (corpus, seeds) = options.starting_corpus(folder, frontend)?;
            (Position::first(options.identity(settings), seeds), corpus)
        }
    };
    let spent = Duration::from_millis(now_in_milliseconds().saturating_sub(position.started));
    let deadline =
        options.time.and_then(|time| Instant::now().checked_add(time.saturating_sub(spent)));
    let is_stopped = || frontend.is_stopped() || deadline.is_some_and(|end| Instant::now() >= end);
    with_stop_signal(settings, &is_stopped, |settings| {
        supervisor::watch(&settings.stop);
        let mut first = settings.clone();
        if let (Some((_, ladle)), true) = (&options.worker, position.is_isolated) {
            first.isolation = Isolation::All(ladle.clone());
        }
        let mut session = Session::start(
            (&first, folder),
            (position.identity.clone(), Purpose::Fuzzing),
            frontend,
            &is_stopped,
        )?;
        let earlier = folder.get::<Run>(&session.tally.run.name()).ok().flatten();
        earlier
            .into_iter()
            .filter(|_| position.restarts > 0)
            .for_each(|run| session.tally.resume(Run { inputs: position.inputs, ..run }));
        // Only a finding accounts for the death of a worker.
        session.tally.deaths = position.restarts.into();
        let batch = position.identity.batch.clone();
        let mut fuzzer =
            Fuzzer { settings, options, frontend, deadline, session, journal, position, corpus };
        let result = fuzzer.run();
        fuzzer.session.finish(result.map(|()| batch))
    })
}

struct Fuzzer<'a> {
    settings: &'a Settings,
    options: &'a FuzzOptions,
    frontend: &'a dyn Frontend,
    deadline: Option<Instant>,
    session: Session<'a>,
    journal: Option<Journal>,
    position: Position,
    corpus: Vec<Case>,
}

impl Fuzzer<'_> {
    fn run(&mut self) -> Result<(), Error> {
        // Each crash keeps the engines isolated for longer, since that bug will come again.
        let isolated_until = self.position.round + (1 << self.position.restarts.min(16));
        self.note_position()?;
        self.session.open()?;
        let seed = (
            self.position.identity.seed.unwrap_or_default(),
            self.options.shard.unwrap_or_default(),
        );
        let takes_html = self.settings.against != [EngineName::Xml];
        let is_wanted =
            |block: &PinnedBlock| takes_html && !(self.options.no_seeds && block.is_of_suite());
        let schedule =
            Schedule::new(seed, &self.session.comparisons(), self.position.seeds, is_wanted);
        let seed = [seed.0, seed.1.index() as u64];
        let mut growth = GrowthTurns::new(self.settings, &seed);
        let mut large = LargeTurns::new(&mut self.session, seed, self.options.runs.is_some());
        let mut per_block = Duration::ZERO;
        while self.runs_left() > 0 && !self.session.is_stopped() {
            if self.position.is_isolated && self.position.round >= isolated_until {
                self.position.is_isolated = false;
                self.session.jobs = JobPool::start(self.settings)?;
            }
            let (count, started) = (self.blocks_in_round(per_block), Instant::now());
            self.position.next_block = self.position.block + count;
            self.note_position()?;
            self.run_round(&schedule)?;
            per_block = started.elapsed() / count as u32;
            self.ask_large(&mut large)?;
            growth.take_turn(&mut self.session)?;
            self.position.round += 1;
        }
        // However few the runs, each comparison gets its pinned cases. And a verdict on a change
        // should cover every recorded answer that it has altered.
        let Session { changes, recorded, .. } = &self.session;
        let is_due = |it: &&PinnedBlock| {
            it.comparison != TREES || !changes.is_empty() && recorded.has_block(&it.name)
        };
        let rest = schedule.pinned_after(self.position.block).filter(is_due).map(Block::pinned);
        self.session.round(rest.collect())?;
        Ok(())
    }

    fn ask_large(&mut self, turns: &mut LargeTurns) -> Result<(), Error> {
        loop {
            let due = turns.due(&self.session, self.position.large);
            let end = due.end.min(due.start.saturating_add(self.runs_left() as u64));
            if end == due.start {
                return Ok(());
            }
            self.note_position()?;
            turns.ask(&mut self.session, due.start..end)?;
            (self.position.large, self.position.inputs) = (end, self.session.tally.run.inputs);
        }
    }

    fn note_position(&mut self) -> Result<(), Error> {
        self.journal.as_mut().map_or(Ok(()), |journal| journal.write(&self.position, &self.corpus))
    }

    fn runs_left(&self) -> usize {
        self.options
            .runs
            .map_or(usize::MAX, |runs| runs.saturating_sub(self.position.inputs) as usize)
    }

    /// Few at first, while the corpus grows fast, and few at the end, so that there is time to
    /// examine what they show.
    fn blocks_in_round(&self, per_block: Duration) -> u64 {
        let most =
            LARGEST_ROUND[usize::from(!self.settings.engines().all(EngineName::is_built_in))];
        let left =
            self.deadline.filter(|_| self.options.runs.is_none()).map(|end| end - Instant::now());
        let in_time = left.map_or(u64::MAX, |left| left.div_duration_f64(2 * per_block) as u64);
        (4 << self.position.round.min(8)).min(most).min(in_time.max(2))
    }

    fn run_round(&mut self, schedule: &Schedule) -> Result<(), Error> {
        let (mut left, received) = (self.runs_left(), self.frontend.received());
        let given = received[..received.len().min(left)].chunks(BLOCK);
        let mut trees = Vec::from_iter(given.map(|cases| Block::new(TREES, Source::Corpus(cases))));
        let mut others = Vec::new();
        left = left.saturating_sub(received.len());
        while left > 0 && self.position.block < self.position.next_block {
            let (block, aimed) = schedule.blocks(self.position.block, left, &self.corpus);
            (left, self.position.block) = (left - block.source.len(), self.position.block + 1);
            trees.push(block);
            others.extend(aimed);
        }
        // Slow comparisons must not keep a short run from its trees.
        trees.append(&mut others);
        let round = self.session.round(trees)?;
        self.position.inputs = self.session.tally.run.inputs;
        round.refused.iter().for_each(|_| self.session.tally.skip("cases past a limit"));
        for case in round.novel {
            if !self.corpus[..self.position.seeds].contains(&case) {
                self.session.list.folder.add_case(&case)?;
                self.corpus.push(case);
            }
        }
        if self.options.shard.is_some() {
            self.session.tally.run.answers = self.session.recorded.written.to_string();
        }
        self.frontend.progress(self.session.progress());
        Ok(())
    }
}
