//! One round of any run: judge blocks of cases in parallel, then shrink and record in order.

use ladle_records::{Case, Finding, Folder};
use ladle_sources::Origin;

use super::crew::Crew;
use super::recorder::{Capacity, Identity, Recorder};
use super::sieve::{Allowance, Sieve};
use super::{Host, Progress};
use crate::coverage::{Feature, Features};
use crate::engines::EngineName;
use crate::examine::{Suspect, examine};
use crate::judge::{Brief, Judge};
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

/// What some cases gave.
#[derive(Default)]
pub(crate) struct Harvest {
    pub(crate) inputs: u64,
    pub(crate) repeats: u64,
    pub(crate) suspects: Vec<Suspect>,
    pub(crate) novel: Vec<(Case, Vec<Feature>)>,
    /// The cases that our parser would not take, and why.
    pub(crate) refused: Vec<(Option<Origin>, String)>,
}

impl Harvest {
    /// Judges `cases`, which have `origins` if they come from files, and adds the results.
    pub(crate) fn reap(
        &mut self,
        judge: &mut Judge,
        brief: Brief<'_>,
        cases: &[Case],
        origins: &[Origin],
    ) -> Result<(), Error> {
        let verdicts = judge.judge(cases, brief)?;
        let origin = |index: usize| origins.get(index).cloned();
        self.inputs += cases.len() as u64;
        self.repeats += verdicts.repeats;
        self.suspects.extend(verdicts.faults.into_iter().map(|(index, fault)| Suspect {
            case: cases[index].clone(),
            fault,
            origin: origin(index),
        }));
        let generated = verdicts.novel.into_iter().filter(|_| origins.is_empty());
        self.novel.extend(generated.map(|(index, features)| (cases[index].clone(), features)));
        self.refused.extend(verdicts.refused.into_iter().map(|(index, why)| (origin(index), why)));
        Ok(())
    }
}

/// What a round has added.
#[derive(Default)]
pub(crate) struct Outcome {
    /// The cases that reached something new.
    pub(crate) novel: Vec<Case>,
    pub(crate) findings: Vec<Finding>,
    pub(crate) refused: Vec<(Option<Origin>, String)>,
}

pub(crate) struct Session {
    pub(crate) recorder: Recorder,
    crew: Crew,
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
            crew: Crew::start(settings)?,
            recorder: Recorder::open(folder, identity, policy.capacity, settings)?,
            sieve: Sieve::new(policy.allowance, settings.against.len()),
            features: Features::default(),
        };
        session.save()?;
        Ok(session)
    }

    /// Has the differences that are excused counted, and never shrunk.
    pub(crate) fn only_count_known(&mut self) {
        self.crew.each(|judge| {
            for (settled, opponent) in self.sieve.settled.iter_mut().zip(&judge.opponents) {
                let excusing = opponent.explanations.iter().filter(|one| one.excuses);
                *settled = excusing.flat_map(|one| one.rules.deviations()).collect();
            }
        });
    }

    /// Goes on with engines that are started from `settings`.
    pub(super) fn replace_crew(&mut self, settings: &Settings) -> Result<(), Error> {
        self.save()?;
        self.crew = Crew::start(settings)?;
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
        work: impl Fn(&mut Judge, Brief<'_>, B) -> Result<Harvest, Error> + Sync,
    ) -> Result<Outcome, Error> {
        let brief =
            Brief { features: &self.features, settled: &self.sieve.settled, thorough_every };
        let harvests = self.crew.map(blocks, |judge, block| work(judge, brief, block))?;
        let (mut outcome, mut suspects, mut inputs) = (Outcome::default(), Vec::new(), 0);
        for harvest in harvests {
            inputs += harvest.inputs;
            self.recorder.run.repeats += harvest.repeats;
            suspects.extend(harvest.suspects);
            outcome.refused.extend(harvest.refused);
            let novel = harvest.novel.into_iter().filter(|(_, found)| self.features.add(found));
            outcome.novel.extend(novel.map(|(case, _)| case));
        }
        outcome.findings = self.settle(inputs, suspects, host)?;
        self.recorder.run.inputs += inputs;
        if self.recorder.is_due() {
            self.save()?;
        }
        Ok(outcome)
    }

    fn settle(
        &mut self,
        inputs: u64,
        suspects: Vec<Suspect>,
        host: &dyn Host,
    ) -> Result<Vec<Finding>, Error> {
        let failures = suspects.len();
        let chosen = self.sieve.select(inputs, suspects);
        self.recorder.run.repeats += (failures - chosen.len()) as u64;
        // A run that has been told to end still shrinks the first case of each fault.
        let firsts = (0..chosen.len()).map(|i| i == 0 || chosen[i - 1].fault != chosen[i].fault);
        let examined =
            self.crew.map(chosen.iter().zip(firsts).collect(), |judge, (suspect, first)| {
                (first || !host.is_stopped())
                    .then(|| examine(judge, suspect, &|| host.is_stopped()))
                    .transpose()
            })?;
        let mut findings = Vec::new();
        for (suspect, examined) in chosen.iter().zip(examined) {
            match examined {
                Some(Some(mut examined)) => {
                    self.sieve.learn(&suspect.fault, examined.needs);
                    self.recorder.add(&mut examined.finding)?;
                    findings.push(examined.finding);
                }
                Some(None) => self.skip("failures that did not recur"),
                None => self.skip("failures left when the run ended"),
            }
        }
        Ok(findings)
    }

    /// Counts one more of the things, named in the plural, that were passed over.
    pub(super) fn skip(&mut self, things: &str) {
        *self.recorder.run.skipped.entry(things.into()).or_default() += 1;
    }

    pub(super) fn progress(&self) -> Progress {
        Progress { inputs: self.recorder.run.inputs, ..self.recorder.progress }
    }

    pub(crate) fn save(&mut self) -> Result<(), Error> {
        self.crew.each(|judge| self.recorder.collect(judge));
        self.recorder.save()
    }
}
