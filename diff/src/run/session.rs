//! The pipeline: every block of every run goes through these stages, in rounds.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;
use std::time::{Duration, Instant};

use ladle_engines::Answer;
use ladle_records::{Bug, Case, ChangedAnswer, Finding, Folder, Panic, Status};
use ladle_sources::Origin;

use super::block::{Asked, Block, Conditions, Source};
use super::bug_list::BugList;
use super::first_contact::check_new_adapters;
use super::jobs::{Job, JobPool};
use super::look::Examiner;
use super::models::absent_known;
use super::queue::Queue;
use super::recheck::Recheck;
use super::rechecked::Replayed;
use super::recognition::{Sorted, bugs_of_page, sort};
use super::recorded::RecordedAnswers;
use super::tally::Tally;
use crate::comparisons::{self, Compared, TREES};
use crate::coverage::Features;
use crate::error::Error;
use crate::frontend::{Frontend, Progress};
use crate::judge::{Failure, Judge};
use crate::pinned;
use crate::record::Identity;
use crate::settings::Settings;

/// Once a run has failed, examining may send the engines this many bytes, and beyond that as many
/// as the run's own cases have.
const ALLOWANCE: u64 = 4 << 20;
/// So many blocks are asked again sooner than one more process starts.
const CONFIRMED_TOGETHER: usize = 32;
const SAVE_EVERY: Duration = Duration::from_secs(1);

/// What a run is for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Fuzzing,
    /// Fuzzing in a cargo-fuzz target, which starts often and asks one case at a time.
    Target,
    Files,
    Replay,
}

/// What a round has brought.
#[derive(Default)]
pub(crate) struct Round {
    /// The cases that take our parser somewhere new, and that the corpus may lack.
    pub(crate) novel: Vec<Case>,
    /// The cases that go past a limit of our parser, or name an invalid context.
    pub(super) refused: Vec<(Option<Origin>, String)>,
    /// The findings that it has stored.
    pub(crate) findings: Vec<Finding>,
}

pub(crate) struct Session<'a> {
    pub(super) settings: Settings,
    pub(super) jobs: JobPool,
    pub(super) list: BugList,
    pub(super) tally: Tally,
    pub(super) recorded: RecordedAnswers,
    pub(super) purpose: Purpose,
    pub(super) frontend: &'a dyn Frontend,
    /// Whether the user or the clock has ended the run.
    pub(super) is_stopped: &'a (dyn Fn() -> bool + Sync),
    pub(super) queue: Queue,
    pub(super) features: Features,
    /// What examining may still send.
    pub(super) budget: i64,
    /// The bugs as the run found them.
    pub(super) before: Vec<Bug>,
    /// By the id of a finding, the recorded answers that its bug changes.
    pub(super) changes: BTreeMap<String, Vec<ChangedAnswer>>,
    /// The names and hashes of the pinned blocks that have been wholly asked.
    pub(super) asked_blocks: HashSet<(String, String)>,
    /// Each engine with each way of dying that has been counted or queued.
    pub(super) deaths: HashSet<(usize, Panic)>,
    pub(super) saved: Option<(Instant, Progress)>,
    /// When it began, put off by all the time that it has since spent on examining.
    pub(super) began: Instant,
}

impl<'a> Session<'a> {
    pub(crate) fn start(
        (settings, folder): (&Settings, &Folder),
        (identity, purpose): (Identity, Purpose),
        frontend: &'a dyn Frontend,
        is_stopped: &'a (dyn Fn() -> bool + Sync),
    ) -> Result<Self, Error> {
        let mut jobs = JobPool::start(settings)?;
        let engines = jobs.judge(&Arc::default()).engines.iter();
        let versions = Vec::from_iter(engines.map(|it| (it.name.to_string(), it.engine.version())));
        frontend.started(&versions);
        let tally = Tally::new(identity, settings, &versions);
        let mut list = BugList::load(settings, folder, &tally.run, purpose != Purpose::Replay)?;
        list.stores_known = !matches!(purpose, Purpose::Replay | Purpose::Target);
        // However soon the run is ended, it leaves a record that says so.
        if purpose != Purpose::Target && list.contents.runs.iter().all(|it| it.id != tally.run.id) {
            folder.put_run(&tally.run)?;
        }
        if settings.checks_adapters {
            check_new_adapters(jobs.judge(&list.models), &list.contents.runs, frontend)?;
        }
        let (queue, features, changes, asked_blocks, deaths, saved) = Default::default();
        let (settings, before, budget) = (settings.clone(), list.contents.bugs(), ALLOWANCE as i64);
        let recorded = RecordedAnswers::load(&settings, folder)?;
        Ok(Self {
            settings,
            jobs,
            list,
            tally,
            recorded,
            purpose,
            frontend,
            is_stopped,
            queue,
            features,
            budget,
            before,
            changes,
            asked_blocks,
            deaths,
            saved,
            began: Instant::now(),
        })
    }

