//! `ladle check`

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, bail};
use clap::Args;
use ladle_diff::engines::EngineName;
use ladle_diff::suites::{Checked, Checker, Grade, Options};
use ladle_engines::adapter_check::Blame;
use ladle_sources::suite::{self, Suite, SuiteFile};

use crate::options::{LimitOptions, duration};
use crate::project::contact;
use crate::{Exit, terminal};

#[derive(Args)]
pub struct Check {
    /// Tree and encoding suites (.dat), tokenizer suites (.test), and folders of them
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// The engine
    #[arg(long, value_name = "NAME", default_value = "ladle")]
    parser: EngineName,
    /// Also compare the parse errors of tree tests: those that the standard names
    #[arg(long)]
    errors: bool,
    /// The time that html5ever, a browser or a command gets for one case
    #[arg(long, value_name = "TIME", value_parser = duration, default_value = "10s")]
    timeout: Duration,
    #[command(flatten)]
    limits: LimitOptions,
}

#[derive(Default)]
struct Counts {
    passed: usize,
    failed: usize,
    set_aside: BTreeMap<String, usize>,
    /// The files that cannot be read, and the tests that pass a limit.
    refused: usize,
    /// The tree tests that list parse errors.
    with_errors: usize,
    /// The tree tests that have no section of errors.
    silent_on_errors: usize,
}

impl Check {
    pub fn run(self) -> Result<Exit> {
        let (files, limits) = (suite::find(&self.paths)?, self.limits.limits());
        let mut options = Options::default();
        (options.limits, options.timeout, options.errors) = (limits, self.timeout, self.errors);
        options.program = Some(super::program()?);
        let mut checker = Checker::start_with(&self.parser, options)?;
        let mut counts = Counts::default();
        for file in files {
            let read = SuiteFile::read(&file, limits.input_bytes as u64);
            let Ok(read) = read.inspect_err(|error| terminal::warn(&error.to_string())) else {
                counts.refused += 1;
                continue;
            };
            if let Suite::Tree(tests) = &read.suite {
                let listing = tests.iter().filter(|t| t.errors.len() + t.new_errors.len() > 0);
                counts.with_errors += listing.count();
            }
            counts.silent_on_errors += read.silent_on_errors.len();
            let results = checker.check_file(&read)?;
            results.into_iter().try_for_each(|checked| counts.add(&file, checked))?;
        }
        if counts.failed > 0 && self.parser.command().is_some() {
            contact::report_on(&self.parser, |blame| blame != Blame::Parser)?;
        }
        self.conclude(&counts)
    }

    fn conclude(&self, counts: &Counts) -> Result<Exit> {
        let Counts { passed, failed, refused, with_errors, .. } = *counts;
        let (compared, set_aside) = (passed + failed, counts.set_aside.values().sum::<usize>());
        if compared + set_aside + refused == 0 {
            bail!("{}: holds no test", self.paths[0].display());
        }
        if with_errors > 0 && !self.errors {
            terminal::warn(&format!(
                "#errors and #new-errors were ignored in {with_errors} of the cases; \
                 --errors compares them, for Ladle's editions"
            ));
        }
        if counts.silent_on_errors > 0 && self.errors {
            let count = counts.silent_on_errors;
            terminal::warn(&format!(
                "{count} of the cases have no #errors: only their trees were compared"
            ));
        }
        for (why, count) in &counts.set_aside {
            terminal::print_visible(&format!("{count} set aside: {why}"))?;
        }
        terminal::print(&format!("{passed} passed, {failed} failed"))?;
        if let Some((why, _)) = counts.set_aside.iter().max_by_key(|&(_, count)| count) {
            if compared == 0 {
                bail!("nothing was compared: every case was set aside ({why})");
            }
            if set_aside > compared {
                let all = set_aside + compared;
                terminal::warn(&format!(
                    "most cases could not be compared: {set_aside} of {all} were set aside ({why})"
                ));
            }
        }
        Ok(match (refused, failed) {
            (0, 0) => Exit::NothingNew,
            (0, _) => Exit::Findings,
            _ => Exit::BadInput,
        })
    }
}

impl Counts {
    fn add(&mut self, file: &Path, checked: Checked) -> io::Result<()> {
        let place = || format!("{}:{}", file.display(), checked.line);
        match &checked.grade {
            Grade::Passed => self.passed += 1,
            Grade::SetAside(why) => *self.set_aside.entry(why.clone()).or_default() += 1,
            Grade::Failed(why) if checked.is_past_limit => {
                self.refused += 1;
                terminal::warn(&format!("{}: {why}", place()));
            }
            Grade::Failed(how) => {
                self.failed += 1;
                terminal::print_visible(&format!("FAIL {}\n{how}\n\n", place()))?;
            }
        }
        Ok(())
    }
}
