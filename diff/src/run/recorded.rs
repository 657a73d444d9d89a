//! Comparing the answers to the pinned cases with the recorded ones, and recording them.

use ladle_records::{Answers, BlockAnswers, ChangedAnswer, Folder, Recorded, content_id};

use crate::comparisons::Compared;
use crate::error::Error;
use crate::explain::EditedParser;
use crate::judge::{Batch, Failure, Judge, linear_text};
use crate::pinned::PinnedBlock;
use crate::settings::Settings;

/// What `answers.txt` held when the run began.
pub(super) struct RecordedAnswers {
    earlier: Answers,
    /// By engine, its name if its answers are recorded.
    names: Vec<Option<String>>,
    /// The blocks that this run has recorded.
    pub(super) written: Answers,
}

/// The answers to one pinned block.
pub(super) struct BlockRecord {
    pub(super) block: &'static PinnedBlock,
    /// Of its cases and our answers. Empty if no engine's answers are recorded.
    pub(super) hash: String,
    /// By engine; none for one whose answers are not recorded.
    engines: Vec<Option<EngineRecord>>,
}

struct EngineRecord {
    earlier: Option<BlockAnswers>,
    /// The answers that differ from the earlier ones.
    news: Vec<News>,
}

struct News {
    case: usize,
    answer: Recorded,
    is_worse: bool,
    is_confirmed: bool,
}

impl RecordedAnswers {
    pub(super) fn load(settings: &Settings, folder: &Folder) -> Result<Self, Error> {
        let is_recorded = |engine: &&ladle_engines::EngineName| {
            engine.command().is_some() && settings.baseline.is_none()
        };
        let names = settings
            .against
            .iter()
            .map(|engine| Some(engine).filter(is_recorded).map(ToString::to_string));
        Ok(Self { earlier: folder.answers()?, names: names.collect(), written: Answers::default() })
    }

    /// Whether the answers of `engine` are recorded.
    pub(super) fn is_of(&self, engine: usize) -> bool {
        self.names[engine].is_some()
    }

    /// Whether an engine has recorded answers in `comparison`.
    pub(super) fn has(&self, comparison: Compared) -> bool {
        self.has_block(&format!("{}-", comparison.name()))
    }

    pub(super) fn has_block(&self, start: &str) -> bool {
        self.names.iter().flatten().any(|name| self.earlier.has_block(name, start))
    }

    pub(super) fn open(&self, block: &'static PinnedBlock, judge: &Judge) -> BlockRecord {
        let hash =
            if self.names.iter().any(Option::is_some) { hash_of(block) } else { String::new() };
        let record = |(name, tested): (&Option<String>, &crate::judge::TestedEngine)| {
            let earlier = self.earlier.get(name.as_ref()?, &block.name, &hash).cloned();
            let is_able = block.comparison.asks().beyond(tested.engine.can()).is_none();
            (is_able || earlier.is_some()).then_some(EngineRecord { earlier, news: Vec::new() })
        };
        BlockRecord {
            block,
            engines: self.names.iter().zip(&judge.engines).map(record).collect(),
            hash,
        }
    }

    /// Records blocks that have been wholly asked, and says how many answers have improved.
    pub(super) fn write(
        &mut self,
        records: &[&BlockRecord],
        folder: &Folder,
    ) -> Result<u64, Error> {
        let mut due = Vec::new();
        for record in records {
            let own = self
                .names
                .iter()
                .zip(&record.engines)
                .filter_map(|(name, it)| name.as_ref().zip(it.as_ref()));
            let is_due = |it: &EngineRecord| {
                it.earlier.is_none() || it.news.iter().any(|news| !news.is_worse)
            };
            due.extend(own.filter(|(_, it)| is_due(it)).map(|(name, it)| (name, *record, it)));
        }
        let mut improved = 0;
        let edit = |answers: &mut Answers| {
            for &(name, BlockRecord { block, hash, .. }, record) in &due {
                let is_first = answers.get(name, &block.name, hash).is_none();
                let stored = answers.entry(name, &block.name, hash);
                (0..block.cases.len())
                    .filter(|_| is_first)
                    .for_each(|case| stored.set(case, record.earlier(case)));
                for news in record.news.iter().filter(|news| news.is_confirmed && !news.is_worse) {
                    // Another run may have recorded something else since this one began.
                    if stored.get(news.case) == record.earlier(news.case) {
                        improved += u64::from(record.earlier(news.case).is_an_answer());
                        stored.set(news.case, news.answer);
                    }
                }
                *self.written.entry(name, &block.name, hash) = stored.clone();
            }
        };
        if !due.is_empty() {
            folder.edit_answers(edit)?;
        }
        Ok(improved)
    }
}

