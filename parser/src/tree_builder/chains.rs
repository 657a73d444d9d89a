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

#[derive(Clone, Copy, Debug, Default)]
struct Link {
    previous: Id,
    next: Id,
}

/// Values, each of which can be on up to `N` chains at once. The caller keeps each chain's
/// last id.
#[derive(Debug)]
pub(super) struct Chains<T, const N: usize> {
    slots: Vec<(T, [Link; N])>,
    /// Released slots, linked through chain 0.
    free: Id,
}

impl<T: Default, const N: usize> Default for Chains<T, N> {
    fn default() -> Self {
        let mut slots = Vec::with_capacity(16);
        slots.push((T::default(), [Link::default(); N]));
        Self { slots, free: Id::NONE }
    }
}

impl<T, const N: usize> Chains<T, N> {
    pub(super) fn clear(&mut self) {
        self.slots.truncate(1);
        self.free = Id::NONE;
    }

    #[inline]
    fn link(&mut self, id: Id, chain: usize) -> &mut Link {
        &mut self.slots[id.0 as usize].1[chain]
    }

    #[inline]
    pub(super) fn previous(&self, id: Id, chain: usize) -> Id {
        self.slots[id.0 as usize].1[chain].previous
    }

    #[inline]
    pub(super) fn next(&self, id: Id, chain: usize) -> Id {
        self.slots[id.0 as usize].1[chain].next
    }

    /// The chain that ends in `last`, from there to its start.
    pub(super) fn backwards(&self, last: Id, chain: usize) -> impl Iterator<Item = Id> {
        std::iter::successors(last.some(), move |&id| self.previous(id, chain).some())
    }

    /// The chain that ends in `last`, from its start.
    pub(super) fn forwards(&self, last: Id, chain: usize) -> impl Iterator<Item = Id> {
        let first = self.backwards(last, chain).last();
        std::iter::successors(first, move |&id| self.next(id, chain).some())
    }

    #[inline(always)]
    pub(super) fn allocate(&mut self, value: T) -> Id {
        let id = self.free;
        if id.is_some() {
            self.free = self.next(id, 0);
            self[id] = value;
            return id;
        }
        self.slots.push((value, [Link::default(); N]));
        Id(self.slots.len() as u32 - 1)
    }

    /// Frees the slot of `id`, which is on no chain. Its value stays until the next `allocate`.
    #[inline(always)]
    pub(super) fn release(&mut self, id: Id) {
        self.link(id, 0).next = std::mem::replace(&mut self.free, id);
    }

    #[inline(always)]
    pub(super) fn append(&mut self, id: Id, chain: usize, last: &mut Id) {
        let previous = std::mem::replace(last, id);
        *self.link(id, chain) = Link { previous, next: Id::NONE };
        self.link(previous, chain).next = id;
    }

    /// Puts `id` right after `previous`, which is on the chain.
    pub(super) fn insert_after(&mut self, id: Id, previous: Id, chain: usize, last: &mut Id) {
        let next = std::mem::replace(&mut self.link(previous, chain).next, id);
        *self.link(id, chain) = Link { previous, next };
        match next.some() {
            Some(next) => self.link(next, chain).previous = id,
            None => *last = id,
        }
    }

    #[inline(always)]
    pub(super) fn unlink(&mut self, id: Id, chain: usize, last: &mut Id) {
        let Link { previous, next } = *self.link(id, chain);
        self.link(previous, chain).next = next;
        match next.some() {
            Some(next) => self.link(next, chain).previous = previous,
            None => *last = previous,
        }
    }
}

impl<T, const N: usize> std::ops::Index<Id> for Chains<T, N> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: Id) -> &T {
        &self.slots[id.0 as usize].0
    }
}

impl<T, const N: usize> std::ops::IndexMut<Id> for Chains<T, N> {
    #[inline(always)]
    fn index_mut(&mut self, id: Id) -> &mut T {
        &mut self.slots[id.0 as usize].0
    }
}
