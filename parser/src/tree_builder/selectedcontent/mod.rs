//! [`selectedcontent`](https://html.spec.whatwg.org/multipage/form-elements.html#the-selectedcontent-element)
//! holds a copy of the selected option. No rule of the parser says so, but it changes the tree
//! while the parser runs, so this follows which option each `select` has selected.

mod ancestry;
mod copy;

use crate::edits::words::{Limit, Step, Test};
use std::collections::VecDeque;

use super::insert::Place;
use super::{Rule, TreeBuilder};
use crate::dom::NodeMap;
use crate::names::tag::*;
use crate::{Deviation, Node, NodeId, Observer};
use ancestry::{Ancestries, Ancestry};

#[derive(Debug, Default)]
pub(crate) struct Select {
    multiple: bool,
    /// Whether it selects an option by itself: its display size is 1.
    pub(crate) selects_first: bool,
    pub(crate) selected: Option<NodeId>,
    /// Every `selectedcontent` that it has had.
    contents: Vec<NodeId>,
}

#[derive(Debug, Default)]
pub(super) struct Selects {
    selects: Vec<Select>,
    /// Where each `select` is in `selects`.
    positions: NodeMap<u32>,
    /// The `select` of each `option` and enabled `selectedcontent` that has one.
    owners: NodeMap<NodeId>,
    ancestries: Ancestries,
    has_selectedcontent: bool,
    /// Each is a `selectedcontent` to update, with the option that asked for it. An update can
    /// insert options, and so add more.
    due: VecDeque<(NodeId, Option<NodeId>)>,
}

impl Selects {
    pub(super) fn reset(&mut self) {
        self.selects.clear();
        self.positions.clear();
        self.owners.clear();
        self.ancestries.reset();
        self.has_selectedcontent = false;
        self.due.clear();
    }
}

/// The search steps that a look at `node` counts as.
fn cost(node: Node<'_>) -> u64 {
    1 + node.as_element().map_or(0, |element| element.attributes().len() as u64)
}

fn has_attribute(node: Node<'_>, name: &str) -> bool {
    node.as_element().is_some_and(|element| element.attributes().has(name))
}

