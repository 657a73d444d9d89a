//! Small values kept beside nodes.

use super::NodeId;

/// A map from nodes, as an array. Nodes made at about the same time are looked up at about the
/// same time, so this stays in the cache where a hash table would not.
#[derive(Clone, Debug)]
pub(crate) struct NodeMap<T>(Vec<Option<T>>);

impl<T> Default for NodeMap<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Copy> NodeMap<T> {
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }

    /// Whether nothing has been inserted since it was cleared.
    pub(crate) fn is_unused(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub(crate) fn get(&self, node: NodeId) -> Option<T> {
        *self.0.get(node.index())?
    }

    /// Returns the value that `node` had.
    pub(crate) fn insert(&mut self, node: NodeId, value: T) -> Option<T> {
        if self.0.len() <= node.index() {
            self.0.resize(node.index() + 1, None);
        }
        self.0[node.index()].replace(value)
    }

    pub(crate) fn remove(&mut self, node: NodeId) -> Option<T> {
        self.0.get_mut(node.index())?.take()
    }
}
