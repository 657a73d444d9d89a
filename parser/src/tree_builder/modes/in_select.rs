//! The two modes that a `select` had until July 2025.

use crate::Observer;
use crate::edits::words::{Set, Test};
use crate::names::tag::*;
use crate::standard::Kind::{self, *};
use crate::standard::Scope;
use crate::tree_builder::chains::Id;
use crate::tree_builder::{Flow, Mode, Rule, TreeBuilder};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    pub(crate) fn in_select(&mut self, token: Kind) -> Flow {
        match token {
            Characters | Whitespace => self.insert_characters(Rule::InSelectCharacters),
            Comment => self.insert_comment(Rule::InSelectComment),
            Start(HTML) | Eof => self.use_rules_for(Mode::InBody, token),
            Start(name @ (OPTION | OPTGROUP | HR)) => {
                self.rule(Rule::InSelectChild);
                self.pop_if_current(OPTION);
                if name != OPTION {
                    self.pop_if_current(OPTGROUP);
                }
                if name == HR {
                    return self.insert_void(HR);
                }
                self.insert_html_element(name);
                Flow::Done
            }
            End(name @ (OPTGROUP | OPTION)) => {
                self.rule(Rule::InSelectChildEnd);
                let outer = self.buffers.open.outer(self.buffers.open.current_id());
                if name == OPTGROUP
                    && self.holds(Test::OptionInGroup, self.buffers.open[outer].is(OPTGROUP))
                {
                    self.pop_if_current(OPTION);
                }
                if !self.buffers.open.current().is(name) {
                    self.unexpected();
                }
                self.pop_if_current(name);
                Flow::Done
            }
            End(SELECT) | Start(SELECT | INPUT | KEYGEN | TEXTAREA) => {
                self.rule(Rule::InSelectEnd);
                let select = self.select_in_select_scope();
                if token != End(SELECT) || select.is_none() {
                    self.unexpected();
                }
                match (select, token) {
                    (None, _) => Flow::Done,
                    (Some(select), End(SELECT) | Start(SELECT)) => {
                        self.leave_select(select, Flow::Done)
                    }
                    (Some(select), _) => self.leave_select(select, Flow::Reprocess),
                }
            }
            Start(SCRIPT | TEMPLATE) | End(TEMPLATE) => self.use_rules_for(Mode::InHead, token),
            _ => self.ignore(Rule::InSelectAnythingElse),
        }
    }

    pub(crate) fn in_select_in_table(&mut self, token: Kind) -> Flow {
        match token {
            Start(name @ (CAPTION | TABLE | TBODY | TFOOT | THEAD | TR | TD | TH))
            | End(name @ (CAPTION | TABLE | TBODY | TFOOT | THEAD | TR | TD | TH)) => {
                self.rule(Rule::InSelectInTablePart);
                self.unexpected();
                if token == End(name) && !self.has_in_scope(&[name], Scope::Table) {
                    return Flow::Done;
                }
                self.leave_select(self.innermost(Set::PopUntil, &[SELECT]), Flow::Reprocess)
            }
            _ => self.use_rules_for(Mode::InSelect, token),
        }
    }

    /// In these modes at most an `optgroup` and an `option` stand inside the `select`.
    fn select_in_select_scope(&self) -> Option<Id> {
        let open = &self.buffers.open;
        let mut outwards =
            std::iter::successors(Some(open.current_id()), |&id| open.outer(id).some());
        let last = outwards.find(|&id| !open[id].is_any(&[OPTION, OPTGROUP]));
        let in_scope = last.is_some_and(|id| open[id].is(SELECT));
        self.holds_for(Test::InScope, &[SELECT], in_scope).then(|| open.last(SELECT))
    }

    fn leave_select(&mut self, select: Id, then: Flow) -> Flow {
        self.pop_through(select);
        self.reset_insertion_mode();
        then
    }
}
