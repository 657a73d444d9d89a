//! [The list of active formatting elements](https://html.spec.whatwg.org/multipage/parsing.html#the-list-of-active-formatting-elements).
//!
//! Entries are chained by name and point at their place on the stack. For the Noah's Ark clause,
//! equal entries are chained as a family. So nothing searches the list.

use std::fmt::Write;

use super::chains::{Chains, Id};
use super::open_elements::OpenElements;
use crate::NodeId;
use crate::names::Name;
use crate::store::{AttributeList, Store};
use crate::string_set::StringSet;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Entry {
    /// None for a marker.
    pub(crate) node: Option<NodeId>,
    pub(crate) name: Name,
    pub(crate) attributes: AttributeList,
    /// Its place on the stack of open elements.
    pub(crate) open: Id,
    /// How many markers come before it.
    markers: u32,
    /// The number of its family, once that has been needed.
    family: Option<u32>,
}

const ALL: usize = 0;
const BY_NAME: usize = 1;
const BY_FAMILY: usize = 2;
/// The Noah's Ark clause allows this many equal entries after the last marker.
pub(crate) const FAMILY: usize = 3;

/// What entries of one name must share to be equal. In the standard, all of it.
#[derive(Clone, Copy)]
pub(crate) struct Likeness {
    pub(crate) attributes: bool,
    pub(crate) values: bool,
    pub(crate) in_any_order: bool,
}

#[derive(Debug, Default)]
pub(crate) struct FormattingList {
    entries: Chains<Entry, 3>,
    last: Id,
    last_by_name: [Id; Name::FORMATTING],
    markers: u32,
    /// What the members of each family share, as text: marker count, name and attributes.
    families: StringSet,
    last_by_family: Vec<Id>,
    /// Room to write such a text in.
    description: String,
    work: u64,
}

impl FormattingList {
    pub(crate) fn reset(&mut self) {
        self.entries.clear();
        self.families.clear();
        self.last_by_family.clear();
        (self.last, self.last_by_name, self.markers, self.work) = Default::default();
    }

    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Option<NodeId>> {
        self.entries.forwards(self.last, ALL).map(|id| self[id].node)
    }

    pub(crate) fn next(&self, id: Id) -> Id {
        self.entries.next(id, ALL, self.last)
    }

    /// The last element with this name, before a marker or not.
    #[inline]
    pub(crate) fn last_named(&self, name: Name) -> Id {
        self.last_by_name[name.index()]
    }

    #[inline]
    pub(crate) fn follows_last_marker(&self, id: Id) -> bool {
        self[id].markers == self.markers
    }

    #[inline]
    fn is_closed(&self, id: Id) -> bool {
        self[id].node.is_some() && !self[id].open.is_some()
    }

    /// Whether the list ends in an element that is no longer open.
    #[inline]
    pub(crate) fn ends_in_closed(&self) -> bool {
        self.is_closed(self.last)
    }

    /// The first of the closed elements that the list ends in.
    pub(crate) fn first_to_reopen(&self) -> Id {
        let closed = self.entries.backwards(self.last, ALL).take_while(|&id| self.is_closed(id));
        closed.last().unwrap_or(Id::NONE)
    }

    pub(crate) fn push_marker(&mut self) {
        self.last = self.entries.push(Entry::default(), [self.last, Id::NONE, Id::NONE]);
        self.markers += 1;
    }

    /// Appends the element at `open`.
    #[inline]
    pub(crate) fn push(&mut self, stack: &mut OpenElements, open: Id, attributes: AttributeList) {
        let name = stack[open].name;
        let entry = Entry {
            node: Some(stack[open].node),
            name,
            attributes,
            open,
            markers: self.markers,
            family: None,
        };
        let id = self.entries.push(entry, [self.last, self.last_by_name[name.index()], Id::NONE]);
        (self.last, self.last_by_name[name.index()]) = (id, id);
        stack.set_formatting(open, id);
    }

    /// Whether more than `allowed` entries after the last marker have the last one's name.
    #[inline]
    pub(crate) fn has_more_namesakes_than(&self, allowed: usize) -> bool {
        self.namesakes(self.last).nth(allowed).is_some()
    }

    /// `id` and the earlier entries of its name after the last marker, latest first.
    #[inline]
    fn namesakes(&self, id: Id) -> impl Iterator<Item = Id> {
        let earlier = self.entries.backwards(id, BY_NAME);
        earlier.take_while(|&other| self[other].markers == self.markers)
    }

