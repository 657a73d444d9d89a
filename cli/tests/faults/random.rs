//! A run must not pass if the engine's own log shows a changed answer that no rule excuses.
//!
//! `LADLE_FAULT_SEEDS=100..400` tries other faults than the usual ones.

use std::collections::HashSet;
use std::fs;
use std::time::Duration;

use fastrand::Rng;
use ladle_records::Case;
use libtest_mimic::Trial;

use crate::engine::{Condition, Effect, Fault, LogEntry, Parser};
use crate::project::{EARLY_TAG, FEW_RUNS, Project, SEARCH, renames, segfault};

const SEEDS: &str = "0..24";

/// Each comparison, the ability that it needs, and the `--compare` that asks for it.
const COMPARISONS: [Option<(&str, &str)>; 9] = [
    None,
    None,
    Some(("html", "serializer")),
    Some(("pieces", "pieces")),
    Some(("bytes", "encoding")),
    Some(("positions", "positions")),
    Some(("errors", "errors")),
    Some(("shadow_roots", "none")),
    Some(("context_state", "none")),
];

/// Every comparison but that of contexts has a case for each of these. The last shows the old bugs.
const PAGES: [&str; 3] = [
    "<meta charset=utf-8><p>one<template shadowrootmode=open>",
    "<meta charset=utf-8><div><table><td>two</table><template shadowrootmode=open>",
    "<meta charset=utf-8><div><em><search>b</em><x><template shadowrootmode=open>",
];

