//! Running tree, tokenizer and encoding suites.

mod beyond_trees;
mod checker;
mod errors;
mod excerpt;
mod tokenizer;
mod tree;

use std::collections::BTreeSet;

use ladle_sources::suite::{Suite, SuiteFile, TokenizerTest, TreeTest};

use crate::error::Error;
use checker::edition_of;
pub use checker::{Checked, Checker, Grade, Options};

impl Checker {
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
