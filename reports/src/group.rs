//! Findings that share kind, engine, insertion mode and token class.

use std::collections::{BTreeMap, BTreeSet};

use ladle_records::{Decision, Finding, Kind, Records, Status};

use crate::evidence::cause_title;
use crate::text::counted;
use crate::totals::Totals;

/// A finding with what the other records say about it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry<'a> {
    pub finding: &'a Finding,
    pub status: Status,
    pub decision: Option<&'a Decision>,
    /// Whether the latest batch of runs found it first.
    pub latest: bool,
}

impl<'a> Entry<'a> {
    pub fn new(finding: &'a Finding, records: &'a Records, totals: &Totals) -> Self {
        Self {
            finding,
            status: Status::of(finding, &records.triage),
            decision: records.triage.get(&finding.id),
            latest: totals.latest.contains(finding.run.as_str()),
        }
    }

    /// Whether it is new since the last run.
    pub fn is_news(&self) -> bool {
        self.latest && self.status == Status::New
    }

    fn urgency(&self) -> (Status, bool) {
        (self.status, !self.is_news())
    }

    fn size(&self) -> impl Ord + use<'a> {
        let Finding { case, id, .. } = self.finding;
        (case.data.len(), case.context.is_some(), case.scripting, &case.data, id)
    }
}

#[derive(Debug)]
pub(crate) struct Group<'a> {
    pub id: String,
    /// The failing cases that fell into it.
    pub count: u64,
    /// Smallest input first; never empty.
    pub entries: Vec<Entry<'a>>,
    /// The one to show: the smallest of the most urgent.
    pub lead: Entry<'a>,
}

impl Group<'_> {
    pub fn status(&self) -> Status {
        self.lead.status
    }

    pub fn title(&self) -> String {
        title(self.lead.finding)
    }

    /// `41 hits, 3 findings (1 new)`.
    pub fn counts(&self) -> String {
        let all = self.entries.len();
        let counts = format!("{}, {}", counted(self.count, "hit"), counted(all, "finding"));
        match self.entries.iter().filter(|e| e.status == self.status()).count() {
            some if some < all => format!("{counts} ({some} {})", self.status().as_str()),
            _ => counts,
        }
    }

    /// The verdicts on its findings, then their causes, each once.
    pub fn reasons(&self) -> Vec<String> {
        let decisions = self.entries.iter().filter_map(|e| e.decision);
        let verdicts: BTreeSet<_> = decisions.map(|d| d.verdict.as_str().to_owned()).collect();
        let causes = self.entries.iter().flat_map(|e| &e.finding.causes);
        let causes: BTreeSet<_> = causes.map(cause_title).collect();
        verdicts.into_iter().chain(causes).collect()
    }
}

/// `divergence from html5ever`, `panic in ladle`.
pub(crate) fn failure(finding: &Finding) -> String {
    let what = match finding.kind {
        Kind::Divergence => "divergence from",
        Kind::Invariant => "broken invariant in",
        Kind::Panic => "panic in",
        Kind::Timeout => "timeout in",
    };
    format!("{what} {}", finding.against)
}

/// `in body / formatting end tag`.
pub(crate) fn place(finding: &Finding) -> String {
    let parts = [&finding.trigger.mode, &finding.trigger.token_class];
    let parts: Vec<&str> =
        parts.into_iter().map(String::as_str).filter(|p| !p.is_empty()).collect();
    if parts.is_empty() {
        return "no trigger".into();
    }
    parts.join(" / ")
}

pub(crate) fn title(finding: &Finding) -> String {
    format!("{}: {}", place(finding), failure(finding))
}

/// Most urgent first; then crashes and broken invariants before divergences; then smallest first.
pub(crate) fn group<'a>(records: &'a Records, totals: &Totals) -> Vec<Group<'a>> {
    let mut by_id: BTreeMap<String, Vec<Entry>> = BTreeMap::new();
    for finding in &records.findings {
        let entry = Entry::new(finding, records, totals);
        by_id.entry(finding.group_id()).or_default().push(entry);
    }
    let build = |(id, mut entries): (String, Vec<Entry<'a>>)| {
        entries.sort_by_key(Entry::size);
        let hits = totals.hits.get(id.as_str()).copied().unwrap_or(0);
        Some(Group {
            id,
            count: hits.max(entries.len() as u64),
            lead: *entries.iter().min_by_key(|entry| entry.urgency())?,
            entries,
        })
    };
    let mut groups: Vec<Group> = by_id.into_iter().filter_map(build).collect();
    groups.sort_by_key(|Group { lead, .. }| {
        (lead.urgency(), lead.finding.kind == Kind::Divergence, lead.size())
    });
    groups
}
