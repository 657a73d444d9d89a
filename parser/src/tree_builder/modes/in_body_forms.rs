//! ["In body"](https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-inbody): forms and their controls.

use crate::names::Name;
use crate::names::tag::*;
use crate::tree_builder::open_elements::Scope;
use crate::tree_builder::{Flow, Mode, Rule, TreeBuilder};
use crate::{Deviation, ErrorCode, Observer};

impl<O: Observer> TreeBuilder<'_, O> {
    pub(super) fn form_start_tag(&mut self) {
        self.rule(Rule::InBodyForm);
        if self.flags.form.is_some() && !self.is_parsing_template_contents() {
            return self.unexpected();
        }
        self.close_p_in_button_scope();
        self.insert_form();
    }

    pub(super) fn insert_form(&mut self) {
        self.insert_html_element(FORM);
        if !self.is_parsing_template_contents() {
            self.flags.form = Some(self.b.open.current().node);
        }
    }

    pub(super) fn form_end_tag(&mut self) {
        self.rule(Rule::InBodyFormEnd);
        if self.is_parsing_template_contents() {
            match self.deviates(Deviation::TemplateFormEndIsOrdinary) {
                true => self.any_other_end_tag(FORM),
                false => _ = self.close_if_in_scope(self.b.open.last(FORM), Scope::Default),
            }
            return;
        }
        let form = self.flags.form.take().map(|form| {
            match self.deviates(Deviation::FormEndIgnoresPointer) {
                true => self.b.open.last(FORM),
                false => self.b.open.find(FORM, form),
            }
        });
        let form = form.unwrap_or_default();
        if self.expect_in_scope(form, Scope::Default) {
            self.generate_implied_end_tags(None);
            if self.b.open.current_id() != form {
                self.rule(Rule::RemoveForm);
                self.error(ErrorCode::UnclosedElements);
            }
            self.remove_open(form);
            if self.deviates(Deviation::FormEndClosesTwice) {
                self.any_other_end_tag(FORM);
            }
        }
    }

    pub(super) fn button_start_tag(&mut self) {
        self.rule(Rule::InBodyButton);
        if self.b.open.has_in_scope(BUTTON, Scope::Default)
            && !self.deviates(Deviation::ButtonsNest)
        {
            self.unexpected();
            self.generate_implied_end_tags(None);
            self.pop_through(self.b.open.last(BUTTON));
        }
        self.reconstruct_formatting();
        self.insert_html_element(BUTTON);
        self.flags.frameset_ok = false;
    }

    /// Under the "in select" modes, "in body" takes no notice of a `select`.
    fn has_select_in_scope(&self) -> bool {
        self.b.open.has_in_scope(SELECT, Scope::Default) && !self.deviates(Deviation::InSelectModes)
    }

    fn is_select_fragment(&self) -> bool {
        let any_namespace = self.deviates(Deviation::SelectContextIgnoresNamespace);
        let context = self.b.open.context().filter(|context| context.is_html() || any_namespace);
        context.is_some_and(|context| context.name == SELECT)
            && !self.deviates(Deviation::InSelectModes)
    }

    /// Closes a `select` that is in scope, which is an error, and says whether there was one.
    fn close_select(&mut self) -> bool {
        let is_open = self.has_select_in_scope();
        if is_open {
            self.rule(Rule::CloseSelect);
            self.unexpected();
            self.pop_through(self.b.open.last(SELECT));
        }
        is_open
    }

    pub(super) fn input_start_tag(&mut self) -> Flow {
        if self.is_select_fragment() && !self.deviates(Deviation::InputInSelectFragment) {
            return self.ignore(Rule::InBodyInput);
        }
        self.rule(Rule::InBodyInput);
        self.close_select();
        self.reconstruct_formatting();
        if self.flags.frameset_ok {
            self.flags.frameset_ok = self.token_attributes().is("type", "hidden");
        }
        self.insert_void(INPUT)
    }

    pub(super) fn hr_start_tag(&mut self) -> Flow {
        self.rule(Rule::InBodyHr);
        self.close_p_in_button_scope();
        if self.has_select_in_scope() {
            self.close_options(None);
        }
        self.flags.frameset_ok = false;
        self.insert_void(HR)
    }

    pub(super) fn select_start_tag(&mut self) {
        self.rule(Rule::InBodySelect);
        if self.is_select_fragment() {
            return self.unexpected();
        }
        if self.close_select() {
            return;
        }
        self.reconstruct_formatting();
        self.insert_html_element(SELECT);
        self.flags.frameset_ok = false;
        if self.deviates(Deviation::InSelectModes) {
            use Mode::*;
            self.flags.mode = match self.flags.mode {
                InTable | InCaption | InTableBody | InRow | InCell => InSelectInTable,
                _ => InSelect,
            };
        }
    }

    pub(super) fn option_start_tag(&mut self, name: Name) {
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
            self.select_part_inserted(self.b.open.current().node);
        }
    }

    /// Generates implied end tags in a `select`; an option or a group that stays is an error.
    fn close_options(&mut self, spared: Option<Name>) {
        self.generate_implied_end_tags(spared);
        let stays = |name| Some(name) != spared && self.b.open.has_in_scope(name, Scope::Default);
        if stays(OPTION) || stays(OPTGROUP) {
            self.error(ErrorCode::UnclosedElements);
        }
    }
}
