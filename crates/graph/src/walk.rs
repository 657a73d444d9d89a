//! The one walk that dumps, serializes and compares graphs.

use crate::{Graph, View};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    /// The first visit to a node. What it holds comes next.
    Enter { node: usize, depth: usize },
    /// A later visit. What the node holds is not walked again.
    Repeat { node: usize, depth: usize },
    /// The end of what an entered node holds.
    Leave,
}

impl View<'_> {
    /// Walks template contents and child lists from the root, whose depth is zero.
    /// The number of steps is linear in the number of links.
    pub(crate) fn walk(&self) -> impl Iterator<Item = Step> {
        let mut seen = vec![false; self.len()];
        let enter = |node, depth| Step::Enter { node, depth };
        let mut pending = Vec::from_iter((self.len() > 0).then(|| enter(Graph::ROOT, 0)));
        std::iter::from_fn(move || {
            let step = pending.pop()?;
            if let Step::Enter { node, depth } = step {
                if std::mem::replace(&mut seen[node], true) {
                    return Some(Step::Repeat { node, depth });
                }
                pending.push(Step::Leave);
                let holder = self.node(node);
                let held = holder.template_contents.iter().chain(&holder.children);
                let held = held.rev().filter(|&&child| child < self.len());
                pending.extend(held.map(|&child| enter(child, depth + 1)));
            }
            Some(step)
        })
    }
}
