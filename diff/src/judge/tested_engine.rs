//! An engine as the pipeline asks it: by comparison, with a memory of what its process has seen.

use std::collections::VecDeque;
use std::mem::take;
use std::sync::Arc;
use std::time::Duration;

use ladle_engines::tree::Tree;
use ladle_engines::{Abilities, Answer, Each, Engine, EngineError, EngineName, Outcome};
use ladle_records::{Case, Panic};

use crate::comparisons::{Compared, TREES};
use crate::markup::is_long;
use crate::pattern::{Pattern, holds_any};
use crate::without::{self, Without};

/// How much of what a process has been sent is kept, in batches and in bytes.
const HISTORY: (usize, usize) = (2048, 8 << 20);
/// After this many hangs, one examination tries no further cases.
const MOST_HANGS: usize = 8;
const NOT_ASKED: &str = "the case is likely to hang or crash the engine, and was not sent";

/// The batches that a process has been sent, oldest first.
pub(crate) type History = Vec<Sent>;
type Sent = Arc<(Compared, Vec<Case>)>;

pub(crate) struct TestedEngine {
    pub(crate) name: EngineName,
    pub(crate) engine: Box<dyn Engine>,
    history: VecDeque<Sent>,
    history_bytes: usize,
    /// The bytes of all the requests so far, roughly.
    pub(crate) sent: u64,
    /// The first death with each message, since these were last taken.
    pub(crate) deaths: Vec<Death>,
    /// Set while a failure is examined.
    pub(crate) caution: Option<Caution>,
    /// An answer that it has given elsewhere. It stands for the next one to that case's plain tree.
    pub(crate) given: Option<(Case, Answer)>,
}

/// The end of a process, whatever it was being asked for.
pub(crate) struct Death {
    pub(crate) comparison: Compared,
    pub(crate) case: Case,
    pub(crate) message: String,
    pub(crate) history: History,
}

/// Cases that are made from a failure are alike, so one hang among them tends to bring dozens.
#[derive(Clone, Default)]
pub(crate) struct Caution {
    /// What is not sent.
    pub(crate) avoided: Vec<Pattern>,
    pub(crate) without: Vec<Without>,
    /// Whether the run has met a hang.
    pub(crate) expects_hangs: bool,
    /// The cases that have hung since.
    pub(crate) hangs: Vec<(Compared, Case)>,
}

/// The time for a short case that is likely to hang, where nothing depends on its answer.
pub(crate) fn short_limit(limit: Duration) -> Duration {
    // Below this, a busy machine would pass for a hang.
    (limit / 16).max(limit.min(Duration::from_millis(100)))
}

impl TestedEngine {
    pub(crate) fn new(name: EngineName, engine: Box<dyn Engine>) -> Self {
        Self {
            name,
            engine,
            history: VecDeque::new(),
            history_bytes: 0,
            sent: 0,
            deaths: Vec::new(),
            caution: None,
            given: None,
        }
    }

    /// Goes on in a new process.
    pub(crate) fn restart(&mut self) {
        self.engine.restart();
        (self.history, self.history_bytes) = Default::default();
    }

    /// Goes on in a second process for now, and gives what the first has been sent.
    pub(super) fn set_aside(&mut self) -> (VecDeque<Sent>, usize) {
        self.engine.set_aside();
        (take(&mut self.history), take(&mut self.history_bytes))
    }

    pub(super) fn resume(&mut self, history: (VecDeque<Sent>, usize)) {
        if self.engine.resume() {
            (self.history, self.history_bytes) = history;
        }
    }

    pub(crate) fn history(&self) -> History {
        self.history.iter().cloned().collect()
    }

