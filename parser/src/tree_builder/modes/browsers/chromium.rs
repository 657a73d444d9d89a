//! Chromium's own rules. `corpus/known/` describes each.

use crate::Deviation::*;
use crate::names::Name;
use crate::names::tag::*;
use crate::tokenizer::Kind::{self, *};
use crate::tree_builder::{Flow, Mode, Rule, TreeBuilder, foreign_names};
use crate::{Namespace, Observer};

impl<O: Observer> TreeBuilder<'_, O> {
    pub(super) fn chromium_rule(&mut self, token: Kind) -> Option<Flow> {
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
            (Mode::InHeadNoscript, Start(HEAD)) if self.deviates(HeadClosesNoscript) => {
                self.pop();
                self.reprocess_in(Mode::InHead)
            }
            (Mode::InTemplate, Start(BASE | BASEFONT | BGSOUND | NOFRAMES | TITLE))
                if self.deviates(HeadElementEndsInTemplate) =>
            {
                self.set_template_mode(Rule::InTemplateOtherStart, Mode::InBody)
            }
            (Mode::InTableText, Eof)
                if self.deviates(ColgroupContextLosesText) && self.is_column_group_fragment() =>
            {
                let strings = &self.b.document.store.strings;
                let is_blank = |text| strings.bytes(text).trim_ascii().is_empty();
                if !self.b.pending_table_text.drain(..).all(is_blank) {
                    let _ = self.foster_parenting(|builder| {
                        builder.reconstruct_formatting();
                        Flow::Done
                    });
                }
                return None;
            }
            (Mode::InTableText, Eof)
                if self.deviates(PatchLosesLastText) && self.fosters_into_patch() =>
            {
                self.b.pending_table_text.clear();
                return None;
            }
            (Mode::AfterBody | Mode::AfterAfterBody, Whitespace)
                if self.deviates(WhitespaceAfterBodyReopensNothing) =>
            {
                self.insert_characters(Rule::InBodyWhitespace)
            }
            _ => return None,
        })
    }

    /// Whether the pending text is bound straight for the place of a `<template for>`.
    fn fosters_into_patch(&self) -> bool {
        let (open, document) = (&self.b.open, &self.b.document);
        let last = &open[open.last_of(&[TABLE, TEMPLATE])];
        let is_blank = |&text| document.store.strings.bytes(text).trim_ascii().is_empty();
        last.is(TEMPLATE)
            && document.node(last.node).parent().is_none()
            && !self.b.formatting.ends_in_closed()
            && !self.b.pending_table_text.iter().all(is_blank)
    }

    fn is_column_group_fragment(&self) -> bool {
        let is_for_columns = self.b.template_modes.first() == Some(&Mode::InColumnGroup);
        self.b.open.context_is(COLGROUP) || (self.b.open.context_is(TEMPLATE) && is_for_columns)
    }

    pub(super) fn replace_null_in_instruction(&mut self) {
        let strings = &mut self.b.document.store.strings;
        if strings.bytes(self.token.data).contains(&0) {
            self.token.data = strings.add(&strings.get(self.token.data).replace('\0', "\u{FFFD}"));
        }
    }

    pub(super) fn chromium_foreign_rule(&mut self, token: Kind) -> Option<Flow> {
        let End(name) = token else { return None };
        let is_at_root = self.b.open.current_id() == self.b.open.root();
        if is_at_root && self.deviates(ForeignEndTagPassesRoot) {
            return Some(Flow::Reprocess);
        }
        self.deviates(EndTagTakesSvgCase).then(|| self.end_tag_in_svg_case(name)).flatten()
    }

    fn end_tag_in_svg_case(&mut self, name: Name) -> Option<Flow> {
        if foreign_names::adjust_svg_tag_name(name, &mut self.b.document.store.names) == name {
            return None;
        }
        let open = &self.b.open;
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

    pub(super) fn chromium_spares_frameset_ok(&self, token: Kind) -> bool {
        let is_blank = |c: char| c == char::REPLACEMENT_CHARACTER || c.is_ascii_whitespace();
        self.deviates(ReplacementKeepsFramesetOk)
            && matches!(token, Characters)
            && self.b.document.store.strings.get(self.token.data).chars().all(is_blank)
    }
}
