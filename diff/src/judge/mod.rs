//! Running cases through our parser, the checks and the other engines.

mod explain;
mod fault;
mod retrial;

use std::borrow::Cow;

use ladle_parser::Rules;
use ladle_records::{Case, Tally};

use crate::checks::{Depth, Inspector, WorkMeter};
use crate::coverage::{Counts, Feature, Features, Meter};
use crate::engines::{Engine, EngineName, Outcome};
use crate::tree::Tree;
use crate::{Error, Isolation, Settings, guard};
pub(crate) use explain::{Explanation, Mimic, without_all};
pub(crate) use fault::{Fault, Symptom};
pub(crate) use retrial::Exhibit;

/// An engine that ours is compared with.
pub(crate) struct Opponent {
    pub(crate) name: EngineName,
    pub(crate) engine: Box<dyn Engine>,
    pub(crate) explanations: Vec<Explanation>,
    /// The outcomes that have not been collected yet.
    pub(crate) tally: Tally,
}

/// One job's parsers.
pub(crate) struct Judge {
    pub(crate) settings: Settings,
    pub(crate) opponents: Vec<Opponent>,
    pub(crate) mimic: Mimic,
    /// The coverage that has not been collected yet.
    pub(crate) counts: Counts,
    /// Buffers for the cases that this job generates.
    pub(crate) spare_cases: Vec<Case>,
    inspector: Inspector,
    /// Our parser as a child process, under [`Isolation::All`].
    screen: Option<Box<dyn Engine>>,
    trees: Vec<Tree>,
}

/// What a run has seen so far, and so need not hear of again.
#[derive(Clone, Copy)]
pub(crate) struct Brief<'a> {
    pub(crate) features: &'a Features,
    /// For each opponent, the deviations that have enough findings.
    pub(crate) settled: &'a [Rules],
    /// The costly checks run on one case in this many; 0 for none.
    pub(crate) thorough_every: usize,
}

/// What is of note in a batch, by the index of the case.
#[derive(Default)]
pub(crate) struct Verdicts {
    pub(crate) faults: Vec<(usize, Fault)>,
    pub(crate) novel: Vec<(usize, Vec<Feature>)>,
    /// The cases that go past a limit of our parser, or name an invalid context.
    pub(crate) refused: Vec<(usize, String)>,
    /// The number of differences that settled deviations reproduce.
    pub(crate) repeats: u64,
}

/// Why our parser gives no tree.
enum Mishap {
    Refused(String),
    Panic(String),
    Timeout,
}

impl Judge {
    pub(crate) fn start(settings: &Settings) -> Result<Self, Error> {
        let limits = settings.limits;
        let start = |name: &EngineName| {
            let engine = match &settings.isolation {
                Isolation::None => name.start(limits)?,
                Isolation::Others(ladle) | Isolation::All(ladle) => {
                    name.start_isolated(ladle, limits)?
                }
            };
            let explanations = Explanation::all_for(name, settings);
            Ok(Opponent { name: name.clone(), engine, explanations, tally: Tally::default() })
        };
        Ok(Self {
            settings: settings.clone(),
            opponents: settings.against.iter().map(start).collect::<Result<_, Error>>()?,
            mimic: Mimic::new(limits),
            counts: Counts::default(),
            spare_cases: Vec::new(),
            inspector: Inspector::new(Rules::default(), limits),
            screen: match &settings.isolation {
                Isolation::All(ladle) => Some(EngineName::LADLE.start_isolated(ladle, limits)?),
                _ => None,
            },
            trees: Vec::new(),
        })
    }

