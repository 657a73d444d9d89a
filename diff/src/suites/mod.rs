//! Running tree, tokenizer and encoding suites.

mod tokenizer;
mod tree;

use std::time::Duration;

use ladle_parser::encoding::{Encoding, decode};
use ladle_parser::{Edition, Limits};
use ladle_sources::suite::{EncodingTest, Suite};

use crate::Error;
use crate::engines::{Engine, EngineName};

const TIMEOUT: Duration = Duration::from_secs(10);

/// What became of one test.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Checked {
    /// The line on which it starts.
    pub line: usize,
    /// How it went.
    pub grade: Grade,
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
}

impl Checker {
    /// Starts the parser.
    pub fn start(name: &EngineName) -> Result<Self, Error> {
        Ok(Self { name: name.clone(), engine: name.start(Limits::default())? })
    }

    /// Runs every test of `suite`, in order.
    pub fn check(&mut self, suite: &Suite) -> Result<Vec<Checked>, Error> {
        let edition = self.edition();
        let only_ours = |what| {
            Grade::SetAside(format!("tests the {what} alone, which only Ladle's editions offer"))
        };
        let graded: Vec<(usize, Grade)> = match suite {
            Suite::Tree(tests) => {
                tests.iter().map(|test| test.line).zip(self.check_trees(tests)?).collect()
            }
            Suite::Tokenizer(tests) => {
                let grade = |test| {
                    edition.map_or_else(|| only_ours("tokenizer"), |e| tokenizer::check(test, e))
                };
                tests.iter().map(|test| (test.line, grade(test))).collect()
            }
            Suite::Encoding(tests) => {
                let grade =
                    |test| edition.map_or_else(|| only_ours("decoder"), |_| check_encoding(test));
                tests.iter().map(|test| (test.line, grade(test))).collect()
            }
        };
        Ok(graded.into_iter().map(|(line, grade)| Checked { line, grade }).collect())
    }

    fn edition(&self) -> Option<Edition> {
        match self.name {
            EngineName::Edition(edition) => Some(edition),
            _ => None,
        }
    }
}

fn check_encoding(test: &EncodingTest) -> Grade {
    let decoded = decode(&test.data, None);
    let Ok(expected) = test.encoding.parse::<Encoding>() else {
        return Grade::Failed(format!("{:?} is no label of an encoding", test.encoding));
    };
    match decoded.encoding == expected {
        true => Grade::Passed,
        false => {
            Grade::Failed(format!("expected {}, got {}", expected.name(), decoded.encoding.name()))
        }
    }
}
