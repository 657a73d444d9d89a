//! One round of any run: judge blocks of cases in parallel, then learn from their failures.

mod ending;
mod filing;
mod first_contact;
mod gate;
mod learning;
mod waiting;

use std::collections::{BTreeMap, HashMap, HashSet};

use ladle_parser::Edit;
use ladle_records::{Case, Finding, Folder, StoredFinding};
use ladle_sources::Origin;

use super::backlog::{Allowance, Backlog};
pub(crate) use super::blocks::BlockResults;
use super::compared::check_compared;
use super::diagnoses::Diagnoses;
use super::hazards::Hazards;
use super::jobs::{Job, JobPool};
use super::refile::Filed;
use super::{Host, Progress};
use crate::compare::Losses;
use crate::coverage::Features;
use crate::explain::{Model, edits_of};
use crate::judge::{BatchOptions, Fault};
use crate::pattern::Pattern;
use crate::record::{Capacity, Identity, Recorder};
use crate::{Error, Settings};
use learning::Undiagnosed;

/// How much a kind of run spends on its failures.
#[derive(Clone, Copy)]
pub(crate) struct Policy {
    pub(crate) allowance: Allowance,
    pub(crate) capacity: Capacity,
}

impl Policy {
    /// A fuzzer meets each bug many times.
    const FUZZING: Self = Self {
        allowance: Allowance {
            unexplained: 0,
            takes_all_new: false,
            explained: 12,
            explained_at_once: 3,
        },
        capacity: Capacity { in_all: 100, variants: 4, added_to_a_cluster: 3 },
    };

    /// For fuzzing under these settings.
    pub(crate) fn fuzzing(settings: &Settings) -> Self {
        let mut policy = Self::FUZZING;
        if settings.no_known {
            // The user wants to see the forms that each difference takes.
            policy.allowance.explained *= 5;
        }
        policy
    }

    /// A user's file may be the only one to show its bug.
    pub(crate) const FILES: Self = Self {
        allowance: Allowance {
            unexplained: 500,
            takes_all_new: true,
            explained: 100,
            explained_at_once: 100,
        },
        capacity: Capacity { in_all: 1000, variants: 1000, added_to_a_cluster: 1000 },
    };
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
    pub(super) jobs: JobPool,
    features: Features,
    /// The index of the baseline among the opponents.
    baseline: Option<usize>,
    diagnoses: Diagnoses,
    backlog: Backlog,
    hazards: Hazards,
    /// The stored divergences.
    filed: Vec<Filed>,
    /// By fault and the id of the witness's case.
    undiagnosed: HashMap<(Fault, String), Undiagnosed>,
    /// For each fault that nothing explains, the id of this run's first finding.
    first_findings: BTreeMap<Fault, String>,
    /// For each witness that shrinking has slipped to, the losses of the cases that did.
    slips: HashMap<String, HashSet<Losses>>,
    /// How many searches have failed, less two for each that has not.
    futile_searches: usize,
    /// The findings whose examination the end of the run has cut short.
    cut_short: Vec<StoredFinding>,
    /// How many cases that improve on the baseline have been examined.
    improved: usize,
    /// The number of changes to the diagnoses that the backlog and the stored findings have seen.
    caught_up_at: u64,
    refiled_at: u64,
}

/// What generated cases should steer clear of.
pub(super) struct Avoided {
    /// What costs a wait or a restart.
    pub(super) hazards: Vec<Pattern>,
    /// What undiagnosed bugs need. A failing case without any of it has another bug.
    pub(super) undiagnosed: Vec<Pattern>,
}

