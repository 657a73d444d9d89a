//! Writing a run's findings and counts to the output folder.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use ladle_records::{
    Contents, Coverage, Finding, FindingDetails, Folder, Record, Run, RunDetails, StoredFinding,
    StoredRun, Tally,
};

use super::{Identity, cluster, now_in_milliseconds};
use crate::coverage::Counts;
use crate::judge::Counters;
use crate::parsers::Opponent;
use crate::pattern::{Marks, Pattern};
use crate::{Error, VERSION};

/// Among what a run passed over, followed by an engine's name.
pub(crate) const UNBLAMED: &str = "crashes or hangs that no case causes alone in";

const SAVE_EVERY: Duration = Duration::from_secs(1);

/// How many flaky findings of one engine and kind a run keeps. They cannot be shrunk, so no two
/// are alike.
const MOST_FLAKY: usize = 3;

/// How many findings of one group are kept, however often a bug recurs.
#[derive(Clone, Copy)]
pub(crate) struct Capacity {
    pub(crate) in_all: usize,
    /// Of those that hold all the tags of an earlier one, and are no shorter.
    pub(crate) variants: usize,
    /// How many a run adds to an undiagnosed bug, in whichever groups. Each of them is new.
    pub(crate) added_to_a_cluster: usize,
}

pub(crate) struct Recorder {
    pub(crate) folder: Folder,
    pub(crate) run: Run,
    pub(crate) details: RunDetails,
    /// The flaky findings that this process has stored, by engine and kind.
    flaky: HashMap<(String, &'static str), usize>,
    /// How many this process has added to each undiagnosed bug, by engine and cluster.
    added: HashMap<(String, String), usize>,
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
    pattern: Pattern,
    length: usize,
}

impl Stored {
    fn of(Finding { id, case, .. }: &Finding) -> Self {
        Self { id: id.clone(), pattern: Pattern::of(case), length: case.data.len() }
    }
}

/// Findings with one key share one [`Capacity`]. The bug is part of it, so that one takes no room
/// from another in its group.
fn capacity_key(finding: &Finding, details: &FindingDetails) -> String {
    let bug = details.diagnosis.as_ref().or(details.cluster.as_ref());
    format!("{} {:?} {bug:?} {:?}", finding.group_id(), finding.check, details.change)
}

impl Recorder {
    pub(crate) fn open(
        folder: &Folder,
        identity: Identity,
        capacity: Capacity,
        contents: &Contents,
    ) -> Self {
        let mut stored: HashMap<_, Vec<_>> = HashMap::new();
        for finding in contents.records.findings.iter().filter(|old| !old.fixed) {
            let key = capacity_key(finding, contents.details(finding));
            stored.entry(key).or_default().push(Stored::of(finding));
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
        Self {
            folder: folder.clone(),
            run,
            details: RunDetails::default(),
            flaky: HashMap::new(),
            added: HashMap::new(),
            new_findings: 0,
            rules_reached: 0,
            known_findings: 0,
            capacity,
            stored,
            counts: Counts::default(),
            earlier: Default::default(),
            started: Instant::now(),
            saved: None,
        }
    }

    /// Continues the record that a process of the same run left when it died.
    pub(crate) fn resume(&mut self, earlier: StoredRun) -> Result<(), Error> {
        let StoredRun { run, details, .. } = earlier;
        self.details = details;
        self.earlier = (run.seconds, run.coverage.clone());
        self.run = run;
        self.save()
    }

    /// Counts a finding, and stores it if there is room. Says whether the folder has it now.
    pub(crate) fn add(&mut self, stored: &mut StoredFinding) -> Result<bool, Error> {
        stored.finding.run.clone_from(&self.run.id);
        let finding = &stored.finding;
        *self.run.hits.entry(finding.group_id()).or_default() += 1;
        let has_room = match stored.details.flaky {
            true => self.take_room_for_flaky(finding),
            false => self.take_room(stored),
        };
        let is_kept = has_room || self.was_seen(finding);
        if is_kept && self.folder.put_stored_finding(stored)? {
            *if finding.known { &mut self.known_findings } else { &mut self.new_findings } += 1;
        }
        Ok(is_kept)
    }

    fn take_room(&mut self, StoredFinding { finding, details, .. }: &StoredFinding) -> bool {
        let group = self.stored.entry(capacity_key(finding, details)).or_default();
        let (new, marks) = (Stored::of(finding), Marks::of(&finding.case));
        if group.iter().any(|earlier| earlier.id == new.id) {
            return true;
        }
        let is_within =
            |earlier: &&Stored| earlier.length <= new.length && earlier.pattern.is_in(&marks);
        let variants = group.iter().filter(is_within).count();
        let has_room = variants < self.capacity.variants && group.len() < self.capacity.in_all;
        let key = details.cluster.as_ref().filter(|_| details.diagnosis.is_none());
        let room = key.map(|key| (finding.against.clone(), cluster::room(key, finding)));
        let added = room.map(|room| self.added.entry(room).or_default());
        let has_room = has_room
            && added.as_ref().is_none_or(|count| **count < self.capacity.added_to_a_cluster);
        added.into_iter().for_each(|count| *count += usize::from(has_room));
        group.extend(has_room.then_some(new));
        has_room
    }

    fn take_room_for_flaky(&mut self, finding: &Finding) -> bool {
        let count = self.flaky.entry((finding.against.clone(), finding.kind.as_str())).or_default();
        *count += 1;
        *count <= MOST_FLAKY
    }

    /// Whether the folder has a record of it or a verdict on it. Such a finding may be a
    /// regression, and so is never dropped for lack of room.
    fn was_seen(&self, finding: &Finding) -> bool {
        !matches!(self.folder.get::<Finding>(&finding.name()), Ok(None))
            || self.folder.triage().is_ok_and(|triage| triage.get(&finding.id).is_some())
    }

    /// Counts `count` more things that were passed over. `things` names their kind, in the plural.
    pub(crate) fn skip(&mut self, things: &str, count: u64) {
        *self.run.skipped.entry(things.into()).or_default() += count;
    }

    /// Moves what a job has counted for `opponents` into the run.
    pub(crate) fn collect(&mut self, counters: &mut Counters, opponents: &mut [Opponent]) {
        self.counts.absorb(&mut counters.coverage);
        let mut tallies = std::mem::take(&mut counters.tallies).into_iter();
        for (number, reason) in std::mem::take(&mut counters.unsupported_reasons) {
            let name = opponents[number].name.to_string();
            self.details.unsupported_reasons.entry(name).or_insert(reason);
        }
        for opponent in opponents {
            if let count @ 1.. = opponent.engine.take_unblamed_failures() {
                self.skip(&format!("{UNBLAMED} {}", opponent.name), count);
            }
            let total = self.run.engines.entry(opponent.name.to_string()).or_default();
            let tally = tallies.next().unwrap_or_default();
            total.version = opponent.engine.version();
            add_tally(total, &tally);
        }
    }

    pub(crate) fn is_due(&self) -> bool {
        self.saved.is_none_or(|saved| saved.elapsed() >= SAVE_EVERY)
    }

    pub(crate) fn save(&mut self) -> Result<(), Error> {
        self.run.seconds = self.earlier.0 + self.started.elapsed().as_secs_f64();
        self.run.coverage = self.counts.added_to(self.earlier.1.clone());
        self.rules_reached = self.run.coverage.rules_reached();
        let mut stored = StoredRun::from(self.run.clone());
        stored.details = self.details.clone();
        self.folder.put_stored_run(&stored)?;
        self.saved = Some(Instant::now());
        Ok(())
    }
}

/// Adds the counts of `more` to `total`.
pub(crate) fn add_tally(total: &mut Tally, more: &Tally) {
    total.agreed += more.agreed;
    total.known += more.known;
    total.failed += more.failed;
    total.unsupported += more.unsupported;
}
