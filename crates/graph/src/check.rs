//! The structural checker.

use crate::cycle::CycleFinder;
use crate::links::name;
use crate::{Invariant, Links, Violation};

const NOBODY: usize = usize::MAX;
const MAX_PER_INVARIANT: usize = 50;
const MAX_CYCLE_NODES_NAMED: usize = 8;

/// Checks every [`Invariant`].
///
/// A sound tree takes linear time and, once the checker's buffers have grown, no allocation.
/// The check ends on any graph, and reports at most 50 violations of each invariant.
#[derive(Clone, Debug, Default)]
pub struct Checker {
    /// For each node, the first node seen to list or own it.
    holders: Vec<usize>,
    /// Bounds the work on child lists that never end.
    repeats_left: usize,
    /// Whether every node so far has a higher number than its holder, which rules out cycles.
    ascending: bool,
    cycles: CycleFinder,
    counts: [usize; Invariant::ALL.len()],
    violations: Vec<Violation>,
}

impl Checker {
    /// The violations, in the order of [`Invariant::ALL`]. There are none in a sound tree.
    pub fn check(&mut self, links: &impl Links) -> &[Violation] {
        let count = links.node_count();
        self.holders.clear();
        self.holders.resize(count, NOBODY);
        self.repeats_left = count + MAX_PER_INVARIANT;
        self.ascending = true;
        self.counts = Default::default();
        self.violations.clear();

        for node in 0..count {
            self.check_children(links, node);
            for root in links.owned_roots(node) {
                self.check_owned_root(links, node, root);
            }
        }
        self.check_root(links);
        // A node may seem unheld only because a list was not read to its end.
        let read_every_list = self.repeats_left > 0;
        for node in 0..count {
            if read_every_list && self.holders[node] == NOBODY {
                self.check_unheld(links, node);
            }
        }
        if !self.violations.is_empty() {
            self.check_all_cycles(links);
            self.violations.sort_by_key(|violation| violation.invariant);
        } else if !self.ascending {
            self.check_holder_cycle(links);
        }
        &self.violations
    }

    #[cold]
    #[inline(never)]
    fn report(&mut self, invariant: Invariant, message: impl FnOnce() -> String) {
        let count = &mut self.counts[invariant as usize];
        if *count < MAX_PER_INVARIANT {
            *count += 1;
            let message = message();
            self.violations.push(Violation { invariant, message });
        }
    }

    #[inline]
    fn check_children(&mut self, links: &impl Links, holder: usize) {
        let mut before = None;
        for child in links.children(holder) {
            if !self.hold(links, holder, child) {
                return;
            }
            if links.parent(child) != Some(holder) {
                self.report_wrong_parent(links, holder, child);
            }
            self.expect_sibling(links, child, "previous", links.previous(child), before);
            if let Some(before) = before {
                self.expect_sibling(links, before, "next", links.next(before), Some(child));
            }
            before = Some(child);
        }
        if let Some(last) = before {
            self.expect_sibling(links, last, "next", links.next(last), None);
        }
        if links.last_child(holder) != before {
            self.report(Invariant::ParentChildAgree, || {
                let (link, end) = (name(links, links.last_child(holder)), name(links, before));
                let holder = name(links, holder);
                format!("the last child of {holder} is {link}, but its list ends with {end}")
            });
        }
    }

    /// Records that `holder` lists or owns `node`. Returns whether to read on in the list.
    #[inline]
    fn hold(&mut self, links: &impl Links, holder: usize, node: usize) -> bool {
        match self.holders.get_mut(node) {
            Some(slot @ &mut NOBODY) => {
                *slot = holder;
                self.ascending &= node > holder;
                true
            }
            Some(&mut first) => {
                self.report_repeat(links, node, first, holder);
                self.repeats_left = self.repeats_left.saturating_sub(1);
                self.repeats_left > 0
            }
            None => {
                self.report(Invariant::ParentChildAgree, || {
                    format!("{} holds {}", name(links, holder), name(links, node))
                });
                false
            }
        }
    }

    #[cold]
    fn report_repeat(&mut self, links: &impl Links, node: usize, first: usize, second: usize) {
        let names = || [node, first, second].map(|node| name(links, node));
        self.report(Invariant::NoNodeTwice, || {
            let [node, first, second] = names();
            format!("a node appears twice: {node} is in {first} and again in {second}")
        });
        if first != second {
            self.report(Invariant::OneParent, || {
                let [node, first, second] = names();
                format!("{node} is a child of both {first} and {second}")
            });
        }
    }

    #[cold]
    fn report_wrong_parent(&mut self, links: &impl Links, holder: usize, child: usize) {
        let parent = links.parent(child);
        self.report(Invariant::ParentChildAgree, || {
            let (holder, child) = (name(links, holder), name(links, child));
            let parent = name(links, parent);
            format!("{holder} lists {child} as a child, but its parent is {parent}")
        });
        if parent.is_none() && child != links.root() {
            self.report_second_root(links, child);
        }
    }