/// The display size that a `size` attribute gives, up to 2. It is 1 for no non-negative integer.
fn display_size(size: &str) -> u8 {
    let size = size.trim_ascii_start();
    let unsigned = size.strip_prefix(['+', '-']).unwrap_or(size);
    let digits = &unsigned[..unsigned.bytes().take_while(u8::is_ascii_digit).count()];
    match digits.trim_start_matches('0') {
        "" => u8::from(digits.is_empty()),
        number if number == "1" || size.starts_with('-') => 1,
        _ => 2,
    }
}

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// The parser has inserted an `option` or a `selectedcontent`.
    pub(crate) fn select_part_inserted(&mut self, node: NodeId) {
        let may_be_in_select = self.buffers.open.has(SELECT) || self.buffers.patches.any_open();
        if may_be_in_select
            && !self.rules.has(Deviation::NoSelectedcontent)
            && self.runs(Step::NoteSelectPart)
        {
            self.settle(&[node]);
            self.run_due_updates();
        }
    }

    #[inline(never)]
    pub(super) fn option_popped(&mut self, option: NodeId) {
        if let Some(select) = self.buffers.selects.owners.get(option)
            && self.runs(Step::UpdateOnPop)
        {
            self.update_if_selected(option, select);
            self.run_due_updates();
        }
    }

    /// The adoption agency has taken `block` out of the tree and put it back elsewhere.
    pub(super) fn block_moved(&mut self, block: NodeId, left_option_ancestor: bool) {
        let selects = &mut self.buffers.selects;
        if selects.ancestries.was_asked(block) {
            selects
                .ancestries
                .adopted(self.buffers.document.node(block), &mut self.flags.search_steps);
            if (selects.has_selectedcontent || left_option_ancestor)
                && self.runs(Step::UpdateOnMove)
            {
                self.settle_subtree(block);
                self.run_due_updates();
            }
            self.edit_selects_last_option(block);
        }
    }

    /// Removes `node` for good.
    pub(crate) fn remove_from_tree(&mut self, node: NodeId) {
        self.detach(node);
        self.buffers.selects.ancestries.moved(node);
        if !self.buffers.selects.owners.is_unused() {
            self.settle_subtree(node);
        }
    }

    fn settle_subtree(&mut self, top: NodeId) {
        let parts = self.parts_in(top);
        self.settle(&parts);
    }

    /// Each `option` and `selectedcontent` in the subtree at `top`.
    pub(crate) fn parts_in(&mut self, top: NodeId) -> Vec<NodeId> {
        let top = self.buffers.document.node(top);
        let nodes = std::iter::once(top).chain(top.descendants());
        let parts = nodes
            .inspect(|_| self.flags.search_steps += 1)
            .filter(|node| matches!(node.html_name(), Some(OPTION | SELECTEDCONTENT)));
        parts.map(Node::id).collect()
    }

    /// As in the DOM, the insertion steps of all `parts` come before any post-connection steps.
    pub(crate) fn settle(&mut self, parts: &[NodeId]) {
        for &part in parts {
            if self.check_limits().is_ok() {
                self.find_select(part);
            }
        }
        for &part in parts {
            if let Some(select) = self.buffers.selects.owners.get(part)
                && self.check_limits().is_ok()
                && let is_connected = self.ancestry_around(part).is_connected
                && self.holds(Test::Connected, is_connected)
                && self.runs_on(
                    Step::UpdateOnInsertion,
                    self.buffers.document.node(part).html_name().unwrap_or(OPTION),
                )
            {
                match self.buffers.document.node(part).html_name() {
                    Some(OPTION) => self.update_if_selected(part, select),
                    _ => self.buffers.selects.due.push_back((part, None)),
                }
            }
        }
    }

    fn ancestry_around(&mut self, node: NodeId) -> Ancestry {
        let parent = self.buffers.document.node(node).parent();
        self.buffers.selects.ancestries.within(parent, &mut self.flags.search_steps)
    }

    /// Works out which `select` an `option` or a `selectedcontent` has where it stands now.
    fn find_select(&mut self, node: NodeId) {
        let ancestry = self.ancestry_around(node);
        let is_option = self.buffers.document.node(node).html_name() == Some(OPTION);
        let is_enabled = |_: &NodeId| self.holds(Test::ContentEnabled, ancestry.enables_content());
        let select = if is_option {
            ancestry.option_select
        } else {
            ancestry.nearest_select.filter(is_enabled)
        };
        let former = match select {
            Some(select) => self.buffers.selects.owners.insert(node, select),
            None => self.buffers.selects.owners.remove(node),
        };
        if let Some(former) = former.filter(|&former| is_option && Some(former) != select) {
            self.option_left(node, former);
        }
        let Some(select) = select else { return };
        let is_new = former != Some(select);
        if is_option && is_new {
            self.option_joined(node, select, ancestry);
        } else if is_new {
            self.buffers.selects.has_selectedcontent = true;
            self.select(select).contents.push(node);
        }
    }

    pub(crate) fn select(&mut self, select: NodeId) -> &mut Select {
        let known = self.buffers.selects.positions.get(select);
        let position = known.unwrap_or_else(|| {
            let node = self.buffers.document.node(select);
            let size = node.as_element().and_then(|element| element.attributes().get("size"));
            let sizes = self.limit(Limit::DisplaySize, 1)..=1;
            let selects_first = sizes.contains(&size.map_or(1, display_size).into());
            let state = Select {
                multiple: self.holds(Test::Multiple, has_attribute(node, "multiple")),
                selects_first: self.holds(Test::SelectsFirst, selects_first),
                ..Select::default()
            };
            let Selects { selects, positions, .. } = &mut self.buffers.selects;
            positions.insert(select, selects.len() as u32);
            selects.push(state);
            selects.len() as u32 - 1
        });
        &mut self.buffers.selects.selects[position as usize]
    }

    fn is_enabled(&self, option: NodeId, ancestry: Ancestry) -> bool {
        let is_disabled = has_attribute(self.buffers.document.node(option), "disabled");
        self.holds(Test::Enabled, !ancestry.in_disabled_optgroup && !is_disabled)
    }

    fn option_joined(&mut self, option: NodeId, select: NodeId, ancestry: Ancestry) {
        let asks = self
            .holds(Test::Selected, has_attribute(self.buffers.document.node(option), "selected"));
        let is_enabled = self.is_enabled(option, ancestry);
        let select = self.select(select);
        // With none selected so far, every other option is disabled.
        if asks || (select.selected.is_none() && select.selects_first && is_enabled) {
            select.selected = Some(option);
        }
    }

    fn option_left(&mut self, option: NodeId, select: NodeId) {
        let state = self.select(select);
        if state.selected.take_if(|selected| *selected == option).is_none() || !state.selects_first
        {
            return;
        }
        let first =
            self.options_in(select).into_iter().find(|&other| self.can_choose(other, select));
        self.select(select).selected = first;
    }

    /// The `option` elements inside `select`, whichever they belong to.
    pub(crate) fn options_in(&mut self, select: NodeId) -> Vec<NodeId> {
        let options = (self.buffers.document.node(select).descendants())
            .inspect(|&node| self.flags.search_steps += cost(node))
            .filter(|node| node.html_name() == Some(OPTION));
        options.map(Node::id).collect()
    }

    pub(crate) fn can_choose(&mut self, option: NodeId, select: NodeId) -> bool {
        let ancestry = self.ancestry_around(option);
        ancestry.option_select == Some(select) && self.is_enabled(option, ancestry)
    }

    pub(crate) fn select_of(&self, part: NodeId) -> Option<NodeId> {
        self.buffers.selects.owners.get(part)
    }

    fn update_if_selected(&mut self, option: NodeId, select: NodeId) {
        let Selects { selects, positions, due, .. } = &mut self.buffers.selects;
        let select = positions.get(select).map(|position| &selects[position as usize]);
        if let Some(select) = select.filter(|select| select.selected == Some(option)) {
            self.flags.search_steps += select.contents.len() as u64;
            due.extend(select.contents.iter().map(|&content| (content, Some(option))));
        }
    }

    pub(crate) fn run_due_updates(&mut self) {
        while self.check_limits().is_ok()
            && let Some((content, asker)) = self.buffers.selects.due.pop_front()
        {
            if let Some(select) = self.buffers.selects.owners.get(content)
                && let &mut Select { multiple: false, selected, .. } = self.select(select)
            {
                let chosen = asker.filter(|_| !self.runs(Step::ChooseOption));
                self.replace_children(content, chosen.or(selected));
            }
        }
    }

    fn replace_children(&mut self, content: NodeId, option: Option<NodeId>) {
        self.rule(Rule::UpdateSelectedcontent);
        let copies = option.map(|option| self.copy_children(option)).unwrap_or_default();
        if copies.is_empty() && !self.runs(Step::EmptyContent) {
            return;
        }
        while let Some(child) = self.buffers.document.slot(content).first_child
            && self.runs(Step::ReplaceChildren)
        {
            self.remove_from_tree(child);
        }
        let mut parts = Vec::new();
        for copy in copies {
            self.insert_at(Place::last_in(content), copy);
            parts.extend(self.parts_in(copy));
        }
        self.settle(&parts);
    }
}

#[cfg(test)]
mod tests {
    use super::display_size;

    #[test]
    fn a_size_that_is_no_non_negative_integer_counts_as_one() {
        assert_eq!(["1", " +01px", "", "x", "-2"].map(display_size), [1; 5]);
        let others = ["0", "-0", "2", "10", "99999999999999999999999"];
        assert_eq!(others.map(display_size), [0, 0, 2, 2, 2]);
    }
}