    /// The earliest of the entries equal to the last, if they are more than `allowed`.
    pub(crate) fn surplus(
        &mut self,
        allowed: usize,
        likeness: Likeness,
        store: &Store,
    ) -> Option<Id> {
        let id = self.last;
        let unplaced = self.namesakes(id).take_while(|&other| self[other].family.is_none());
        let mut next = unplaced.last()?;
        while next != id {
            self.join_family(next, likeness, store);
            next = self.entries.next(next, BY_NAME, id);
        }
        self.join_family(id, likeness, store);
        self.entries.backwards(id, BY_FAMILY).nth(allowed)
    }

    fn join_family(&mut self, id: Id, likeness: Likeness, store: &Store) {
        let Entry { name, attributes, markers, .. } = self[id];
        let compared = store.attributes(attributes).filter(|_| likeness.attributes);
        let pairs = compared.map(|a| (a.name, if likeness.values { a.value } else { "" }));
        let mut pairs: Vec<_> = pairs.collect();
        if likeness.in_any_order {
            pairs.sort_unstable();
        }
        self.description.clear();
        _ = write!(self.description, "{markers} {}", name.index());
        // No name or value holds a NUL.
        self.description.extend(pairs.into_iter().flat_map(|pair| ["\0", pair.0, "\0", pair.1]));

        let family = self.families.intern(&self.description);
        self.last_by_family.resize(self.families.len(), Id::NONE);
        self.entries[id].family = Some(family as u32);
        let last = &mut self.last_by_family[family];
        self.entries.insert_after(id, *last, BY_FAMILY, last);
        self.work += 1 + u64::from(attributes.length);
    }

    #[inline]
    pub(crate) fn remove(&mut self, id: Id, stack: &mut OpenElements) {
        let entry = self[id];
        self.entries.unlink(id, ALL, &mut self.last);
        if entry.node.is_some() {
            self.entries.unlink(id, BY_NAME, &mut self.last_by_name[entry.name.index()]);
            stack.set_formatting(entry.open, Id::NONE);
        } else {
            self.markers -= 1;
        }
        if let Some(family) = entry.family {
            self.entries.unlink(id, BY_FAMILY, &mut self.last_by_family[family as usize]);
        }
        self.entries.release(id);
    }

    pub(crate) fn clear_to_last_marker(&mut self, stack: &mut OpenElements) {
        while let Some(id) = self.last.some() {
            let was_marker = self[id].node.is_none();
            self.remove(id, stack);
            if was_marker {
                break;
            }
        }
    }

    /// Notes that the element of `id` has left the stack.
    #[inline]
    pub(crate) fn close(&mut self, id: Id) {
        self.entries[id].open = Id::NONE;
    }

    /// Makes `id` the entry of the element at `open`, a copy of the one that it had.
    pub(crate) fn replace(&mut self, id: Id, open: Id, stack: &mut OpenElements) {
        (self.entries[id].node, self.entries[id].open) = (Some(stack[open].node), open);
        stack.set_formatting(open, id);
    }

    /// Moves `id`, the last of its name, to just after `bookmark`, which comes later.
    pub(crate) fn move_after(&mut self, id: Id, bookmark: Id) {
        self.entries.unlink(id, ALL, &mut self.last);
        self.entries.insert_after(id, bookmark, ALL, &mut self.last);
    }

    /// Compares the marker counts, the chains and the links to the stack with a walk.
    pub(crate) fn audit(&self, stack: &OpenElements) -> Result<(), String> {
        let (mut markers, mut expected, mut open) = (self.markers, self.last_by_name, 0);
        for id in self.entries.backwards(self.last, ALL) {
            let entry = &self[id];
            let Some(node) = entry.node else {
                markers = markers.wrapping_sub(1);
                continue;
            };
            let next_of_name = self.entries.previous(id, BY_NAME);
            let chained = std::mem::replace(&mut expected[entry.name.index()], next_of_name) == id;
            let on_stack = &stack[entry.open];
            let linked =
                !entry.open.is_some() || (on_stack.node, on_stack.formatting) == (node, id);
            if !chained || !linked || entry.markers != markers {
                return Err(format!("the formatting list's entry for {node:?} is stale"));
            }
            open += usize::from(entry.open.is_some());
        }
        let listed = stack.iter().filter(|element| element.formatting.is_some()).count();
        if markers != 0 || listed != open {
            return Err("the formatting list has lost count of markers or open elements".into());
        }
        Ok(())
    }
}

impl std::ops::Index<Id> for FormattingList {
    type Output = Entry;

    #[inline(always)]
    fn index(&self, id: Id) -> &Entry {
        &self.entries[id]
    }
}