    fn report_second_root(&mut self, links: &impl Links, node: usize) {
        self.report(Invariant::OneRoot, || {
            format!("{} has no parent, but is not the root", name(links, node))
        });
    }

    #[inline]
    fn expect_sibling(
        &mut self,
        links: &impl Links,
        node: usize,
        side: &str,
        link: Option<usize>,
        expected: Option<usize>,
    ) {
        if link != expected {
            self.report(Invariant::SiblingsAgree, || {
                let [node, link, expected] = [Some(node), link, expected].map(|n| name(links, n));
                format!("the {side} sibling of {node} is {link}, where child lists give {expected}")
            });
        }
    }

    fn expect_no_siblings(&mut self, links: &impl Links, node: usize) {
        self.expect_sibling(links, node, "previous", links.previous(node), None);
        self.expect_sibling(links, node, "next", links.next(node), None);
    }

    fn check_owned_root(&mut self, links: &impl Links, owner: usize, root: usize) {
        if !self.hold(links, owner, root) {
            return;
        }
        self.expect_no_siblings(links, root);
        if let Some(parent) = links.parent(root) {
            self.report(Invariant::OneParent, || {
                let [root, owner, parent] = [root, owner, parent].map(|node| name(links, node));
                format!("{root} is owned by {owner}, but also has the parent {parent}")
            });
        }
    }

    fn check_root(&mut self, links: &impl Links) {
        let root = links.root();
        let above = match self.holders.get(root) {
            None => {
                let message = || format!("the root is {}", name(links, root));
                return self.report(Invariant::OneRoot, message);
            }
            Some(&NOBODY) => links.parent(root),
            Some(&holder) => Some(holder),
        };
        if above.is_some() {
            self.report(Invariant::OneRoot, || {
                let (root, above) = (name(links, root), name(links, above));
                format!("the root {root} is below {above}")
            });
        }
    }

    fn check_unheld<L: Links>(&mut self, links: &L, node: usize) {
        self.expect_no_siblings(links, node);
        match links.parent(node) {
            Some(parent) => self.report(Invariant::ParentChildAgree, || {
                let (node, parent) = (name(links, node), name(links, parent));
                format!("the parent of {node} is {parent}, which does not list it as a child")
            }),
            None if L::ALLOWS_DETACHED || node == links.root() => {}
            None => self.report_second_root(links, node),
        }
    }

    /// Where all links agree, a cycle of any kind is a cycle of holders.
    fn check_holder_cycle(&mut self, links: &impl Links) {
        let holders = &self.holders;
        let cycle = self.cycles.find(holders.len(), |node| [holders[node]]);
        self.report_cycle(links, Invariant::NoCycle, "holders", cycle);
    }

    #[cold]
    fn check_all_cycles(&mut self, links: &impl Links) {
        let count = links.node_count();
        // A list that comes back to a node holds nothing new after `count` entries.
        let mut entries_left = 4 * count + MAX_PER_INVARIANT;
        let cycle = self.cycles.find(count, |node| {
            let held = links.owned_roots(node).chain(links.children(node));
            let held: Vec<_> = held.take(entries_left.min(count + 2)).collect();
            entries_left -= held.len();
            held
        });
        if cycle.is_some() {
            self.report_cycle(links, Invariant::NoCycle, "child links", cycle);
        } else {
            let cycle = self.cycles.find(count, |node| links.parent(node));
            self.report_cycle(links, Invariant::NoCycle, "parent links", cycle);
        }
        let up_or = |node, sibling: Option<usize>| links.parent(node).into_iter().chain(sibling);
        let cycle = self.cycles.find(count, |n| up_or(n, links.next(n)));
        self.report_cycle(links, Invariant::WalksEnd, "parent and next links", cycle);
        let cycle = self.cycles.find(count, |n| up_or(n, links.previous(n)));
        let kind = "parent and previous links";
        self.report_cycle(links, Invariant::WalksEnd, kind, cycle);
    }

    fn report_cycle(
        &mut self,
        links: &impl Links,
        invariant: Invariant,
        kind: &str,
        cycle: Option<Vec<usize>>,
    ) {
        let Some(cycle) = cycle else { return };
        self.report(invariant, || {
            let named = cycle.iter().take(MAX_CYCLE_NODES_NAMED);
            let mut path: Vec<_> = named.map(|&node| name(links, node)).collect();
            if cycle.len() > path.len() {
                path.push(format!("{} more", cycle.len() - path.len()));
            }
            path.push(name(links, cycle[0]));
            format!("{kind} form a cycle: {}", path.join(" -> "))
        });
    }
}
