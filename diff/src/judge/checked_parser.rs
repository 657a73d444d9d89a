//! Our parser under the checks.

use std::time::Duration;

use ladle_engines::tree::Tree;
use ladle_engines::{Abilities, Answer, Engine, EngineName, Outcome, guard};
use ladle_parser::Rules;
use ladle_records::Case;

use crate::checks::{Depth, Inspector, WorkMeter};
use crate::error::Error;
use crate::settings::{Isolation, Settings};

pub(crate) struct CheckedParser {
    pub(crate) inspector: Inspector,
    /// The checks that run only on request.
    optional_checks: Depth,
    /// Our parser as a child process, under [`Isolation::All`].
    child: Option<Box<dyn Engine>>,
    /// How it has failed on a case elsewhere. That stands for its next parse of the case.
    pub(crate) given: Option<(Case, Answer)>,
}

impl CheckedParser {
    pub(crate) fn start(settings: &Settings) -> Result<Self, Error> {
        let Settings { limits, round_trip, tokens, .. } = *settings;
        Ok(Self {
            inspector: Inspector::new(Rules::default(), limits),
            optional_checks: Depth { thorough: false, round_trip, tokens },
            given: None,
            child: match &settings.isolation {
                Isolation::All(ladle) => {
                    Some(EngineName::LADLE.start_until(&settings.stop, Some(ladle), limits)?)
                }
                _ => None,
            },
        })
    }

    pub(crate) fn depth(&self, thorough: bool) -> Depth {
        Depth { thorough, ..self.optional_checks }
    }

    /// For each case, why the child gives no tree, if it does not. Empty if there is no child.
    pub(crate) fn try_in_child(
        &mut self,
        cases: &[Case],
        limit: Duration,
    ) -> Result<Vec<Option<Answer>>, Error> {
        let mut failures = Vec::new();
        if let Some(child) = &mut self.child {
            child.ask(cases, Abilities::NONE, limit, &mut |_, outcome| {
                failures.push((!matches!(outcome, Outcome::Tree(_))).then(|| outcome.to_answer()));
            })?;
        }
        Ok(failures)
    }

    /// Parses `case` into `tree`. Gives an answer only if something is wrong: a refusal, a panic,
    /// or a tree whose violations list the checks that failed.
    pub(crate) fn parse(
        &mut self,
        case: &Case,
        depth: Depth,
        meter: &mut impl WorkMeter,
        tree: &mut Tree,
    ) -> Option<Answer> {
        if let Some((_, answer)) = self.given.take_if(|given| given.0 == *case) {
            return Some(answer);
        }
        match guard::catch(|| self.inspector.inspect(case, depth, meter, tree)) {
            Ok(Ok(())) => (!tree.violations.is_empty()).then(|| Outcome::Tree(tree).to_answer()),
            Ok(Err(why)) => Some(Answer::Unsupported(why)),
            Err(message) => Some(Answer::Panic(message)),
        }
    }
}
