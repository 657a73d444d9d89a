//! ["In body"](https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-inbody): end tags.

use crate::names::Name;
use crate::names::tag::*;
use crate::store::AttributeList;
use crate::tokenizer::Kind;
use crate::tree_builder::categories::{Categories, HEADINGS};
use crate::tree_builder::open_elements::Scope;
use crate::tree_builder::{Flow, Mode, Rule, TreeBuilder};
use crate::{Deviation, ErrorCode, Observer};

impl<O: Observer> TreeBuilder<'_, O> {
    #[rustfmt::skip]
    pub(super) fn in_body_end_tag(&mut self, name: Name) -> Flow {
        match name {
            TEMPLATE => return self.in_head(Kind::End(name)),
            BODY => self.end_body(Rule::InBodyBodyEnd),
            HTML => {
                self.end_body(Rule::InBodyHtmlEnd);
                if self.flags.mode == Mode::AfterBody {
                    return Flow::Reprocess;
                }
            }
            SELECT if self.deviates(Deviation::InSelectModes) => self.other_end_tag(name),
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
                self.adoption_agency(name);
            }
            APPLET | MARQUEE | OBJECT => {
                if self.end(Rule::InBodyObjectEnd, name, Scope::Default) {
                    self.clear_formatting_to_last_marker();
                }
            }
            BR => {
                self.unexpected();
                self.token.attributes = AttributeList::default();
                return self.void(Rule::InBodyBrEnd, BR);
            }
            _ => self.other_end_tag(name),
        }
        Flow::Done
    }

    /// Closes the element `name` if it is in `scope`, and says whether it was.
    #[inline(always)]
    pub(super) fn end(&mut self, rule: Rule, name: Name, scope: Scope) -> bool {
        self.rule(rule);
        self.close_if_in_scope(self.b.open.last(name), scope)
    }

    fn end_body(&mut self, rule: Rule) {
        self.rule(rule);
        if (self.deviates(Deviation::BodyEndIgnoresScope) && self.body().is_some())
            || self.expect_in_scope(self.b.open.last(BODY), Scope::Default)
        {
            self.expect_nothing_unclosed();
            self.flags.mode = Mode::AfterBody;
        }
    }

    fn paragraph_end_tag(&mut self) {
        self.rule(Rule::InBodyParagraphEnd);
        if !self.b.open.has_in_scope(P, Scope::Button) {
            self.rule(Rule::ImplyParagraph);
            self.unexpected();
            self.insert_implied(P);
        }
        self.close_element(self.b.open.last(P));
    }

    fn heading_end_tag(&mut self, name: Name) {
        self.rule(Rule::InBodyHeadingEnd);
        let heading = self.b.open.last_of(&HEADINGS);
        if self.expect_in_scope(heading, Scope::Default) {
            self.generate_implied_end_tags(None);
            if !self.b.open.current().is(name) {
                self.error(ErrorCode::UnclosedElements);
            }
            self.pop_through(heading);
        }
    }

    #[inline(always)]
    fn other_end_tag(&mut self, name: Name) {
        self.rule(Rule::InBodyOtherEnd);
        self.any_other_end_tag(name);
    }

    /// Closes the last element `name`, unless a special element stands inside it.
    pub(in crate::tree_builder) fn any_other_end_tag(&mut self, name: Name) {
        let element = self.b.open.last(name);
        if self.b.open.is_reached(element, self.b.open.last_in(Categories::SPECIAL)) {
            match self.deviates(Deviation::ImpliedEndTagsSpareNothing) {
                true => self.close_sparing_nothing(element),
                false => self.close_element(element),
            }
        } else {
            self.rule(Rule::StopAtSpecial);
            self.unexpected();
        }
    }
}
