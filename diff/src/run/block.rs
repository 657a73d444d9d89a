//! A block of cases, and asking the engines about it.

use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use ladle_engines::tree::Tree;
use ladle_engines::{EngineName, xml};
use ladle_records::{Case, ChangedAnswer, Panic, Recorded};
use ladle_sources::Origin;

use super::jobs::Job;
use super::recorded::{BlockRecord, RecordedAnswers};
use crate::comparisons::{self, Compared, TREES};
use crate::coverage::{Feature, Features, Meter};
use crate::error::Error;
use crate::generate::{Entropy, large};
use crate::judge::{Assessment, Batch, Ending, Failure, Receipt, Symptom, declined, our_ending};
use crate::pattern::{Pattern, holds_any, remove_patterns};
use crate::pinned::PinnedBlock;
use crate::settings::Settings;
use crate::without;

/// Where the cases of a block come from.
pub(crate) enum Source<'a> {
    Pinned(&'static PinnedBlock),
    /// Seeds, and what earlier runs and other shards have kept.
    Corpus(&'a [Case]),
    Generated {
        seed: Vec<u64>,
        count: usize,
        corpus: &'a [Case],
    },
    /// One large case, which gets more time and never joins the corpus.
    Large(Case),
    /// What a user or libFuzzer has given, which is asked as it is.
    Given(Vec<Case>, Vec<Origin>),
}

pub(crate) struct Block<'a> {
    pub(super) comparison: Compared,
    pub(super) source: Source<'a>,
    /// The costly checks of our parser run on one case in this many; 0 for none.
    pub(crate) thorough_every: usize,
    /// The number of the next case to ask; none once all have been.
    pub(super) next: Option<usize>,
    pub(super) record: Option<BlockRecord>,
}

/// What holds for all the blocks of a round.
pub(super) struct Conditions<'a> {
    pub(super) settings: &'a Settings,
    pub(super) features: &'a Features,
    pub(super) recorded: &'a RecordedAnswers,
    /// What hangs or kills an engine.
    pub(super) hazards: &'a [Pattern],
    pub(super) is_replay: bool,
    /// Whether to pass over the cases that a recorded block has no answer to. They may hang, and
    /// nothing here says that they did so before.
    pub(super) skips_unanswered: bool,
    /// Whether the folder holds a new bug.
    pub(super) fails: bool,
    pub(super) is_stopped: &'a (dyn Fn() -> bool + Sync),
    /// Pauses the round, so that a hang or a death is examined and avoided before it costs more.
    pub(super) is_paused: AtomicBool,
}

/// What is of note in a block.
#[derive(Default)]
pub(super) struct Asked {
    pub(super) failures: Vec<Failure>,
    pub(super) novel: Vec<(Case, Vec<Feature>)>,
    /// The cases that go past a limit of our parser, or name an invalid context.
    pub(super) refused: Vec<(Option<Origin>, String)>,
    /// For a pinned block, each engine with each case that it has been asked, and whether it passed.
    pub(super) grades: Vec<(usize, usize, bool)>,
    /// How many pinned cases a replay has passed over, since no run has recorded an answer.
    pub(super) left_out: u64,
    /// Each engine with each way in which it has died on these cases, which the tally accounts for.
    pub(super) deaths: Vec<(usize, Panic)>,
}

impl<'a> Block<'a> {
    pub(crate) fn new(comparison: Compared, source: Source<'a>) -> Self {
        let thorough_every = match &source {
            Source::Generated { seed, count, .. } => {
                seed.last().map_or(0, |last| (*last as usize % 2) * count)
            }
            Source::Pinned(block) if !block.is_of_suite() => block.cases.len(),
            _ => 1,
        };
        Self { comparison, source, thorough_every, next: Some(0), record: None }
    }

    pub(super) fn pinned(block: &'static PinnedBlock) -> Self {
        Self::new(block.comparison, Source::Pinned(block))
    }

