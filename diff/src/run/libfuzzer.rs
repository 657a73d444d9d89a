//! Driving `cargo fuzz run` on every core, past every finding.

use std::collections::HashSet;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use ladle_records::{Finding, Folder, Run};
use ladle_sources::{Inputs, artifact};

use super::diff::diff_as;
use super::fuzz::FuzzOptions;
use super::libfuzzer_corpus::Corpus;
use super::tally::Tally;
use super::target_settings::TargetSettings;
use crate::checkout::checkout;
use crate::error::Error;
use crate::frontend::{Frontend, Progress};
use crate::record::{Identity, fresh_seed};
use crate::settings::{Isolation, Settings};

/// The target that `ladle init` writes for a Rust parser.
const USERS_TARGET: &str = "ladle";
const INSTALL: &str =
    "--fuzzer libfuzzer needs cargo-fuzz; install it with `cargo install cargo-fuzz`";
const POLL: Duration = Duration::from_millis(200);

/// Fuzzes with libFuzzer until `options` or `frontend` say to stop, and records into `folder`.
/// `ladle` is the path of the program, which examines the inputs that kill `program`. Gives the id
/// of the run's batch.
pub fn libfuzzer(
    settings: &Settings,
    options: &FuzzOptions,
    (ladle, program): (&Path, &Program),
    folder: &Folder,
    frontend: &dyn Frontend,
) -> Result<String, Error> {
    settings.validate()?;
    let out = std::path::absolute(folder.path()).map_err(Error::file(folder.path()))?;
    let work = out.join("libfuzzer");
    let corpus = Corpus::open(&work.join("corpus"))?;
    corpus.add(&options.starting_corpus(folder, frontend)?.0)?;
    fs::write(work.join("html.dict"), ladle_corpus::DICTIONARY).map_err(Error::file(&work))?;
    let mut driver = Driver {
        target: TargetSettings {
            settings: settings.clone(),
            out,
            no_seeds: true,
            stop_on_new: false,
            keeps_going: true,
            batch: Some(Identity::unique("libfuzzer").batch),
            runs: None,
            examines_by_command: false,
        },
        options,
        seed: options.seed.unwrap_or_else(fresh_seed),
        ladle,
        folder,
        frontend,
        program,
        corpus,
        work,
        deadline: options.time.and_then(|time| Instant::now().checked_add(time)),
        already_read: HashSet::new(),
        new_findings: 0,
    };
    let (jobs, mut running) = (settings.threads() as u64, Vec::new());
    for job in 0..jobs {
        let share = options.runs.map(|runs| runs / jobs + u64::from(job < runs % jobs));
        if share != Some(0) {
            running.push(driver.launch(share)?);
        }
    }
    driver.watch(running)?;
    // A target that dies at once leaves no record, and then this one says that nothing was compared.
    let engines =
        Vec::from_iter(settings.against.iter().map(|name| (name.to_string(), String::new())));
    let run = Tally::new(driver.target.identity(), settings, &engines).run;
    if folder.all::<Run>()?.records.iter().all(|other| other.batch != run.batch) {
        folder.put_run(&run)?;
    }
    Ok(run.batch)
}

/// A cargo-fuzz target, and the folder that holds its `fuzz/`.
pub struct Program {
    folder: PathBuf,
    target: &'static str,
}

impl Program {
    fn cargo_fuzz(&self, action: &str) -> Command {
        let mut command = Command::new("cargo");
        command.args(["fuzz", action, "-s", "none", self.target]).current_dir(&self.folder);
        command
    }

    /// Builds the project's own target if it has one, and otherwise Ladle's.
    pub fn build() -> Result<Self, Error> {
        let version = Command::new("cargo").args(["fuzz", "--version"]).output();
        if !version.is_ok_and(|output| output.status.success()) {
            return Err(Error::Refused(INSTALL.into()));
        }
        let program = if Path::new(&format!("fuzz/fuzz_targets/{USERS_TARGET}.rs")).exists() {
            Program { folder: ".".into(), target: USERS_TARGET }
        } else {
            let message = "--fuzzer libfuzzer builds Ladle's source: run it in a checkout, or set LADLE_CHECKOUT";
            let folder = checkout().ok_or_else(|| Error::Refused(message.into()))?;
            Program { folder, target: "differential" }
        };
        let status = program.cargo_fuzz("build").stdout(std::io::stderr()).status();
        match status.map_err(Error::file("cargo"))?.success() {
            true => Ok(program),
            false => Err(Error::Refused(format!(
                "`cargo fuzz build` failed in {}",
                program.folder.display()
            ))),
        }
    }
}

struct Driver<'a> {
    target: TargetSettings,
    options: &'a FuzzOptions,
    seed: u64,
    ladle: &'a Path,
    folder: &'a Folder,
    frontend: &'a dyn Frontend,
    program: &'a Program,
    corpus: Corpus,
    work: PathBuf,
    deadline: Option<Instant>,
    /// The records that need no second reading.
    already_read: HashSet<String>,
    new_findings: usize,
}

/// A frontend that can stop a run, but hears nothing of it.
struct Silent<'a>(&'a dyn Frontend);

impl Frontend for Silent<'_> {
    fn is_stopped(&self) -> bool {
        self.0.is_stopped()
    }
}

