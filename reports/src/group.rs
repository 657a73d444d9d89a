//! Findings that share kind, engine, insertion mode and token class.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use ladle_records::{Finding, Kind, Status};

use crate::entry::Entry;
use crate::report::Report;
use crate::text::counted;
use crate::totals::Totals;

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

/// `in body / formatting end tag`.
pub(crate) fn place(Finding { trigger, .. }: &Finding) -> String {
    let parts = [&*trigger.mode, &trigger.token_class].into_iter().filter(|part| !part.is_empty());
    Some(Vec::from_iter(parts).join(" / "))
        .filter(|place| !place.is_empty())
        .unwrap_or("no trigger".into())
}

impl Report<'_> {
    /// A line for each place at which new bugs show, the one with the most first.
    pub(crate) fn new_places(&self) -> Vec<String> {
        let mut places: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for Entry { finding, .. } in self.entries().filter(|entry| entry.status == Status::New) {
            let bugs = places.entry((place(finding), &finding.against)).or_default();
            bugs.extend(self.bug_of(finding).map(|one| &one.bug.id));
        }
        let mut places = Vec::from_iter(places);
        places.sort_by_key(|(_, bugs)| Reverse(bugs.len()));
        let line = |((place, engine), bugs): (_, BTreeSet<_>)| {
            format!("{place}: {} ({engine})", counted(bugs.len(), "bug"))
        };
        places.into_iter().map(line).collect()
    }
}

/// Most urgent first; then crashes and broken invariants before divergences; then smallest first.
pub(crate) fn group<'a>(entries: &[Entry<'a>], totals: &Totals) -> Vec<Group<'a>> {
    let mut by_id: BTreeMap<String, Vec<Entry>> = BTreeMap::new();
    for entry in entries {
        by_id.entry(entry.finding.group_id()).or_default().push(*entry);
    }
    let build = |(id, mut entries): (String, Vec<Entry<'a>>)| {
        entries.sort_by_key(|entry| entry.finding.size());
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
        (lead.urgency(), lead.finding.kind == Kind::Divergence, lead.finding.size())
    });
    groups
}
