//! The browsers' limits on the depth of a tree.

use crate::Deviation::{DeepElementsAreFlattened, DeepNodesGoBesideParent};
use crate::serialize::serializes_as_void;
use crate::tree_builder::TreeBuilder;
use crate::tree_builder::insert::Place;
use crate::{NodeId, Observer};

/// The most open elements that a new element may lie in.
const DEEPEST: usize = 512;

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// Where `node` goes instead of the appropriate `place`.
    pub(crate) fn limit_depth_by_hand(&self, place: Place, node: NodeId) -> Place {
        let (open, document) = (&self.buffers.open, &self.buffers.document);
        let is_limited =
            self.deviates(DeepNodesGoBesideParent) || self.deviates(DeepElementsAreFlattened);
        // Foster parenting has no limit.
        if !is_limited || place.parent != open.current().container {
            return place;
        }
        let mut deep = open.iter().skip(DEEPEST - 1);
        let (Some(deepest), Some(_)) = (deep.next(), deep.next()) else { return place };
        let element = document.node(node).as_element();
        if self.deviates(DeepElementsAreFlattened) {
            return element.map_or(place, |_| Place::last_in(deepest.container));
        }
        // A node that can have no children may lie one level deeper.
        let is_parent = element.is_some_and(|element| !serializes_as_void(element));
        let parent = document.slot(open.current().node).parent;
        parent.filter(|_| is_parent || deep.next().is_some()).map_or(place, Place::last_in)
    }
}
