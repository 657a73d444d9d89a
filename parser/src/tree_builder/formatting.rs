//! What rules do with the list of active formatting elements, the adoption agency aside.

use super::chains::Id;
use super::formatting_list::{FAMILY, Likeness};
use super::{Rule, TreeBuilder};
use crate::edits::site::{Algorithm, Part};
use crate::edits::words::{Limit, Step, Test};
use crate::names::Name;
use crate::{Observer, Origin};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// The entry of the last element with this name after the last marker.
    #[inline(always)]
    pub(crate) fn last_formatting_element(&self, name: Name) -> Option<Id> {
        self.require(|_| name.index() < Name::FORMATTING);
        let list = &self.buffers.formatting;
        let id = list.last_named(name).some()?;
        (list.follows_last_marker(id) || !self.holds(Test::StopsAtMarker, true)).then_some(id)
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#reconstruct-the-active-formatting-elements>
    #[inline(always)]
    pub(crate) fn reconstruct_formatting(&mut self) {
        if self.buffers.formatting.ends_in_closed() && self.runs(Step::Reconstruct) {
            self.within(Part::Algorithm(Algorithm::Reconstruction), Self::reopen_formatting);
        }
    }

    #[inline(never)]
    fn reopen_formatting(&mut self) {
        self.rule(Rule::Reconstruct);
        let mut id = self.buffers.formatting.first_to_reopen();
        while let Some(original) = self.buffers.formatting[id].node {
            self.require(|builder| {
                builder.buffers.document.node_count() <= 2 * builder.limits.nodes + 64
            });
            let entry = self.buffers.formatting[id];
            let open =
                self.insert_and_push(entry.name, entry.attributes, Origin::CloneOf(original));
            if self.runs(Step::ReplaceEntry) {
                self.buffers.formatting.replace(id, open, &mut self.buffers.open);
            }
            id = self.buffers.formatting.next(id);
        }
    }

    /// Inserts an element and pushes it onto the list of active formatting elements.
    #[inline]
    pub(crate) fn insert_formatting_element(&mut self, name: Name) {
        let open = self.insert_html_element(name);
        if !self.runs_on_new(Step::PushFormatting, open) {
            return;
        }
        self.require(|builder| builder.buffers.open[open].name.index() < Name::FORMATTING);
        self.buffers.formatting.push(&mut self.buffers.open, open, self.token.attributes);
        let allowed = self.limit(Limit::NoahsArk, FAMILY);
        if self.buffers.formatting.has_more_namesakes_than(allowed) && self.runs(Step::NoahsArk) {
            self.apply_noahs_ark_clause(allowed);
        }
    }

    fn apply_noahs_ark_clause(&mut self, allowed: usize) {
        let likeness = Likeness {
            attributes: self.runs(Step::CompareAttributes),
            values: self.runs(Step::CompareValues),
            in_any_order: self.runs(Step::IgnoreOrder),
        };
        let super::Buffers { formatting, open, document, .. } = self.buffers;
        if let Some(surplus) = formatting.surplus(allowed, likeness, &document.store) {
            formatting.remove(surplus, open);
            self.rule(Rule::NoahsArk);
        }
    }
}
