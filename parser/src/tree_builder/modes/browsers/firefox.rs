//! Firefox's own rules. `corpus/known/` describes each.

use crate::Deviation::*;
use crate::Observer;
use crate::names::Name;
use crate::names::tag::*;
use crate::tokenizer::Kind::{self, *};
use crate::tree_builder::chains::Id;
use crate::tree_builder::open_elements::Scope;
use crate::tree_builder::{Flow, Mode, Rule, TreeBuilder};

impl<O: Observer> TreeBuilder<'_, O> {
    pub(super) fn firefox_rule(&mut self, token: Kind) -> Option<Flow> {
        use Mode::{InRow, InTable, InTableBody};
        match (self.flags.mode, token) {
            (InTable | InTableBody | InRow, Whitespace)
                if self.deviates(TableWhitespaceReopensNothing) && !self.collects_table_text() =>
            {
                let written = self.token_as_written();
                let is_alone = written.contains('&') || written.trim_ascii().is_empty();
                is_alone.then(|| self.insert_characters(Rule::InBodyWhitespace))
            }
            (Mode::Text, Characters) if self.deviates(LineFeedDroppedAfterNull) => {
                let current = self.b.open.current();
                let is_first = self.b.document.node(current.node).first_child().is_none();
                let written = self.token_as_written();
                if current.is(TEXTAREA)
                    && is_first
                    && written.starts_with('\0')
                    && written.trim_start_matches('\0').starts_with('\n')
                {
                    let strings = &mut self.b.document.store.strings;
                    self.token.data =
                        strings.add(&strings.get(self.token.data).replacen('\n', "", 1));
                }
                None
            }
            _ if !self.deviates(TablePartsCloseTemplates) => None,
            (InRow, End(TR)) => self.close_from_anywhere(TR, InTableBody, Flow::Done),
            (InRow, Start(CAPTION | COL | COLGROUP | TBODY | TFOOT | THEAD | TR) | End(TABLE)) => {
                self.close_from_anywhere(TR, InTableBody, Flow::Reprocess)
            }
            (InTableBody, End(name @ (TBODY | TFOOT | THEAD))) => {
                self.close_from_anywhere(name, InTable, Flow::Done)
            }
            (InTable, End(TABLE)) if self.b.open.has(TABLE) => Some(self.close_table(Flow::Done)),
            _ => None,
        }
    }

    /// If `name` is open at all, pops it, or else the template that is in the way.
    fn close_from_anywhere(&mut self, name: Name, mode: Mode, then: Flow) -> Option<Flow> {
        self.b.open.last(name).some()?;
        self.clear_stack_back_to(&[name]);
        self.pop();
        self.flags.mode = mode;
        Some(then)
    }

    pub(super) fn firefox_foreign_rule(&mut self, token: Kind) -> Option<Flow> {
        let closes_nothing = match token {
            End(P) => !self.b.open.has_in_scope(P, Scope::Button),
            _ => matches!(token, End(BR)),
        };
        if !closes_nothing || !self.deviates(EndTagLeavesIntegrationPoints) {
            return None;
        }
        while !self.b.open.current().is_html() {
            self.pop();
        }
        // A paragraph that has come into scope only now stays open.
        if matches!(token, End(P)) && self.b.open.has_in_scope(P, Scope::Button) {
            self.insert_implied(P);
            self.pop();
            return Some(Flow::Done);
        }
        Some(Flow::Reprocess)
    }

    pub(in crate::tree_builder) fn close_sparing_nothing(&mut self, element: Id) {
        let (name, node) = (self.b.open[element].name, self.b.open[element].node);
        if self.b.open.current_id() != element {
            self.generate_implied_end_tags(None);
        }
        let last = self.b.open.last(name);
        if last.is_some() && self.b.open[last].node == node {
            self.pop_through(last);
        }
    }

    pub(super) fn firefox_spares_frameset_ok(&self, token: Kind) -> bool {
        match token {
            End(BR) => self.deviates(BrEndKeepsFramesetOk),
            Characters if self.deviates(SpacedTextKeepsFramesetOk) => {
                // Firefox cuts text at each reference and at each `<`, and looks at every piece.
                let written = self.token_as_written();
                let after_reference = |rest: &'_ str| {
                    rest.len() - rest.find(|c: char| c.is_ascii_whitespace()).unwrap_or(rest.len())
                };
                let tail = written
                    .rsplit_once('&')
                    .map_or(written.len(), |(_, rest)| after_reference(rest));
                let text = self.b.document.store.strings.bytes(self.token.data);
                let (before, last) = text.split_at(text.len().saturating_sub(tail));
                self.flags.mode == Mode::InBody
                    && tail <= text.len()
                    && before.trim_ascii().is_empty()
                    && last.first().is_some_and(u8::is_ascii_whitespace)
                    && !last.contains(&b'<')
            }
            _ => false,
        }
    }
}