    /// Asks the cases that are left, until the round is paused or stopped.
    pub(super) fn ask(
        &mut self,
        job: &mut Job,
        conditions: &Conditions<'_>,
    ) -> Result<Asked, Error> {
        let mut asked = Asked::default();
        let must_wait = || conditions.is_paused.load(Relaxed) || (conditions.is_stopped)();
        let Some(mut next) = self.next.filter(|_| !must_wait()) else { return Ok(asked) };
        let (mut buffer, mut trees) = std::mem::take(&mut job.buffers);
        if let (Source::Pinned(block), None) = (&self.source, &self.record) {
            self.record = Some(conditions.recorded.open(block, &job.judge));
        }
        let Self { comparison, source, thorough_every, record, .. } = self;
        let cases = source.cases(*comparison, conditions, &mut buffer);
        let mut asking =
            Asking { job, conditions, comparison: *comparison, source, record, asked: &mut asked };
        loop {
            // A batch cannot be cut short, so it is small while an engine may hang often.
            let end = cases.len().min(next + asking.job.calm_cases.max(4));
            let numbers =
                (next..end).filter(|&number| asking.is_wanted(number, &cases[number])).collect();
            asking.batch(cases, numbers, &mut trees, *thorough_every)?;
            next = end;
            if next == cases.len() || must_wait() {
                break;
            }
        }
        self.next = (next < cases.len() || job.judge.stop.is_raised()).then_some(next);
        job.buffers = (buffer, trees);
        Ok(asked)
    }
}

impl Source<'_> {
    fn cases<'a>(
        &'a self,
        comparison: Compared,
        conditions: &Conditions<'_>,
        buffer: &'a mut Vec<Case>,
    ) -> &'a [Case] {
        let Settings { against, without, .. } = conditions.settings;
        match self {
            Self::Pinned(block) => return &block.cases,
            Self::Given(cases, _) => return cases,
            Self::Large(case) => return std::slice::from_ref(case),
            Self::Corpus(cases) => (*cases).clone_into(buffer),
            Self::Generated { seed, count, corpus } => {
                // Well-formed XML is all that the `xml` engine can compare.
                let has_xml = comparison == TREES && against.contains(&EngineName::Xml);
                let mut entropy = Entropy::new(seed);
                buffer.resize_with(*count, Case::default);
                for (number, case) in buffer.iter_mut().enumerate() {
                    match has_xml && number % against.len().min(2) == 0 {
                        true => *case = entropy.with(xml::generate),
                        false => comparisons::aim(comparison, &mut entropy, corpus, case),
                    }
                }
            }
        }
        for case in buffer.iter_mut().filter(|_| comparison == TREES) {
            without::strip(without, case);
            while !conditions.hazards.is_empty() && remove_patterns(case, conditions.hazards.iter())
            {
                without::strip(without, case);
            }
        }
        buffer
    }

    pub(super) fn len(&self) -> usize {
        match self {
            Self::Pinned(block) => block.cases.len(),
            Self::Corpus(cases) => cases.len(),
            Self::Generated { count, .. } => *count,
            Self::Large(_) => 1,
            Self::Given(cases, _) => cases.len(),
        }
    }

    fn origin(&self, number: usize) -> Option<Origin> {
        if let Self::Given(_, origins) = self { origins.get(number).cloned() } else { None }
    }
}

struct Asking<'a> {
    job: &'a mut Job,
    conditions: &'a Conditions<'a>,
    comparison: Compared,
    source: &'a Source<'a>,
    record: &'a mut Option<BlockRecord>,
    asked: &'a mut Asked,
}

