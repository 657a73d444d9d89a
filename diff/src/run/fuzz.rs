//! The built-in fuzzer.
//!
//! It works in rounds. A block's cases follow from the seed, its place and the corpus, which
//! only grows between rounds. So the number of jobs changes nothing but the speed.

use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use ladle_records::{Case, Folder, Record, Run, Shard, StoredRun};

use super::Host;
use super::aspects::Aspects;
use super::jobs::Job;
use super::journal::{Journal, LARGEST_ROUND, Position, Replay};
use super::session::{Policy, Session};
use super::source::{BATCH, Block, Source, Timed, xml_every};
use super::stopping::with_stop_signal;
use super::supervisor;
use crate::engines::EngineName;
use crate::judge::BatchOptions;
use crate::record::{Identity, fresh_seed, now_in_milliseconds};
use crate::{Error, Isolation, Settings};

const BLOCK: u64 = 128;
/// The size of a batch while an engine may hang often, since a batch cannot be cut short.
const SMALL_BATCH: usize = 8;

/// How long to fuzz, and from what.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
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
    pub(super) fn starting_corpus(
        &self,
        folder: &Folder,
        host: &dyn Host,
    ) -> Result<Vec<Case>, Error> {
        let mut corpus = if self.no_seeds { Vec::new() } else { ladle_corpus::cases() };
        if !self.no_resume {
            let stored = folder.corpus()?;
            stored.skipped.iter().for_each(|error| host.warn(&error.to_string()));
            corpus.extend(stored.records);
        }
        if !self.no_seeds {
            // Even a short run must have cases left to generate.
            let room = self.runs.map_or(usize::MAX, |runs| (runs / 2) as usize);
            let room = room.saturating_sub(corpus.len());
            corpus.extend(ladle_corpus::suite_cases().into_iter().take(room));
        }
        Ok(corpus)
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

/// Fuzzes until `options` or `host` say to stop, and records into `folder`. Fails if nothing was
/// compared with one of the engines.
pub fn fuzz(
    settings: &Settings,
    options: &FuzzOptions,
    folder: &Folder,
    host: &dyn Host,
) -> Result<(), Error> {
    let opened = options.worker.as_ref().map(|(journal, _)| Journal::open(journal)).transpose()?;
    let (journal, earlier) = opened.unzip();
    let (position, corpus) = match earlier.flatten() {
        Some((position, corpus)) => (position.after_crash(), corpus),
        None => {
            (Position::first(options.identity(settings)), options.starting_corpus(folder, host)?)
        }
    };
    let spent = Duration::from_millis(now_in_milliseconds().saturating_sub(position.started));
    let deadline =
        options.time.and_then(|time| Instant::now().checked_add(time.saturating_sub(spent)));
    let host = &Timed { host, deadline };
    with_stop_signal(settings, &|| host.is_past(Duration::ZERO), |settings| {
        supervisor::watch(&settings.stop);
        let session = start_session(settings, options, &position, folder)?;
        let expects_hangs = true;
        let mut fuzzer =
            Fuzzer { settings, options, host, session, journal, position, corpus, expects_hangs };
        let result = fuzzer.run();
        fuzzer.session.finish(result, host)?;
        fuzzer.session.check_compared(host.host)
    })
}

/// A new session, or after a crash the rest of the one at `position`.
fn start_session(
    settings: &Settings,
    options: &FuzzOptions,
    position: &Position,
    folder: &Folder,
) -> Result<Session, Error> {
    let mut settings = settings.clone();
    if let (Some((_, ladle)), true) = (&options.worker, position.is_isolated) {
        settings.isolation = Isolation::All(ladle.clone());
    }
    let name = Run { id: position.identity.id.clone(), ..Run::default() }.name();
    let earlier = folder.get::<StoredRun>(&name).ok().flatten().filter(|_| position.restarts > 0);
    let (identity, policy) = (position.identity.clone(), Policy::fuzzing(&settings));
    let mut session = Session::start(&settings, folder, identity, policy)?;
    if let Some(mut earlier) = earlier {
        earlier.run.inputs = position.inputs;
        session.recorder.resume(earlier)?;
    }
    Ok(session)
}

struct Fuzzer<'a> {
    settings: &'a Settings,
    options: &'a FuzzOptions,
    host: &'a Timed<'a>,
    session: Session,
    journal: Option<Journal>,
    position: Position,
    corpus: Vec<Case>,
    expects_hangs: bool,
}

