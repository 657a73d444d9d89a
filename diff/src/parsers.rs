//! The parsers of one job: ours under its checks, and the engines that it is compared with.

use std::time::Duration;

use ladle_engines::StopSignal;
use ladle_parser::{Limits, Rules};
use ladle_records::Case;

use crate::checks::{Depth, Inspector, WorkMeter};
use crate::engines::{Engine, EngineName, Outcome};
use crate::tree::Tree;
use crate::{Error, Isolation, Settings, Without, guard};

pub(crate) struct Parsers {
    pub(crate) ours: CheckedParser,
    pub(crate) opponents: Vec<Opponent>,
    /// The index of the opponent that the others are also compared with.
    pub(crate) baseline: Option<usize>,
    /// What the cases that we make up must not hold.
    pub(crate) without: Vec<Without>,
    /// The time that an engine gets for one case.
    pub(crate) timeout: Duration,
    pub(crate) limits: Limits,
    /// Once it is raised, engines in other processes answer "unsupported".
    pub(crate) stop: StopSignal,
}

/// An engine that ours is compared with.
pub(crate) struct Opponent {
    pub(crate) name: EngineName,
    pub(crate) engine: Box<dyn Engine>,
    spare: Spare,
}

/// A second process of a command, which sees only witnesses. Restarting the first would cost it
/// all that its runtime has compiled.
#[derive(Default)]
struct Spare {
    engine: Option<Box<dyn Engine>>,
    /// How many more witnesses this process may see.
    uses_left: usize,
    /// The witnesses in a row that have recurred.
    recurred: usize,
}

/// A spare process gets one witness, and this many more for each in a row that has recurred. A
/// runtime can take a second to start, which is more than a diagnosis costs.
const REUSES_PER_RECURRENCE: usize = 3;
const MOST_REUSES: usize = 64;

impl Parsers {
    pub(crate) fn start(settings: &Settings) -> Result<Self, Error> {
        let Settings { limits, timeout, .. } = *settings;
        settings.validate()?;
        let ladle = match &settings.isolation {
            Isolation::None => None,
            Isolation::Others(ladle) | Isolation::All(ladle) => Some(ladle.as_path()),
        };
        let stop = settings.stop.clone();
        let start = |name: &EngineName| {
            Ok(Opponent {
                name: name.clone(),
                engine: name.start_until(&stop, ladle, limits)?,
                spare: Spare::default(),
            })
        };
        let opponents = settings.opponents().map(start).collect::<Result<_, Error>>()?;
        let (baseline, without) = (settings.baseline_index(), settings.without.clone());
        Ok(Self {
            ours: CheckedParser::start(settings)?,
            opponents,
            baseline,
            without,
            timeout,
            limits,
            stop,
        })
    }
}

impl Parsers {
    /// Until [`Self::end_apart`], `opponent` is a process that has seen no generated case.
    pub(crate) fn begin_apart(&mut self, opponent: usize) {
        let Opponent { name, engine, spare } = &mut self.opponents[opponent];
        if spare.uses_left == 0 {
            spare.engine = None;
            spare.uses_left = 1 + (spare.recurred * REUSES_PER_RECURRENCE).min(MOST_REUSES);
        }
        if spare.engine.is_none() && name.command().is_some() {
            spare.engine = name.start_until(&self.stop, None, self.limits).ok();
        }
        match &mut spare.engine {
            Some(spare) => std::mem::swap(engine, spare),
            None => engine.restart(),
        }
    }

    pub(crate) fn end_apart(&mut self, opponent: usize, has_recurred: bool) {
        let Opponent { engine, spare, .. } = &mut self.opponents[opponent];
        spare.engine.iter_mut().for_each(|spare| std::mem::swap(engine, spare));
        (spare.uses_left, spare.recurred) =
            if has_recurred { (spare.uses_left - 1, spare.recurred + 1) } else { (0, 0) };
    }
}

/// Our parser under the checks.
pub(crate) struct CheckedParser {
    inspector: Inspector,
    /// The checks that run only on request.
    optional_checks: Depth,
    /// Our parser as a child process, under [`Isolation::All`].
    child: Option<Box<dyn Engine>>,
}

/// Why our parser gives no tree.
pub(crate) enum NoTree {
    /// The case passes a limit, or names an invalid context.
    Refused(String),
    Panic(String),
    Timeout,
}

impl NoTree {
    pub(crate) fn as_outcome(&self) -> Outcome<'_> {
        match self {
            Self::Refused(why) => Outcome::Unsupported(why),
            Self::Panic(message) => Outcome::Panic(message),
            Self::Timeout => Outcome::Timeout,
        }
    }
}

impl CheckedParser {
    fn start(settings: &Settings) -> Result<Self, Error> {
        let Settings { limits, round_trip, tokens, .. } = *settings;
        Ok(Self {
            inspector: Inspector::new(Rules::default(), limits),
            optional_checks: Depth { thorough: false, round_trip, tokens },
            child: match &settings.isolation {
                Isolation::All(ladle) => {
                    Some(EngineName::LADLE.start_until(&settings.stop, Some(ladle), limits)?)
                }
                _ => None,
            },
        })
    }

    /// From now on, runs no optional check but `check`.
    pub(crate) fn choose_optional_check(&mut self, check: Option<&str>) {
        self.optional_checks = check.map(Depth::for_check).unwrap_or_default();
    }

    pub(crate) fn depth(&self, thorough: bool) -> Depth {
        Depth { thorough, ..self.optional_checks }
    }

    /// For each case, why the child gives no tree, if it does not. Empty if there is no child.
    pub(crate) fn try_in_child(
        &mut self,
        cases: &[Case],
        limit: Duration,
    ) -> Result<Vec<Option<NoTree>>, Error> {
        let mut failures = Vec::new();
        if let Some(child) = &mut self.child {
            child.parse(cases, limit, &mut |_, outcome| {
                failures.push(match outcome {
                    Outcome::Panic(message) => Some(NoTree::Panic(message.into())),
                    Outcome::Timeout => Some(NoTree::Timeout),
                    // The child refuses what we would, and all that the run's end keeps from it.
                    Outcome::Unsupported(why) => Some(NoTree::Refused(why.into())),
                    Outcome::Tree(_) => None,
                });
            })?;
        }
        Ok(failures)
    }

    /// Parses `case` into `tree`, whose violations then list the checks that failed.
    pub(crate) fn parse(
        &mut self,
        case: &Case,
        depth: Depth,
        meter: &mut impl WorkMeter,
        tree: &mut Tree,
    ) -> Option<NoTree> {
        match guard::catch(|| self.inspector.inspect(case, depth, meter, tree)) {
            Ok(result) => result.err().map(NoTree::Refused),
            Err(message) => Some(NoTree::Panic(message)),
        }
    }

    /// The other tree of a check that compares two of ours.
    pub(crate) fn second_tree(&mut self, case: &Case, check: &str) -> Option<&Tree> {
        self.inspector.second_tree(case, check)
    }
}
