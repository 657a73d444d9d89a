//! The one tally. Each request is counted when it is asked, and again when it has ended, so that
//! one which gets lost on the way fails the run.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::mem::take;
use std::time::Instant;

use ladle_engines::EngineName;
use ladle_records::{Case, Compared as Counted, Coverage, Run};
use ladle_sources::Origin;

use crate::coverage;
use crate::judge::{Ending, Failure, Receipt};
use crate::parts::Scores;
use crate::pinned::{self, PinnedBlock};
use crate::record::{Identity, now_in_milliseconds};
use crate::settings::{Settings, VERSION};
use crate::without;

/// How many of the cases that an engine declines, and of the others, are kept to tell why.
const SAMPLE: usize = 512;

/// What a job has counted.
#[derive(Default)]
pub(super) struct Counts {
    pub(super) inputs: u64,
    pub(super) coverage: coverage::Counts,
    pub(super) asked: u64,
    ended: u64,
    /// By engine and check.
    endings: BTreeMap<(usize, Option<&'static str>), Counted>,
    /// By engine, the first cases that it has answered, and the first that it has declined.
    samples: BTreeMap<usize, [Vec<Case>; 2]>,
}

impl Counts {
    pub(super) fn of(&mut self, engine: usize, check: Option<&'static str>) -> &mut Counted {
        self.endings.entry((engine, check)).or_default()
    }

    /// Counts the ending of a request. A failure gets a receipt instead, which is counted once its
    /// bug is known.
    pub(super) fn end(&mut self, mut receipt: Receipt, ending: Ending) -> Option<Failure> {
        if let Ending::Failed(mut failure) = ending {
            receipt.is_excused = failure.is_excused();
            failure.context.receipt = Some(receipt);
            return Some(*failure);
        }
        self.ended += 1;
        let Counted { tally, reason } = self.of(receipt.engine?, receipt.check);
        match ending {
            Ending::Agreed => tally.agreed += 1,
            Ending::Excused => tally.known += 1,
            Ending::Declined(why) => {
                tally.unsupported += 1;
                reason.get_or_insert(why);
            }
            Ending::Failed(_) | Ending::Unasked => {}
        }
        None
    }

    /// Counts the request of a failure that has been put down to its bugs.
    pub(super) fn settle(&mut self, failure: &mut Failure) {
        let Some(Receipt { engine, check, is_excused }) = failure.context.receipt.take() else {
            return;
        };
        self.ended += 1;
        if let Some(Counted { tally, .. }) = engine.map(|engine| self.of(engine, check)) {
            *if is_excused { &mut tally.known } else { &mut tally.failed } += 1;
        }
    }

    pub(super) fn sample(&mut self, engine: usize, case: &Case, is_declined: bool) {
        let sample = &mut self.samples.entry(engine).or_default()[usize::from(is_declined)];
        sample.extend((sample.len() < SAMPLE).then(|| case.clone()));
    }
}

/// The record of a run, as it grows.
pub(super) struct Tally {
    pub(super) run: Run,
    /// What has been counted outside the jobs, and collected from them.
    pub(super) counts: Counts,
    /// How often a built-in engine has ended or hung the fuzzer's own process.
    pub(super) deaths: u64,
    engines: Vec<EngineName>,
    /// By engine, how it does on the suite.
    scores: BTreeMap<usize, (Scores, usize)>,
    /// By bug, the files and pages that it changes.
    pages: HashSet<(String, String)>,
    started: Instant,
    /// The time and the coverage of the processes that have died before this one.
    earlier: (f64, Coverage),
}

impl Tally {
    /// `versions` has that of each engine.
    pub(super) fn new(
        identity: Identity,
        settings: &Settings,
        versions: &[(String, String)],
    ) -> Self {
        let Identity { command, id, batch, seed } = identity;
        let tally = |version: &String| ladle_records::Tally {
            version: version.clone(),
            ..Default::default()
        };
        let left_out = Vec::from_iter(settings.without.iter().map(ToString::to_string)).join(", ");
        let run = Run {
            id,
            command,
            batch,
            started: now_in_milliseconds(),
            seed: seed.map(|seed| seed.to_string()),
            version: VERSION.into(),
            engines: versions
                .iter()
                .map(|(name, version)| (name.clone(), tally(version)))
                .collect(),
            baseline: settings.baseline.as_ref().map(EngineName::to_string),
            avoided: BTreeSet::from_iter(
                (!left_out.is_empty()).then(|| format!("{left_out}, by --without")),
            ),
            ..Run::default()
        };
        let (counts, deaths, scores, pages, earlier) = Default::default();
        let engines = settings.engines().cloned().collect();
        Self { run, counts, deaths, engines, scores, pages, started: Instant::now(), earlier }
    }

