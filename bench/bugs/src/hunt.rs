//! Running a fuzzer against a subject, until its findings show every bug that is sought.

use std::collections::HashSet;
use std::sync::{Mutex, MutexGuard};
use std::time::{Duration, Instant};

use ladle_diff::Settings;
use ladle_diff::run::{self, Frontend, FuzzOptions, Progress};
use ladle_engines::EngineName;
use ladle_records::{Case, Finding, Folder};

use crate::{Plan, Result, serve};

/// Every case that hangs costs twice this, before its round records anything.
const TIMEOUT: Duration = Duration::from_millis(25);

const POLL: Duration = Duration::from_millis(20);

/// Says whether a finding shows one bug.
pub type Test<'a> = &'a (dyn Fn(&Finding) -> bool + Sync);

/// The first sight of a bug.
pub struct Find {
    pub time: Duration,
    /// How many inputs had been run.
    pub inputs: u64,
    pub case: Case,
}

pub struct Hunt<'a> {
    /// As [`crate::subject::start`] takes it.
    pub subject: &'a str,
    pub like: Option<EngineName>,
    pub plan: &'a Plan,
    pub limit: Duration,
}

impl Hunt<'_> {
    /// For each test, the first new finding that passes it within the limit.
    pub fn run(self, tests: &[Test<'_>]) -> Result<Vec<Option<Find>>> {
        let against = vec![serve::engine(self.subject, self.limit)?];
        let settings =
            Settings { against, like: self.like, jobs: 1, timeout: TIMEOUT, ..Settings::default() };
        let mut options = FuzzOptions::default();
        (options.time, options.seed, options.no_seeds) =
            (Some(self.limit), Some(self.plan.seed), true);

        let scratch = tempfile::tempdir()?;
        let folder = Folder::create(scratch.path())?;
        let watch = Watch {
            folder: &folder,
            engine: settings.against[0].to_string(),
            tests,
            started: Instant::now(),
            seen: Mutex::new(Seen {
                finds: tests.iter().map(|_| None).collect(),
                ..Seen::default()
            }),
        };
        match &self.plan.libfuzzer {
            Some(ladle) => run::libfuzzer(
                &settings,
                &options,
                (ladle, &run::Program::build()?),
                &folder,
                &watch,
            )?,
            None => run::fuzz(&settings, &options, &folder, &watch)?,
        };
        let finds = std::mem::take(&mut watch.seen().finds);
        let in_time = finds.into_iter().map(|find| find.filter(|find| find.time <= self.limit));
        Ok(in_time.collect())
    }
}

/// Reads the findings that the run has written.
struct Watch<'a> {
    folder: &'a Folder,
    engine: String,
    tests: &'a [Test<'a>],
    started: Instant,
    seen: Mutex<Seen>,
}

#[derive(Default)]
struct Seen {
    names: HashSet<String>,
    read_at: Duration,
    /// As of the latest round.
    inputs: u64,
    finds: Vec<Option<Find>>,
}

impl Frontend for Watch<'_> {
    fn is_stopped(&self) -> bool {
        let seen = &mut *self.seen();
        // A round with many failures records its first finding long before it ends.
        if self.started.elapsed() >= seen.read_at + POLL {
            self.read(seen);
        }
        seen.finds.iter().all(Option::is_some)
    }

    fn progress(&self, progress: Progress) {
        let seen = &mut *self.seen();
        seen.inputs = progress.inputs;
        self.read(seen);
    }
}

impl Watch<'_> {
    fn seen(&self) -> MutexGuard<'_, Seen> {
        self.seen.lock().expect("a panic ends the benchmark")
    }

    fn read(&self, seen: &mut Seen) {
        let time = self.started.elapsed();
        seen.read_at = time;
        let names = self.folder.names::<Finding>().expect("the folder can be listed");
        for name in names.into_iter().filter(|name| seen.names.insert(name.clone())) {
            let finding = self.folder.get::<Finding>(&name).expect("a finding can be read");
            let Some(finding) = finding.filter(|f| !f.known && f.against == self.engine) else {
                continue;
            };
            for (find, shows) in seen.finds.iter_mut().zip(self.tests) {
                if find.is_none() && shows(&finding) {
                    *find = Some(Find { time, inputs: seen.inputs, case: finding.case.clone() });
                }
            }
        }
    }
}
