//! [The adoption agency algorithm](https://html.spec.whatwg.org/multipage/parsing.html#adoption-agency-algorithm).

use super::chains::Id;
use super::insert::Place;
use super::{Rule, TreeBuilder};
use crate::edits::site::{Algorithm, Circumstance, Part};
use crate::edits::words::{Limit, Step, Test};
use crate::names::Name;
use crate::names::tag::*;
use crate::{Change, ErrorCode, Namespace, NodeId, Observer, Origin};

const OUTER_LOOP_LIMIT: usize = 8;
/// At most this many formatting elements are carried along with the furthest block.
const INNER_LOOP_LIMIT: usize = 3;

/// What the inner loop leaves behind.
struct Carried {
    /// The furthest block, or the outermost copy around it.
    last_node: NodeId,
    /// The entry that the formatting element's copy is to follow in the list.
    bookmark: Option<Id>,
    /// How many entries before the bookmark have left the list since it was set.
    removed_entries: usize,
    /// Whether the block left an element that decides which `select` an `option` belongs to.
    left_option_ancestor: bool,
}

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    pub(crate) fn adoption_agency(&mut self, subject: Name) {
        if self.runs(Step::AdoptionAgency) {
            self.within(Part::Algorithm(Algorithm::AdoptionAgency), |builder| {
                builder.outer_loop(subject)
            });
        }
    }

    #[inline(always)]
    fn outer_loop(&mut self, subject: Name) {
        let is_listed = self.buffers.open.current().formatting.is_some();
        if self.holds(Test::UnlistedSubject, self.buffers.open.current().is(subject) && !is_listed)
        {
            self.rule(Rule::AdoptionUnlistedCurrentNode);
            return self.pop();
        }
        for _ in 0..self.limit(Limit::OuterLoop, OUTER_LOOP_LIMIT) {
            let Some(entry) = self.last_formatting_element(subject) else {
                self.rule(Rule::AdoptionNoFormattingElement);
                if self.runs(Step::AnyOtherEndTag) {
                    self.act_as_any_other_end_tag(subject);
                }
                return;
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
        let element = self.buffers.formatting[entry].open;
        if !element.is_some() {
            self.rule(Rule::AdoptionElementNotOpen);
            self.error(ErrorCode::MisnestedFormattingElement);
            if self.runs(Step::ForgetClosed) {
                self.remove_from_formatting_list(entry);
            }
            return None;
        }
        if !self.is_in_scope(element, self.buffers.open[element].name) {
            self.ignore_out_of_scope(element);
            return None;
        }
        if element != self.buffers.open.current_id() {
            self.error(ErrorCode::MisnestedFormattingElement);
        }
        let mut block = self.buffers.open.inner(element);
        while block.is_some() && !self.is_special(&self.buffers.open[block]) {
            self.flags.work += 1;
            block = self.buffers.open.inner(block);
        }
        if !block.is_some() {
            self.rule(Rule::AdoptionNoFurthestBlock);
            self.pop_through(element);
            if self.runs(Step::RemoveFormatting) {
                self.remove_from_formatting_list(entry);
            }
        }
        block.some()
    }

    /// Moves the furthest block out of the formatting element, and a copy of that into it.
    #[inline(never)]
    fn adopt(&mut self, entry: Id, furthest_block: Id) {
        self.rule(Rule::AdoptionFurthestBlock);
        let element = self.buffers.formatting[entry].open;
        let block = self.buffers.open[furthest_block].node;
        let carried = self.carry_formatting_along(element, furthest_block);

        let place = self.appropriate_place(self.buffers.open.outer(element));
        self.require_outside(place, carried.last_node);
        self.detach(carried.last_node);
        if self.runs(Step::InsertLastNode) {
            self.insert_at(place, carried.last_node);
        }

        let copy = self.replace_with_copy(entry);
        if self.runs(Step::MoveChildren) {
            self.flags.work += self.buffers.document.move_children(block, copy);
            self.changed(Change::ChildrenMoved(block, copy));
        }
        if self.runs(Step::AttachElement) {
            self.insert_at(Place::last_in(block), copy);
        }

        if let Some(bookmark) = carried.bookmark
            && self.runs(Step::MoveBookmark)
        {
            let bookmark = self.entry_at_bookmark(bookmark, entry, carried.removed_entries);
            self.buffers.formatting.move_after(entry, bookmark);
        }
        self.buffers.open.move_inside(element, furthest_block);
        self.block_moved(block, carried.left_option_ancestor);
    }

    /// The inner loop: of the elements between the two, wraps the block in copies of the nearest
    /// formatting ones, and takes the others off the stack.
    fn carry_formatting_along(&mut self, element: Id, furthest_block: Id) -> Carried {
        let mut carried = Carried {
            last_node: self.buffers.open[furthest_block].node,
            bookmark: None,
            removed_entries: 0,
            left_option_ancestor: false,
        };
        let mut next = self.buffers.open.outer(furthest_block);
        let mut counter = 0;
        while next != element && !self.edit_ends_inner_loop(counter, next) {
            let node = next;
            next = self.buffers.open.outer(node);
            counter += 1;
            self.note(Circumstance::AfterUnlisting, false);
            if let Some(entry) = self.buffers.open[node].formatting.some()
                && counter > self.limit(Limit::InnerLoop, INNER_LOOP_LIMIT)
                && self.runs(Step::ForgetDistant)
            {
                self.rule(Rule::AdoptionInnerLoopLimit);
                carried.removed_entries += usize::from(carried.bookmark.is_some());
                self.remove_from_formatting_list(entry);
            }
            let Some(entry) = self.buffers.open[node].formatting.some() else {
                self.rule(Rule::AdoptionDropNode);
                carried.left_option_ancestor |=
                    self.buffers.open[node].is_any(&[OPTION, OPTGROUP, DATALIST]);
                if self.runs(Step::DropUnlisted) {
                    self.remove_open(node);
                }
                continue;
            };
            self.rule(Rule::AdoptionCopyNode);
            let copy = self.replace_with_copy(entry);
            carried.bookmark.get_or_insert(entry);
            self.detach(carried.last_node);
            if self.runs(Step::AppendLastNode) {
                self.insert_at(Place::last_in(copy), carried.last_node);
            }
            carried.last_node = copy;
        }
        carried
    }

    pub(crate) fn remove_from_formatting_list(&mut self, entry: Id) {
        self.buffers.formatting.remove(entry, &mut self.buffers.open);
        self.note(Circumstance::AfterUnlisting, true);
    }

    /// Makes a new element for the token of `entry`, and puts it in both lists in place of the old.
    fn replace_with_copy(&mut self, id: Id) -> NodeId {
        let entry = self.buffers.formatting[id];
        let origin = Origin::CloneOf(self.buffers.open[entry.open].node);
        let copy = self.create_element(Namespace::Html, entry.name, entry.attributes, origin).node;
        self.buffers.open.replace_node(entry.open, copy);
        self.buffers.formatting.replace(id, entry.open, &mut self.buffers.open);
        copy
    }
}
