//! Chromium's own rules. `corpus/known/` describes each.

use std::collections::HashSet;

use crate::Deviation::*;
use crate::names::Name;
use crate::names::tag::*;
use crate::standard::Kind::{self, *};
use crate::tree_builder::insert::Place;
use crate::tree_builder::{Flow, Mode, TreeBuilder};
use crate::{Namespace, NodeId, Observer};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// Chromium takes the options of a moved block out one by one, and selects the first that is
    /// left each time. All of those come back selected.
    pub(crate) fn edit_selects_last_option(&mut self, block: NodeId) {
        if !EDITED || !self.deviates(MoveSelectsLastOption) {
            return;
        }
        let parts = self.parts_in(block);
        let moved: HashSet<NodeId> = parts.iter().copied().collect();
        for &part in &parts {
            let Some(select) = self.select_of(part) else { continue };
            let state = self.select(select);
            if !state.selects_first || state.selected != Some(part) {
                continue;
            }
            let mut options = self.options_in(select);
            options.retain(|&option| option == part || self.can_choose(option, select));
            let is_moved = |option: &&NodeId| moved.contains(option);
            if let Some(&last) = options.iter().take_while(is_moved).last()
                && last != part
            {
                self.select(select).selected = Some(last);
                self.settle(&[last]);
                self.run_due_updates();
            }
        }
    }

    pub(crate) fn chromium_rule(&mut self, token: Kind) -> Option<Flow> {
        Some(match (self.flags.mode, token) {
            (Mode::Initial, Whitespace) if self.deviates(LeadingReferenceIsText) => {
                let written = self.token_as_written();
                let skipped = written.len() - written.trim_ascii_start().len();
                if skipped >= self.token.data.len() {
                    return None;
                }
                self.token.data = self.token.data.split_at(skipped).1;
                while let Flow::Reprocess = self.use_rules_for(self.flags.mode, Characters) {}
                Flow::Done
            }
            (Mode::InTableText, Eof)
                if self.deviates(ColgroupContextLosesText) && self.is_column_group_fragment() =>
            {
                if !self.table_text_is_blank() {
                    self.place_for_table_text();
                }
                self.buffers.pending_table_text.clear();
                return None;
            }
            (Mode::InTableText, Eof | End(TEMPLATE))
                if self.deviates(TableTextInsertedLate) && self.buffers.open.has(TEMPLATE) =>
            {
                self.close_templates_before_table_text(token)
            }
            (Mode::InTableText, Start(TEMPLATE)) if self.deviates(TableTextInsertedLate) => {
                self.open_template_before_table_text()
            }
            _ => return None,
        })
    }

    /// Where the pending table text belongs, once formatting elements have been reopened for it.
    fn place_for_table_text(&mut self) -> Place {
        self.flags.foster_parenting = !self.table_text_is_blank();
        if self.flags.foster_parenting {
            self.reconstruct_formatting();
        }
        let place = self.appropriate_place(self.buffers.open.current_id());
        self.flags.foster_parenting = false;
        place
    }

    fn close_templates_before_table_text(&mut self, token: Kind) -> Flow {
        let place = self.place_for_table_text();
        self.close_template();
        while matches!(token, Eof) && self.buffers.open.has(TEMPLATE) {
            self.close_template();
        }
        self.insert_table_text_at(place);
        if matches!(token, Eof) { Flow::Reprocess } else { Flow::Done }
    }

    fn open_template_before_table_text(&mut self) -> Flow {
        let mut place = self.place_for_table_text();
        let flow = self.template_start_tag();
        let template = self.buffers.open.current().node;
        if self.buffers.document.node_before(place.parent, place.before) == Some(template) {
            place.before = Some(template);
        }
        self.insert_table_text_at(place);
        flow
    }

    fn insert_table_text_at(&mut self, place: Place) {
        let pending = std::mem::take(&mut self.buffers.pending_table_text);
        // A patch may have removed the node that the text was to go before.
        if place
            .before
            .is_none_or(|next| self.buffers.document.slot(next).parent == Some(place.parent))
        {
            pending.into_iter().for_each(|text| self.insert_text_at(place, text));
        }
    }

    fn is_column_group_fragment(&self) -> bool {
        let is_for_columns = self.buffers.template_modes.first() == Some(&Mode::InColumnGroup);
        self.buffers.open.context_is(COLGROUP)
            || (self.buffers.open.context_is(TEMPLATE) && is_for_columns)
    }

    pub(crate) fn replace_null_in_instruction(&mut self) {
        let strings = &mut self.buffers.document.store.strings;
        if strings.bytes(self.token.data).contains(&0) {
            self.token.data = strings.add(&strings.get(self.token.data).replace('\0', "\u{FFFD}"));
        }
    }

    pub(crate) fn chromium_foreign_rule(&mut self, token: Kind) -> Option<Flow> {
        let End(name) = token else { return None };
        let is_at_root = self.buffers.open.current_id() == self.buffers.open.root();
        if is_at_root && self.deviates(ForeignEndTagPassesRoot) {
            return Some(Flow::Reprocess);
        }
        self.deviates(EndTagTakesSvgCase).then(|| self.end_tag_in_svg_case(name)).flatten()
    }

    fn end_tag_in_svg_case(&mut self, name: Name) -> Option<Flow> {
        if self.adjust_svg_tag_name(name) == name {
            return None;
        }
        let open = &self.buffers.open;
        let is_adjusted = open.adjusted_current().namespace == Namespace::Svg;
        let mut id = open.current_id();
        while !open[id].is_html() {
            if open[id].name == name && (open[id].namespace == Namespace::Svg) == is_adjusted {
                self.pop_through(id);
                return Some(Flow::Done);
            }
            // The walk is not linear, so it counts against the limit.
            self.flags.search_steps += 1;
            id = open.outer(id);
        }
        Some(if is_adjusted { Flow::Done } else { Flow::Reprocess })
    }

    pub(crate) fn chromium_spares_frameset_ok(&self, token: Kind) -> bool {
        let is_blank = |c: char| c == char::REPLACEMENT_CHARACTER || c.is_ascii_whitespace();
        self.deviates(ReplacementKeepsFramesetOk)
            && matches!(token, Characters)
            && self.buffers.document.store.strings.get(self.token.data).chars().all(is_blank)
    }
}