impl Session {
    pub(crate) fn start(
        settings: &Settings,
        folder: &Folder,
        identity: Identity,
        policy: Policy,
    ) -> Result<Self, Error> {
        let (contents, baseline) = (folder.contents()?, settings.baseline_index());
        let mut session = Self {
            jobs: JobPool::start(settings)?,
            recorder: Recorder::open(folder, identity, policy.capacity, &contents),
            features: Features::default(),
            baseline,
            diagnoses: Diagnoses::load(settings, &contents),
            backlog: Backlog::new(policy.allowance, baseline),
            hazards: Hazards::default(),
            filed: Vec::new(),
            undiagnosed: HashMap::new(),
            first_findings: BTreeMap::new(),
            slips: HashMap::new(),
            futile_searches: 0,
            cut_short: Vec::new(),
            improved: 0,
            caught_up_at: 0,
            refiled_at: 0,
        };
        if !settings.without.is_empty() {
            let names: Vec<String> = settings.without.iter().map(ToString::to_string).collect();
            session.recorder.details.avoided.insert(format!("{}, by --without", names.join(", ")));
        }
        if baseline.is_some() {
            session.recheck_regressions(&contents)?;
        } else {
            session.recall(&contents);
        }
        session.refile(true)?;
        session.save()?;
        Ok(session)
    }

    /// From now on, known differences are counted and never shrunk.
    pub(crate) fn only_count_known(&mut self) {
        self.diagnoses.settle(|_, difference| difference.is_excused);
    }

    /// For each opponent, the edits of its diagnoses.
    pub(super) fn diagnosed_edits(&self) -> Vec<Vec<Edit>> {
        let diagnosed = |model: &Model| {
            edits_of(model.differences.iter().filter(|one| one.is_diagnosed)).collect()
        };
        self.diagnoses.models.iter().map(diagnosed).collect()
    }

    /// As [`JobPool::map`], with jobs that know all that the run does.
    fn map<T: Send, R: Send>(
        &self,
        items: Vec<T>,
        work: impl Fn(&mut Job, T) -> Result<R, Error> + Sync,
    ) -> Result<Vec<R>, Error> {
        let models = &self.diagnoses.models;
        self.jobs.map(items, |job, item| {
            job.judge.explainer.models = models.clone();
            work(job, item)
        })
    }

    /// Goes on with engines that are started from `settings`.
    pub(super) fn restart_jobs(&mut self, settings: &Settings) -> Result<(), Error> {
        self.save()?;
        self.jobs = JobPool::start(settings)?;
        Ok(())
    }

    /// What the next generated cases should avoid, of which the report then tells.
    pub(super) fn avoided(&mut self) -> Avoided {
        self.recorder.details.avoided.retain(|line| !line.starts_with("inputs with "));
        self.recorder.details.avoided.extend(self.hazards.descriptions());
        let is_news = |fault: &Fault| !fault.symptom.is_hang_or_crash();
        Avoided { hazards: self.hazards.patterns(), undiagnosed: self.backlog.patterns(is_news) }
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
        let options = BatchOptions { features: &self.features, thorough_every };
        let blocks = self.map(blocks, |job, block| work(job, options, block))?;
        let (mut round, mut suspects, mut inputs) = (RoundResults::default(), Vec::new(), 0);
        for block in blocks {
            let contradictions = block.contradictions(&self.backlog);
            inputs += block.inputs;
            self.recorder.run.repeats += block.repeats;
            suspects.extend(block.suspects);
            self.diagnoses.count(block.hits, contradictions, &mut self.recorder);
            round.refused.extend(block.refused);
            let novel = block.novel.into_iter().filter(|(_, found)| self.features.add(found));
            round.novel.extend(novel.map(|(case, _)| case));
        }
        self.recorder.run.inputs += inputs;
        self.backlog.earn(inputs);
        round.findings = self.learn_from(suspects, host)?;
        if self.recorder.is_due() {
            self.save()?;
        }
        Ok(round)
    }

    /// Counts one more thing that was passed over. `things` names its kind, in the plural.
    pub(super) fn skip(&mut self, things: &str) {
        self.recorder.skip(things, 1);
    }

    pub(super) fn progress(&self) -> Progress {
        let Recorder { new_findings, known_findings, rules_reached: rules, .. } = self.recorder;
        Progress { inputs: self.recorder.run.inputs, bytes: 0, rules, new_findings, known_findings }
    }

    /// Records what still waits, and saves the counts, also of a run that has ended in an error.
    pub(crate) fn finish<T>(
        &mut self,
        result: Result<T, Error>,
        host: &dyn Host,
    ) -> Result<T, Error> {
        let result = result.and_then(|value| self.wind_down(host).map(|()| value));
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
