//! One engine's findings beyond trees, sorted by cause.

use std::collections::BTreeSet;

use ladle_records::{Case, StoredFinding};

use crate::aspects::Difference;
use crate::checks::ROUND_TRIP;
use crate::{Aspect, markup};

/// The most findings with one title. Each needs tags that the others do not.
const MOST_ALIKE: usize = 4;

#[derive(Default)]
pub(super) struct Ledger {
    entries: Vec<Entry>,
}

struct Entry {
    stored: StoredFinding,
    difference: Difference,
    /// The names of the tags in its case.
    needs: BTreeSet<String>,
}

impl Entry {
    fn check(&self) -> &str {
        self.stored.finding.check.as_deref().unwrap_or_default()
    }

    /// A round trip fails for the causes for which markup differs.
    fn aspect(&self) -> &str {
        if self.check() == ROUND_TRIP { Aspect::Serializer.name() } else { self.check() }
    }

    /// Known differences are sorted by their causes, and flaky findings are one bug.
    fn is_sorted_here(&self) -> bool {
        self.stored.finding.causes.is_empty() && !self.stored.details.flaky
    }
}

fn names(case: &Case) -> BTreeSet<String> {
    let tags = markup::pieces(&case.data).filter_map(|piece| markup::name(&case.data[piece]));
    let context = case.context.iter().flat_map(|context| context.split(' '));
    tags.chain(context).filter(|&name| name != "x").map(str::to_ascii_lowercase).collect()
}

impl Ledger {
    /// The id of the finding that `difference` on `case` would only repeat.
    pub(super) fn repeated(
        &self,
        check: &str,
        difference: &Difference,
        case: &Case,
    ) -> Option<&str> {
        let is_alike =
            |entry: &&Entry| entry.check() == check && entry.difference.is_like(difference);
        let (alike, names) = (Vec::from_iter(self.entries.iter().filter(is_alike)), names(case));
        let holding = alike.iter().find(|entry| entry.needs.is_subset(&names));
        let is_full = |first: &&&Entry| alike.len() >= MOST_ALIKE || first.stored.finding.known;
        holding.or(alike.first().filter(is_full)).map(|entry| entry.stored.finding.id.as_str())
    }

    /// Whether it holds a finding whose difference is of this class.
    pub(super) fn has_class(&self, check: &str, class: &str) -> bool {
        self.entries.iter().any(|entry| entry.check() == check && entry.difference.class == class)
    }

    /// Adds a finding. Returns it, and the earlier ones that it shows to have one cause.
    pub(super) fn add(
        &mut self,
        stored: StoredFinding,
        difference: Difference,
    ) -> Vec<StoredFinding> {
        self.entries.push(Entry { needs: names(&stored.finding.case), stored, difference });
        let (last, mut changed) = (self.entries.len() - 1, Vec::new());
        for (index, first) in self.causes().into_iter().enumerate() {
            let Entry { difference: Difference { title, signs, .. }, .. } = &self.entries[first];
            let cluster = format!("{}: {title}: {}", self.entries[first].aspect(), signs[0]);
            let cluster = match &self.entries[index] {
                entry if entry.stored.details.flaky => "flaky".into(),
                _ => cluster,
            };
            let stored = &mut self.entries[index].stored;
            if stored.details.cluster.replace(cluster.clone()) != Some(cluster) || index == last {
                changed.push(stored.clone());
            }
        }
        changed
    }

    /// For each entry, the index of the first that has its cause.
    fn causes(&self) -> Vec<usize> {
        let mut firsts: Vec<usize> = (0..self.entries.len()).collect();
        let join = |firsts: &mut Vec<usize>, a: usize, b: usize| {
            let (kept, dropped) = (firsts[a].min(firsts[b]), firsts[a].max(firsts[b]));
            firsts.iter_mut().filter(|first| **first == dropped).for_each(|first| *first = kept);
        };
        let sorted = self.entries.iter().enumerate().filter(|(_, entry)| entry.is_sorted_here());
        let peers = |entry: &Entry| {
            Vec::from_iter(sorted.clone().filter(|(_, other)| other.aspect() == entry.aspect()))
        };
        for (index, entry) in sorted.clone() {
            for (other_index, other) in peers(entry) {
                if other.difference.signs.iter().any(|sign| entry.difference.signs.contains(sign)) {
                    join(&mut firsts, index, other_index);
                }
            }
        }
        for (index, entry) in sorted.clone() {
            let Some(family @ (_, size)) = entry.difference.family else { continue };
            let members =
                peers(entry).into_iter().filter(|(_, one)| one.difference.family == Some(family));
            let causes: BTreeSet<usize> = members.map(|(member, _)| firsts[member]).collect();
            if causes.len() >= size {
                causes.into_iter().for_each(|first| join(&mut firsts, index, first));
            }
        }
        firsts
    }
}

#[cfg(test)]
mod tests {
    use ladle_records::Finding;

    use super::*;

    fn add(ledger: &mut Ledger, data: &str, signs: &[&str], family: Option<(&'static str, usize)>) {
        let (id, check) = (data.into(), Some("errors".into()));
        let finding = Finding { id, check, case: Case::new(data), ..Finding::default() };
        let signs: Vec<String> = signs.iter().map(|&sign| sign.into()).collect();
        ledger.add(
            finding.into(),
            Difference { title: signs[0].clone(), signs, family, ..Difference::default() },
        );
    }

    fn bugs(ledger: &Ledger) -> usize {
        BTreeSet::from_iter(ledger.entries.iter().map(|entry| &entry.stored.details.cluster)).len()
    }

    #[test]
    fn a_later_finding_joins_two_that_it_shares_signs_with() {
        let mut ledger = Ledger::default();
        add(&mut ledger, "1", &["a"], None);
        add(&mut ledger, "2", &["b"], None);
        add(&mut ledger, "3", &["c"], None);
        assert_eq!(bugs(&ledger), 3);
        add(&mut ledger, "4", &["b", "a"], None);
        assert_eq!(bugs(&ledger), 2);
    }

    #[test]
    fn many_causes_of_one_family_are_one() {
        let mut ledger = Ledger::default();
        for (sign, expected) in [("a", 1), ("b", 2), ("c", 1), ("d", 1)] {
            add(&mut ledger, sign, &[sign], Some(("family", 3)));
            assert_eq!(bugs(&ledger), expected, "{sign}");
        }
    }

    #[test]
    fn a_case_without_the_tags_of_a_finding_is_no_repeat() {
        let mut ledger = Ledger::default();
        add(&mut ledger, "<li><x>", &["a"], None);
        let repeated = |title: &str, data| {
            let difference = Difference { title: title.into(), ..Difference::default() };
            ledger.repeated("errors", &difference, &Case::new(data))
        };
        assert_eq!(repeated("a", "<p><LI>"), Some("<li><x>"));
        assert_eq!((repeated("a", "<td>"), repeated("b", "<li>")), (None, None));
    }
}