/// One `cargo fuzz run`. Its target ends when its standard input is closed.
struct Job {
    child: Child,
    /// Holds its log, and the artifact if it dies.
    scratch: tempfile::TempDir,
}

impl Driver<'_> {
    fn launch(&mut self, runs: Option<u64>) -> Result<Job, Error> {
        let scratch = tempfile::tempdir_in(&self.work).map_err(Error::file(&self.work))?;
        let log = File::create(scratch.path().join("log")).map_err(Error::file(scratch.path()))?;
        self.seed =
            crate::markup::hash((self.seed, self.options.shard.unwrap_or_default().index()));
        let mut command = self.program.cargo_fuzz("run");
        command.arg(self.work.join("corpus")).arg("--").args([
            format!("-artifact_prefix={}/", scratch.path().display()),
            format!("-dict={}", self.work.join("html.dict").display()),
            format!("-seed={}", self.seed as u32 | 1),
            // An instrumented parser is several times slower.
            format!("-timeout={}", 10 * self.target.settings.timeout.as_secs().max(1)),
            "-max_len=1024".into(),
            "-reload=30".into(),
            "-verbosity=0".into(),
        ]);
        command.args(runs.map(|runs| format!("-runs={runs}")));
        TargetSettings { runs, ..self.target.clone() }.pass_to(&mut command);
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(log);
        Ok(Job { child: command.spawn().map_err(Error::file("cargo"))?, scratch })
    }

    fn watch(&mut self, mut running: Vec<Job>) -> Result<(), Error> {
        while !running.is_empty() {
            thread::sleep(POLL);
            let is_over = self.frontend.is_stopped()
                || self.deadline.is_some_and(|end| Instant::now() >= end);
            let progress = self.progress()?;
            self.frontend.progress(progress);
            self.corpus.add(&self.frontend.received())?;
            for mut job in std::mem::take(&mut running) {
                if is_over {
                    drop(job.child.stdin.take());
                }
                let Some(status) = job.child.try_wait().map_err(Error::file("cargo"))? else {
                    running.push(job);
                    continue;
                };
                let has_died = self.examine_artifacts(job.scratch.path())?;
                if !status.success() && !has_died && !is_over && !self.frontend.is_stopped() {
                    return Err(failure(&job));
                }
                // Under `--runs`, a job that died is not restarted, so the count is never already_read.
                if has_died && !is_over && self.options.runs.is_none() {
                    running.push(self.launch(None)?);
                }
            }
        }
        Ok(())
    }

    /// Turns the input that killed a job, if there is one, into a finding.
    fn examine_artifacts(&self, scratch: &Path) -> Result<bool, Error> {
        let entries = fs::read_dir(scratch).map_err(Error::file(scratch))?.flatten();
        let is_fatal = |name: &str| name != "log" && !name.starts_with("slow-unit");
        let entries = entries.filter(|entry| entry.file_name().to_str().is_some_and(is_fatal));
        let artifacts: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
        if artifacts.is_empty() {
            return Ok(false);
        }
        for artifact in &artifacts {
            // If it is in the corpus, it would kill the next job at once.
            let bytes = fs::read(artifact).map_err(Error::file(artifact))?;
            let seed = artifact::decode(&bytes).id();
            let _ = fs::remove_file(self.work.join("corpus").join(seed));
        }
        let isolation = Isolation::All(self.ladle.into());
        let settings = Settings { isolation, jobs: 1, ..self.target.settings.clone() };
        let inputs = Inputs::find(&artifacts, Default::default())?;
        diff_as(
            (self.target.identity(), false),
            &settings,
            inputs,
            self.folder,
            &Silent(self.frontend),
        )?;
        Ok(true)
    }

    /// Reads only the records that are new or may have changed: a folder can hold many nights.
    fn progress(&mut self) -> Result<Progress, Error> {
        // Findings are listed first, so that the run of each is there too.
        let findings = self.folder.names::<Finding>()?;
        let (mut progress, mut ids) = (Progress::default(), HashSet::new());
        for name in self.folder.names::<Run>()? {
            let run = (!self.already_read.contains(&name)).then(|| self.folder.get::<Run>(&name));
            match run.and_then(|run| run.ok().flatten()) {
                Some(run) if Some(&run.batch) == self.target.batch.as_ref() => {
                    progress.inputs += run.inputs;
                    progress.rules = progress.rules.max(run.coverage.rules_reached());
                    ids.insert(run.id);
                }
                _ => _ = self.already_read.insert(name),
            }
        }
        for name in findings {
            if self.already_read.insert(name.clone())
                && let Ok(Some(finding)) = self.folder.get::<Finding>(&name)
            {
                self.new_findings += usize::from(!finding.known && ids.contains(&finding.run));
            }
        }
        Ok(Progress { new_bugs: self.new_findings, ..progress })
    }
}

fn failure(job: &Job) -> Error {
    let log = fs::read(job.scratch.path().join("log")).unwrap_or_default();
    let log = String::from_utf8_lossy(&log[log.len().saturating_sub(2000)..]).into_owned();
    Error::Refused(format!("`cargo fuzz run` failed:\n{}", log.trim_end()))
}