    /// Goes on with the record of a process that has died.
    pub(super) fn resume(&mut self, earlier: Run) {
        self.earlier = (earlier.seconds, earlier.coverage.clone());
        self.run = earlier;
    }

    pub(super) fn collect(&mut self, job: &mut Counts) {
        let own = &mut self.counts;
        own.coverage.absorb(&mut job.coverage);
        own.asked += take(&mut job.asked);
        own.ended += take(&mut job.ended);
        self.run.inputs += take(&mut job.inputs);
        for ((engine, check), counted) in take(&mut job.endings) {
            own.of(engine, check).add(&counted);
        }
        for (&engine, samples) in &job.samples {
            if own.samples.get(&engine).is_none_or(|own| own[1].len() < samples[1].len()) {
                own.samples.insert(engine, samples.clone());
            }
        }
    }

    pub(super) fn hit(&mut self, bug: &str) {
        *self.run.bug_hits.entry(bug.into()).or_default() += 1;
    }

    /// Takes the grades of a pinned block: the engine, the case, and whether it has passed.
    pub(super) fn grade(&mut self, block: Option<&PinnedBlock>, grades: &[(usize, usize, bool)]) {
        let Some(block) = block.filter(|block| block.is_of_suite()) else { return };
        for &(engine, case, has_passed) in
            grades.iter().filter(|it| !self.engines[it.0].is_built_in())
        {
            let (scores, count) = self.scores.entry(engine).or_default();
            scores.add(&block.cases[case], has_passed);
            *count += 1;
        }
    }

    pub(super) fn add_page(&mut self, bug: String, page: Option<&Origin>) {
        if page.is_some_and(|page| self.pages.insert((bug.clone(), page.source.clone()))) {
            *self.run.pages.entry(bug).or_default() += 1;
        }
    }

    pub(super) fn skip(&mut self, things: &str) {
        *self.run.skipped.entry(things.into()).or_default() += 1;
    }

    /// Counts a failure that will not be examined.
    pub(super) fn pass_over(&mut self, mut failure: Failure) {
        // Known differences account for an answer, even before they have a finding.
        let is_known = failure.has_only_known_causes() && !failure.is_worse();
        if failure.context.receipt.is_some() && failure.context.examined.is_empty() && !is_known {
            let engine = failure.engine.map_or(&EngineName::LADLE, |engine| &self.engines[engine]);
            *self.run.unexamined.entry(engine.to_string()).or_default() += 1;
        }
        self.counts.settle(&mut failure);
    }

    /// Brings the record up to date. Until the run is over, the requests that have not ended are
    /// only waiting.
    pub(super) fn update(&mut self) -> &Run {
        let run = &mut self.run;
        run.seconds = self.earlier.0 + self.started.elapsed().as_secs_f64();
        run.coverage = self.counts.coverage.added_to(self.earlier.1.clone());
        for ((engine, check), counted) in take(&mut self.counts.endings) {
            let name = self.engines[engine].to_string();
            if let Some(check) = check {
                let all = run.comparisons.entry(name).or_default();
                all.entry(check.into()).or_default().add(&counted);
                continue;
            }
            run.engines.entry(name.clone()).or_default().add(&counted.tally);
            if let Some(why) = counted.reason {
                run.unsupported_reasons.entry(name).or_insert(why);
            }
        }
        run
    }

    /// Completes the record. With `fails`, the folder holds a new bug, which is reason enough to
    /// have left failures unexamined.
    pub(super) fn close(&mut self, fails: bool) {
        self.update();
        let unexamined = if fails { 0 } else { self.run.unexamined.values().sum() };
        self.run.unaccounted += self.counts.asked.abs_diff(self.counts.ended) + unexamined;
        let suite = pinned::blocks().iter().filter(|block| block.is_of_suite());
        for (engine, (scores, count)) in take(&mut self.scores) {
            if count == suite.clone().map(|block| block.cases.len()).sum::<usize>() {
                self.run.progress.insert(self.engines[engine].to_string(), scores.finish());
            }
        }
        for (&engine, [answered, declined]) in &self.counts.samples {
            let name = self.engines[engine].to_string();
            let tally = &self.run.engines[&name];
            // That engine takes XML alone, and gets cases of its own.
            if tally.unsupported > tally.compared() && self.engines[engine] != EngineName::Xml {
                self.run.mostly_declined.insert(name, without::advice(answered, declined));
            }
        }
    }
}
