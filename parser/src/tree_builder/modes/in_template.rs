//! The mode at the top of a template, before its content has shown what it is.

use crate::Observer;
use crate::names::tag::*;
use crate::standard::Kind::{self, *};
use crate::tree_builder::{Flow, Mode, Rule, TreeBuilder};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// <https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-intemplate>
    pub(crate) fn in_template(&mut self, token: Kind) -> Flow {
        match token {
            Characters | Whitespace | Null | Comment | Doctype => {
                self.use_rules_for(Mode::InBody, token)
            }
            Start(head_element!()) | End(TEMPLATE) => self.use_rules_for(Mode::InHead, token),
            Start(CAPTION | COLGROUP | TBODY | TFOOT | THEAD) => {
                self.set_template_mode(Rule::InTemplateTableChild, Mode::InTable)
            }
            Start(COL) => self.set_template_mode(Rule::InTemplateCol, Mode::InColumnGroup),
            Start(TR) => self.set_template_mode(Rule::InTemplateRow, Mode::InTableBody),
            Start(TD | TH) => self.set_template_mode(Rule::InTemplateCell, Mode::InRow),
            Start(_) => self.set_template_mode(Rule::InTemplateOtherStart, Mode::InBody),
            End(_) => self.ignore(Rule::InTemplateOtherEnd),
            Eof if !self.has_open_template() => self.stop_parsing(Rule::InTemplateFragmentEof),
            Eof => {
                self.rule(Rule::InTemplateEof);
                self.unexpected();
                self.close_template();
                Flow::Reprocess
            }
        }
    }

    pub(crate) fn set_template_mode(&mut self, rule: Rule, mode: Mode) -> Flow {
        self.rule(rule);
        self.pop_template_mode();
        self.push_template_mode(mode);
        self.reprocess_in(mode)
    }
}
