use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use ladle_records::{Cause, Contents, Exit, Finding, Status};
use serde::Serialize;

use crate::bug::{BugEntry, bugs};
use crate::entry::Entry;
use crate::group::{Group, group};
use crate::shell::Commands;
use crate::text::clip;
use crate::totals::Totals;

/// Records sorted into bugs and groups and summed, ready to be written in any format.
///
/// The same records give the same bytes, whatever their order.
#[derive(Debug)]
pub struct Report<'a> {
    contents: &'a Contents,
    pub(crate) exit: Exit,
    /// Why it would be no all-clear even without new bugs.
    pub(crate) shortcoming: Option<String>,
    pub(crate) bugs: Vec<BugEntry<'a>>,
    /// By a finding's id, the index of its bug.
    bug_indices: HashMap<&'a str, usize>,
    pub(crate) groups: Vec<Group<'a>>,
    pub(crate) totals: Totals<'a>,
    pub(crate) commands: Commands,
}

/// A cause with the number of findings that name it.
#[derive(Serialize)]
pub(crate) struct CauseCount<'a> {
    #[serde(flatten)]
    pub cause: &'a Cause,
    pub findings: usize,
}

impl<'a> Report<'a> {
    /// `out` is the output folder, for the commands that reports offer. It is not read.
    pub fn of(contents: &'a Contents, out: impl AsRef<Path>) -> Self {
        let (totals, latest) = (Totals::new(contents), contents.latest_runs());
        let entries =
            Vec::from_iter(contents.findings.iter().map(|f| Entry::new(f, contents, &totals)));
        let groups = group(&entries, &totals);
        let bugs = bugs(contents, &groups, &totals);
        let mut bug_indices = HashMap::new();
        for (index, bug) in bugs.iter().enumerate() {
            bug_indices.extend(bug.entries.iter().map(|entry| (entry.finding.id.as_str(), index)));
        }
        Self {
            exit: contents.exit(&latest),
            shortcoming: contents.shortcoming(&latest),
            commands: Commands::new(out.as_ref()),
            contents,
            bugs,
            bug_indices,
            groups,
            totals,
        }
    }

    /// Adds the text of each bug's lines. `read` gives the file with a path, and is asked once.
    #[must_use]
    pub fn with_source(mut self, read: impl Fn(&str) -> Option<String>) -> Self {
        let mut files = HashMap::new();
        for one in &mut self.bugs {
            let texts = one.bug.lines.iter().map(|place| {
                let file = files.entry(place.file.clone()).or_insert_with(|| read(&place.file));
                let line = file.as_ref()?.lines().nth(place.line.checked_sub(1)? as usize)?;
                Some(clip(line.trim(), 120).into_owned())
            });
            one.source = texts.collect();
        }
        self
    }

    /// The number of bugs with this status.
    pub fn count_bugs(&self, status: Status) -> usize {
        self.bugs.iter().filter(|one| one.bug.status == status).count()
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = &Entry<'a>> {
        self.groups.iter().flat_map(|group| &group.entries)
    }

    pub(crate) fn entry<'f>(&'f self, finding: &'f Finding) -> Entry<'f> {
        Entry::new(finding, self.contents, &self.totals)
    }

    /// None for a finding that is not among the records.
    pub(crate) fn bug_of(&self, finding: &Finding) -> Option<&BugEntry<'a>> {
        self.bugs.get(*self.bug_indices.get(finding.id.as_str())?)
    }

    /// Each cause once, sorted by id.
    pub(crate) fn causes(&self) -> Vec<CauseCount<'_>> {
        let mut by_id = BTreeMap::new();
        for cause in self.entries().flat_map(|entry| &entry.finding.causes) {
            by_id.entry(&cause.id).or_insert(CauseCount { cause, findings: 0 }).findings += 1;
        }
        by_id.into_values().collect()
    }
}
