//! The pipeline: every block of every run goes through these stages, in rounds.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;
use std::time::{Duration, Instant};

use ladle_engines::{Abilities, Answer};
use ladle_records::{
    Bug, Case, Change, ChangedAnswer, Finding, Folder, Panic, Recorded, Run, Status,
};
use ladle_sources::Origin;

use super::block::{Asked, Block, Conditions, Source};
use super::bug_list::BugList;
use super::first_contact::check_new_adapters;
use super::jobs::{Job, JobPool};
use super::look::{Examiner, Looked};
use super::models::absent_known;
use super::queue::{Queue, Urgency};
use super::recheck::{Recheck, Replayed};
use super::recognition::{MOST_LOOKS, Sorted, bugs_of_page, sort};
use super::recorded::RecordedAnswers;
use super::tally::Tally;
use crate::comparisons::{self, Compared, GROWTH, TREES};
use crate::coverage::Features;
use crate::error::Error;
use crate::examine::{Examined, Found, as_it_is, locate};
use crate::frontend::{Frontend, Progress};
use crate::judge::{Ending, Failure, Receipt, Symptom};
use crate::pinned;
use crate::record::Identity;
use crate::settings::Settings;

/// How many failures are examined side by side. It is fixed, so that no result depends on the jobs.
const WAVE: usize = 4;
/// Once a run has failed, examining may send the engines this many bytes, and beyond that as many
/// as the run's own cases have.
const ALLOWANCE: u64 = 4 << 20;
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
    purpose: Purpose,
    frontend: &'a dyn Frontend,
    /// Whether the user or the clock has ended the run.
    pub(super) is_stopped: &'a (dyn Fn() -> bool + Sync),
    queue: Queue,
    features: Features,
    /// What examining may still send.
    budget: i64,
    /// The bugs as the run found them.
    before: Vec<Bug>,
    /// By the id of a finding, the recorded answers that its bug changes.
    pub(super) changes: BTreeMap<String, Vec<ChangedAnswer>>,
    /// The names and hashes of the pinned blocks that have been wholly asked.
    asked_blocks: HashSet<(String, String)>,
    /// Each engine with each way of dying that has been counted or queued.
    deaths: HashSet<(usize, Panic)>,
    saved: Option<(Instant, Progress)>,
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
        })
    }

    pub(super) fn is_stopped(&self) -> bool {
        (self.is_stopped)()
    }

    fn examiner(&self) -> Examiner<'_> {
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
                    .for_each(|_| self.tally.skip("pinned cases that --without left out"));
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
        let unconfirmed = Vec::from_iter(records.filter(|(record, _)| record.needs_confirming()));
        if !unconfirmed.is_empty() {
            jobs.each(|job| job.judge.engines.iter_mut().for_each(|tested| tested.restart()));
            jobs.map(&list.models, unconfirmed, |job, (record, asked)| {
                record.confirm(&mut job.judge, &mut asked.failures)
            })?;
        }
        // A page is worth several looks, and there are no others to come.
        let share = if self.purpose == Purpose::Files { 16 } else { 1 };
        self.budget += share * sent.iter().sum::<u64>() as i64;
        Ok(results)
    }

    fn take(&mut self, sorted: Sorted) {
        self.tally.run.repeats += sorted.hits.len() as u64;
        sorted.hits.iter().for_each(|bug| self.tally.hit(bug));
        sorted
            .changes
            .into_iter()
            .for_each(|(id, change)| self.changes.entry(id).or_default().push(change));
        sorted.escaped.into_iter().for_each(|index| self.list.avoid_widely(index));
        sorted.open.into_iter().for_each(|failure| self.queue.push(failure));
        sorted
            .samples
            .into_iter()
            .filter(|_| self.purpose != Purpose::Replay)
            .for_each(|it| self.queue.offer(it));
    }

    /// A death is a failure even if it has come of a case that an examination made.
    fn queue_deaths(&mut self) {
        let (mut all, settings, list) = (Vec::new(), &self.settings, &self.list);
        self.jobs.each(|job| {
            let engines = job.judge.engines.iter_mut().enumerate().take(settings.against.len());
            engines.for_each(|(engine, it)| all.extend(it.deaths.drain(..).map(|it| (engine, it))));
        });
        for (engine, death) in all {
            let (panic, answer) = (Panic::read(&death.message), Answer::Panic(death.message));
            let symptom = Symptom::Panic(panic.clone());
            let is_its =
                |it: &Failure| it.engine == Some(engine) || it.engine == settings.baseline_index();
            let is_listed = list
                .witnessed
                .iter()
                .any(|it| is_its(&it.failure) && it.failure.symptom == symptom);
            if !is_listed && self.deaths.insert((engine, panic)) {
                let request = (Some(engine), death.comparison);
                let mut failure =
                    Failure::new(request, &death.case, settings.timeout, answer, symptom);
                failure.context.history = death.history.into();
                if settings.baseline.is_some() {
                    (failure.change, failure.earlier) = (Some(Change::Regressed), Recorded::Ours);
                }
                self.tally.counts.asked += 1;
                let counted = self
                    .tally
                    .counts
                    .end(Receipt::new(None, TREES), Ending::Failed(failure.into()));
                counted.into_iter().for_each(|failure| self.queue.push(failure));
            }
        }
    }

    /// While the run would pass, examines all that waits. Once it fails, only as the budget allows.
    fn examine(&mut self, round: &mut Round) -> Result<(), Error> {
        while !(self.settings.stop.is_raised() || self.is_stopped() && self.list.fails) {
            self.queue_deaths();
            let least = match (self.budget > 0 && !self.is_stopped(), self.list.fails) {
                (true, _) => Urgency::Sample,
                (false, false) => Urgency::Open,
                (false, true) => Urgency::Changed,
            };
            let Some((urgency, wave)) = self.queue.pop(WAVE, least) else { break };
            let (examiner, is_sample) =
                (self.examiner(), matches!(urgency, Urgency::Sample | Urgency::Contradiction));
            let (models, stored) = (self.list.models.clone(), round.findings.len());
            for looked in self
                .jobs
                .map(&models, wave, |job, failure| examiner.look(job, failure, is_sample))?
            {
                self.file(looked, round)?;
            }
            self.locate(&round.findings[stored..])?;
            self.save_now_and_then()?;
        }
        let dropped = if self.list.fails { self.queue.trim() } else { Vec::new() };
        dropped.into_iter().for_each(|failure| self.tally.pass_over(failure));
        Ok(())
    }

    fn file(
        &mut self,
        Looked { sorted, examined, leads, cost }: Looked,
        round: &mut Round,
    ) -> Result<(), Error> {
        self.take(sorted);
        self.budget -= cost as i64;
        leads.into_iter().for_each(|lead| self.queue.push(lead));
        let Some((mut failure, examined)) = examined else { return Ok(()) };
        self.queue.note_examined(failure.signature);
        match (examined, failure.engine) {
            (Examined::Found(found), _) => self.store(&mut failure, *found, round)?,
            (Examined::OldBug(old), Some(engine)) => {
                self.list.model(engine).add(old.clone());
                self.list.model(engine).change(&old.id, |one| one.is_old = true);
            }
            (Examined::Refuted(id, case), Some(engine)) => {
                self.list
                    .withdraw(engine, &id, case)?
                    .into_iter()
                    .for_each(|it| self.queue.push(it));
            }
            (Examined::Again(ending), _) if failure.context.looks == 0 => {
                let Some(receipt) = failure.context.receipt.take() else { return Ok(()) };
                self.tally.skip("timeouts that did not recur");
                let again = self.tally.counts.end(receipt, ending);
                again.into_iter().for_each(|it| self.queue.push(it.looked_at_again()));
            }
            _ => self.tally.counts.settle(&mut failure),
        }
        // Its next look finds the bug that it has been put down to, and then seeks another.
        if failure.context.receipt.is_some() {
            self.queue.push(failure);
        }
        Ok(())
    }

    fn store(
        &mut self,
        failure: &mut Failure,
        mut found: Found,
        round: &mut Round,
    ) -> Result<(), Error> {
        if let Some((engine, (departure, support))) = failure.engine.zip(found.diagnosis.take()) {
            let (judge, witness) = (self.jobs.judge(&self.list.models), &found.witness);
            // Another failure of this wave may have had the same bug.
            let now = judge.reassess(witness, &witness.case, &witness.answer);
            if !matches!(now, Ending::Failed(it) if it.explanation.causes.is_empty()) {
                return Ok(());
            }
            self.list.adopt(engine, &departure, judge)?;
            *self.tally.run.confirmed.entry(departure.id.to_string()).or_default() +=
                support as u64;
        }
        if found.finding.flaky && self.settings.baseline.is_none() {
            // No record can be held against an answer that varies.
            failure.forget_the_change();
            found.finding.change = None;
        }
        let finding = &mut found.finding;
        finding.changed_answers.extend(failure.context.pinned.clone());
        finding.known |=
            matches!(found.witness.symptom, Symptom::Listed(_)) && !self.settings.no_known;
        *self.tally.run.hits.entry(finding.group_id()).or_default() += 1;
        let (had_it, is_page) =
            (self.list.stored(&finding.id).cloned(), failure.context.looks == 0);
        // If a new diagnosis does not explain the whole case, that has another bug.
        let is_spent =
            failure.context.examined.len() >= MOST_LOOKS || found.finding.diagnosis.is_none();
        let symptom =
            if is_spent { failure.symptom.clone() } else { found.witness.symptom.clone() };
        let id = self.list.store(found)?;
        self.tally
            .add_page(self.list.name_of(&id), failure.context.origin.as_ref().filter(|_| is_page));
        round
            .findings
            .extend(self.list.stored(&id).filter(|&now| Some(now) != had_it.as_ref()).cloned());
        failure.context.examined.push((symptom, id));
        Ok(())
    }

    /// Finds the lines of the bugs of `findings`, unless they have some.
    fn locate(&mut self, findings: &[Finding]) -> Result<(), Error> {
        let (list, examiner) = (&self.list, self.examiner());
        let located = list.contents.findings.iter().filter(|it| it.location.is_some() && !it.fixed);
        let mut bugs: HashSet<String> = located.map(|it| list.name_of(&it.id)).collect();
        let due = findings.iter().filter(|it| {
            !it.flaky
                && list.contents.status(it) == Status::New
                && bugs.insert(list.name_of(&it.id))
        });
        let due = Vec::from_iter(
            due.filter_map(|finding| list.witnessed.iter().rfind(|it| it.id == finding.id)),
        );
        let found = self.jobs.map(&list.models, due, |job, one| {
            let located = examiner.cautiously(&mut job.judge, &one.failure, |judge| {
                locate(judge, &one.failure, None)
            })?;
            Ok(located.0.map(|location| (one.id.clone(), location)))
        })?;
        found
            .into_iter()
            .flatten()
            .try_for_each(|(id, it)| self.list.edit(&id, |finding| finding.location = Some(it)))
    }

    pub(crate) fn progress(&self) -> Progress {
        Progress {
            inputs: self.tally.run.inputs,
            ..self.saved.map(|saved| saved.1).unwrap_or_default()
        }
    }

    fn save_now_and_then(&mut self) -> Result<(), Error> {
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
        Ok(self.list.folder.put_run(run)?)
    }

    /// Accounts for what is left, and completes the records, however the run has ended.
    pub(crate) fn finish<T>(&mut self, result: Result<T, Error>) -> Result<T, Error> {
        let closed = self.close();
        result.and_then(|value| closed.map(|()| value))
    }

    fn close(&mut self) -> Result<(), Error> {
        self.queue_deaths();
        self.list.reload()?;
        for failure in self.queue.drain().into_iter().filter(|it| it.context.receipt.is_some()) {
            // A run must not pass for want of time, so one failure is stored as it is.
            let is_due =
                !self.list.fails && failure.context.examined.is_empty() && !failure.is_excused();
            let mut left = vec![failure];
            if is_due {
                let list = &self.list;
                let work = |job: &mut Job, failure: Failure| {
                    let now = job.judge.reconsider(failure.clone()).into_failure();
                    sort(job, list, vec![now.unwrap_or(failure)])
                };
                let mut sorted = self.jobs.map(&list.models, left, work)?.remove(0);
                left = std::mem::take(&mut sorted.open);
                self.take(sorted);
            }
            for mut failure in left {
                if is_due {
                    let found = as_it_is(self.jobs.judge(&self.list.models), &failure)?;
                    self.store(&mut failure, found, &mut Round::default())?;
                }
                self.tally.pass_over(failure);
            }
        }
        self.list.note_changes(&self.changes, &self.asked_blocks)?;
        self.list.reload()?;
        self.jobs.each(|job| self.tally.collect(&mut job.counts));
        let has_costly = self.list.witnessed.iter().any(|one| one.failure.symptom.is_costly());
        self.tally.run.unaccounted += if has_costly { 0 } else { self.tally.deaths };
        self.tally.close(self.list.fails);
        self.tally.run.bugs = self.list.contents.changes_since(&self.before);
        let run = &self.tally.run;
        for (engine, tally) in run.engines.iter().filter(|it| it.1.unsupported > it.1.compared()) {
            let (compared, inputs, why) =
                (tally.compared(), run.inputs, run.unsupported_reasons.get(engine));
            let warning = why.filter(|_| compared > 0).map(|why| {
                format!("only {compared} of {inputs} cases were compared with {engine}: {why}")
            });
            warning.inspect(|warning| self.frontend.warn(warning));
        }
        let Run { comparisons, mostly_declined, unsupported_reasons, .. } = &mut self.tally.run;
        for (engine, comparisons) in comparisons {
            for (check, counted) in comparisons.iter().filter(|it| it.1.tally.compared() == 0) {
                let reason = counted.reason.as_deref().unwrap_or("the run had no case for it");
                self.frontend.warn(&format!("{check} was not compared with {engine}: {reason}"));
                let is_able = Abilities::ALL.iter().all(|ability| ability.lack() != reason);
                if is_able
                    && self.purpose == Purpose::Fuzzing
                    && self.settings.compare.contains(&&**check)
                    && counted.reason.is_some()
                    && check != GROWTH
                {
                    unsupported_reasons.entry(engine.clone()).or_insert(reason.into());
                    mostly_declined.insert(
                        engine.clone(),
                        format!("Leave {check} out of --compare, or mend the adapter"),
                    );
                }
            }
        }
        self.save()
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

    /// Whether a case of this run has been put down to the finding with this id.
    pub(crate) fn has_met(&self, id: &str) -> bool {
        self.tally.run.bug_hits.contains_key(id)
    }

    pub(crate) fn exit(&self) -> ladle_records::Exit {
        self.list.contents.exit(&[&self.tally.run])
    }
}
