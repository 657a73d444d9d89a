//! A parser that suites are run on, and what can become of a test.

use std::path::PathBuf;
use std::time::Duration;

use ladle_engines::{Engine, EngineName};
use ladle_parser::{Edition, Limits};

use crate::error::Error;
use crate::explain::Model;
use crate::judge::{Judge, TestedEngine};
use crate::settings::Settings;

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
    pub(super) fn new(line: usize, grade: Grade) -> Self {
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
    pub(super) name: EngineName,
    /// It has that engine alone, and believes nothing of it.
    pub(super) judge: Judge,
    pub(super) options: Options,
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

    pub(super) fn start_engine(name: &EngineName, options: Options) -> Result<Self, Error> {
        let engine = match (name, &options.program) {
            (EngineName::Html5ever, Some(ladle)) => name.start_isolated(ladle, options.limits)?,
            _ => name.start(options.limits)?,
        };
        let settings =
            Settings { limits: options.limits, timeout: options.timeout, ..Settings::default() };
        let mut judge = Judge::of(vec![TestedEngine::new(name.clone(), engine)], &settings)?;
        judge.models = vec![Model::default()].into();
        Ok(Self { name: name.clone(), judge, options })
    }

    pub(super) fn engine(&mut self) -> &mut dyn Engine {
        &mut *self.judge.engines[0].engine
    }

    pub(crate) fn version(&self) -> String {
        self.judge.engines[0].engine.version()
    }
}

pub(super) fn edition_of(name: &EngineName) -> Option<Edition> {
    match *name {
        EngineName::Edition(edition) => Some(edition),
        _ => None,
    }
}
