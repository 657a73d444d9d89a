//! `ladle check`

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;
use ladle_diff::engines::EngineName;
use ladle_diff::suites::{Checker, Grade};
use ladle_sources::suite::{self, Suite};

use crate::{Exit, terminal};

#[derive(Args)]
pub struct Check {
    /// Tree and encoding suites (.dat), tokenizer suites (.test), and folders of them
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// The engine
    #[arg(long, value_name = "NAME", default_value = "ladle")]
    parser: EngineName,
}

impl Check {
    pub fn run(self) -> Result<Exit> {
        let (files, mut checker) = (suite::find(&self.paths)?, Checker::start(&self.parser)?);
        let (mut passed, mut failed, mut set_aside) = (0, 0, BTreeMap::<String, usize>::new());
        let mut exit = Exit::NothingNew;
        for file in files {
            let suite = Suite::read(&file).inspect_err(|error| terminal::warn(&error.to_string()));
            let Ok(suite) = suite else {
                exit = Exit::BadInput;
                continue;
            };
            for checked in checker.check(&suite)? {
                match checked.grade {
                    Grade::Passed => passed += 1,
                    Grade::SetAside(why) => *set_aside.entry(why).or_default() += 1,
                    Grade::Failed(how) => {
                        (failed, exit) = (failed + 1, exit.max(Exit::Findings));
                        terminal::print_visible(&format!(
                            "FAIL {}:{}\n{how}\n\n",
                            file.display(),
                            checked.line
                        ))?;
                    }
                }
            }
        }
        if exit == Exit::NothingNew && passed == 0 && set_aside.is_empty() {
            bail!("{}: holds no test", self.paths[0].display());
        }
        for (why, count) in set_aside {
            terminal::print_visible(&format!("{count} set aside: {why}"))?;
        }
        terminal::print(&format!("{passed} passed, {failed} failed"))?;
        Ok(exit)
    }
}
