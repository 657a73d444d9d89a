//! Firefox's own rules. `corpus/known/` describes each.

use crate::Deviation::*;
use crate::Observer;
use crate::names::Name;
use crate::names::tag::*;
use crate::tokenizer::Kind::{self, *};
use crate::tree_builder::categories::Categories;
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
                let is_alone = self.literal_pieces().all(|piece| piece.trim_ascii().is_empty());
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
            (Mode::AfterBody | Mode::AfterAfterBody, _)
                if self.deviates(AfterBodyForgetsFramesetOk) =>
            {
                self.flags.frameset_ok = self.flags.frameset_ok && !self.has_template_in_head();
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
        let open = &self.b.open;
        match token {
            Characters
                if matches!(self.flags.mode, Mode::AfterBody | Mode::AfterAfterBody)
                    && self.deviates(ForeignTextReturnsToBody) =>
            {
                self.flags.mode = Mode::InBody;
                None
            }
            End(P) if open.has_in_scope(P, Scope::Button) => None,
            End(P | BR) => self
                .deviates(EndTagLeavesIntegrationPoints)
                .then(|| self.leave_foreign_content(token)),
            End(name) if self.deviates(ForeignContextStopsEndTags) => {
                let is_foreign = open.context().is_some_and(|context| !context.is_html());
                let is_stopped = open.last_in(Categories::HTML) == open.root()
                    && !open.last_foreign(name).is_some();
                (is_foreign && is_stopped).then_some(Flow::Done)
            }
            _ => None,
        }
    }

    fn leave_foreign_content(&mut self, token: Kind) -> Flow {
        while !self.b.open.current().is_html() {
            self.pop();
        }
        // A paragraph that has come into scope only now stays open.
        if matches!(token, End(P)) && self.b.open.has_in_scope(P, Scope::Button) {
            self.insert_implied(P);
            self.pop();
            return Flow::Done;
        }
        Flow::Reprocess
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

    /// The token's text between its character references, at each of which Firefox cuts a run.
    fn literal_pieces(&self) -> impl Iterator<Item = &str> {
        let pieces = self.token_as_written().split('&').enumerate();
        pieces.map(|(index, piece)| {
            let rest = piece.trim_start_matches(|c: char| c == '#' || c.is_ascii_alphanumeric());
            if index == 0 { piece } else { rest.strip_prefix(';').unwrap_or(rest) }
        })
    }

    fn has_template_in_head(&mut self) -> bool {
        let children =
            self.flags.head.iter().flat_map(|&head| self.b.document.node(head).children());
        let mut elements =
            children.inspect(|_| self.flags.search_steps += 1).filter_map(|node| node.as_element());
        elements.any(|element| element.name() == "template")
    }

    pub(super) fn firefox_spares_frameset_ok(&self, token: Kind) -> bool {
        match token {
            End(BR) => self.deviates(BrEndKeepsFramesetOk),
            Characters if self.deviates(SpacedTextKeepsFramesetOk) => {
                let is_spaced =
                    |text: &str| text.bytes().next().is_none_or(|b| b.is_ascii_whitespace());
                self.flags.mode == Mode::InBody
                    && is_spaced(self.b.document.store.strings.get(self.token.data))
                    && self.literal_pieces().all(|piece| is_spaced(piece) && !piece.contains('<'))
            }
            _ => false,
        }
    }
}
