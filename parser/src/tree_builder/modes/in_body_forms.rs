//! ["In body"](https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-inbody): forms and their controls.

use crate::edits::words::Step;
use crate::names::Name;
use crate::names::tag::*;
use crate::standard::Scope;
use crate::tree_builder::{Flow, Mode, Rule, TreeBuilder};
use crate::{Deviation, ErrorCode, Observer};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    pub(crate) fn form_start_tag(&mut self) {
        self.rule(Rule::InBodyForm);
        if self.has_form_pointer() && !self.is_parsing_template_contents() {
            return self.unexpected();
        }
        self.close_p_in_button_scope();
        self.insert_form();
    }

    pub(crate) fn insert_form(&mut self) {
        self.insert_html_element(FORM);
        if !self.is_parsing_template_contents() {
            self.set_form_pointer(self.buffers.open.current().node);
        }
    }

    pub(crate) fn form_end_tag(&mut self) {
        self.rule(Rule::InBodyFormEnd);
        if self.is_parsing_template_contents() {
            self.close_if_in_scope(FORM, Scope::Default);
            return;
        }
        let form = self.flags.form.map(|form| self.entry_of_form(form));
        if self.runs(Step::ClearFormPointer) {
            self.flags.form = None;
        }
        let Some(form) = form.filter(|&form| self.is_in_scope(form, FORM)) else {
            self.not_in_scope();
            return;
        };
        self.generate_implied_end_tags(None);
        if self.buffers.open.current_id() != form {
            self.rule(Rule::RemoveForm);
            self.error(ErrorCode::UnclosedElements);
        }
        self.remove_open(form);
    }

    pub(crate) fn button_start_tag(&mut self) {
        self.rule(Rule::InBodyButton);
        if self.has_in_scope(&[BUTTON], Scope::Default) {
            self.unexpected();
            self.generate_implied_end_tags(None);
            self.pop_until(&[BUTTON]);
        }
        self.reconstruct_formatting();
        self.insert_html_element(BUTTON);
        self.set_frameset_not_ok();
    }

    /// Under the "in select" modes, "in body" takes no notice of a `select`.
    fn has_select_in_scope(&self) -> bool {
        self.has_in_scope(&[SELECT], Scope::Default) && !self.rules.has(Deviation::InSelectModes)
    }

    fn is_select_fragment(&self) -> bool {
        self.context_is(SELECT) && !self.rules.has(Deviation::InSelectModes)
    }

    /// Closes a `select` that is in scope, which is an error, and says whether there was one.
    fn close_select(&mut self) -> bool {
        let is_open = self.has_select_in_scope();
        if is_open {
            self.rule(Rule::CloseSelect);
            self.unexpected();
            self.pop_until(&[SELECT]);
        }
        is_open
    }

    pub(crate) fn input_start_tag(&mut self) -> Flow {
        self.rule(Rule::InBodyInput);
        if self.is_select_fragment() {
            self.unexpected();
            return Flow::Done;
        }
        self.close_select();
        self.reconstruct_formatting();
        if self.flags.frameset_ok && !self.is_hidden_input() {
            self.set_frameset_not_ok();
        }
        self.insert_void(INPUT)
    }

    pub(crate) fn hr_start_tag(&mut self) -> Flow {
        self.rule(Rule::InBodyHr);
        self.close_p_in_button_scope();
        if self.has_select_in_scope() {
            self.close_options(None);
        }
        self.set_frameset_not_ok();
        self.insert_void(HR)
    }

    pub(crate) fn select_start_tag(&mut self) {
        self.rule(Rule::InBodySelect);
        if self.is_select_fragment() {
            return self.unexpected();
        }
        if self.close_select() {
            return;
        }
        self.reconstruct_formatting();
        self.insert_html_element(SELECT);
        self.set_frameset_not_ok();
        if self.rules.has(Deviation::InSelectModes) {
            use Mode::*;
            self.set_mode(match self.flags.mode {
                InTable | InCaption | InTableBody | InRow | InCell => InSelectInTable,
                _ => InSelect,
            });
        }
    }

    pub(crate) fn option_start_tag(&mut self, name: Name) {
        let is_option = name == OPTION;
        self.rule(if is_option { Rule::InBodyOption } else { Rule::InBodyOptgroup });
        if self.has_select_in_scope() {
            self.close_options(is_option.then_some(OPTGROUP));
        } else {
            self.pop_if_current(OPTION);
        }
        self.reconstruct_formatting();
        self.insert_html_element(name);
        if is_option {
            self.select_part_inserted(self.buffers.open.current().node);
        }
    }

    /// Generates implied end tags in a `select`; an option or a group that stays is an error.
    fn close_options(&mut self, spared: Option<Name>) {
        self.generate_implied_end_tags(spared);
        let stays =
            |name| Some(name) != spared && self.buffers.open.has_in_scope(name, Scope::Default);
        if stays(OPTION) || stays(OPTGROUP) {
            self.error(ErrorCode::UnclosedElements);
        }
    }
}
