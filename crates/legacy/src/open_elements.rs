//! The open elements, indexed so that no question walks the stack.

use std::collections::{BTreeMap, BTreeSet, HashMap};

/// A set of up to eight categories, whose meaning is the parser's.
pub(crate) type Categories = u8;

/// An open element. One that was opened later compares as greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Open {
    order: usize,
    pub(crate) node: usize,
    name: usize,
    categories: Categories,
}

impl Open {
    pub(crate) fn is(self, categories: Categories) -> bool {
        self.categories & categories != 0
    }
}

/// A stack from which any element can be removed.
#[derive(Debug, Default)]
pub(crate) struct OpenElements {
    pushed: usize,
    all: BTreeSet<Open>,
    name_ids: HashMap<String, usize>,
    by_name: Vec<BTreeSet<Open>>,
    by_category: [BTreeSet<Open>; Categories::BITS as usize],
    by_node: BTreeMap<usize, Open>,
}

impl OpenElements {
    pub(crate) fn push(&mut self, node: usize, name: &str, categories: Categories) -> Open {
        let name = self.name_ids.get(name).copied().unwrap_or_else(|| {
            self.name_ids.insert(name.into(), self.by_name.len());
            self.by_name.push(BTreeSet::new());
            self.by_name.len() - 1
        });
        let like = Open { order: 0, node, name, categories };
        self.push_like(like, node)
    }

    /// Pushes `node`, which has the name and the categories of `like`.
    pub(crate) fn push_like(&mut self, like: Open, node: usize) -> Open {
        self.pushed += 1;
        let open = Open { order: self.pushed, node, ..like };
        self.by_node.insert(node, open);
        for set in self.sets_of(open) {
            set.insert(open);
        }
        open
    }

    pub(crate) fn remove(&mut self, open: Open) {
        self.by_node.remove(&open.node);
        for set in self.sets_of(open) {
            set.remove(&open);
        }
    }

    fn sets_of(&mut self, open: Open) -> impl Iterator<Item = &mut BTreeSet<Open>> {
        let categories = self.by_category.iter_mut().enumerate();
        let categories = categories.filter_map(move |(bit, set)| open.is(1 << bit).then_some(set));
        categories.chain([&mut self.all, &mut self.by_name[open.name]])
    }

    pub(crate) fn get(&self, node: usize) -> Option<Open> {
        self.by_node.get(&node).copied()
    }

    /// The innermost element.
    pub(crate) fn last(&self) -> Option<Open> {
        self.all.last().copied()
    }

    /// The innermost element with one of these names.
    pub(crate) fn last_named(&self, names: &[&str]) -> Option<Open> {
        let last = |name: &&str| self.by_name[*self.name_ids.get(*name)?].last();
        names.iter().filter_map(last).max().copied()
    }

    /// The innermost element in one category.
    pub(crate) fn last_in(&self, category: Categories) -> Option<Open> {
        let set = &self.by_category[category.trailing_zeros() as usize];
        set.last().copied()
    }

    /// The element just outside `open`, which need not be open any more.
    pub(crate) fn before(&self, open: Open) -> Option<Open> {
        self.all.range(..open).next_back().copied()
    }

    /// The element just inside `open`, which need not be open any more.
    pub(crate) fn after(&self, open: Open) -> Option<Open> {
        self.all.range(open..).copied().find(|&other| other != open)
    }
}
