//! Running tree, tokenizer and encoding suites.

mod aspects;
mod errors;
mod excerpt;
mod tokenizer;
mod tree;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::Duration;

use ladle_parser::{Edition, Limits};
use ladle_sources::suite::{Suite, SuiteFile, TokenizerTest, TreeTest};

use crate::Error;
use crate::engines::{Engine, EngineName};

/// How to run suites.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The limits of the engines that are built in.
    pub limits: Limits,
    /// The time for one case, in an engine that runs in another process.
    pub timeout: Duration,
    /// Whether tree tests also compare the parse errors that the standard names.
    pub errors: bool,
    /// The `ladle` program. With it html5ever runs as a child, and can be timed out.
    pub program: Option<PathBuf>,
}

impl Default for Options {
    fn default() -> Self {
        let timeout = Duration::from_secs(10);
        Self { limits: Limits::default(), timeout, errors: false, program: None }
    }
}

/// What became of one test.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Checked {
    /// The line on which it starts.
    pub line: usize,
    /// How it went.
    pub grade: Grade,
    /// Whether it failed only in that it passes a limit, which the grade then names.
    pub is_past_limit: bool,
}

impl Checked {
    fn new(line: usize, grade: Grade) -> Self {
        Self { line, grade, is_past_limit: false }
    }
}

/// How a test went.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Grade {
    /// As it expects.
    Passed,
    /// Not so. The text has the input and both results, and may hold any character.
    Failed(String),
    /// It says nothing about this parser, for this reason.
    SetAside(String),
}

/// Runs suites on one parser.
pub struct Checker {
    name: EngineName,
    engine: Box<dyn Engine>,
    options: Options,
}

impl Checker {
    /// Starts the parser.
    pub fn start(name: &EngineName) -> Result<Self, Error> {
        Self::start_with(name, Options::default())
    }

    /// Starts the parser. Fails if `options` ask for errors, and it reports none.
    pub fn start_with(name: &EngineName, options: Options) -> Result<Self, Error> {
        if options.errors && edition_of(name).is_none() {
            return Err(Error::Refused(format!("--errors needs ladle, 2025 or 2023, not {name}")));
        }
        Self::start_engine(name, options)
    }

    fn start_engine(name: &EngineName, options: Options) -> Result<Self, Error> {
        let engine = match (name, &options.program) {
            (EngineName::Html5ever, Some(ladle)) => name.start_isolated(ladle, options.limits)?,
            _ => name.start(options.limits)?,
        };
        Ok(Self { name: name.clone(), engine, options })
    }

    pub(crate) fn version(&self) -> String {
        self.engine.version()
    }

    /// Runs every test of `suite`, in order.
    pub fn check(&mut self, suite: &Suite) -> Result<Vec<Checked>, Error> {
        self.check_suite(suite, false, &BTreeSet::new())
    }

    /// As [`check`](Self::check). Of a scripted suite, the tests that hold a script are set aside.
    pub fn check_file(&mut self, file: &SuiteFile) -> Result<Vec<Checked>, Error> {
        self.check_suite(&file.suite, file.is_scripted, &file.silent_on_errors)
    }

    fn check_suite(
        &mut self,
        suite: &Suite,
        is_scripted: bool,
        silent_on_errors: &BTreeSet<usize>,
    ) -> Result<Vec<Checked>, Error> {
        let runs_script = |data: &[u8]| {
            is_scripted && data.windows(7).any(|tag| tag.eq_ignore_ascii_case(b"<script"))
        };
        let edition = edition_of(&self.name);
        let only_ours = |what| {
            Grade::SetAside(format!("tests the {what} alone, which only Ladle's editions offer"))
        };
        let needs_script = || Grade::SetAside("needs its script to be run".into());
        Ok(match suite {
            Suite::Tree(tests) => {
                let (scripted, plain): (Vec<&TreeTest>, _) =
                    tests.iter().partition(|test| runs_script(test.data.as_bytes()));
                let mut all = self.check_trees(&plain, silent_on_errors)?;
                all.extend(scripted.iter().map(|test| Checked::new(test.line, needs_script())));
                if !scripted.is_empty() {
                    all.sort_by_key(|checked| checked.line);
                }
                all
            }
            Suite::Tokenizer(tests) => {
                let grade = |test: &TokenizerTest| match (&test.run, edition) {
                    (Err(why), _) => Grade::SetAside(why.to_string()),
                    (Ok(_), None) => only_ours("tokenizer"),
                    (Ok(run), Some(edition)) => tokenizer::check(&test.description, run, edition),
                };
                tests.iter().map(|test| Checked::new(test.line, grade(test))).collect()
            }
            Suite::Encoding(tests) => {
                let mut all = Vec::new();
                for test in tests {
                    let grade = if runs_script(&test.data) {
                        needs_script()
                    } else {
                        self.check_encoding(test)?
                    };
                    all.push(Checked::new(test.line, grade));
                }
                all
            }
        })
    }
}

fn edition_of(name: &EngineName) -> Option<Edition> {
    match *name {
        EngineName::Edition(edition) => Some(edition),
        _ => None,
    }
}
