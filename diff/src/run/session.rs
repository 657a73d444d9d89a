//! One round of any run: judge blocks of cases in parallel, then shrink and record in order.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use ladle_records::{Case, Finding, Folder};
use ladle_sources::Origin;

use super::compared::check_compared;
use super::jobs::{Job, JobPool};
use super::sieve::{Allowance, Sieve};
use super::{Host, Progress};
use crate::coverage::{Feature, Features};
use crate::engines::EngineName;
use crate::examine::{Examined, Suspect, examine};
use crate::judge::BatchOptions;
use crate::record::{Capacity, Identity, Recorder};
use crate::{Error, Settings};

/// How much a kind of run spends on its failures.
#[derive(Clone, Copy)]
pub(crate) struct Policy {
    pub(crate) allowance: Allowance,
    pub(crate) capacity: Capacity,
}

impl Policy {
    /// A fuzzer meets each bug many times.
    const FUZZING: Self = Self {
        allowance: Allowance { unexplained: 0, explained: 12, explained_at_once: 3 },
        capacity: Capacity { in_all: 100, variants: 4 },
    };

    /// For fuzzing under these settings.
    pub(crate) fn fuzzing(settings: &Settings) -> Self {
        let mut policy = Self::FUZZING;
        if !settings.against.iter().all(EngineName::is_built_in) {
            // Shrinking through another process is slow enough to use up a short run.
            (policy.allowance.explained, policy.allowance.explained_at_once) = (2, 1);
        }
        if settings.no_known {
            // The user wants to see the forms that each difference takes.
            policy.allowance.explained *= 5;
        }
        policy
    }

    /// A user's file may be the only one to show its bug.
    pub(crate) const FILES: Self = Self {
        allowance: Allowance { unexplained: 500, explained: 100, explained_at_once: 100 },
        capacity: Capacity { in_all: 1000, variants: 1000 },
    };
}

/// The results of one block of cases.
#[derive(Default)]
pub(crate) struct BlockResults {
    pub(crate) inputs: u64,
    pub(crate) repeats: u64,
    pub(crate) suspects: Vec<Suspect>,
    pub(crate) novel: Vec<(Case, Vec<Feature>)>,
    /// The cases that our parser would not take, and why.
    pub(crate) refused: Vec<(Option<Origin>, String)>,
}

impl BlockResults {
    /// Judges `cases`, which have `origins` if they come from files, and adds the results.
    pub(crate) fn add_batch(
        &mut self,
        job: &mut Job,
        options: BatchOptions<'_>,
        cases: &[Case],
        origins: &[Origin],
    ) -> Result<(), Error> {
        let batch = job.judge.judge(cases, options, &mut job.counters)?;
        let origin = |index: usize| origins.get(index).cloned();
        self.inputs += cases.len() as u64;
        self.repeats += batch.repeats;
        self.suspects.extend(batch.faults.into_iter().map(|(index, fault, outcome)| Suspect {
            case: cases[index].clone(),
            fault,
            outcome,
            origin: origin(index),
        }));
        let generated = batch.novel.into_iter().filter(|_| origins.is_empty());
        self.novel.extend(generated.map(|(index, features)| (cases[index].clone(), features)));
        self.refused.extend(batch.refused.into_iter().map(|(index, why)| (origin(index), why)));
        Ok(())
    }
}

/// What a round has added.
#[derive(Default)]
pub(crate) struct RoundResults {
    /// The cases that reached something new.
    pub(crate) novel: Vec<Case>,
    pub(crate) findings: Vec<Finding>,
    pub(crate) refused: Vec<(Option<Origin>, String)>,
}

pub(crate) struct Session {
    pub(crate) recorder: Recorder,
    jobs: JobPool,
    sieve: Sieve,
    features: Features,
}

impl Session {
    pub(crate) fn start(
        settings: &Settings,
        folder: &Folder,
        identity: Identity,
        policy: Policy,
    ) -> Result<Self, Error> {
        let mut session = Self {
            jobs: JobPool::start(settings)?,
            recorder: Recorder::open(folder, identity, policy.capacity, settings)?,
            sieve: Sieve::new(policy.allowance, settings.against.len()),
            features: Features::default(),
        };
        session.save()?;
        Ok(session)
    }

    /// From now on, known differences are counted and never shrunk.
    pub(crate) fn only_count_known(&mut self) {
        self.jobs.each(|job| {
            for (opponent, settled) in self.sieve.settled.iter_mut().enumerate() {
                *settled = job.judge.explainer.excused(opponent);
            }
        });
    }