impl EngineRecord {
    fn earlier(&self, case: usize) -> Recorded {
        self.earlier.as_ref().map_or(Recorded::Unknown, |answers| answers.get(case))
    }
}

impl BlockRecord {
    pub(super) fn has_earlier(&self) -> bool {
        self.engines.iter().flatten().any(|record| record.earlier.is_some())
    }

    /// What is recorded for the case: an answer, if any engine has one.
    pub(super) fn best_earlier(&self, case: usize) -> Recorded {
        let all = self.engines.iter().flatten().map(|record| record.earlier(case));
        all.max_by_key(|it| (it.is_an_answer(), *it == Recorded::Unknown))
            .unwrap_or(Recorded::Unknown)
    }

    pub(super) fn leave_out(&mut self, case: usize) {
        for record in
            self.engines.iter_mut().flatten().filter(|it| it.earlier(case) == Recorded::Unknown)
        {
            record.news.push(News {
                case,
                answer: Recorded::LeftOut,
                is_worse: false,
                is_confirmed: true,
            });
        }
    }

    /// The recorded answers to these cases. None if those of `engine` are not recorded.
    pub(super) fn earlier(&self, engine: usize, cases: &[usize]) -> Option<Vec<Recorded>> {
        let record = self.engines[engine].as_ref()?;
        let earlier = cases.iter().map(|&case| record.earlier(case));
        Some(earlier.map(|it| if it.is_an_answer() { it } else { Recorded::Unknown }).collect())
    }

    /// Takes an answer. For one that `is_worse`, gives the change that a verdict would record.
    pub(super) fn note(
        &mut self,
        engine: usize,
        case: usize,
        answer: Recorded,
        is_worse: bool,
    ) -> Option<ChangedAnswer> {
        let record = self.engines[engine].as_mut()?;
        let earlier = record.earlier(case);
        // A hang is not worth seeing twice here: its examination does that.
        if answer != earlier && answer != Recorded::Unknown {
            let is_confirmed = !earlier.is_an_answer() && answer == Recorded::Ours;
            record.news.push(News { case, answer, is_worse, is_confirmed });
        }
        is_worse.then(|| ChangedAnswer {
            block: self.block.name.clone(),
            hash: self.hash.clone(),
            case,
            now: answer,
        })
    }

    pub(super) fn needs_confirming(&self) -> bool {
        self.engines.iter().flatten().flat_map(|record| &record.news).any(|news| !news.is_confirmed)
    }

    /// Asks `engine` again for what is new, and says whether it repeats it all. What it does not is
    /// forgotten, and among `failures` is then no change, but an ordinary failure.
    pub(super) fn confirm(
        &mut self,
        judge: &mut Judge,
        engine: usize,
        failures: &mut [Failure],
    ) -> Result<bool, Error> {
        let Some(EngineRecord { news, .. }) = &mut self.engines[engine] else { return Ok(true) };
        let (count, open) =
            (news.len(), Vec::from_iter(news.extract_if(.., |news| !news.is_confirmed)));
        let cases = Vec::from_iter(open.iter().map(|news| self.block.cases[news.case].clone()));
        let batch = Batch::new(self.block.comparison, &cases, judge.timeout);
        for (one, again) in open.into_iter().zip(judge.answers_of(engine, batch)?.0) {
            let is_its = |it: &&mut Failure| {
                it.engine == Some(engine)
                    && it.context.pinned.as_ref().is_some_and(|it| it.case == one.case)
            };
            match again == one.answer {
                true => news.push(News { is_confirmed: true, ..one }),
                false if judge.stop.is_raised() => {}
                false => failures.iter_mut().filter(is_its).for_each(Failure::forget_the_change),
            }
        }
        Ok(news.len() == count)
    }
}

/// It changes when a release asks other cases, or answers one differently.
fn hash_of(block: &PinnedBlock) -> String {
    let (mut parser, mut parts) = (EditedParser::small(block.comparison), Vec::new());
    for case in &block.cases {
        parts.push(case.id());
        if let Some(ours) = parser.answer(case, &[]) {
            parts.extend([linear_text(ours), ours.quirks.as_str().into()]);
            parts.extend(block.comparison.describe(ours));
        }
    }
    content_id(&Vec::from_iter(parts.iter().map(String::as_str)))[..8].into()
}
