//! Writing a run's findings and counts to the output folder.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::time::{Duration, Instant, SystemTime};

use ladle_parser::Deviation;
use ladle_records::{Coverage, Finding, Folder, Run, content_id};
use serde::{Deserialize, Serialize};

use super::Progress;
use crate::coverage::Counts;
use crate::judge::{Explanation, Judge};
use crate::markup::NameSet;
use crate::{Error, Settings, VERSION};

const SAVE_EVERY: Duration = Duration::from_secs(1);

/// A number that no other run is likely to have.
pub fn fresh_seed() -> u64 {
    // Short enough to type, and exact in a JSON number.
    RandomState::new().hash_one((SystemTime::now(), std::process::id())) >> 20
}

pub(super) fn now_in_milliseconds() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_millis() as u64)
}

/// What names a run. See [`Run`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Identity {
    pub(crate) command: String,
    pub(crate) id: String,
    pub(crate) batch: String,
    pub(crate) seed: Option<u64>,
}

impl Identity {
    pub(crate) fn unique(command: &str) -> Self {
        let id = content_id(&[&fresh_seed().to_string(), &fresh_seed().to_string()]);
        Self { command: command.into(), batch: id.clone(), id, seed: None }
    }

    /// The same whenever the shard with this `index` of the campaign `description` runs.
    pub(super) fn of_shard(command: &str, description: &str, index: usize) -> Self {
        let batch = content_id(&[command, description]);
        let id = content_id(&[&batch, &index.to_string()]);
        Self { command: command.into(), id, batch, seed: None }
    }
}

/// How many findings of one group are kept, however often a bug recurs.
#[derive(Clone, Copy)]
pub(crate) struct Capacity {
    pub(crate) in_all: usize,
    /// Of those that need no tag beyond an earlier one's, and are no shorter.
    pub(crate) variants: usize,
}

pub(crate) struct Recorder {
    pub(crate) folder: Folder,
    pub(crate) run: Run,
    pub(super) progress: Progress,
    capacity: Capacity,
    /// The stored findings, by [`shelf`].
    shelves: HashMap<String, Vec<Stored>>,
    counts: Counts,
    /// The seconds and the coverage of the run before this process.
    earlier: (f64, Coverage),
    started: Instant,
    saved: Option<Instant>,
}

/// What is remembered of a stored finding.
struct Stored {
    id: String,
    names: NameSet,
    length: usize,
}

impl Stored {
    fn of(Finding { id, case, .. }: &Finding) -> Self {
        Self { id: id.clone(), names: NameSet::of(case), length: case.data.len() }
    }

    fn is_variant_of(&self, earlier: &Self) -> bool {
        self.names.contains(&earlier.names) && self.length >= earlier.length
    }
}

/// Known differences take no room from new findings in their group.
fn shelf(finding: &Finding) -> String {
    let causes = finding.causes.iter().map(|cause| cause.id.clone());
    let parts = [finding.group_id()].into_iter().chain(finding.check.clone()).chain(causes);
    parts.collect::<Vec<_>>().join(" ")
}

impl Recorder {
    pub(super) fn open(
        folder: &Folder,
        identity: Identity,
        capacity: Capacity,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let mut shelves: HashMap<_, Vec<_>> = HashMap::new();
        for finding in folder.all::<Finding>()?.records.into_iter().filter(|old| !old.fixed) {
            if !finding.known && is_excused(&finding, settings) {
                folder.replace_finding(&Finding { known: true, ..finding.clone() })?;
            }
            shelves.entry(shelf(&finding)).or_default().push(Stored::of(&finding));
        }
        let run = Run {
            id: identity.id,
            command: identity.command,
            batch: identity.batch,
            started: now_in_milliseconds(),
            seed: identity.seed.map(|seed| seed.to_string()),
            version: VERSION.into(),
            ..Run::default()
        };
        Ok(Self {
            folder: folder.clone(),
            run,
            progress: Progress::default(),
            capacity,
            shelves,
            counts: Counts::default(),
            earlier: Default::default(),
            started: Instant::now(),
            saved: None,
        })
    }

    /// Continues the record that a process of the same run left when it died.
    pub(super) fn go_on_from(&mut self, run: Run) -> Result<(), Error> {
        self.earlier = (run.seconds, run.coverage.clone());
        self.run = run;
        self.save()
    }

    /// Counts `finding`, and stores it if there is room.
    pub(super) fn add(&mut self, finding: &mut Finding) -> Result<(), Error> {
        finding.run.clone_from(&self.run.id);
        *self.run.hits.entry(finding.group_id()).or_default() += 1;
        let (shelf, new) = (self.shelves.entry(shelf(finding)).or_default(), Stored::of(finding));
        if !shelf.iter().any(|earlier| earlier.id == new.id) {
            let variants = shelf.iter().filter(|earlier| new.is_variant_of(earlier)).count();
            if variants >= self.capacity.variants || shelf.len() >= self.capacity.in_all {
                return Ok(());
            }
            shelf.push(new);
        }
        if self.folder.put_finding(finding)? {
            let Progress { known_findings, new_findings, .. } = &mut self.progress;
            *if finding.known { known_findings } else { new_findings } += 1;
        }
        Ok(())
    }

    /// Takes over what `judge` has counted.
    pub(super) fn collect(&mut self, judge: &mut Judge) {
        self.counts.absorb(&mut judge.counts);
        for opponent in &mut judge.opponents {
            let total = self.run.engines.entry(opponent.name.to_string()).or_default();
            let tally = std::mem::take(&mut opponent.tally);
            total.version = opponent.engine.version();
            total.agreed += tally.agreed;
            total.known += tally.known;
            total.failed += tally.failed;
            total.unsupported += tally.unsupported;
        }
    }

    pub(super) fn is_due(&self) -> bool {
        self.saved.is_none_or(|saved| saved.elapsed() >= SAVE_EVERY)
    }

    pub(super) fn save(&mut self) -> Result<(), Error> {
        self.run.seconds = self.earlier.0 + self.started.elapsed().as_secs_f64();
        self.run.coverage = self.counts.added_to(self.earlier.1.clone());
        self.progress.rules = self.run.coverage.rules_reached();
        self.folder.put_run(&self.run)?;
        self.saved = Some(Instant::now());
        Ok(())
    }
}

/// Whether these settings excuse a finding that an earlier run, such as one with `--no-known`,
/// explained and did not excuse.
fn is_excused(finding: &Finding, settings: &Settings) -> bool {
    let engines = settings.against.iter().filter(|name| name.to_string() == finding.against);
    let mut explanations = engines.flat_map(|name| Explanation::all_for(name, settings));
    !finding.causes.is_empty()
        && explanations.any(|Explanation { rules, excuses }| {
            let mut causes = finding.causes.iter().map(|cause| Deviation::from_id(&cause.id));
            excuses && causes.all(|cause| cause.is_some_and(|cause| rules.has(cause)))
        })
}
