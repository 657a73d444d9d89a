//! Doubly linked lists that run through one slab.
//!
//! The stack of open elements and the formatting list lose and gain entries in the middle, and
//! are asked for "the last entry of this sort". With a chain for each sort, all of that takes
//! constant time.

/// An entry's place in the slab. [`Id::NONE`] is a real slot that holds a default value, so
/// that "no entry" needs no branch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Id(u32);

impl Id {
    pub(crate) const NONE: Self = Self(0);

    #[inline]
    pub(crate) fn is_some(self) -> bool {
        self != Self::NONE
    }

    #[inline]
    pub(crate) fn some(self) -> Option<Self> {
        self.is_some().then_some(self)
    }
}

#[derive(Debug)]
struct Slot<T, const N: usize> {
    value: T,
    previous: [Id; N],
    /// Stale for a chain's last entry, so that a pop need not touch the entry before.
    next: [Id; N],
}

/// Values, each of which can be on up to `N` chains at once. The caller keeps each chain's
/// last id.
#[derive(Debug)]
pub(super) struct Chains<T, const N: usize> {
    slots: Vec<Slot<T, N>>,
    /// Released slots, linked through chain 0.
    free: Id,
}

impl<T: Default, const N: usize> Default for Chains<T, N> {
    fn default() -> Self {
        let mut slots = Vec::with_capacity(16);
        slots.push(Slot { value: T::default(), previous: [Id::NONE; N], next: [Id::NONE; N] });
        Self { slots, free: Id::NONE }
    }
}

impl<T: Default, const N: usize> Chains<T, N> {
    pub(super) fn clear(&mut self) {
        self.slots.truncate(1);
        self.slots[0].previous = [Id::NONE; N];
        self.free = Id::NONE;
    }

    #[inline(always)]
    fn slot(&mut self, id: Id) -> &mut Slot<T, N> {
        &mut self.slots[id.0 as usize]
    }

    #[inline]
    pub(super) fn previous(&self, id: Id, chain: usize) -> Id {
        self.slots[id.0 as usize].previous[chain]
    }

    /// What follows `id` on the chain that ends in `last`.
    #[inline]
    pub(super) fn next(&self, id: Id, chain: usize, last: Id) -> Id {
        if id == last { Id::NONE } else { self.slots[id.0 as usize].next[chain] }
    }

    /// The chain that ends in `last`, from there to its start.
    pub(super) fn backwards(&self, last: Id, chain: usize) -> impl Iterator<Item = Id> {
        // The bound ends a chain that an edit has made a ring.
        std::iter::successors(last.some(), move |&id| self.previous(id, chain).some())
            .take(self.slots.len())
    }

    /// The chain that ends in `last`, from its start.
    pub(super) fn forwards(&self, last: Id, chain: usize) -> impl Iterator<Item = Id> {
        let first = self.backwards(last, chain).last();
        std::iter::successors(first, move |&id| self.next(id, chain, last).some())
    }

    /// Adds `value` after the last entry of each chain that it joins, and after [`Id::NONE`] for
    /// the others. The caller makes the result the last of those that it joins.
    #[inline(always)]
    pub(super) fn push(&mut self, value: T, previous: [Id; N]) -> Id {
        if !self.free.is_some() {
            self.free = Id(self.slots.len() as u32);
            self.slots.push(Slot { value: T::default(), previous, next: [Id::NONE; N] });
        }
        let (id, slots) = (self.free, self.slots.as_mut_slice());
        let slot = &mut slots[id.0 as usize];
        (self.free, slot.value, slot.previous) = (slot.next[0], value, previous);
        for (chain, previous) in previous.into_iter().enumerate() {
            slots[previous.0 as usize].next[chain] = id;
        }
        id
    }

    /// Frees the slot of `id`, which is last on its chains or has left them, and returns what
    /// came before it on each. Its value stays until the next `push`.
    #[inline(always)]
    pub(super) fn release(&mut self, id: Id) -> [Id; N] {
        let slot = &mut self.slots[id.0 as usize];
        slot.next[0] = std::mem::replace(&mut self.free, id);
        slot.previous
    }

    /// Puts `id` right after `previous`, which is on the chain.
    pub(super) fn insert_after(&mut self, id: Id, previous: Id, chain: usize, last: &mut Id) {
        let next = self.next(previous, chain, *last);
        self.slot(previous).next[chain] = id;
        (self.slot(id).previous[chain], self.slot(id).next[chain]) = (previous, next);
        match next.some() {
            Some(next) => self.slot(next).previous[chain] = id,
            None => *last = id,
        }
    }

    #[inline(always)]
    pub(super) fn unlink(&mut self, id: Id, chain: usize, last: &mut Id) {
        let (previous, next) = (self.slot(id).previous[chain], self.slot(id).next[chain]);
        if id == *last {
            *last = previous;
        } else {
            self.slot(previous).next[chain] = next;
            self.slot(next).previous[chain] = previous;
        }
    }
}

impl<T, const N: usize> std::ops::Index<Id> for Chains<T, N> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: Id) -> &T {
        &self.slots[id.0 as usize].value
    }
}

impl<T, const N: usize> std::ops::IndexMut<Id> for Chains<T, N> {
    #[inline(always)]
    fn index_mut(&mut self, id: Id) -> &mut T {
        &mut self.slots[id.0 as usize].value
    }
}
