//! [The adoption agency algorithm](https://html.spec.whatwg.org/multipage/parsing.html#adoption-agency-algorithm).

use super::categories::Categories;
use super::chains::Id;
use super::insert::Place;
use super::open_elements::Scope;
use super::{Rule, TreeBuilder};
use crate::names::Name;
use crate::names::tag::*;
use crate::{Change, Deviation, ErrorCode, Namespace, NodeId, Observer, Origin};

const OUTER_LOOP_LIMIT: usize = 8;
/// At most this many formatting elements are carried along with the furthest block.
const INNER_LOOP_LIMIT: usize = 3;

/// What the inner loop leaves behind.
struct Carried {
    /// The furthest block, or the outermost copy around it.
    last_node: NodeId,
    /// The entry that the formatting element's copy is to follow in the list.
    bookmark: Option<Id>,
    /// Whether the block left an element that decides which `select` an `option` belongs to.
    left_option_ancestor: bool,
}

impl<O: Observer> TreeBuilder<'_, O> {
    pub(super) fn adoption_agency(&mut self, subject: Name) {
        let current = self.b.open.current();
        if current.is(subject) && !current.formatting.is_some() {
            self.rule(Rule::AdoptionUnlistedCurrentNode);
            return self.pop();
        }
        for _ in 0..OUTER_LOOP_LIMIT {
            let Some(entry) = self.b.formatting.last_named(subject).some() else {
                self.rule(Rule::AdoptionNoFormattingElement);
                return self.any_other_end_tag(subject);
            };
            let Some(furthest_block) = self.find_furthest_block(entry) else {
                return;
            };
            self.adopt(entry, furthest_block);
        }
        self.rule(Rule::AdoptionOuterLoopLimit);
    }

    /// Finds the furthest block, or deals with a formatting element that has none.
    #[inline]
    fn find_furthest_block(&mut self, entry: Id) -> Option<Id> {
        let element = self.b.formatting[entry].open;
        if !element.is_some() {
            self.rule(Rule::AdoptionElementNotOpen);
            self.error(ErrorCode::MisnestedFormattingElement);
            self.b.formatting.remove(entry, &mut self.b.open);
            return None;
        }
        if !self.expect_in_scope(element, Scope::Default) {
            return None;
        }
        if element != self.b.open.current_id() {
            self.error(ErrorCode::MisnestedFormattingElement);
        }
        let mut block = self.b.open.inner(element);
        while block.is_some() && !self.b.open[block].is_in(Categories::SPECIAL) {
            self.flags.work += 1;
            block = self.b.open.inner(block);
        }
        if !block.is_some() {
            self.rule(Rule::AdoptionNoFurthestBlock);
            self.pop_through(element);
            self.b.formatting.remove(entry, &mut self.b.open);
        }
        block.some()
    }

    /// Moves the furthest block out of the formatting element, and a copy of that into it.
    #[inline(never)]
    fn adopt(&mut self, entry: Id, furthest_block: Id) {
        self.rule(Rule::AdoptionFurthestBlock);
        let element = self.b.formatting[entry].open;
        let block = self.b.open[furthest_block].node;
        let carried = self.carry_formatting_along(element, furthest_block);

        let place = self.appropriate_place(self.b.open.outer(element));
        self.detach(carried.last_node);
        self.insert_at(place, carried.last_node);

        let copy = self.replace_with_copy(entry);
        self.flags.work += self.b.document.move_children(block, copy);
        self.changed(Change::ChildrenMoved(block, copy));
        self.insert_at(Place::last_in(block), copy);

        if let Some(bookmark) = carried.bookmark
            && !self.deviates(Deviation::BookmarkNeverMoves)
        {
            self.b.formatting.move_after(entry, bookmark);
        }
        self.b.open.move_inside(element, furthest_block);
        self.block_moved(block, carried.left_option_ancestor);
    }

    /// The inner loop: of the elements between the two, wraps the block in copies of the nearest
    /// formatting ones, and takes the others off the stack.
    fn carry_formatting_along(&mut self, element: Id, furthest_block: Id) -> Carried {
        let mut carried = Carried {
            last_node: self.b.open[furthest_block].node,
            bookmark: None,
            left_option_ancestor: false,
        };
        let mut next = self.b.open.outer(furthest_block);
        let mut counter = 0;
        while next != element {
            let node = next;
            next = self.b.open.outer(node);
            counter += 1;
            if let Some(entry) = self.b.open[node].formatting.some()
                && counter > INNER_LOOP_LIMIT
            {
                self.rule(Rule::AdoptionInnerLoopLimit);
                self.b.formatting.remove(entry, &mut self.b.open);
            }
            let Some(entry) = self.b.open[node].formatting.some() else {
                self.rule(Rule::AdoptionDropNode);
                carried.left_option_ancestor |=
                    self.b.open[node].is_any(&[OPTION, OPTGROUP, DATALIST]);
                self.remove_open(node);
                continue;
            };
            self.rule(Rule::AdoptionCopyNode);
            let copy = self.replace_with_copy(entry);
            carried.bookmark.get_or_insert(entry);
            self.detach(carried.last_node);
            self.insert_at(Place::last_in(copy), carried.last_node);
            carried.last_node = copy;
        }
        carried
    }

    /// Makes a new element for the token of `entry`, and puts it in both lists in place of the old.
    fn replace_with_copy(&mut self, id: Id) -> NodeId {
        let entry = self.b.formatting[id];
        let origin = Origin::CloneOf(self.b.open[entry.open].node);
        let copy = self.create_element(Namespace::Html, entry.name, entry.attributes, origin).node;
        self.b.open.replace_node(entry.open, copy);
        self.b.formatting.replace(id, entry.open, &mut self.b.open);
        copy
    }
}
