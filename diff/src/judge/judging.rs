//! Asking the engines of one job, and assessing their answers.

use std::sync::Arc;
use std::time::Duration;

use ladle_engines::tree::Tree;
use ladle_engines::{Ability, Answer, Outcome, StopSignal};
use ladle_parser::Limits;
use ladle_records::{Case, Recorded};

use super::assessment::{Assessment, Assessor, is_right, record_of, routine_edits};
use super::checked_parser::CheckedParser;
use super::failure::{Ending, Failure, Symptom};
use super::tested_engine::TestedEngine;
use crate::checks::{Depth, Work};
use crate::comparisons::listed::listed;
use crate::comparisons::{Compared, Difference, PIECES, TREES};
use crate::error::Error;
use crate::explain::{EditedParser, Model};
use crate::settings::{Isolation, Settings};

pub(crate) const TREES_DIFFER: &str = "the plain trees do not agree";

pub(crate) struct Judge {
    pub(crate) ours: CheckedParser,
    /// Those under test, and last the baseline, if there is one.
    pub(crate) engines: Vec<TestedEngine>,
    pub(crate) baseline: Option<usize>,
    pub(crate) parser: EditedParser,
    /// By engine.
    pub(crate) models: Arc<Vec<Model>>,
    pub(crate) timeout: Duration,
    pub(crate) limits: Limits,
    /// Whether known differences count as new.
    no_known: bool,
    /// Once it is raised, engines in other processes answer "unsupported".
    pub(crate) stop: StopSignal,
}

/// Cases of one comparison, and what is known of them.
#[derive(Clone, Copy)]
pub(crate) struct Batch<'a> {
    pub(crate) comparison: Compared,
    pub(crate) cases: &'a [Case],
    pub(crate) limit: Duration,
    /// Our trees; empty if they are not at hand.
    pub(crate) ours: &'a [Tree],
    /// The earlier answers; empty if there are none.
    pub(crate) earlier: &'a [Recorded],
    /// Whether an answer passes because it is the earlier one.
    pub(crate) excuses_unchanged: bool,
    /// Whether they are a run's own, and not made from a failure.
    pub(crate) is_first_hand: bool,
    pub(crate) wants_records: bool,
    /// Whether each known difference in an answer is to be named, which takes more parses.
    pub(crate) names_causes: bool,
}

impl<'a> Batch<'a> {
    pub(crate) fn new(comparison: Compared, cases: &'a [Case], limit: Duration) -> Self {
        let (ours, earlier, excuses_unchanged, is_first_hand, wants_records, names_causes) =
            Default::default();
        Self {
            comparison,
            cases,
            limit,
            ours,
            earlier,
            excuses_unchanged,
            is_first_hand,
            wants_records,
            names_causes,
        }
    }
}

impl Judge {
    pub(crate) fn start(settings: &Settings) -> Result<Self, Error> {
        settings.validate()?;
        let ladle = match &settings.isolation {
            Isolation::None => None,
            Isolation::Others(ladle) | Isolation::All(ladle) => Some(ladle.as_path()),
        };
        let start = |name: &ladle_engines::EngineName| {
            Ok(TestedEngine::new(
                name.clone(),
                name.start_until(&settings.stop, ladle, settings.limits)?,
            ))
        };
        Self::of(settings.engines().map(start).collect::<Result<_, Error>>()?, settings)
    }

    /// With engines that have been started already.
    pub(crate) fn of(engines: Vec<TestedEngine>, settings: &Settings) -> Result<Self, Error> {
        Ok(Self {
            ours: CheckedParser::start(settings)?,
            models: Arc::new(engines.iter().map(|one| Model::known(&one.name, settings)).collect()),
            engines,
            baseline: settings.baseline_index(),
            parser: EditedParser::new(settings.limits),
            timeout: settings.timeout,
            limits: settings.limits,
            no_known: settings.no_known,
            stop: settings.stop.clone(),
        })
    }

