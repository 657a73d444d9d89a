//! The list of active formatting elements.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::Parser;

/// A place in the list. The list's order is the order of these.
pub(super) type Slot = (usize, usize);

/// The elements since each marker are those whose slots follow it. No operation walks the list.
#[derive(Debug, Default)]
pub(super) struct ActiveFormatting {
    issued: usize,
    entries: BTreeMap<Slot, usize>,
    markers: Vec<Slot>,
    places: HashMap<usize, (Slot, &'static str)>,
    by_name: BTreeSet<(&'static str, Slot)>,
}

/// The name with a static lifetime, if it is in the formatting category.
pub(super) fn formatting_name(name: &str) -> Option<&'static str> {
    const NAMES: [&str; 13] =
        ["a", "b", "big", "em", "font", "i", "nobr", "s", "small", "strike", "strong", "tt", "u"];
    NAMES.into_iter().find(|&known| known == name)
}

impl ActiveFormatting {
    fn slot_at_end(&mut self) -> Slot {
        self.issued += 1;
        (self.issued, 0)
    }

    pub(super) fn push(&mut self, node: usize, name: &'static str) {
        let slot = self.slot_at_end();
        self.insert(slot, node, name);
    }

    fn insert(&mut self, slot: Slot, node: usize, name: &'static str) {
        self.entries.insert(slot, node);
        self.places.insert(node, (slot, name));
        self.by_name.insert((name, slot));
    }

    fn take(&mut self, node: usize) -> Option<(Slot, &'static str)> {
        let (slot, name) = self.places.remove(&node)?;
        self.entries.remove(&slot);
        self.by_name.remove(&(name, slot));
        Some((slot, name))
    }

    pub(super) fn remove(&mut self, node: usize) {
        self.take(node);
    }

    pub(super) fn contains(&self, node: usize) -> bool {
        self.places.contains_key(&node)
    }

    pub(super) fn replace(&mut self, node: usize, clone: usize) {
        if let Some((slot, name)) = self.take(node) {
            self.insert(slot, clone, name);
        }
    }

    /// Moves `node` to just after `other`. Returns how many entries had to make way.
    pub(super) fn move_after(&mut self, node: usize, other: usize) -> usize {
        let Some(&((group, rank), _)) = self.places.get(&other) else {
            return 0;
        };
        let behind = self.entries.range((group, rank + 1)..(group + 1, 0));
        let behind = behind.map(|(_, &entry)| entry).filter(|&e| e != node);
        let moving: Vec<_> = std::iter::once(node).chain(behind).collect();
        let take = |node| Some((node, self.take(node)?.1));
        let moving: Vec<_> = moving.into_iter().filter_map(take).collect();
        for (offset, &(node, name)) in moving.iter().enumerate() {
            self.insert((group, rank + 1 + offset), node, name);
        }
        moving.len()
    }

    pub(super) fn push_marker(&mut self) {
        let slot = self.slot_at_end();
        self.markers.push(slot);
    }

    fn last_marker(&self) -> Slot {
        self.markers.last().copied().unwrap_or_default()
    }

    /// The elements after the last marker, last first.
    fn since_marker(&self) -> impl Iterator<Item = usize> {
        let entries = self.entries.range(self.last_marker()..);
        entries.rev().map(|(_, &node)| node)
    }

    pub(super) fn clear_to_marker(&mut self) {
        for node in self.since_marker().collect::<Vec<_>>() {
            self.remove(node);
        }
        self.markers.pop();
    }

    /// The last element with this name after the last marker.
    pub(super) fn find(&self, name: &'static str) -> Option<usize> {
        let range = (name, self.last_marker())..(name, (usize::MAX, 0));
        let (_, slot) = self.by_name.range(range).next_back()?;
        self.entries.get(slot).copied()
    }
}

impl Parser<'_> {
    pub(super) fn reconstruct_formatting(&mut self) {
        let entries = self.formatting.since_marker();
        let closed = entries.take_while(|&node| self.open.get(node).is_none());
        for node in closed.collect::<Vec<_>>().into_iter().rev() {
            let clone = self.builder.shallow_clone(node);
            let clone = self.insert_element(&clone.name, &clone.attributes);
            self.formatting.replace(node, clone);
        }
    }
}
