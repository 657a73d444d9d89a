//! "In table" and "in table text".

use crate::edits::words::{Set, Step, Test};
use crate::names::Name;
use crate::names::tag::*;
use crate::standard::Kind::{self, *};
use crate::standard::{Categories, Scope};
use crate::tree_builder::open_elements::OpenElement;
use crate::tree_builder::{Flow, Mode, Rule, TreeBuilder};
use crate::{Deviation, Observer};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// <https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-intable>
    pub(crate) fn in_table(&mut self, token: Kind) -> Flow {
        match token {
            Characters | Whitespace | Null if self.collects_table_text() => {
                self.rule(Rule::InTableCharacters);
                self.begin_table_text()
            }
            Comment => self.insert_comment(Rule::InTableComment),
            Doctype => self.ignore(Rule::InTableDoctype),
            Start(CAPTION) => {
                self.table_child(Rule::InTableCaption, CAPTION);
                self.insert_marker();
                self.switch_to(Mode::InCaption)
            }
            Start(COLGROUP) => {
                self.table_child(Rule::InTableColgroup, COLGROUP);
                self.switch_to(Mode::InColumnGroup)
            }
            Start(COL) => {
                self.implied_table_child(Rule::InTableCol, COLGROUP);
                self.reprocess_in(Mode::InColumnGroup)
            }
            Start(name @ (TBODY | TFOOT | THEAD)) => {
                self.table_child(Rule::InTableSection, name);
                self.switch_to(Mode::InTableBody)
            }
            Start(TD | TH | TR) => {
                self.implied_table_child(Rule::InTableRowOrCell, TBODY);
                self.reprocess_in(Mode::InTableBody)
            }
            Start(TABLE) => {
                self.rule(Rule::InTableTable);
                self.unexpected();
                let in_scope = self.has_in_scope(&[TABLE], Scope::Table);
                if in_scope { self.close_table(Flow::Reprocess) } else { Flow::Done }
            }
            End(TABLE) => {
                self.rule(Rule::InTableTableEnd);
                let in_scope = self.expect_in_scope(&[TABLE], Scope::Table);
                if in_scope { self.close_table(Flow::Done) } else { Flow::Done }
            }
            End(BODY | CAPTION | COL | COLGROUP | HTML | TBODY | TD | TFOOT | TH | THEAD | TR) => {
                self.ignore(Rule::InTableIgnored)
            }
            Start(STYLE | SCRIPT | TEMPLATE) | End(TEMPLATE) => {
                self.use_rules_for(Mode::InHead, token)
            }
            Start(INPUT) if self.is_hidden_input() => {
                self.rule(Rule::InTableHiddenInput);
                self.unexpected();
                self.insert_void(INPUT)
            }
            Start(FORM) => self.form_in_table(),
            Eof => self.use_rules_for(Mode::InBody, token),
            _ => {
                self.rule(Rule::InTableAnythingElse);
                self.foster_parenting(|builder| builder.use_rules_for(Mode::InBody, token))
            }
        }
    }

    pub(crate) fn begin_table_text(&mut self) -> Flow {
        self.save_original_mode();
        self.reprocess_in(Mode::InTableText)
    }

    fn collects_table_text(&self) -> bool {
        let is_listed = |it: &OpenElement| it.is_in(Categories::FOSTERS) || it.is(TEMPLATE);
        self.is_member(Set::TableText, self.buffers.open.current(), is_listed)
    }

    fn table_child(&mut self, rule: Rule, name: Name) {
        self.rule(rule);
        self.clear_stack_back_to(&[TABLE]);
        self.insert_html_element(name);
    }

    fn implied_table_child(&mut self, rule: Rule, name: Name) {
        self.rule(rule);
        self.clear_stack_back_to(&[TABLE]);
        self.insert_implied(name);
    }

    pub(crate) fn close_table(&mut self, then: Flow) -> Flow {
        self.pop_until(&[TABLE]);
        self.reset_insertion_mode();
        then
    }

    fn form_in_table(&mut self) -> Flow {
        self.rule(Rule::InTableForm);
        self.unexpected();
        let is_ignored = if self.rules.has(Deviation::NoTableFormInTemplate) {
            self.has_form_pointer() || self.has_open_template()
        } else {
            self.has_form_pointer() && !self.is_parsing_template_contents()
        };
        if !is_ignored {
            self.insert_form();
            self.pop();
        }
        Flow::Done
    }

    /// Reports the error, and runs a rule of "in body" with foster parenting enabled.
    fn foster_parenting(&mut self, rule: impl FnOnce(&mut Self) -> Flow) -> Flow {
        self.unexpected();
        self.set_foster_parenting(true);
        let flow = rule(self);
        self.set_foster_parenting(false);
        flow
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-intabletext>
    pub(crate) fn in_table_text(&mut self, token: Kind) -> Flow {
        match token {
            Null => self.ignore(Rule::InTableTextNull),
            Characters | Whitespace => {
                self.rule(Rule::InTableTextCharacters);
                if self.runs(Step::CollectTableText) {
                    self.buffers.pending_table_text.push(self.token.data);
                }
                Flow::Done
            }
            _ => {
                self.flush_table_text();
                self.reprocess_in(self.flags.original_mode)
            }
        }
    }

    pub(crate) fn table_text_is_blank(&self) -> bool {
        let strings = &self.buffers.document.store.strings;
        self.buffers
            .pending_table_text
            .iter()
            .all(|&text| strings.bytes(text).trim_ascii_start().is_empty())
    }

    pub(crate) fn flush_table_text(&mut self) {
        let is_blank = self.holds(Test::BlankTableText, self.table_text_is_blank());
        self.rule(if is_blank { Rule::InTableTextWhitespace } else { Rule::InTableTextMisplaced });
        if !self.runs(Step::TakeTableText) {
            return;
        }
        let mut pending = std::mem::take(&mut self.buffers.pending_table_text);
        if is_blank {
            pending.drain(..).for_each(|text| self.insert_text(text));
        } else {
            // The error is the text's, not that of the token that ends it.
            let kind = std::mem::replace(&mut self.token.kind, Characters);
            let _ = self.foster_parenting(|builder| {
                pending.drain(..).for_each(|text| _ = builder.insert_body_text(text, true));
                Flow::Done
            });
            self.token.kind = kind;
        }
        self.buffers.pending_table_text = pending;
    }
}