    /// Asks `engine`, and says what each answer amounts to.
    pub(crate) fn assess(
        &mut self,
        engine: usize,
        batch: Batch<'_>,
    ) -> Result<Vec<Assessment>, Error> {
        let Self { engines, parser, models, baseline, stop, .. } = self;
        let (model, mut all) = (&models[engine], Vec::with_capacity(batch.cases.len()));
        parser.comparison = batch.comparison;
        let mut assessor = Assessor {
            parser,
            model,
            engine,
            limit: batch.limit,
            routine: match batch.is_first_hand && !batch.names_causes {
                true => routine_edits(model),
                false => Vec::new(),
            },
            has_baseline: baseline.is_some(),
            excuses_unchanged: batch.excuses_unchanged,
            is_first_hand: batch.is_first_hand,
            wants_records: batch.wants_records,
        };
        // Markup that is right without being ours must at least be the same each time.
        let mut reordered = Vec::new();
        engines[engine].ask(
            batch.comparison,
            batch.cases,
            batch.limit,
            &mut |index, outcome| {
                let earlier = batch.earlier.get(index).copied().unwrap_or(Recorded::Unknown);
                all.push(match outcome {
                    Outcome::Unsupported(_) if stop.is_raised() => Ending::Unasked.into(),
                    _ => assessor.assess(
                        &batch.cases[index],
                        batch.ours.get(index),
                        outcome,
                        earlier,
                    ),
                });
                if let (Outcome::Tree(theirs), Recorded::Ours) = (outcome, all[index].recorded)
                    && batch.comparison.asks().has(Ability::Html)
                    && assessor
                        .parser
                        .answer(&batch.cases[index], &[])
                        .is_some_and(|it| it.details.html != theirs.details.html)
                {
                    reordered.push((index, theirs.details.html.clone()));
                }
            },
        )?;
        for (index, html) in reordered {
            let (case, comparison) = (&batch.cases[index], batch.comparison);
            let again = self.engines[engine].answer(comparison, case, batch.limit)?;
            if again.tree().is_some_and(|again| again.details.html != html) {
                let difference = Difference::new("writes attributes in another order each time");
                let symptom = Symptom::Differs(difference.class().into());
                let failure =
                    Failure::new((Some(engine), comparison), case, batch.limit, again, symptom);
                let change = self.baseline.map(|_| ladle_records::Change::Changed);
                all[index] =
                    Ending::Failed(Failure { difference, change, ..failure }.into()).into();
            }
        }
        if batch.comparison != TREES {
            for assessment in &mut all {
                let ending = std::mem::replace(&mut assessment.ending, Ending::Unasked);
                assessment.ending = self.narrow_down(ending)?;
            }
        }
        Ok(all)
    }

    /// What `engine` answers, as it would be recorded, and those of its answers that cost a wait or
    /// a restart.
    pub(crate) fn answers_of(
        &mut self,
        engine: usize,
        batch: Batch<'_>,
    ) -> Result<(Vec<Recorded>, Vec<Failure>), Error> {
        let (mut answers, mut costly) = (Vec::new(), Vec::new());
        let (parser, Batch { comparison, cases, limit, .. }) = (&mut self.parser, batch);
        parser.comparison = comparison;
        self.engines[engine].ask(comparison, cases, limit, &mut |index, outcome| {
            let case = &cases[index];
            answers.push(match is_right(parser, case, batch.ours.get(index), outcome) {
                Some(true) => Recorded::Ours,
                _ => record_of(parser, case, outcome),
            });
            let symptom = Symptom::by_itself(outcome).filter(Symptom::is_costly);
            let request = (Some(engine), comparison);
            costly.extend(
                symptom.map(|it| Failure::new(request, case, limit, outcome.to_answer(), it)),
            );
        })?;
        Ok((answers, costly))
    }

    /// The endings of cases that are no requests of the run. `earlier` stands for the earlier answer
    /// of each, unless it is known and there is a baseline to ask.
    pub(crate) fn try_cases(
        &mut self,
        engine: usize,
        batch: Batch<'_>,
        earlier: Recorded,
    ) -> Result<Vec<Ending>, Error> {
        let baseline = self.baseline.filter(|_| earlier != Recorded::Unknown);
        let (asks_baseline, earlier) = match baseline {
            Some(baseline) => (true, self.answers_of(baseline, batch)?.0),
            None => (false, vec![earlier; batch.cases.len()]),
        };
        let batch = Batch { earlier: &earlier, excuses_unchanged: asks_baseline, ..batch };
        let all = self.assess(engine, batch)?.into_iter();
        // A wait that the run's end has cut short says nothing about the baseline.
        let is_void = asks_baseline && self.stop.is_raised();
        Ok(all.map(|one| if is_void { Ending::Unasked } else { one.ending }).collect())
    }

