//! The modes inside a table's caption, column groups, sections, rows and cells.

use crate::Observer;
use crate::names::Name;
use crate::names::tag::*;
use crate::standard::Kind::{self, *};
use crate::standard::Scope;
use crate::tree_builder::{Flow, Mode, Rule, TreeBuilder};

const SECTIONS: [Name; 3] = [TBODY, TFOOT, THEAD];
const CELLS: [Name; 2] = [TD, TH];

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// <https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-incaption>
    pub(crate) fn in_caption(&mut self, token: Kind) -> Flow {
        match token {
            End(CAPTION) => self.close_caption(Rule::InCaptionEnd, Flow::Done),
            Start(CAPTION | COL | COLGROUP | TBODY | TD | TFOOT | TH | THEAD | TR) | End(TABLE) => {
                self.close_caption(Rule::InCaptionTablePart, Flow::Reprocess)
            }
            End(BODY | COL | COLGROUP | HTML | TBODY | TD | TFOOT | TH | THEAD | TR) => {
                self.ignore(Rule::InCaptionIgnored)
            }
            _ => self.use_rules_for(Mode::InBody, token),
        }
    }

    fn close_caption(&mut self, rule: Rule, then: Flow) -> Flow {
        if !self.end(rule, CAPTION, Scope::Table) {
            return Flow::Done;
        }
        self.clear_formatting_to_last_marker();
        self.set_mode(Mode::InTable);
        then
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-incolgroup>
    pub(crate) fn in_column_group(&mut self, token: Kind) -> Flow {
        match token {
            Whitespace => self.insert_characters(Rule::InColumnGroupWhitespace),
            Comment => self.insert_comment(Rule::InColumnGroupComment),
            Doctype => self.ignore(Rule::InColumnGroupDoctype),
            Start(HTML) | Eof => self.use_rules_for(Mode::InBody, token),
            Start(COL) => {
                self.rule(Rule::InColumnGroupCol);
                self.insert_void(COL)
            }
            End(COL) => self.ignore(Rule::InColumnGroupColEnd),
            Start(TEMPLATE) | End(TEMPLATE) => self.use_rules_for(Mode::InHead, token),
            _ if !self.current_is(&[COLGROUP]) => self.ignore(Rule::InColumnGroupWithoutGroup),
            End(COLGROUP) => {
                self.rule(Rule::InColumnGroupEnd);
                self.pop();
                self.switch_to(Mode::InTable)
            }
            _ => {
                self.rule(Rule::InColumnGroupAnythingElse);
                self.pop();
                self.reprocess_in(Mode::InTable)
            }
        }
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-intbody>
    pub(crate) fn in_table_body(&mut self, token: Kind) -> Flow {
        match token {
            Start(TR) => {
                self.rule(Rule::InTableBodyRow);
                self.clear_stack_back_to(&SECTIONS);
                self.insert_html_element(TR);
                self.switch_to(Mode::InRow)
            }
            Start(TH | TD) => {
                self.rule(Rule::InTableBodyCell);
                self.unexpected();
                self.clear_stack_back_to(&SECTIONS);
                self.insert_implied(TR);
                self.reprocess_in(Mode::InRow)
            }
            End(name @ (TBODY | TFOOT | THEAD)) => {
                self.rule(Rule::InTableBodyEnd);
                self.close_section(&[self.own_name(name)], Flow::Done)
            }
            Start(CAPTION | COL | COLGROUP | TBODY | TFOOT | THEAD) | End(TABLE) => {
                self.rule(Rule::InTableBodyTablePart);
                self.close_section(&SECTIONS, Flow::Reprocess)
            }
            End(BODY | CAPTION | COL | COLGROUP | HTML | TD | TH | TR) => {
                self.ignore(Rule::InTableBodyIgnored)
            }
            _ => self.use_rules_for(Mode::InTable, token),
        }
    }

    /// Closes the section if one of `required` is in table scope.
    fn close_section(&mut self, required: &[Name], then: Flow) -> Flow {
        if !self.expect_in_scope(required, Scope::Table) {
            return Flow::Done;
        }
        self.clear_stack_back_to(&SECTIONS);
        self.pop();
        self.set_mode(Mode::InTable);
        then
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-intr>
    pub(crate) fn in_row(&mut self, token: Kind) -> Flow {
        match token {
            Start(name @ (TH | TD)) => {
                self.rule(Rule::InRowCell);
                self.clear_stack_back_to(&[TR]);
                self.insert_html_element(name);
                self.insert_marker();
                self.switch_to(Mode::InCell)
            }
            End(TR) => {
                self.rule(Rule::InRowEnd);
                self.close_row(Flow::Done)
            }
            Start(CAPTION | COL | COLGROUP | TBODY | TFOOT | THEAD | TR) | End(TABLE) => {
                self.rule(Rule::InRowTablePart);
                self.close_row(Flow::Reprocess)
            }
            End(name @ (TBODY | TFOOT | THEAD)) => {
                self.rule(Rule::InRowSectionEnd);
                let in_scope = self.expect_in_scope(&[self.own_name(name)], Scope::Table);
                if self.edit_takes_either(in_scope) {
                    return self.pop_row(Flow::Reprocess);
                }
                if in_scope { self.close_row(Flow::Reprocess) } else { Flow::Done }
            }
            End(BODY | CAPTION | COL | COLGROUP | HTML | TD | TH) => {
                self.ignore(Rule::InRowIgnored)
            }
            _ => self.use_rules_for(Mode::InTable, token),
        }
    }

    fn close_row(&mut self, then: Flow) -> Flow {
        if !self.expect_in_scope(&[TR], Scope::Table) {
            return Flow::Done;
        }
        self.pop_row(then)
    }

    fn pop_row(&mut self, then: Flow) -> Flow {
        self.clear_stack_back_to(&[TR]);
        self.pop();
        self.set_mode(Mode::InTableBody);
        then
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-intd>
    pub(crate) fn in_cell(&mut self, token: Kind) -> Flow {
        match token {
            End(name @ (TD | TH)) => {
                self.rule(Rule::InCellEnd);
                let own = [self.own_name(name)];
                self.close_cell(&own, &own, Flow::Done)
            }
            Start(CAPTION | COL | COLGROUP | TBODY | TD | TFOOT | TH | THEAD | TR) => {
                self.rule(Rule::InCellTablePart);
                self.close_cell(&CELLS, &CELLS, Flow::Reprocess)
            }
            End(BODY | CAPTION | COL | COLGROUP | HTML) => self.ignore(Rule::InCellIgnored),
            End(name @ (TABLE | TBODY | TFOOT | THEAD | TR)) => {
                self.rule(Rule::InCellTablePartEnd);
                self.close_cell(&[self.own_name(name)], &CELLS, Flow::Reprocess)
            }
            _ => self.use_rules_for(Mode::InBody, token),
        }
    }

    /// Closes the last of `cells` if one of `required` is in table scope.
    fn close_cell(&mut self, required: &[Name], cells: &[Name], then: Flow) -> Flow {
        if !self.expect_in_scope(required, Scope::Table) {
            return Flow::Done;
        }
        self.close(cells);
        self.clear_formatting_to_last_marker();
        self.set_mode(Mode::InRow);
        then
    }
}
