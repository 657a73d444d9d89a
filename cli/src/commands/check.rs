//! `ladle check`

mod progress;

use std::collections::BTreeMap;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, bail};
use clap::Args;
use ladle_diff::suites::{Checked, Checker, Grade, Options};
use ladle_engines::EngineName;
use ladle_engines::adapter_check::Blame;
use ladle_sources::suite::{self, Suite, SuiteFile, TreeTest};

use crate::options::{LimitOptions, duration};
use crate::project::contact;
use crate::{Exit, terminal};
use progress::Progress;

/// This many failures are shown in full. A parser with more gets a table of its progress.
const SHOWN: usize = 10;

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
    /// Show every failure in full, not only the first ten
    #[arg(long)]
    all: bool,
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
    progress: Progress,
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
            let trees = if let Suite::Tree(tests) = &read.suite { &tests[..] } else { &[] };
            let listing = trees.iter().filter(|t| t.errors.len() + t.new_errors.len() > 0);
            counts.with_errors += listing.count();
            counts.silent_on_errors += read.silent_on_errors.len();
            for (index, checked) in checker.check_file(&read)?.iter().enumerate() {
                self.count(&file, trees.get(index), checked, &mut counts)?;
            }
        }
        if counts.failed > 0 && self.parser.command().is_some() {
            contact::report_on(&self.parser, |blame| blame != Blame::Parser)?;
        }
        self.conclude(counts)
    }

    /// Counts one result, which for a tree construction suite is that of `test`.
    fn count(
        &self,
        file: &Path,
        test: Option<&TreeTest>,
        checked: &Checked,
        counts: &mut Counts,
    ) -> io::Result<()> {
        let place = || format!("{}:{}", file.display(), checked.line);
        // Any other is not about this parser's trees.
        let test = test.filter(|test| test.check.is_none() && test.engine.is_none());
        match &checked.grade {
            Grade::Passed => {
                counts.passed += 1;
                test.inspect(|test| counts.progress.add_pass(test));
            }
            Grade::SetAside(why) => *counts.set_aside.entry(why.clone()).or_default() += 1,
            Grade::Failed(why) if checked.is_past_limit => {
                counts.refused += 1;
                terminal::warn(&format!("{}: {why}", place()));
            }
            Grade::Failed(how) => {
                counts.failed += 1;
                test.inspect(|test| counts.progress.add_failure(test, &place(), how));
                if self.all || counts.failed <= SHOWN {
                    terminal::print_visible(&format!("FAIL {}\n{how}\n\n", place()))?;
                } else if !io::stdout().is_terminal() {
                    // A script that lists the failures must get them all.
                    terminal::print_visible(&format!("FAIL {}", place()))?;
                }
            }
        }
        Ok(())
    }

    fn conclude(&self, counts: Counts) -> Result<Exit> {
        let Counts { passed, failed, refused, with_errors, .. } = counts;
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
        if failed > SHOWN {
            let mut paragraphs = counts.progress.paragraphs();
            if !self.all {
                paragraphs.push(format!("--all shows all {failed} failures in full."));
            }
            terminal::print_visible(&format!("\n{}\n", paragraphs.join("\n\n")))?;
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