    /// Goes on with engines that are started from `settings`.
    pub(super) fn restart_jobs(&mut self, settings: &Settings) -> Result<(), Error> {
        self.save()?;
        self.jobs = JobPool::start(settings)?;
        Ok(())
    }

    pub(super) fn hazards(&self) -> Option<impl Fn(&Case) -> bool + Sync + use<>> {
        self.sieve.hazards()
    }

    /// Runs `work` on each block, and records what comes of them. Only the order of the blocks
    /// counts, and not the thread that ran each.
    pub(crate) fn round<B: Send>(
        &mut self,
        blocks: Vec<B>,
        thorough_every: usize,
        host: &dyn Host,
        work: impl Fn(&mut Job, BatchOptions<'_>, B) -> Result<BlockResults, Error> + Sync,
    ) -> Result<RoundResults, Error> {
        let options =
            BatchOptions { features: &self.features, settled: &self.sieve.settled, thorough_every };
        let blocks = self.jobs.map(blocks, |job, block| work(job, options, block))?;
        let (mut round, mut suspects, mut inputs) = (RoundResults::default(), Vec::new(), 0);
        for block in blocks {
            inputs += block.inputs;
            self.recorder.run.repeats += block.repeats;
            suspects.extend(block.suspects);
            round.refused.extend(block.refused);
            let novel = block.novel.into_iter().filter(|(_, found)| self.features.add(found));
            round.novel.extend(novel.map(|(case, _)| case));
        }
        self.recorder.run.inputs += inputs;
        round.findings = self.examine_and_record(inputs, suspects, host)?;
        if self.recorder.is_due() {
            self.save()?;
        }
        Ok(round)
    }

    fn examine_and_record(
        &mut self,
        inputs: u64,
        suspects: Vec<Suspect>,
        host: &dyn Host,
    ) -> Result<Vec<Finding>, Error> {
        let failures = suspects.len();
        let chosen = self.sieve.select(inputs, suspects);
        self.recorder.run.repeats += (failures - chosen.len()) as u64;
        // A run that has been told to end still records the first case of each new fault.
        let firsts = (0..chosen.len()).map(|i| i == 0 || chosen[i - 1].fault != chosen[i].fault);
        // An engine that is lost must not take the findings before it along.
        let is_broken = AtomicBool::new(false);
        let examined =
            self.jobs.map(chosen.iter().zip(firsts).collect(), |job, (suspect, first)| {
                let is_due = !host.is_stopped() || (first && !job.judge.is_excused(&suspect.fault));
                let examined = (is_due && !is_broken.load(Relaxed))
                    .then(|| examine(&mut job.judge, suspect, &|| host.is_stopped()));
                is_broken.fetch_or(matches!(examined, Some(Err(_))), Relaxed);
                Ok(examined)
            })?;
        let (mut findings, mut error) = (Vec::new(), None);
        for (suspect, examined) in chosen.iter().zip(examined) {
            match examined {
                Some(Ok(Some(Examined { mut stored, needs }))) => {
                    needs.into_iter().for_each(|needs| self.sieve.learn(&suspect.fault, needs));
                    self.recorder.add(&mut stored)?;
                    findings.push(stored.finding);
                }
                Some(Ok(None)) => self.skip("timeouts that did not recur"),
                Some(Err(cause)) => error = error.or(Some(cause)),
                None => self.skip("failures left when the run ended"),
            }
        }
        error.map_or(Ok(findings), Err)
    }

    /// Counts one more thing that was passed over. `things` names its kind, in the plural.
    pub(super) fn skip(&mut self, things: &str) {
        self.recorder.skip(things, 1);
    }

    pub(super) fn progress(&self) -> Progress {
        let Recorder { new_findings, known_findings, rules_reached: rules, .. } = self.recorder;
        Progress { inputs: self.recorder.run.inputs, bytes: 0, rules, new_findings, known_findings }
    }

    /// Saves the counts, also of a run that has ended in an error.
    pub(super) fn finish<T>(&mut self, result: Result<T, Error>) -> Result<T, Error> {
        let saved = self.save();
        result.and_then(|value| saved.map(|()| value))
    }

    /// Fails unless something has been compared with each engine, as of the latest save.
    pub(crate) fn check_compared(&self, host: &dyn Host) -> Result<(), Error> {
        check_compared(&self.recorder.run, &self.recorder.details, host)
    }

    pub(crate) fn save(&mut self) -> Result<(), Error> {
        self.jobs
            .each(|job| self.recorder.collect(&mut job.counters, &mut job.judge.parsers.opponents));
        self.recorder.save()
    }
}