    /// The endings of `cases`, asked as the case of `failure` was.
    pub(crate) fn try_like(
        &mut self,
        failure: &Failure,
        cases: &[Case],
    ) -> Result<Vec<Ending>, Error> {
        // Our parser cannot run a case in this process that fails in the child.
        let mut in_child = self.ours.try_in_child(cases, failure.limit)?;
        let Some(engine) = failure.engine else {
            let depth = match &failure.symptom {
                Symptom::Invariant(check) => Depth::for_check(check),
                _ => self.ours.depth(true),
            };
            in_child.resize(cases.len(), None);
            let each = |(case, in_child): (&Case, Option<Answer>)| {
                let parse =
                    || self.ours.parse(case, depth, &mut Work::default(), &mut Tree::default());
                in_child
                    .or_else(parse)
                    .map_or(Ending::Agreed, |it| our_ending(case, failure.limit, it))
            };
            return Ok(cases.iter().zip(in_child).map(each).collect());
        };
        if in_child.iter().any(Option::is_some) {
            return Ok(cases.iter().map(|_| Ending::Unasked).collect());
        }
        let earlier = if failure.change.is_some() { failure.earlier } else { Recorded::Unknown };
        self.try_cases(engine, Batch::new(failure.comparison, cases, failure.limit), earlier)
    }

    /// How `case` shows the fault of `failure`, if it does.
    pub(crate) fn reproduce(
        &mut self,
        failure: &Failure,
        case: &Case,
    ) -> Result<Option<Failure>, Error> {
        let ending = self.try_like(failure, std::slice::from_ref(case))?.remove(0);
        Ok(ending.into_failure().and_then(|found| found.into_case_of(failure)))
    }

    /// Does `check` in a second process of `engine`. If that holds, the first was not to blame, and
    /// goes on.
    pub(crate) fn holds_in_second_process(
        &mut self,
        engine: usize,
        check: impl FnOnce(&mut Self) -> Result<bool, Error>,
    ) -> Result<bool, Error> {
        let history = self.engines[engine].set_aside();
        let holds = check(self)?;
        self.engines[engine].resume(history);
        if !holds {
            self.engines[engine].restart();
        }
        Ok(holds)
    }

    /// What `failure` amounts to by what is believed now.
    pub(crate) fn reconsider(&mut self, failure: Failure) -> Ending {
        if !matches!(failure.symptom, Symptom::Differs(_) | Symptom::Explained(_)) {
            return Ending::Failed(failure.into());
        }
        match self.reassess(&failure, &failure.case, &failure.answer) {
            Ending::Excused => Ending::Excused,
            Ending::Failed(now) => {
                let now = now
                    .clone()
                    .into_case_of(&failure)
                    .map_or(*now, |it| it.with_symptom(failure.symptom));
                Ending::Failed(Failure { context: failure.context, ..now }.into())
            }
            // It is wrong only beside the engine's other answers.
            _ => Ending::Failed(failure.into()),
        }
    }

    /// How much the engines have been sent, in bytes.
    pub(crate) fn sent(&self) -> u64 {
        self.engines.iter().map(|tested| tested.sent).sum()
    }

    /// What `answer` to `case` would amount to by what is believed now. No engine is asked.
    pub(crate) fn reassess(&mut self, like: &Failure, case: &Case, answer: &Answer) -> Ending {
        let Some(engine) = like.engine else { return our_ending(case, like.limit, answer.clone()) };
        self.parser.comparison = like.comparison;
        let mut assessor = Assessor {
            parser: &mut self.parser,
            model: &self.models[engine],
            engine,
            limit: like.limit,
            routine: Vec::new(),
            has_baseline: self.baseline.is_some(),
            excuses_unchanged: false,
            is_first_hand: false,
            wants_records: false,
        };
        let earlier = if like.change.is_some() { like.earlier } else { Recorded::Unknown };
        assessor.assess(case, None, answer.as_outcome(), earlier).ending
    }

