//! The work that every case gets, and whose code guides libFuzzer: the parsers run, and their
//! results are compared. Anything but plain agreement is left to the harness.

use std::time::Duration;

use ladle_engines::{Abilities, Answer, Outcome};
use ladle_parser::{Edition, Rules};
use ladle_records::Case;

use super::target::Target;
use crate::checks::{self, Inspector};
use crate::coverage::{Counts, Features, Meter};
use crate::error::Error;
use crate::settings::Settings;
use ladle_engines::Engine;
use ladle_engines::guard;
use ladle_engines::ours::Ours;
use ladle_engines::tree::Tree;

/// What the parsers' results call for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Screening {
    /// Nothing but counting.
    Passes,
    /// The harness must judge it, as something about it has not been compared here.
    Open,
    /// It takes our parser somewhere new, so it deserves every check.
    Novel,
}

pub(super) struct Screen {
    target: Target,
    ours: Ours,
    inspector: Inspector,
    tree: Tree,
    /// None if there is more to compare than can be done here.
    engines: Option<Vec<Box<dyn Engine>>>,
    timeout: Duration,
    features: Features,
    /// What all cases have reached since the session last counted.
    pub(super) coverage: Counts,
    /// The cases that have passed since then.
    pub(super) passed: u64,
    /// The answers to the latest case that have not passed, each after its engine, if that is not ours.
    pub(super) answers: Vec<(Option<usize>, Answer)>,
}

impl Screen {
    pub(super) fn start(target: Target, settings: &Settings) -> Result<Self, Error> {
        let Settings { against, limits, timeout, round_trip, .. } = settings;
        let is_enough = !round_trip && against.iter().all(|name| name.runs_in_process());
        let engines = is_enough.then(|| against.iter().map(|name| name.start(*limits)).collect());
        Ok(Self {
            target,
            ours: Ours::new(Rules::default(), *limits),
            inspector: Inspector::new(Rules::default(), *limits),
            tree: Tree::default(),
            engines: engines.transpose()?,
            timeout: *timeout,
            features: Features::default(),
            coverage: Counts::default(),
            passed: 0,
            answers: Vec::new(),
        })
    }

    pub(super) fn run(&mut self, case: &Case) -> Result<Screening, Error> {
        self.answers.clear();
        let ours = match guard::catch(|| self.run_ours(case)) {
            Ok(Ok(ours)) if self.tree.violations.is_empty() => ours,
            // The harness meets a refusal again, and says what it is.
            Ok(Err(_)) => return Ok(Screening::Open),
            failed => {
                let broken = |_| Outcome::Tree(&self.tree).to_answer();
                self.answers.push((None, failed.map_or_else(Answer::Panic, broken)));
                return Ok(Screening::Open);
            }
        };
        let Some(engines) = &mut self.engines else { return Ok(Screening::Open) };
        for (at, engine) in engines.iter_mut().enumerate() {
            let mut take = |_, outcome: Outcome<'_>| match outcome {
                Outcome::Tree(tree)
                    if tree.violations.is_empty() && self.tree.agrees_with(tree) => {}
                _ => self.answers.push((Some(at), outcome.to_answer())),
            };
            engine.ask(std::slice::from_ref(case), Abilities::NONE, self.timeout, &mut take)?;
        }
        Ok(if ours == Screening::Passes && !self.answers.is_empty() {
            Screening::Open
        } else {
            ours
        })
    }

    fn run_ours(&mut self, case: &Case) -> Result<Screening, String> {
        let passes_if = |is_sound| if is_sound { Screening::Passes } else { Screening::Open };
        if self.target == Target::Tokenizer {
            return Ok(passes_if(checks::tokens::compare(&case.data).is_none()));
        }
        let mut novel = Vec::new();
        self.ours.observe(case, &mut Meter::new(&mut self.coverage, &self.features, &mut novel))?;
        self.ours.dumpable(case)?;
        self.ours.check_into(&mut self.tree);
        let is_sound = match self.target {
            Target::Invariants => self.run_other_options(case).map(|()| false)?,
            Target::Chunking => (self.inspector.second_tree(case, checks::CHUNKING))
                .is_some_and(|chunked| chunked.agrees_with(&self.tree)),
            _ => case.chunks.is_empty(),
        };
        Ok(match !novel.is_empty() && self.features.add(&novel) {
            true => Screening::Novel,
            false => passes_if(is_sound),
        })
    }

    /// The checks also parse with these options, so their code should guide too.
    fn run_other_options(&mut self, case: &Case) -> Result<(), String> {
        if !case.data.contains("select") && !case.data.contains("shadowroot") {
            return Ok(());
        }
        let mut other = Ours::new(Edition::Of2023.rules(), self.ours.parser.options.limits);
        other.parser.options.shadow_roots = true;
        other.parse_only(case).map(drop)
    }
}
