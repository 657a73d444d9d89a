//! Firefox's own rules. `corpus/known/` describes each.

use crate::Deviation::*;
use crate::Observer;
use crate::names::Name;
use crate::names::tag::*;
use crate::tokenizer::Kind::{self, *};
use crate::tree_builder::categories::Categories;
use crate::tree_builder::chains::Id;
use crate::tree_builder::open_elements::Scope;
use crate::tree_builder::{Flow, Mode, TreeBuilder};

impl<O: Observer> TreeBuilder<'_, O> {
    pub(super) fn firefox_rule(&mut self, token: Kind) -> Option<Flow> {
        use Mode::{InRow, InTable, InTableBody};
        match (self.flags.mode, token) {
            (InTable | InTableBody | InRow, Characters | Whitespace)
                if self.deviates(TableWhitespaceReopensNothing) =>
            {
                Some(self.begin_table_text())
            }
            (Mode::Text, Characters) if self.deviates(LineFeedDroppedAfterNull) => {
                self.drop_line_feed_after_null();
                None
            }
            (Mode::InBody, Start(BUTTON))
                if self.deviates(StartTagDispatchedAgain)
                    && self.b.open.has_in_scope(BUTTON, Scope::Default) =>
            {
                self.pop_through(self.b.open.last(BUTTON));
                Some(Flow::Reprocess)
            }
            (Mode::InBody | Mode::InCaption | Mode::InCell, _)
                if self.deviates(ResetIgnoresNamespaces) =>
            {
                Some(self.fostering(token))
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
            (InRow, End(name @ (TBODY | TFOOT | THEAD)))
                if self.b.open.has_in_scope(name, Scope::Table) =>
            {
                self.close_from_anywhere(TR, InTableBody, Flow::Reprocess)
            }
            (InTableBody, Start(CAPTION | COL | COLGROUP | TBODY | TFOOT | THEAD) | End(TABLE)) => {
                let last = self.b.open[self.b.open.last_of(&[TBODY, TFOOT, THEAD, TEMPLATE])];
                let section = last.is_any(&[TBODY, TFOOT, THEAD]).then_some(last.name)?;
                self.close_from_anywhere(section, InTable, Flow::Reprocess)
            }
            (InTable, End(TABLE)) if self.b.open.has(TABLE) => Some(self.close_table(Flow::Done)),
            _ => None,
        }
    }

    /// Firefox collects table text in any current node, so a token for foreign content ends it too.
    pub(super) fn end_table_text_early(&mut self, token: Kind) {
        let is_tag_or_comment = matches!(token, Start(_) | End(_) | Comment);
        if self.flags.mode == Mode::InTableText
            && is_tag_or_comment
            && self.is_foreign_content(token)
        {
            self.flush_table_text();
            self.flags.mode = self.flags.original_mode;
        }
    }

    fn drop_line_feed_after_null(&mut self) {
        let current = self.b.open.current();
        let is_first = self.b.document.node(current.node).first_child().is_none();
        let nulls = self.token_as_written().bytes().take_while(|&byte| byte == 0).count();
        let strings = &mut self.b.document.store.strings;
        let text = strings.get(self.token.data);
        if current.is(TEXTAREA) && is_first && nulls > 0 && text.chars().nth(nulls) == Some('\n') {
            self.token.data = strings.add(&text.replacen('\n', "", 1));
        }
    }

    /// Runs the rule for `token` in a mode that a wrong reset can set inside a table. There,
    /// elements are still foster-parented, but for a `template`.
    fn fostering(&mut self, token: Kind) -> Flow {
        self.flags.foster_parenting = true;
        if matches!(token, Characters | Whitespace) {
            self.reconstruct_formatting();
        }
        if matches!(token, Characters | Whitespace | Comment | Start(TEMPLATE)) {
            self.flags.foster_parenting = false;
        }
        let flow = self.use_rules_for(self.flags.mode, token);
        self.flags.foster_parenting = false;
        flow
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
            Characters | Whitespace | Null => self.firefox_foreign_text(token),
            Comment if self.deviates(PartialCdataLost) => {
                let written = self.token_as_written();
                (written.starts_with("<![") && "<![CDATA".starts_with(written))
                    .then_some(Flow::Done)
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

    /// Firefox gives foreign text to the insertion mode.
    fn firefox_foreign_text(&mut self, token: Kind) -> Option<Flow> {
        use Mode::*;
        match (self.flags.mode, token) {
            (AfterBody | AfterAfterBody, Characters) if self.deviates(ForeignTextReturnsToBody) => {
                self.flags.mode = InBody;
                None
            }
            (InColumnGroup, Characters) if self.deviates(ResetIgnoresNamespaces) => {
                Some(Flow::Reprocess)
            }
            (mode @ (InTable | InTableBody | InRow | InTableText), _)
                if mode == InTableText || self.deviates(ForeignTextIsTableText) =>
            {
                if matches!(token, Null) {
                    self.token.data = self.b.document.store.strings.add("\u{FFFD}");
                }
                if mode != InTableText {
                    let _ = self.begin_table_text();
                }
                Some(self.in_table_text(Characters))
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
                let text = self.b.document.store.strings.bytes(self.token.data);
                self.flags.mode == Mode::InBody && text.first().is_some_and(u8::is_ascii_whitespace)
            }
            _ => false,
        }
    }
}
