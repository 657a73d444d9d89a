//! `ladle replay`

use std::env;
use std::process::Command;

use anyhow::Result;
use clap::Args;
use ladle_diff::run::{self, Frontend, ReplayOptions, Replayed};
use ladle_diff::{Isolation, Settings};
use ladle_records::{Folder, Named, Status};

use super::program;
use super::report::{load, report_on, summarize, write_files};
use crate::exit::Exit;
use crate::options::{Comparing, Out};
use crate::progress::{self, Console};
use crate::project::{self, contact};
use crate::terminal;
use crate::watch::Watcher;

/// Set for one run of `--watch`.
const WATCHED: &str = "LADLE_WATCHED_RUN";

#[derive(Args)]
#[command(mut_arg("against", |against| {
    against.help("The cmd: engines that may run; any other engine's findings are always replayed")
}))]
#[command(mut_arg("timeout", |timeout| {
    timeout.help("The time for one case [default: for a timeout, the limit that it overran]")
}))]
pub struct Replay {
    /// Only these bugs or findings, and no pinned cases
    #[arg(value_name = "ID")]
    ids: Vec<String>,
    /// Run again whenever the project's files change, and record no answer and no fix
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    out: Out,
    #[command(flatten)]
    comparing: Comparing,
}

impl Replay {
    pub fn run(self) -> Result<Exit> {
        progress::catch_interrupts()?;
        // A project's first replay has nothing but the pinned cases to ask.
        let project = project::current();
        let is_its_own = project.out.as_ref() == Some(&self.out.out);
        let folder =
            if is_its_own { Folder::create(&self.out.out) } else { Folder::open(&self.out.out) }?;
        if self.watch && env::var_os(WATCHED).is_none() {
            return watch(Watcher::new(&project.root, folder.path()));
        }
        let mut settings = self.comparing.settings(Settings::default().timeout)?;
        settings.isolation = Isolation::All(program()?);
        contact::adopt(&settings.against, &folder)?;
        let spare = project.engines.iter().filter(|engine| !project.against.contains(engine));
        let (only, limit) = (self.findings(&folder)?, self.comparing.timeout);
        let options = ReplayOptions { only, limit, spare: spare.cloned().collect() };
        if !self.watch {
            return self.once(&settings, &options, &folder, &folder);
        }
        // Code that is half written must not lock in a fix.
        let scratch = tempfile::tempdir()?;
        self.once(&settings, &options, &folder.copy_to(scratch.path())?, &folder)
    }

    /// The ids of the findings that were asked for, if any were.
    fn findings(&self, folder: &Folder) -> Result<Option<Vec<String>>> {
        let (contents, mut findings) = (folder.contents()?, Vec::new());
        let bugs = contents.bugs();
        for id in &self.ids {
            let Named { bug, finding } = contents.find(&bugs, id, folder.path())?;
            findings.extend(bug.into_iter().flat_map(|bug| bug.findings.clone()));
            findings.extend(finding.map(|finding| finding.id.clone()));
        }
        Ok((!self.ids.is_empty()).then_some(findings))
    }

    /// Replays in `folder`, which may be a copy of the `own` one.
    fn once(
        &self,
        settings: &Settings,
        options: &ReplayOptions,
        folder: &Folder,
        own: &Folder,
    ) -> Result<Exit> {
        let (batch, replayed) = run::replay(settings, options, folder, &Console::quiet())?;
        let mut contents = load(folder)?;
        if folder.path() != own.path() {
            // `ladle show` must know the new bugs that the summary names.
            let is_new = |it: &&_| contents.status(it) == Status::New;
            let known = own.names::<ladle_records::Finding>()?;
            for finding in
                contents.findings.iter().filter(is_new).filter(|it| !known.contains(&it.id))
            {
                contents.diagnosis_of(finding).map(|it| own.put_diagnosis(it)).transpose()?;
                own.put_finding(finding)?;
            }
        }
        let page = write_files(own, &report_on(&contents, own));
        if let Some(only) = &options.only {
            // The summary and the status answer for the bugs that were asked about.
            let is_of_batch =
                |id: &String| contents.runs.iter().any(|it| it.id == *id && it.batch == batch);
            contents.findings.retain(|it| only.contains(&it.id) || is_of_batch(&it.run));
        }
        let exit = summarize(own, &contents, Some(&batch), page)?;
        let Replayed { fixed, failing, skipped, flaky } = replayed;
        let flaky =
            if flaky == 0 { String::new() } else { format!(", {flaky} flaky and not repeated") };
        let skipped = skipped.len();
        terminal::print(&format!(
            "Replay: {fixed} fixed, {failing} still failing, {skipped} not run{flaky}"
        ))?;
        Ok(exit)
    }
}

/// Each run is a new process, which reads `ladle.toml` and builds the engines again.
fn watch(mut watcher: Watcher) -> Result<Exit> {
    loop {
        let status =
            Command::new(program()?).args(env::args_os().skip(1)).env(WATCHED, "1").status()?;
        terminal::note("Watching the project's files; Ctrl-C ends it.");
        if !watcher.wait(|| Console::quiet().is_stopped()) {
            return Ok(match status.code() {
                Some(0) => Exit::NothingNew,
                Some(1) => Exit::Findings,
                _ => Exit::BadInput,
            });
        }
    }
}