    pub(super) fn time_on_cases(&self) -> Duration {
        self.began.elapsed()
    }

    pub(super) fn is_stopped(&self) -> bool {
        (self.is_stopped)()
    }

    pub(super) fn examiner(&self) -> Examiner<'_> {
        let follows_leads = matches!(self.purpose, Purpose::Fuzzing | Purpose::Target);
        Examiner {
            list: &self.list,
            settings: &self.settings,
            follows_leads,
            is_stopped: self.is_stopped,
        }
    }

    /// The comparisons beyond trees: those that are asked for, and those that need no asking.
    pub(super) fn comparisons(&mut self) -> Vec<Compared> {
        let Self { settings, recorded, purpose, .. } = self;
        let engines = &self.jobs.judge(&self.list.models).engines;
        let is_due = |one: &&Compared| match one.option() {
            _ if settings.against.is_empty() => false,
            Some(option) => {
                settings.compare.contains(&option) && (settings.round_trip || !one.parses_again())
                    || *purpose == Purpose::Replay && recorded.has(**one)
            }
            None => {
                recorded.has(**one)
                    || engines.iter().any(|it| one.asks().beyond(it.engine.can()).is_none())
            }
        };
        comparisons::ALL.iter().filter(is_due).copied().collect()
    }

    /// Learns which of the stored bugs and the known differences the engines have now.
    pub(crate) fn open(&mut self) -> Result<(), Error> {
        self.recheck(Recheck::default()).map(drop)
    }

    pub(super) fn recheck(&mut self, recheck: Recheck<'_>) -> Result<Replayed, Error> {
        let (examiner, mut replayed) = (self.examiner(), Replayed::default());
        let run = |job: &mut Job, (engine, findings)| {
            recheck.run(&mut job.judge, examiner, engine, findings)
        };
        let (mut open, bugs) = (Vec::new(), recheck.select(&self.settings, &self.list));
        for rechecked in self.jobs.map(&self.list.models, bugs, run)? {
            let (engine, before) =
                (rechecked.engine, (replayed.fixed, replayed.failing + replayed.flaky));
            let judge = self.jobs.judge(&self.list.models);
            let [others, undiagnosed] = rechecked.file(&mut self.list, judge, &mut replayed)?;
            open.extend(others);
            undiagnosed
                .into_iter()
                .filter(|_| !recheck.is_replay)
                .for_each(|it| self.queue.offer(it));
            if let Some(counted) =
                engine.filter(|_| recheck.is_replay).map(|it| self.tally.counts.of(it, None))
            {
                counted.tally.agreed += (replayed.fixed - before.0) as u64;
                counted.tally.failed += (replayed.failing + replayed.flaky - before.1) as u64;
            }
        }
        self.list.note_fixes(&self.settings)?;
        for engine in 0..self.settings.against.len() {
            let absent = absent_known(self.jobs.judge(&self.list.models), engine)?;
            absent.iter().for_each(|id| self.list.set_aside(engine, id));
        }
        self.list.reload()?;
        open.into_iter().for_each(|failure| self.queue.push(failure));
        self.examine(&mut Round::default())?;
        // A regression is not mended until each answer that it has changed is back.
        let mended = self
            .list
            .contents
            .findings
            .iter()
            .filter(|it| it.fixed_by.as_ref() == Some(&self.tally.run.id));
        let names: HashSet<&String> =
            mended.flat_map(|it| &it.changed_answers).map(|it| &it.block).collect();
        let blocks = pinned::blocks().iter().filter(|block| names.contains(&block.name));
        if !names.is_empty() && (!recheck.is_replay || recheck.only.is_some()) {
            self.round(blocks.map(Block::pinned).collect())?;
        }
        Ok(replayed)
    }

    /// Asks `blocks`, and examines what fails.
    pub(crate) fn round(&mut self, mut blocks: Vec<Block<'_>>) -> Result<Round, Error> {
        let (mut round, mut pages) = (Round::default(), Vec::new());
        while !blocks.is_empty() && !self.is_stopped() {
            let asked = self.ask(&mut blocks)?;
            for (block, (asked, sorted)) in blocks.iter().zip(asked) {
                self.tally.grade(block.record.as_ref().map(|it| it.block), &asked.grades);
                let is_in_corpus = matches!(block.source, Source::Pinned(it) if it.is_of_suite());
                let novel =
                    asked.novel.into_iter().filter(|(_, features)| self.features.add(features));
                round.novel.extend(novel.map(|it| it.0).filter(|_| !is_in_corpus));
                round.refused.extend(asked.refused);
                self.deaths.extend(asked.deaths);
                (0..asked.left_out)
                    .for_each(|_| self.tally.skip("pinned cases with no recorded answer"));
                let (of_pages, changes): (Vec<_>, Vec<_>) =
                    asked.failures.into_iter().partition(|it| it.context.origin.is_some());
                pages.extend(of_pages);
                changes.into_iter().for_each(|failure| self.queue.push(failure));
                self.take(sorted);
            }
            let done = Vec::from_iter(
                blocks.extract_if(.., |block| block.next.is_none()).filter_map(|it| it.record),
            );
            self.tally.run.improved_answers +=
                self.recorded.write(&Vec::from_iter(&done), &self.list.folder)?;
            self.asked_blocks.extend(done.into_iter().map(|it| (it.block.name.clone(), it.hash)));
            self.examine(&mut round)?;
        }
        let list = &self.list;
        let of_page = |job: &mut Job, it: Failure| {
            Ok((bugs_of_page(&mut job.judge, list, &it), it.context.origin))
        };
        for (bugs, origin) in self.jobs.map(&list.models, pages, of_page)? {
            bugs.into_iter()
                .for_each(|bug| self.tally.add_page(list.name_of(&bug), origin.as_ref()));
        }
        self.save_now_and_then()?;
        Ok(round)
    }

    /// Of the failures, each result keeps the pinned changes, and a copy of those on pages.
    fn ask(&mut self, blocks: &mut [Block<'_>]) -> Result<Vec<(Asked, Sorted)>, Error> {
        let Self { settings, features, recorded, list, is_stopped, jobs, .. } = &*self;
        let hazards = &Vec::from_iter(list.hazards().map(|it| it.1));
        let (is_replay, fails, is_paused) =
            (self.purpose == Purpose::Replay, list.fails, Default::default());
        let conditions = Conditions {
            settings,
            features,
            recorded,
            hazards,
            is_replay,
            skips_unanswered: is_replay && list.contents.findings.iter().all(Finding::is_worse),
            fails,
            is_stopped: *is_stopped,
            is_paused,
        };
        let results = jobs.map(&list.models, &mut *blocks, |job, block| {
            let sent = job.judge.sent();
            let mut asked = block.ask(job, &conditions)?;
            let sent = job.judge.sent() - sent;
            let failures =
                Vec::from_iter(asked.failures.extract_if(.., |it| it.context.pinned.is_none()));
            asked
                .failures
                .extend(failures.iter().filter(|it| it.context.origin.is_some()).cloned());
            Ok((sent, (asked, sort(job, list, failures)?)))
        })?;
        let (sent, mut results): (Vec<u64>, Vec<_>) = results.into_iter().unzip();
        let records = blocks
            .iter_mut()
            .zip(&mut results)
            .filter_map(|(block, it)| Some((block.record.as_mut()?, &mut it.0)));
        let mut unconfirmed = Vec::from_iter(records.filter(|it| it.0.needs_confirming()));
        let share = unconfirmed.len().div_ceil(settings.threads()).max(CONFIRMED_TOGETHER);
        jobs.map(&list.models, unconfirmed.chunks_mut(share), |job, some| {
            (0..settings.against.len()).filter(|&at| recorded.is_of(at)).try_for_each(|engine| {
                // A process that has seen so many failing cases vouches for nothing else.
                let confirm = |judge: &mut Judge| {
                    let mut holds = true;
                    judge.engines[engine].restart();
                    for (record, asked) in some.iter_mut() {
                        holds &= record.confirm(judge, engine, &mut asked.failures)?;
                    }
                    judge.engines[engine].restart();
                    Ok(holds)
                };
                job.judge.holds_in_second_process(engine, confirm).map(drop)
            })
        })?;
        // A page is worth several looks, and there are no others to come.
        let share = if self.purpose == Purpose::Files { 16 } else { 1 };
        self.budget += share * sent.iter().sum::<u64>() as i64;
        Ok(results)
    }

    pub(crate) fn progress(&self) -> Progress {
        Progress {
            inputs: self.tally.run.inputs,
            ..self.saved.map(|saved| saved.1).unwrap_or_default()
        }
    }

    pub(super) fn save_now_and_then(&mut self) -> Result<(), Error> {
        self.jobs.each(|job| self.tally.collect(&mut job.counts));
        if self.saved.is_none_or(|(time, _)| time.elapsed() >= SAVE_EVERY) {
            self.save()?;
        }
        Ok(())
    }

    pub(crate) fn save(&mut self) -> Result<(), Error> {
        self.jobs.each(|job| self.tally.collect(&mut job.counts));
        self.tally
            .run
            .avoided
            .extend(self.list.avoided().into_iter().filter(|_| self.purpose != Purpose::Files));
        let (run, bugs) = (self.tally.update(), self.list.contents.bugs());
        let count =
            |is_meant: fn(Status) -> bool| bugs.iter().filter(|bug| is_meant(bug.status)).count();
        let (new_bugs, other_bugs) = (
            count(|it| it == Status::New),
            count(|it| matches!(it, Status::Triaged | Status::Known)),
        );
        let progress = Progress {
            inputs: run.inputs,
            bytes: 0,
            rules: run.coverage.rules_reached(),
            new_bugs,
            other_bugs,
        };
        self.saved = Some((Instant::now(), progress));
        // cargo-fuzz also starts a target only to print an input, which is no run.
        if self.purpose != Purpose::Target || run.inputs > 0 {
            self.list.folder.put_run(run)?;
        }
        Ok(())
    }

    pub(crate) fn contents(&self) -> &ladle_records::Contents {
        &self.list.contents
    }

    /// Counts cases on which all engines have agreed outside the session.
    pub(crate) fn count_agreed(
        &mut self,
        count: u64,
        coverage: &mut crate::coverage::Counts,
    ) -> Result<(), Error> {
        self.tally.run.inputs += count;
        self.tally.counts.coverage.absorb(coverage);
        (0..self.settings.against.len())
            .for_each(|it| self.tally.counts.of(it, TREES.check()).tally.agreed += count);
        self.save_now_and_then()
    }

    /// Takes answers to `case` that were given outside the session, each after its engine, which is
    /// none for our parser. Asking again would lose a fault that does not recur.
    pub(crate) fn take_answers(&mut self, case: &Case, answers: Vec<(Option<usize>, Answer)>) {
        let judge = self.jobs.judge(&self.list.models);
        for (engine, answer) in answers {
            let given = engine.map_or(&mut judge.ours.given, |at| &mut judge.engines[at].given);
            *given = Some((case.clone(), answer));
        }
    }

    /// Whether a case of this run has been put down to the finding with this id.
    pub(crate) fn has_met(&self, id: &str) -> bool {
        self.tally.run.bug_hits.contains_key(id)
    }

    pub(crate) fn exit(&self) -> ladle_records::Exit {
        self.list.contents.exit(&[&self.tally.run])
    }
}