    pub(crate) fn judge(&mut self, cases: &[Case], brief: Brief<'_>) -> Result<Verdicts, Error> {
        let mut verdicts = Verdicts::default();
        let sound = self.judge_ours(cases, brief, &mut verdicts)?;
        // An input that we refuse as too costly is kept from the others as well.
        let batch: Cow<'_, [Case]> = match sound.len() == cases.len() {
            true => cases.into(),
            false => sound.iter().map(|&index| cases[index].clone()).collect(),
        };
        for (number, opponent) in self.opponents.iter_mut().enumerate() {
            let mut hearing = Hearing {
                mimic: &mut self.mimic,
                explanations: &opponent.explanations,
                settled: brief.settled[number],
                tally: &mut opponent.tally,
                repeats: &mut verdicts.repeats,
            };
            opponent.engine.parse(&batch, self.settings.timeout, &mut |place, outcome| {
                let index = sound[place];
                for symptom in hearing.symptoms(&cases[index], &self.trees[index], outcome) {
                    verdicts.faults.push((index, Fault { opponent: Some(number), symptom }));
                }
            })?;
        }
        Ok(verdicts)
    }

    /// Fills `self.trees`, and returns the indices of those that can be compared.
    fn judge_ours(
        &mut self,
        cases: &[Case],
        brief: Brief<'_>,
        verdicts: &mut Verdicts,
    ) -> Result<Vec<usize>, Error> {
        self.trees.resize_with(self.trees.len().max(cases.len()), Tree::default);
        let mut screened = self.screen(cases)?.into_iter();
        let mut sound = Vec::with_capacity(cases.len());
        for (index, case) in cases.iter().enumerate() {
            let (depth, mut novel) =
                (self.depth(index.checked_rem(brief.thorough_every) == Some(0)), Vec::new());
            let (meter, tree) = (
                &mut Meter::new(&mut self.counts, brief.features, &mut novel),
                &mut self.trees[index],
            );
            let mishap = screened.next().flatten();
            let mishap = mishap.or_else(|| inspect(&mut self.inspector, case, depth, meter, tree));
            let mut fail =
                |symptom| verdicts.faults.push((index, Fault { opponent: None, symptom }));
            match mishap {
                Some(Mishap::Refused(why)) => verdicts.refused.push((index, why)),
                Some(Mishap::Panic(message)) => fail(Symptom::panic(&message)),
                Some(Mishap::Timeout) => fail(Symptom::Timeout),
                None => {
                    failed_checks(tree).into_iter().for_each(fail);
                    // Broken links leave no dump.
                    if tree.violations.is_empty() || !tree.dump.is_empty() {
                        sound.push(index);
                    }
                    verdicts.novel.extend((!novel.is_empty()).then_some((index, novel)));
                }
            }
        }
        Ok(sound)
    }

    fn depth(&self, thorough: bool) -> Depth {
        Depth { thorough, round_trip: self.settings.round_trip, tokens: self.settings.tokens }
    }

    /// What each case does to our parser in a child process; nothing if there is none.
    fn screen(&mut self, cases: &[Case]) -> Result<Vec<Option<Mishap>>, Error> {
        let mut mishaps = Vec::new();
        if let Some(screen) = &mut self.screen {
            screen.parse(cases, self.settings.timeout, &mut |_, outcome| {
                mishaps.push(match outcome {
                    Outcome::Panic(message) => Some(Mishap::Panic(message.into())),
                    Outcome::Timeout => Some(Mishap::Timeout),
                    _ => None,
                });
            })?;
        }
        Ok(mishaps)
    }
}

fn inspect(
    inspector: &mut Inspector,
    case: &Case,
    depth: Depth,
    meter: &mut impl WorkMeter,
    tree: &mut Tree,
) -> Option<Mishap> {
    match guard::catch(|| inspector.inspect(case, depth, meter, tree)) {
        Ok(result) => result.err().map(Mishap::Refused),
        Err(message) => Some(Mishap::Panic(message)),
    }
}

fn failed_checks(tree: &Tree) -> Vec<Symptom> {
    let failed = tree.violations.iter().map(|violation| Symptom::Check(violation.check.clone()));
    let mut failed: Vec<_> = failed.collect();
    failed.sort();
    failed.dedup();
    failed
}

/// Compares one opponent's outcomes with our trees.
struct Hearing<'a> {
    mimic: &'a mut Mimic,
    explanations: &'a [Explanation],
    settled: Rules,
    tally: &'a mut Tally,
    repeats: &'a mut u64,
}

impl Hearing<'_> {
    fn symptoms(&mut self, case: &Case, ours: &Tree, outcome: Outcome<'_>) -> Vec<Symptom> {
        let (count, symptoms) = match outcome {
            Outcome::Unsupported(_) => (&mut self.tally.unsupported, Vec::new()),
            Outcome::Panic(message) => (&mut self.tally.failed, vec![Symptom::panic(message)]),
            Outcome::Timeout => (&mut self.tally.failed, vec![Symptom::Timeout]),
            Outcome::Tree(theirs) if !theirs.violations.is_empty() => {
                (&mut self.tally.failed, failed_checks(theirs))
            }
            Outcome::Tree(theirs) if ours.agrees_with(theirs) => {
                (&mut self.tally.agreed, Vec::new())
            }
            Outcome::Tree(theirs) => match self.mimic.explain(case, self.explanations, theirs) {
                None => (&mut self.tally.failed, vec![Symptom::Unexplained]),
                Some(Explanation { rules, excuses }) => {
                    let symptoms = self.unsettled_causes(case, rules, theirs);
                    *self.repeats += u64::from(symptoms.is_empty());
                    (if excuses { &mut self.tally.known } else { &mut self.tally.failed }, symptoms)
                }
            },
        };
        *count += 1;
        symptoms
    }

    fn unsettled_causes(&mut self, case: &Case, rules: Rules, theirs: &Tree) -> Vec<Symptom> {
        let open = without_all(rules, self.settled);
        // One parse rules out all of them, where naming the causes takes one for each.
        if open.is_living() || self.mimic.reproduces(case, without_all(rules, open), theirs) {
            return Vec::new();
        }
        let causes = without_all(self.mimic.causes(case, rules, theirs), self.settled);
        causes.deviations().map(Symptom::Explained).collect()
    }
}