pub fn tests() -> Vec<Trial> {
    let seeds = std::env::var("LADLE_FAULT_SEEDS").unwrap_or(SEEDS.into());
    let (first, end) = seeds.split_once("..").expect("a range of seeds, such as 100..400");
    let trial = |seed: u64| {
        Trial::test(format!("random::seed_{seed}"), move || {
            Scenario::new(seed).run();
            Ok(())
        })
    };
    (first.parse().unwrap()..end.parse().unwrap()).map(trial).collect()
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum OldBug {
    None,
    Diagnosed,
    /// Its verdict covers by a guess what differs in the same way.
    Undiagnosed,
}

#[derive(Debug)]
struct Scenario {
    effect: Effect,
    comparison: Option<(&'static str, &'static str)>,
    /// The text in the inputs that the fault changes.
    trigger: &'static str,
    needs_earlier_case: bool,
    old_bug: OldBug,
    is_fuzzed: bool,
    has_baseline: bool,
    has_verdicts: bool,
    has_answers: bool,
}

impl Scenario {
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let panic = Effect::Panic("oops at modes.c:40".into());
        let effects = [Effect::WrongAnswer, panic, segfault(), Effect::HANG, Effect::Refusal];
        let effect = effects[seed as usize % effects.len()].clone();
        let comparison = COMPARISONS[seed as usize % COMPARISONS.len()];
        // No page has a context, and a hang on hundreds of cases takes minutes.
        let is_fuzzed = comparison.is_some_and(|it| it.0 == "context_state")
            || rng.bool() && !matches!(effect, Effect::Delay(_));
        let triggers = match (is_fuzzed, comparison) {
            (true, None) => [EARLY_TAG, "<tr"],
            (true, Some(("bytes", _))) => ["<meta", "charset"],
            (true, Some(_)) => ["<table", "<p"],
            (false, _) => ["<table", "<search"],
        };
        let (mut has_baseline, has_answers) = (rng.u8(..3) == 0, is_fuzzed && rng.bool());
        // A rare refusal counts only against what was answered before.
        has_baseline |= matches!(effect, Effect::Refusal) && !has_answers;
        Self {
            effect,
            comparison,
            trigger: rng.choice(triggers).unwrap(),
            needs_earlier_case: rng.u8(..3) == 0,
            old_bug: rng.choice([OldBug::None, OldBug::Diagnosed, OldBug::Undiagnosed]).unwrap(),
            is_fuzzed,
            has_baseline,
            has_verdicts: !has_baseline || rng.bool(),
            has_answers,
        }
    }

    fn sound_parser(&self) -> Parser {
        self.comparison.iter().fold(Parser::default(), |parser, (ability, _)| parser.can(ability))
    }

    fn old_parser(&self) -> Parser {
        match self.old_bug {
            OldBug::None => self.sound_parser(),
            OldBug::Diagnosed => Parser { edits: vec![SEARCH.0.into()], ..self.sound_parser() },
            OldBug::Undiagnosed => self.sound_parser().and(renames("x", "y")),
        }
    }

    fn fault(&self) -> Fault {
        let asks = self.comparison.map(|(ability, _)| Condition::Asks(ability.into()));
        let after = self.needs_earlier_case.then(|| Condition::After("<p".into()));
        asks.into_iter().chain(after).fold(self.effect.clone().on(self.trigger), Fault::when)
    }

    fn run(&self) {
        let project = Project::new(Parser::default());
        for (number, page) in PAGES.iter().enumerate() {
            project.write(&format!("pages/{number}.html"), page);
        }
        let compare = self.comparison.map_or("none", |it| it.1);
        let options = format!("--compare {compare} --no-adapter-check");
        let words = match self.is_fuzzed {
            true => format!("{FEW_RUNS} --no-exchange {options}"),
            false => format!("diff pages {options}"),
        };
        // A parser that fails nowhere is asked the run's own cases, and no others.
        project.change(logged(self.sound_parser(), Effect::Delay(Duration::ZERO).always()));
        project.run(&format!("{words} --out sound")).ends_with(0);
        let own_cases = HashSet::<Case>::from_iter(take_log(&project).map(|entry| entry.case));

        project.change(self.old_parser());
        project.settle(&words);
        let recorded = if self.has_answers { recorded_cases(&project) } else { HashSet::new() };
        if !self.has_answers {
            let _ = fs::remove_file(project.path("ladle-out/answers.txt"));
        }
        if !self.has_verdicts {
            project.keep_only(if self.has_answers { &["answers.txt"] } else { &[] });
        }
        if self.has_baseline {
            project.set_baseline(self.old_parser());
        }

        project.change(logged(self.old_parser(), self.fault()));
        let limit = if let Effect::Delay(_) = self.effect { "--timeout 200ms" } else { "" };
        let ran = project.run(&format!("{words} {limit}"));
        let mut changed = take_log(&project).filter(|it| own_cases.contains(&it.case)).peekable();
        assert!(changed.peek().is_some(), "the fault changed none of the run's cases: {self:#?}");
        let was_answered = |case: &Case| self.has_baseline || recorded.contains(&case.data);
        if let Some(entry) = changed.find(|it| was_answered(&it.case) || self.always_counts(it)) {
            assert_eq!(ran.status, 1, "{self:#?}\n{entry:?}\n{}", ran.output);
        }
    }

    /// Whether no rule excuses it, even where nothing tells what was answered before.
    fn always_counts(&self, entry: &LogEntry) -> bool {
        match self.effect {
            Effect::Refusal => false,
            Effect::WrongAnswer => {
                let is_exact = self.old_bug == OldBug::Diagnosed && self.comparison.is_none();
                entry.had_right_tree || is_exact
            }
            _ => true,
        }
    }
}

fn logged(parser: Parser, fault: Fault) -> Parser {
    Parser { log: Some("log".into()), ..parser.and(fault) }
}

fn take_log(project: &Project) -> impl Iterator<Item = LogEntry> + use<> {
    let log = fs::read_to_string(project.path("log")).unwrap_or_default();
    project.write("log", "");
    Vec::from_iter(log.lines().map(|line| serde_json::from_str(line).unwrap())).into_iter()
}

/// The inputs of the pinned cases whose answers the project has recorded.
fn recorded_cases(project: &Project) -> HashSet<String> {
    let answers = project.answers();
    let blocks = ladle_diff::pinned::blocks().iter();
    let asked = blocks.filter(|block| answers.contains(&format!(" {} ", block.name)));
    asked.flat_map(|block| &block.cases).map(|case| case.data.clone()).collect()
}
