//! `<template for>`: a template whose content replaces a marked range elsewhere in the tree.

use super::insert::Place;
use super::pseudo_attributes::pseudo_attribute;
use super::{Rule, TreeBuilder};
use crate::dom::NodeMap;
use crate::edits::words::{Step, Test};
use crate::names::tag::BODY;
use crate::string_set::StringSet;
use crate::{Deviation, Document, Node, NodeId, NodeKind, Observer};

/// An open template whose content goes to `parent`.
#[derive(Clone, Copy, Debug)]
struct Patch {
    template: NodeId,
    parent: NodeId,
    start: NodeId,
    end: Option<NodeId>,
}

#[derive(Debug, Default)]
pub(crate) struct Patches {
    /// In the order of their templates on the stack.
    open: Vec<Patch>,
    /// The names of `marker` and `start` instructions.
    names: StringSet,
    /// The number in `names` of each such instruction.
    name_of: NodeMap<u32>,
    /// By that number.
    namesakes: Vec<Namesakes>,
}

/// The instructions that have one name.
#[derive(Clone, Copy, Debug, Default)]
struct Namesakes {
    /// How many of them no patch has used up.
    unused: usize,
    latest: NodeId,
}

impl Patches {
    pub(crate) fn reset(&mut self) {
        self.open.clear();
        self.names.clear();
        self.name_of.clear();
        self.namesakes.clear();
    }

    pub(crate) fn any_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// Where content bound for `target` goes instead, if it is the template of a patch.
    #[inline(always)]
    pub(crate) fn place_for(&self, target: NodeId, document: &Document) -> Option<Place> {
        let &Patch { parent, end, .. } =
            self.open.last().filter(|patch| patch.template == target)?;
        let before = end.filter(|&end| document.slot(end).parent == Some(parent));
        Some(Place { parent, before })
    }

    /// `readable` gives the part of its data that holds pseudo-attributes.
    fn note_instruction(&mut self, node: Node<'_>, readable: fn(&str) -> &str) {
        let NodeKind::ProcessingInstruction { target: "marker" | "start", data } = node.kind()
        else {
            return;
        };
        if let Some(name) = pseudo_attribute(readable(data), "name") {
            let name = self.names.intern(&name);
            self.name_of.insert(node.id(), name as u32);
            self.namesakes.resize(self.names.len(), Namesakes::default());
            self.namesakes[name].unused += 1;
            self.namesakes[name].latest = node.id();
        }
    }
}

fn target_of(node: Node<'_>) -> Option<&str> {
    match node.kind() {
        NodeKind::ProcessingInstruction { target, .. } => Some(target),
        _ => None,
    }
}

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// Notes `node` if it is a processing instruction that marks a place.
    pub(crate) fn note_instruction(&mut self, node: NodeId) {
        let readable = self.pseudo_attributes_by_hand();
        self.buffers.patches.note_instruction(self.buffers.document.node(node), readable);
    }

    /// Makes `template`, which was bound for `place`, a patch if its `for` names a marker.
    pub(crate) fn begin_patch(&mut self, template: NodeId, place: Place) -> bool {
        if self.rules.has(Deviation::NoTemplateFor) {
            return false;
        }
        let Some((start, parent)) =
            self.find_marker(place.parent).filter(|_| self.holds(Test::Marker, true))
        else {
            return false;
        };
        let end = if target_of(self.buffers.document.node(start)) == Some("marker") {
            self.rule(Rule::PatchMarker);
            Some(start)
        } else {
            self.rule(Rule::PatchRange);
            self.clear_range(start)
        };
        self.buffers.patches.open.push(Patch { template, parent, start, end });
        true
    }

    /// The first marker in the scope with the token's `for` as its name, and its parent.
    fn find_marker(&mut self, scope: NodeId) -> Option<(NodeId, NodeId)> {
        let name = self.buffers.document.store.attributes(self.token.attributes).get("for")?;
        let patches = &self.buffers.patches;
        let name = patches.names.find(name).filter(|_| !name.is_empty())?;
        let scope = self.buffers.document.node(scope);
        let is_document_body =
            scope.html_name() == Some(BODY) && self.buffers.open.context().is_none();
        let scope = scope
            .parent()
            .filter(|_| self.holds(Test::ScopeIsBody, is_document_body))
            .unwrap_or(scope);
        let Namesakes { unused, latest } = patches.namesakes[name];
        let latest = self.buffers.document.node(latest);
        let count_step = |_: &Node<'_>| self.flags.search_steps += 1;
        let marker = match unused {
            0 => None,
            // With no rival, it is enough that the marker is in the scope. If it is, it is no
            // more levels down than the scope has descendants.
            1 if latest.parent().is_some() => {
                let ancestors = std::iter::successors(latest.parent(), |node| node.parent());
                let mut steps = ancestors.zip(scope.descendants().inspect(count_step));
                steps.any(|(ancestor, _)| ancestor.id() == scope.id()).then_some(latest)
            }
            _ => (scope.descendants().inspect(count_step))
                .find(|node| patches.name_of.get(node.id()) == Some(name as u32)),
        }?;
        Some((marker.id(), marker.parent()?.id()))
    }

    /// Removes the siblings between `start` and its `end` instruction, and returns that.
    fn clear_range(&mut self, start: NodeId) -> Option<NodeId> {
        let mut depth = 0usize;
        let (clears, mut next) =
            (self.runs(Step::ClearRange), self.buffers.document.slot(start).next);
        while let Some(sibling) = next.map(|next| self.buffers.document.node(next)) {
            next = sibling.next_sibling().map(Node::id);
            match target_of(sibling) {
                Some("end") if depth == 0 => return Some(sibling.id()),
                Some("end") => depth -= 1,
                Some("start") => depth += 1,
                _ => {}
            }
            if clears {
                self.remove_from_tree(sibling.id());
            }
        }
        None
    }

    /// Removes the markers of `template`, if it is a patch.
    pub(crate) fn end_patch(&mut self, template: NodeId) {
        if self.runs(Step::RemoveMarkers)
            && let Some(patch) =
                self.buffers.patches.open.pop_if(|patch| patch.template == template)
        {
            self.rule(Rule::PatchEnd);
            if let Some(name) = self.buffers.patches.name_of.remove(patch.start) {
                self.buffers.patches.namesakes[name as usize].unused -= 1;
            }
            self.detach(patch.start);
            self.detach(patch.end.unwrap_or(patch.start));
        }
    }
}