impl Asking<'_> {
    fn is_wanted(&mut self, number: usize, case: &Case) -> bool {
        let Conditions { settings, hazards, is_replay, skips_unanswered, fails, .. } =
            self.conditions;
        let earlier =
            self.record.as_ref().map_or(Recorded::Unknown, |record| record.best_earlier(number));
        if matches!(self.source, Source::Given(..)) {
            true
        } else if !without::allows(&settings.without, case)
            || *is_replay && earlier == Recorded::LeftOut
        {
            self.record.iter_mut().for_each(|record| record.leave_out(number));
            self.asked.left_out += u64::from(*is_replay);
            false
        } else if *skips_unanswered
            && earlier == Recorded::Unknown
            && self.record.as_ref().is_some_and(BlockRecord::has_earlier)
        {
            self.asked.left_out += 1;
            false
        } else {
            // A recorded answer is checked even at a risk, unless the run has failed already.
            earlier.is_an_answer() && !fails || !holds_any(case, hazards)
        }
    }

    fn batch(
        &mut self,
        all: &[Case],
        mut numbers: Vec<usize>,
        trees: &mut Vec<Tree>,
        thorough_every: usize,
    ) -> Result<(), Error> {
        let (comparison, first_failure) = (self.comparison, self.asked.failures.len());
        self.job.calm_cases += numbers.len();
        if comparison == TREES {
            numbers = self.parse_ours(all, &numbers, trees, thorough_every)?;
        }
        let (cases, ours) = (
            select(all, &numbers),
            if comparison == TREES { &trees[..numbers.len()] } else { &[] },
        );
        let limit = match self.source {
            Source::Large(case) => large::time_limit(self.job.judge.timeout, case),
            _ => self.job.judge.timeout,
        };
        let (is_first_hand, names_causes) = (true, self.source.origin(0).is_some());
        let batch =
            Batch { ours, is_first_hand, names_causes, ..Batch::new(comparison, &cases, limit) };
        let of_baseline = self.ask_baseline(batch)?;
        for engine in 0..self.conditions.settings.against.len() {
            let recorded = self.record.as_ref().and_then(|record| record.earlier(engine, &numbers));
            let earlier = of_baseline.as_deref().or(recorded.as_deref());
            let can = self.job.judge.engines[engine].engine.can();
            let has_answered = earlier.is_some_and(|all| {
                all.iter().any(|&it| it != declined() && it != Recorded::Unknown)
            });
            if comparison.option().is_none()
                && comparison.asks().beyond(can).is_some()
                && !has_answered
            {
                continue;
            }
            let batch = Batch {
                earlier: earlier.unwrap_or_default(),
                excuses_unchanged: of_baseline.is_some() || self.conditions.is_replay,
                wants_records: recorded.is_some(),
                ..batch
            };
            self.job.counts.asked += cases.len() as u64;
            let earlier_deaths = self.job.judge.engines[engine].deaths.len();
            let (all, mut history) = (self.job.judge.assess(engine, batch)?, None);
            let deaths = self.job.judge.engines[engine].deaths.drain(earlier_deaths..);
            self.asked.deaths.extend(deaths.map(|death| (engine, Panic::read(&death.message))));
            for ((&number, case), assessment) in numbers.iter().zip(&*cases).zip(all) {
                if let Some(mut failure) = self.take(engine, (number, case), assessment) {
                    let of_engine = || Arc::new(self.job.judge.engines[engine].history());
                    failure.context.history = history.get_or_insert_with(of_engine).clone();
                    self.asked.failures.push(failure);
                }
            }
        }
        if self.asked.failures[first_failure..].iter().any(|failure| failure.symptom.is_costly()) {
            self.conditions.is_paused.store(true, Relaxed);
            self.job.calm_cases = 0;
        }
        Ok(())
    }

    /// Puts our trees into `trees`, and gives the numbers of their cases. A case that we refuse as
    /// too costly is kept from the other engines as well.
    fn parse_ours(
        &mut self,
        all: &[Case],
        numbers: &[usize],
        trees: &mut Vec<Tree>,
        thorough_every: usize,
    ) -> Result<Vec<usize>, Error> {
        let (Job { judge, counts, .. }, features) = (&mut *self.job, self.conditions.features);
        let mut in_child =
            judge.ours.try_in_child(&select(all, numbers), judge.timeout)?.into_iter();
        trees.resize_with(trees.len().max(numbers.len()), Tree::default);
        counts.inputs += numbers.len() as u64;
        let mut parsed = Vec::with_capacity(numbers.len());
        for &number in numbers {
            let (case, tree, mut novel) = (&all[number], &mut trees[parsed.len()], Vec::new());
            let depth = judge.ours.depth(number.checked_rem(thorough_every) == Some(0));
            let meter = &mut Meter::new(&mut counts.coverage, features, &mut novel);
            let wrong =
                in_child.next().flatten().or_else(|| judge.ours.parse(case, depth, meter, tree));
            // Broken links leave no dump.
            if wrong
                .as_ref()
                .is_none_or(|answer| answer.tree().is_some_and(|it| !it.dump.is_empty()))
            {
                parsed.push(number);
            }
            match wrong.map(|answer| our_ending(case, judge.timeout, answer)) {
                None if matches!(self.source, Source::Large(_)) => {}
                None => self.asked.novel.extend((!novel.is_empty()).then(|| (case.clone(), novel))),
                Some(Ending::Declined(why)) => {
                    self.asked.refused.push((self.source.origin(number), why))
                }
                Some(ending) => {
                    counts.asked += 1;
                    let mut failure = counts.end(Receipt::new(None, TREES), ending);
                    failure
                        .iter_mut()
                        .for_each(|it| it.context.origin = self.source.origin(number));
                    self.asked.failures.extend(failure);
                }
            }
        }
        Ok(parsed)
    }

    fn ask_baseline(&mut self, batch: Batch<'_>) -> Result<Option<Vec<Recorded>>, Error> {
        let Some(baseline) = self.job.judge.baseline else { return Ok(None) };
        let (answers, costly) = self.job.judge.answers_of(baseline, batch)?;
        let tally = &mut self.job.counts.of(baseline, None).tally;
        for &answer in answers.iter().filter(|_| batch.comparison == TREES) {
            *match answer {
                Recorded::Ours => &mut tally.agreed,
                _ if answer == declined() => &mut tally.unsupported,
                _ => &mut tally.known,
            } += 1;
        }
        // Its hangs and deaths are examined only so that they can be avoided.
        self.asked.failures.extend(costly);
        Ok(Some(answers))
    }

    fn take(
        &mut self,
        engine: usize,
        (number, case): (usize, &Case),
        assessment: Assessment,
    ) -> Option<Failure> {
        let Assessment { mut ending, recorded, contradicted } = assessment;
        let (judge, comparison) = (&self.job.judge, self.comparison);
        if judge.baseline.is_some() && judge.stop.is_raised() {
            // A wait that the run's end has cut short says nothing about the baseline.
            ending = Ending::Unasked;
        }
        for departure in contradicted {
            let (answer, symptom) =
                (ladle_engines::Answer::Timeout, Symptom::Contradicts(departure.id.clone()));
            self.asked.failures.push(Failure::new(
                (Some(engine), comparison),
                case,
                judge.timeout,
                answer,
                symptom,
            ));
        }
        let is_recorded =
            || self.record.as_ref().is_some_and(|it| it.best_earlier(number).is_an_answer());
        if comparison == TREES
            && !matches!(self.source, Source::Given(..))
            && !(self.conditions.is_replay && is_recorded())
        {
            self.job.counts.sample(engine, case, matches!(ending, Ending::Declined(_)));
        }
        let mut changed: Option<ChangedAnswer> = None;
        if let Some(record) = self.record.as_mut().filter(|_| !matches!(ending, Ending::Unasked)) {
            self.asked.grades.push((engine, number, recorded == Recorded::Ours));
            changed = record.note(
                engine,
                number,
                recorded,
                matches!(&ending, Ending::Failed(it) if it.is_worse()),
            );
        }
        let mut failure = self.job.counts.end(Receipt::new(Some(engine), comparison), ending)?;
        (failure.context.pinned, failure.context.origin) = (changed, self.source.origin(number));
        Some(failure)
    }
}

fn select<'a>(all: &'a [Case], numbers: &[usize]) -> Cow<'a, [Case]> {
    match numbers {
        [first, .., last] | [first @ last] if last - first + 1 == numbers.len() => {
            all[*first..=*last].into()
        }
        _ => numbers.iter().map(|&number| all[number].clone()).collect(),
    }
}