    /// Calls `each` for every case, once and in order.
    pub(crate) fn ask(
        &mut self,
        comparison: Compared,
        cases: &[Case],
        limit: Duration,
        each: Each<'_>,
    ) -> Result<(), EngineError> {
        let mut deaths = Vec::new();
        let each: Each<'_> = &mut |index, outcome| {
            if let Outcome::Panic(message) = outcome
                && Panic::read(message).has_ended_the_process()
            {
                deaths.push((index, message.to_owned()));
            }
            each(index, outcome);
        };
        let is_asked =
            |(case, _): &mut (Case, _)| comparison == TREES && cases == std::slice::from_ref(case);
        if let Some((_, answer)) = self.given.take_if(is_asked) {
            each(0, answer.as_outcome());
        } else if let Some(lacked) = comparison.asks().beyond(self.engine.can()) {
            let why = lacked.lack();
            (0..cases.len()).for_each(|index| each(index, Outcome::Unsupported(&why)));
        } else if self.caution.is_none() && !comparison.parses_again() {
            self.remember(comparison, cases);
            self.engine.ask(cases, comparison.asks(), limit, each)?;
        } else {
            let answers = self.answers(comparison, cases, limit)?;
            answers.iter().enumerate().for_each(|(index, one)| each(index, one.as_outcome()));
        }
        for (index, message) in deaths {
            if self
                .deaths
                .iter()
                .all(|earlier| Panic::read(&earlier.message) != Panic::read(&message))
            {
                self.deaths.push(Death {
                    comparison,
                    case: cases[index].clone(),
                    message,
                    history: self.history(),
                });
            }
        }
        Ok(())
    }

    pub(crate) fn answer(
        &mut self,
        comparison: Compared,
        case: &Case,
        limit: Duration,
    ) -> Result<Answer, EngineError> {
        let (cases, mut answer) = (std::slice::from_ref(case), Answer::Timeout);
        self.ask(comparison, cases, limit, &mut |_, one| answer = one.to_answer())?;
        Ok(answer)
    }

    fn answers(
        &mut self,
        comparison: Compared,
        cases: &[Case],
        mut limit: Duration,
    ) -> Result<Vec<Answer>, EngineError> {
        let mut answers = vec![Answer::Unsupported(NOT_ASKED.into()); cases.len()];
        let mut places: Vec<usize> = (0..cases.len()).collect();
        if let Some(Caution { avoided, without, expects_hangs, hangs }) = &self.caution {
            places.retain(|&at| {
                without::allows(without, &cases[at]) && !holds_any(&cases[at], avoided)
            });
            places.retain(|_| hangs.len() < MOST_HANGS);
            if (*expects_hangs || !hangs.is_empty()) && !cases.iter().any(is_long) {
                limit = short_limit(limit);
            }
        }
        let sent: Vec<Case> = places.iter().map(|&at| cases[at].clone()).collect();
        self.remember(comparison, &sent);
        let mut keep = |index: usize, one: Outcome<'_>| answers[places[index]] = one.to_answer();
        self.engine.ask(&sent, comparison.asks(), limit, &mut keep)?;
        if comparison.parses_again() {
            self.parse_again(cases, &mut answers, limit)?;
        }
        if let Some(caution) = &mut self.caution {
            let hung = cases.iter().zip(&answers).filter(|one| matches!(one.1, Answer::Timeout));
            caution.hangs.extend(hung.map(|(case, _)| (comparison, case.clone())));
        }
        Ok(answers)
    }

    /// Gives each answer the tree of its own markup.
    fn parse_again(
        &mut self,
        cases: &[Case],
        answers: &mut [Answer],
        limit: Duration,
    ) -> Result<(), EngineError> {
        let markup = |(case, answer): (&Case, &mut Answer)| {
            Some(Case { data: answer.tree()?.details.html.clone()?, ..case.clone() })
        };
        let again: Vec<Option<Case>> = cases.iter().zip(answers.iter_mut()).map(markup).collect();
        let mut firsts = answers.iter_mut().zip(&again).filter(|one| one.1.is_some());
        let sent: Vec<Case> = again.iter().flatten().cloned().collect();
        self.engine.ask(&sent, Abilities::NONE, limit, &mut |_, outcome| {
            let (first, _) = firsts.next().expect("there is one for each case");
            *first = match (first.tree(), outcome) {
                (Some(Tree { details, .. }), Outcome::Tree(tree)) => {
                    Answer::Tree(Tree { details: details.clone(), ..tree.clone() }.into())
                }
                _ => outcome.to_answer(),
            };
        })
    }

    fn remember(&mut self, comparison: Compared, cases: &[Case]) {
        let bytes = |cases: &[Case]| cases.iter().map(|case| case.data.len() + 64).sum::<usize>();
        self.sent += bytes(cases) as u64;
        if self.name.runs_in_process() {
            return;
        }
        while (self.history.len() >= HISTORY.0 || self.history_bytes > HISTORY.1)
            && let Some(oldest) = self.history.pop_front()
        {
            self.history_bytes -= bytes(&oldest.1);
        }
        self.history_bytes += bytes(cases);
        self.history.push_back(Arc::new((comparison, cases.to_vec())));
    }
}
