//! Resetting the insertion mode, and which modes take text in whole runs.

use super::chains::Id;
use super::open_elements::OpenElement;
use super::{Mode, Rule, TreeBuilder};
use crate::edits::action::Action;
use crate::edits::words::{Set, Step, Test};
use crate::names::Name;
use crate::names::tag::*;
use crate::{Deviation, Observer};

impl Mode {
    /// Whether it can take a run of characters with whitespace in it as one token.
    #[inline]
    pub(crate) fn takes_mixed_text(self) -> bool {
        use Mode::*;
        matches!(
            self,
            InBody
                | Text
                | InTableText
                | InCaption
                | InCell
                | InTemplate
                | InSelect
                | InSelectInTable
        )
    }
}

/// Only edition 2023 has the last.
const SETS_MODE: [Name; 15] = [
    TD, TH, TR, TBODY, THEAD, TFOOT, CAPTION, COLGROUP, TABLE, TEMPLATE, HEAD, BODY, FRAMESET,
    HTML, SELECT,
];

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// <https://html.spec.whatwg.org/multipage/parsing.html#reset-the-insertion-mode-appropriately>
    pub(crate) fn reset_insertion_mode(&mut self) {
        if !self.runs(Step::ResetMode) {
            return;
        }
        self.rule(Rule::ResetInsertionMode);
        let (node, is_last) =
            self.node_or_context(self.innermost(Set::SetsMode, self.mode_setters()));
        let sets_mode = self.is_member(Set::SetsMode, node, |it| it.is_any(self.mode_setters()));
        let mode = if sets_mode { self.mode_set_by(node.name, is_last) } else { Mode::InBody };
        self.flags.mode = match node.name.if_known() {
            Some(name) => {
                self.constant(mode, Mode::ALL.iter().copied(), |mode| Action::ResetsTo(name, mode))
            }
            None => mode,
        };
    }

    pub(crate) fn mode_setters(&self) -> &'static [Name] {
        let has_select_modes = self.rules.has(Deviation::InSelectModes);
        &SETS_MODE[..SETS_MODE.len() - usize::from(!has_select_modes)]
    }

    /// The element that `id` stands for in a reset, and whether it is the last.
    pub(crate) fn node_or_context(&self, id: Id) -> (&OpenElement, bool) {
        let open = &self.buffers.open;
        let is_last = id == open.root();
        let context = open.context().filter(|_| is_last && self.holds(Test::ContextResets, true));
        (context.unwrap_or(&open[id]), is_last)
    }

    pub(crate) fn mode_set_by(&self, name: Name, is_last: bool) -> Mode {
        match name {
            SELECT => {
                match self.buffers.open[self.innermost(Set::FosterParent, &[TABLE, TEMPLATE])].name
                {
                    TABLE => Mode::InSelectInTable,
                    _ => Mode::InSelect,
                }
            }
            TD | TH if !self.holds(Test::LastNode, is_last) => Mode::InCell,
            TR => Mode::InRow,
            TBODY | THEAD | TFOOT => Mode::InTableBody,
            CAPTION => Mode::InCaption,
            COLGROUP => Mode::InColumnGroup,
            TABLE => Mode::InTable,
            TEMPLATE => self.buffers.template_modes.last().copied().unwrap_or(Mode::InBody),
            HEAD if !self.holds(Test::LastNode, is_last) => Mode::InHead,
            FRAMESET => Mode::InFrameset,
            HTML if self.holds(Test::HeadPointer, self.flags.head.is_some()) => Mode::AfterHead,
            HTML => Mode::BeforeHead,
            _ => Mode::InBody,
        }
    }
}
