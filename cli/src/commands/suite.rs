//! `ladle suite`

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use ladle_diff::generated_suite::GeneratedSuite;
use ladle_diff::project::edition;
use ladle_engines::EngineName;
use ladle_parser::Edition;

use crate::options::engine_list;
use crate::{Exit, project, terminal};

#[derive(Args)]
pub struct Suite {
    /// The folder. Cases that an earlier run left there stay, as long as they are needed
    #[arg(long, value_name = "DIR", default_value = "ladle-suite")]
    to: PathBuf,
    /// The text of the standard [default: that of the suite in the folder, else living]
    #[arg(long, value_parser = edition)]
    edition: Option<Edition>,
    /// Record beside each case the first of these engines that builds its tree too
    #[arg(long, value_name = "NAME[,NAME]")]
    confirm: Vec<String>,
    /// How many inputs to search
    #[arg(long, value_name = "N", default_value_t = 60_000, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Write nothing, and exit 1 if the suite in the folder is out of date
    #[arg(long, conflicts_with_all = ["edition", "confirm", "runs"])]
    check: bool,
}

impl Suite {
    pub fn run(self) -> Result<Exit> {
        let (engines, folder) = (engine_list(&self.confirm)?, self.to.display());
        let earlier = GeneratedSuite::read(&self.to)?;
        if self.check {
            let why = earlier.with_context(|| format!("{folder} holds no suite"))?.why_outdated();
            let state =
                why.as_ref().map_or("up to date".into(), |why| format!("out of date: {why}"));
            terminal::print_visible(&format!("{folder} is {state}"))?;
            return Ok(if why.is_some() { Exit::Findings } else { Exit::NothingNew });
        }
        let mut edition = self.edition.or(earlier.as_ref().map(|suite| suite.edition));
        let project = project::current();
        if edition.is_none()
            && let Some(EngineName::Edition(asked)) =
                project::edition::settle(project, &project.against)?
        {
            edition = Some(asked);
        }
        let earlier = earlier.iter().flat_map(|suite| &suite.cases).map(|case| case.test.case());
        terminal::note(&format!("Searching {} inputs for a witness of each edit", self.runs));
        let (mut suite, edits) = GeneratedSuite::generate(
            edition.unwrap_or(Edition::Living),
            &Vec::from_iter(earlier),
            self.runs as usize,
        )?;
        // An engine that fails must not cost the search.
        let confirmed = engines.iter().try_for_each(|engine| suite.confirm(engine));
        suite.write(&self.to)?;
        terminal::print_visible(&format!(
            "Wrote {} cases to {folder}. They catch {} edits; {} others changed no tree that was tried.",
            suite.cases.len(),
            edits.caught,
            edits.never_shown,
        ))?;
        confirmed?;
        if !engines.is_empty() {
            let count = suite.cases.iter().filter(|case| !case.confirmed_by.is_empty()).count();
            terminal::print(&format!("Confirmed by another parser: {count} of the trees."))?;
        }
        Ok(Exit::NothingNew)
    }
}
