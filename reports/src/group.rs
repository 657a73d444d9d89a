//! Findings that share kind, engine, insertion mode and token class.

use std::collections::BTreeMap;

use ladle_records::{Kind, Status};

use crate::entry::Entry;
use crate::text::counted;
use crate::titles::title;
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
