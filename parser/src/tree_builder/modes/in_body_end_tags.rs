//! ["In body"](https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-inbody): end tags.

use crate::edits::words::{Set, Step, Test};
use crate::names::Name;
use crate::names::tag::*;
use crate::standard::{Categories, HEADINGS, Kind, Scope};
use crate::store::AttributeList;
use crate::tree_builder::chains::Id;
use crate::tree_builder::{Flow, Mode, Rule, TreeBuilder};
use crate::{Deviation, ErrorCode, Observer};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    #[rustfmt::skip]
    pub(crate) fn in_body_end_tag(&mut self, name: Name) -> Flow {
        match name {
            TEMPLATE => return self.use_rules_for(Mode::InHead, Kind::End(name)),
            BODY => _ = self.end_body(Rule::InBodyBodyEnd),
            HTML => {
                if self.end_body(Rule::InBodyHtmlEnd) {
                    return Flow::Reprocess;
                }
            }
            SELECT if self.rules.has(Deviation::InSelectModes) => self.other_end_tag(name),
            ADDRESS | ARTICLE | ASIDE | BLOCKQUOTE | BUTTON | CENTER | DETAILS | DIALOG | DIR | DIV
            | DL | FIELDSET | FIGCAPTION | FIGURE | FOOTER | HEADER | HGROUP | LISTING | MAIN
            | MENU | NAV | OL | PRE | SEARCH | SECTION | SELECT | SUMMARY | UL => {
                self.end(Rule::InBodyBlockEnd, name, Scope::Default);
            }
            FORM => self.form_end_tag(),
            P => self.paragraph_end_tag(),
            LI => _ = self.end(Rule::InBodyListItemEnd, name, Scope::ListItem),
            DD | DT => _ = self.end(Rule::InBodyDefinitionEnd, name, Scope::Default),
            H1 | H2 | H3 | H4 | H5 | H6 => self.heading_end_tag(name),
            A | B | BIG | CODE | EM | FONT | I | NOBR | S | SMALL | STRIKE | STRONG | TT | U => {
                self.rule(Rule::InBodyFormattingEnd);
                self.adoption_agency(self.own_name(name));
            }
            APPLET | MARQUEE | OBJECT => {
                if self.end(Rule::InBodyObjectEnd, name, Scope::Default) {
                    self.clear_formatting_to_last_marker();
                }
            }
            BR => {
                self.unexpected();
                self.rule(Rule::InBodyBrEnd);
                if self.runs(Step::DropAttributes) {
                    // The tokenizer has dropped them from the store already.
                    self.token.attributes = AttributeList::default();
                }
                if self.edit_dispatches_implied_tag(BR) {
                    return Flow::Done;
                }
                return self.void(BR);
            }
            _ => self.other_end_tag(name),
        }
        Flow::Done
    }

    /// Closes the element `name` if it is in `scope`, and says whether it was.
    #[inline(always)]
    pub(crate) fn end(&mut self, rule: Rule, name: Name, scope: Scope) -> bool {
        self.rule(rule);
        self.close_if_in_scope(self.own_name(name), scope)
    }

    /// Leaves the body if one is in scope, and says whether it was.
    fn end_body(&mut self, rule: Rule) -> bool {
        self.rule(rule);
        let in_scope = self.expect_in_scope(&[BODY], Scope::Default);
        if in_scope {
            self.expect_nothing_unclosed();
            self.set_mode(Mode::AfterBody);
        }
        in_scope
    }

    fn paragraph_end_tag(&mut self) {
        self.rule(Rule::InBodyParagraphEnd);
        if !self.has_in_scope(&[P], Scope::Button) {
            self.rule(Rule::ImplyParagraph);
            self.unexpected();
            if self.edit_dispatches_implied_tag(P) {
                return;
            }
            self.insert_implied(P);
        }
        self.close(&[P]);
    }

    fn heading_end_tag(&mut self, name: Name) {
        self.rule(Rule::InBodyHeadingEnd);
        if self.expect_in_scope(&HEADINGS, Scope::Default) {
            self.generate_implied_end_tags(None);
            if !self.buffers.open.current().is(name) {
                self.error(ErrorCode::UnclosedElements);
            }
            self.pop_until(&HEADINGS);
        }
    }

    #[inline(always)]
    fn other_end_tag(&mut self, name: Name) {
        self.rule(Rule::InBodyOtherEnd);
        self.any_other_end_tag(self.own_name(name));
    }

    #[inline(always)]
    fn has_nothing_special_inside(&self, id: Id) -> bool {
        let last = self.buffers.open.last_in(Categories::SPECIAL);
        let last = self.innermost_member(&[Set::Special], last, id, |it| self.is_special(it));
        self.holds(Test::Reached, self.buffers.open.is_reached(id, last))
    }

    /// Closes the last element `name`, unless a special element stands inside it.
    pub(crate) fn any_other_end_tag(&mut self, name: Name) {
        let element = self.innermost(Set::OtherEndTag, &[name]);
        if element.is_some() && self.has_nothing_special_inside(element) {
            if self.runs(Step::CloseNamed) {
                self.close_element(element);
            }
        } else {
            self.rule(Rule::StopAtSpecial);
            self.unexpected();
        }
    }
}