    /// A failure beyond plain trees may be one of plain trees, or a listed difference.
    fn narrow_down(&mut self, ending: Ending) -> Result<Ending, Error> {
        let Ending::Failed(failure) = &ending else { return Ok(ending) };
        let Failure { comparison, case, limit, earlier, .. } = &**failure;
        let Some(engine) =
            failure.engine.filter(|_| failure.symptom < Symptom::Explained("".into()))
        else {
            return Ok(ending);
        };
        self.parser.comparison = *comparison;
        let has_our_tree =
            |theirs| self.parser.answer(case, &[]).is_some_and(|it| it.agrees_with(theirs));
        if !failure.answer.tree().is_some_and(has_our_tree)
            && !matches!(failure.symptom, Symptom::Declined(_))
        {
            let plain = [comparison.plain_case(case)];
            let in_pieces = !plain[0].chunks.is_empty()
                && self.engines[engine].engine.can().has(Ability::Pieces);
            let batch = Batch::new(if in_pieces { PIECES } else { TREES }, &plain, *limit);
            let is_wrong_answer = matches!(failure.symptom, Symptom::Differs(_));
            // The recorded answers say nothing of the plain case.
            let asked = if self.baseline.is_some() { *earlier } else { Recorded::Unknown };
            match self.try_cases(engine, batch, asked)?.remove(0) {
                Ending::Agreed | Ending::Declined(_) => {}
                // A wrong tree accounts for another wrong answer, but for no panic and no hang.
                Ending::Failed(plain) if !is_wrong_answer && plain.symptom != failure.symptom => {}
                Ending::Excused if !is_wrong_answer => {}
                Ending::Failed(plain)
                    if plain.is_worse() || self.baseline.is_none() && !failure.is_worse() =>
                {
                    return Ok(Ending::Failed(plain));
                }
                _ if failure.is_worse() => {}
                _ => return Ok(Ending::Declined(TREES_DIFFER.into())),
            }
        }
        let Ending::Failed(failure) = ending else { unreachable!("it was matched above") };
        Ok(Ending::Failed(self.look_up(engine, *failure)?.into()))
    }

    /// A title alone would excuse any second fault of that description. So the case must have what
    /// the listed difference needs, and must not fail without it.
    fn look_up(&mut self, engine: usize, mut failure: Failure) -> Result<Failure, Error> {
        let (comparison, mut rest) = (failure.comparison, failure.case.clone());
        let all = listed(&self.models[engine].like, comparison.check().unwrap_or_default());
        let can_show = |judge: &mut Self, case: &Case| {
            judge.parser.comparison = comparison;
            let ours = (!all.is_empty()).then(|| judge.parser.answer(case, &[])).flatten();
            let answer = ours.and_then(|ours| comparison.describe(ours)).unwrap_or_default();
            Vec::from_iter(all.iter().filter(|one| one.can_show_in(case, &answer)))
        };
        let entries = can_show(self, &failure.case);
        let Some(found) =
            entries.iter().find(|one| one.entry.titles.contains(&failure.difference.title))
        else {
            return Ok(failure);
        };
        entries.iter().for_each(|entry| entry.overwrite_in(&mut rest));
        if rest != failure.case && can_show(self, &rest).is_empty() {
            let batch = Batch::new(comparison, std::slice::from_ref(&rest), failure.limit);
            let other = self.try_cases(engine, batch, Recorded::Unknown)?.remove(0).into_failure();
            if other
                .is_some_and(|it| it.comparison == comparison && it.explanation.causes.is_empty())
            {
                return Ok(failure);
            }
        }
        failure.symptom = Symptom::Listed(&found.entry.id);
        failure.listed = Some((found.entry, !self.no_known));
        Ok(failure)
    }
}

/// The ending of a case on which our own parser has given `answer`, which is no sound tree.
pub(crate) fn our_ending(case: &Case, limit: Duration, answer: Answer) -> Ending {
    match (Symptom::by_itself(answer.as_outcome()), answer) {
        (Some(symptom), answer) => {
            Ending::Failed(Failure::new((None, TREES), case, limit, answer, symptom).into())
        }
        (None, Answer::Unsupported(why)) => Ending::Declined(why),
        (None, _) => Ending::Agreed,
    }
}