impl Fuzzer<'_> {
    fn run(&mut self) -> Result<(), Error> {
        // Each crash keeps the engines isolated for longer, since that bug will come again.
        let isolated_until = self.position.round + (1 << self.position.restarts.min(16));
        self.note_position()?;
        if self.settings.checks_adapters {
            self.session.check_new_adapters(self.host.host)?;
        }
        self.session.avoid_unmet_hangs()?;
        let mut aspects = Aspects::start(self.settings, &mut self.session)?;
        // The corpus can show so many bugs in trees that a short run would get no further.
        let (opens_early, seed) = (!self.settings.compare.is_empty(), self.seed());
        if opens_early {
            aspects.fuzz(&mut self.session, (seed, 0), &self.corpus, self.host)?;
        }
        if self.position.replay == Replay::Due {
            self.run_round(&self.corpus.clone(), 0, false)?;
            self.position.replay = Replay::Done;
        } else {
            self.host.host.warn("the corpus is not replayed: it kills the fuzzer");
        }
        while self.runs_left() > 0 && !self.host.is_past(Duration::ZERO) {
            if self.position.is_isolated && self.position.round >= isolated_until {
                self.position.is_isolated = false;
                self.session.restart_jobs(self.settings)?;
            }
            self.note_position()?;
            let before = self.position.inputs;
            self.run_round(&self.host.host.received(), self.blocks_in_round(), true)?;
            let round = (self.seed(), self.position.inputs - before);
            aspects.fuzz(&mut self.session, round, &self.corpus, self.host)?;
            self.position.round += 1;
        }
        // The corpus may have used up the runs.
        if self.position.round == 0 && !opens_early {
            aspects.fuzz(&mut self.session, (seed, 0), &self.corpus, self.host)?;
        }
        Ok(())
    }

    fn note_position(&mut self) -> Result<(), Error> {
        self.journal.as_mut().map_or(Ok(()), |journal| journal.write(&self.position, &self.corpus))
    }

    /// What the cases of this round follow from.
    fn seed(&self) -> [u64; 3] {
        let shard = self.options.shard.unwrap_or_default().index() as u64;
        [self.position.identity.seed.unwrap_or_default(), shard, self.position.round]
    }

    fn runs_left(&self) -> u64 {
        self.options.runs.map_or(u64::MAX, |runs| runs.saturating_sub(self.position.inputs))
    }

    /// Few at first, while the corpus grows fast, and few for slow engines.
    fn blocks_in_round(&self) -> u64 {
        let is_fast = self.settings.opponents().all(EngineName::is_built_in);
        let most = if is_fast { LARGEST_ROUND / BLOCK } else { 32 };
        (4 << self.position.round.min(8)).min(most)
    }

    /// Runs `given` and then `generated` blocks of new cases. With `grows_corpus`, those that reach
    /// something new join the corpus.
    fn run_round(
        &mut self,
        given: &[Case],
        generated: u64,
        grows_corpus: bool,
    ) -> Result<(), Error> {
        let given = &given[..given.len().min(self.runs_left().try_into().unwrap_or(usize::MAX))];
        let left = self.runs_left() - given.len() as u64;
        let batch = if self.expects_hangs { SMALL_BATCH } else { BATCH };
        let mut blocks: Vec<Block<'_>> = given.chunks(batch).map(Block::Replay).collect();
        blocks.extend((0..generated.min(left.div_ceil(BLOCK))).map(|index| Block::Generate {
            index,
            count: BLOCK.min(left - index * BLOCK) as usize,
            before: self.position.generated + index * BLOCK,
        }));
        let avoided = self.session.avoided();
        let source = Source {
            seed: self.seed(),
            corpus: &self.corpus,
            xml_every: xml_every(&self.settings.against),
            without: &self.settings.without,
            avoided: &avoided,
            host: self.host,
            batch,
            has_hung: AtomicBool::new(false),
        };
        let before = self.session.progress().inputs;
        let work =
            |job: &mut Job, options: BatchOptions<'_>, block| source.run(job, options, block);
        let outcome = self.session.round(blocks, 1, self.host, work)?;
        self.expects_hangs = !grows_corpus || source.has_hung.into_inner();
        let inputs = self.session.progress().inputs - before;
        self.position.inputs += inputs;
        // A hang ends a round early, and the next one takes up the sweep at about that place.
        self.position.generated += inputs.saturating_sub(given.len() as u64);
        outcome.refused.iter().for_each(|_| self.session.skip("cases past a limit"));
        for case in outcome.novel.into_iter().filter(|_| grows_corpus) {
            self.session.recorder.folder.add_case(&case)?;
            self.corpus.push(case);
        }
        self.host.host.progress(self.session.progress());
        Ok(())
    }
}
