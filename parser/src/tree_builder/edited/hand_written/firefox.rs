//! Firefox's own rules. `corpus/known/` describes each.

use crate::Deviation::*;
use crate::Observer;
use crate::names::Name;
use crate::names::tag::*;
use crate::standard::Kind::{self, *};
use crate::standard::{Categories, Scope};
use crate::tree_builder::{Flow, Mode, Rule, TreeBuilder};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    pub(crate) fn firefox_rule(&mut self, token: Kind) -> Option<Flow> {
        use Mode::{InRow, InTable, InTableBody};
        match (self.flags.mode, token) {
            (Mode::Text, Characters) if self.deviates(LineFeedDroppedAfterNull) => {
                self.drop_line_feed_after_null();
                None
            }
            (Mode::InBody, Start(BUTTON))
                if self.deviates(StartTagDispatchedAgain)
                    && self.buffers.open.has_in_scope(BUTTON, Scope::Default) =>
            {
                self.pop_through(self.buffers.open.last(BUTTON));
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
                if self.buffers.open.has_in_scope(name, Scope::Table) =>
            {
                self.close_from_anywhere(TR, InTableBody, Flow::Reprocess)
            }
            (InTableBody, Start(CAPTION | COL | COLGROUP | TBODY | TFOOT | THEAD) | End(TABLE)) => {
                let last =
                    self.buffers.open[self.buffers.open.last_of(&[TBODY, TFOOT, THEAD, TEMPLATE])];
                let section = last.is_any(&[TBODY, TFOOT, THEAD]).then_some(last.name)?;
                self.close_from_anywhere(section, InTable, Flow::Reprocess)
            }
            (InTable, End(TABLE)) if self.buffers.open.has(TABLE) => {
                Some(self.close_table(Flow::Done))
            }
            _ => None,
        }
    }

    fn drop_line_feed_after_null(&mut self) {
        let current = self.buffers.open.current();
        let is_first = self.buffers.document.node(current.node).first_child().is_none();
        let nulls = self.token_as_written().bytes().take_while(|&byte| byte == 0).count();
        let strings = &mut self.buffers.document.store.strings;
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
        self.buffers.open.last(name).some()?;
        self.clear_stack_back_to(&[name]);
        self.pop();
        self.flags.mode = mode;
        Some(then)
    }

    pub(crate) fn firefox_foreign_rule(&mut self, token: Kind) -> Option<Flow> {
        let open = &self.buffers.open;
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
                    self.token.data = self.buffers.document.store.strings.add("\u{FFFD}");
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
        while !self.buffers.open.current().is_html() {
            self.pop();
        }
        // A paragraph that has come into scope only now stays open.
        if matches!(token, End(P)) && self.buffers.open.has_in_scope(P, Scope::Button) {
            self.insert_implied(P);
            self.pop();
            return Flow::Done;
        }
        Flow::Reprocess
    }

    /// "Any other end tag", with implied end tags for its own name too.
    pub(crate) fn close_sparing_nothing(&mut self, name: Name) {
        let element = self.buffers.open.last(name);
        let node = self.buffers.open[element].node;
        if self.buffers.open.current_id() != element {
            self.generate_implied_end_tags(None);
        }
        let last = self.buffers.open.last(name);
        if last.is_some() && self.buffers.open[last].node == node {
            self.pop_through(last);
        }
    }

    /// Resets the insertion mode by the last foreign element, and says whether there is one.
    pub(crate) fn reset_by_foreign_element(&mut self) -> bool {
        const TABLE_PARTS: [Name; 9] = [TD, TH, TR, TBODY, THEAD, TFOOT, CAPTION, COLGROUP, TABLE];
        let open = &self.buffers.open;
        let (mut id, setter) = (open.current_id(), open.last_of(self.mode_setters()));
        while id != setter && open[id].is_html() {
            self.flags.search_steps += 1;
            id = open.outer(id);
        }
        let (node, is_last) = self.node_or_context(id);
        if node.is_html() {
            return false;
        }
        self.flags.mode = match TABLE_PARTS.contains(&node.name) {
            true => self.mode_set_by(node.name, is_last),
            false => Mode::InBody,
        };
        self.rule(Rule::ResetInsertionMode);
        true
    }

    fn has_template_in_head(&mut self) -> bool {
        let children =
            self.flags.head.iter().flat_map(|&head| self.buffers.document.node(head).children());
        let mut elements =
            children.inspect(|_| self.flags.search_steps += 1).filter_map(|node| node.as_element());
        elements.any(|element| element.name() == "template")
    }

    pub(crate) fn firefox_spares_frameset_ok(&self, token: Kind) -> bool {
        match token {
            Characters if self.deviates(SpacedTextKeepsFramesetOk) => {
                let text = self.buffers.document.store.strings.bytes(self.token.data);
                self.flags.mode == Mode::InBody && text.first().is_some_and(u8::is_ascii_whitespace)
            }
            _ => false,
        }
    }
}
