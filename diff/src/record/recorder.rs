//! Writing a run's findings and counts to the output folder.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use ladle_parser::Deviation;
use ladle_records::{Coverage, Finding, Folder, Run};

use super::{Identity, now_in_milliseconds};
use crate::coverage::Counts;
use crate::explain::Explanation;
use crate::judge::Counters;
use crate::markup::NameSet;
use crate::parsers::Opponent;
use crate::{Error, Settings, VERSION};

const SAVE_EVERY: Duration = Duration::from_secs(1);

/// How many findings of one group are kept, however often a bug recurs.
#[derive(Clone, Copy)]
pub(crate) struct Capacity {
    pub(crate) in_all: usize,
    /// Of those that hold all the tags of an earlier one, and are no shorter.
    pub(crate) variants: usize,
}

pub(crate) struct Recorder {
    pub(crate) folder: Folder,
    pub(crate) run: Run,
    /// How many findings this process has added that are not known differences.
    pub(crate) new_findings: usize,
    pub(crate) known_findings: usize,
    /// As of the latest save.
    pub(crate) rules_reached: usize,
    capacity: Capacity,
    /// The stored findings, by [`capacity_key`].
    stored: HashMap<String, Vec<Stored>>,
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

/// Findings with one key share one [`Capacity`]. The causes are part of it, so that known
/// differences take no room from new findings in their group.
fn capacity_key(finding: &Finding) -> String {
    let causes = finding.causes.iter().map(|cause| cause.id.clone());
    let parts = [finding.group_id()].into_iter().chain(finding.check.clone()).chain(causes);
    parts.collect::<Vec<_>>().join(" ")
}

impl Recorder {
    pub(crate) fn open(
        folder: &Folder,
        identity: Identity,
        capacity: Capacity,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let mut stored: HashMap<_, Vec<_>> = HashMap::new();
        for finding in folder.all::<Finding>()?.records.into_iter().filter(|old| !old.fixed) {
            if !finding.known && is_excused(&finding, settings) {
                folder.replace_finding(&Finding { known: true, ..finding.clone() })?;
            }
            stored.entry(capacity_key(&finding)).or_default().push(Stored::of(&finding));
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
            new_findings: 0,
            rules_reached: 0,
            known_findings: 0,
            capacity,
            stored,
            counts: Counts::default(),
            earlier: Default::default(),
            started: Instant::now(),
            saved: None,
        })
    }

    /// Continues the record that a process of the same run left when it died.
    pub(crate) fn resume(&mut self, run: Run) -> Result<(), Error> {
        self.earlier = (run.seconds, run.coverage.clone());
        self.run = run;
        self.save()
    }

    /// Counts `finding`, and stores it if there is room.
    pub(crate) fn add(&mut self, finding: &mut Finding) -> Result<(), Error> {
        finding.run.clone_from(&self.run.id);
        *self.run.hits.entry(finding.group_id()).or_default() += 1;
        let (group, new) =
            (self.stored.entry(capacity_key(finding)).or_default(), Stored::of(finding));
        if !group.iter().any(|earlier| earlier.id == new.id) {
            let variants = group.iter().filter(|earlier| new.is_variant_of(earlier)).count();
            if variants >= self.capacity.variants || group.len() >= self.capacity.in_all {
                return Ok(());
            }
            group.push(new);
        }
        if self.folder.put_finding(finding)? {
            *if finding.known { &mut self.known_findings } else { &mut self.new_findings } += 1;
        }
        Ok(())
    }

    /// Moves what a job has counted for `opponents` into the run.
    pub(crate) fn collect(&mut self, counters: &mut Counters, opponents: &[Opponent]) {
        self.counts.absorb(&mut counters.coverage);
        let mut tallies = std::mem::take(&mut counters.tallies).into_iter();
        for opponent in opponents {
            let total = self.run.engines.entry(opponent.name.to_string()).or_default();
            let tally = tallies.next().unwrap_or_default();
            total.version = opponent.engine.version();
            total.agreed += tally.agreed;
            total.known += tally.known;
            total.failed += tally.failed;
            total.unsupported += tally.unsupported;
        }
    }

    pub(crate) fn is_due(&self) -> bool {
        self.saved.is_none_or(|saved| saved.elapsed() >= SAVE_EVERY)
    }

    pub(crate) fn save(&mut self) -> Result<(), Error> {
        self.run.seconds = self.earlier.0 + self.started.elapsed().as_secs_f64();
        self.run.coverage = self.counts.added_to(self.earlier.1.clone());
        self.rules_reached = self.run.coverage.rules_reached();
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
