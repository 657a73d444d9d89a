//! ["In body"](https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-inbody): all but end tags and form controls.

use crate::edits::words::{Set, Step, Test};
use crate::names::Name;
use crate::names::tag::*;
use crate::standard::Kind::{self, *};
use crate::standard::{Categories, HEADINGS, Scope, TextState};
use crate::tree_builder::chains::Id;
use crate::tree_builder::open_elements::OpenElement;
use crate::tree_builder::{Flow, Mode, Rule, TreeBuilder};
use crate::{ErrorCode, Namespace, Observer, QuirksMode};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    #[inline]
    pub(crate) fn in_body(&mut self, token: Kind) -> Flow {
        match token {
            Null => self.ignore(Rule::InBodyNull),
            Whitespace => {
                self.rule(Rule::InBodyWhitespace);
                self.insert_body_text(self.token.data, false)
            }
            Characters => {
                self.rule(Rule::InBodyCharacters);
                self.insert_body_text(self.token.data, true)
            }
            Comment => self.insert_comment(Rule::InBodyComment),
            Doctype => self.ignore(Rule::InBodyDoctype),
            Start(name) => self.in_body_start_tag(name),
            End(name) => self.in_body_end_tag(name),
            Eof if self.holds(Test::TemplateModes, !self.buffers.template_modes.is_empty()) => {
                self.use_rules_for(Mode::InTemplate, token)
            }
            Eof => {
                self.expect_nothing_unclosed();
                self.stop_parsing(Rule::InBodyEof)
            }
        }
    }

    #[inline(always)]
    pub(crate) fn insert_body_text(&mut self, text: crate::store::Span, is_visible: bool) -> Flow {
        self.reconstruct_formatting();
        self.insert_text(text);
        if is_visible {
            self.set_frameset_not_ok();
        }
        Flow::Done
    }

    pub(crate) fn expect_nothing_unclosed(&mut self) {
        if self.buffers.open.has_unclosed() {
            self.error(ErrorCode::UnclosedElements);
        }
    }

    #[rustfmt::skip]
    fn in_body_start_tag(&mut self, name: Name) -> Flow {
        match name {
            HTML => self.repeated_html(),
            head_element!() => return self.use_rules_for(Mode::InHead, Start(name)),
            BODY => self.repeated_body(),
            FRAMESET => self.frameset_replaces_body(),
            ADDRESS | ARTICLE | ASIDE | BLOCKQUOTE | CENTER | DETAILS | DIALOG | DIR | DIV | DL
            | FIELDSET | FIGCAPTION | FIGURE | FOOTER | HEADER | HGROUP | MAIN | MENU | NAV | OL
            | P | SEARCH | SECTION | SUMMARY | UL => self.block(Rule::InBodyBlock, name),
            H1 | H2 | H3 | H4 | H5 | H6 => self.heading(name),
            PRE | LISTING => {
                self.block(Rule::InBodyPre, name);
                self.skip_next_line_feed();
                self.set_frameset_not_ok();
            }
            FORM => self.form_start_tag(),
            LI => self.list_item(Rule::InBodyListItem, name, &[LI]),
            DD | DT => self.list_item(Rule::InBodyDefinition, name, &[DD, DT]),
            PLAINTEXT => {
                self.block(Rule::InBodyPlaintext, name);
                self.switch_tokenizer(TextState::Plaintext);
            }
            BUTTON => self.button_start_tag(),
            A => self.anchor(),
            B | BIG | CODE | EM | FONT | I | S | SMALL | STRIKE | STRONG | TT | U => {
                self.rule(Rule::InBodyFormatting);
                self.reconstruct_formatting();
                self.insert_formatting_element(name);
            }
            NOBR => self.nobr(),
            APPLET | MARQUEE | OBJECT => {
                self.inline(Rule::InBodyObject, name);
                self.insert_marker();
                self.set_frameset_not_ok();
            }
            TABLE => return self.table(),
            AREA | BR | EMBED | IMG | KEYGEN | WBR => {
                self.rule(Rule::InBodyVoid);
                return self.void(name);
            }
            INPUT => return self.input_start_tag(),
            PARAM | SOURCE | TRACK => {
                self.rule(Rule::InBodyParam);
                return self.insert_void(name);
            }
            HR => return self.hr_start_tag(),
            IMAGE => {
                self.unexpected();
                self.rule(Rule::InBodyImage);
                let name = if self.runs(Step::RenameImage) { IMG } else { IMAGE };
                return self.void(name);
            }
            TEXTAREA => {
                self.rule(Rule::InBodyTextarea);
                self.skip_next_line_feed();
                self.set_frameset_not_ok();
                return self.insert_text_element(name, TextState::Rcdata);
            }
            XMP => {
                self.rule(Rule::InBodyXmp);
                self.close_p_in_button_scope();
                self.reconstruct_formatting();
                self.set_frameset_not_ok();
                return self.insert_text_element(name, TextState::Rawtext);
            }
            IFRAME => {
                self.rule(Rule::InBodyIframe);
                self.set_frameset_not_ok();
                return self.insert_text_element(name, TextState::Rawtext);
            }
            NOEMBED | NOSCRIPT if name == NOEMBED || self.is_scripting() => {
                self.rule(Rule::InBodyNoembed);
                return self.insert_text_element(name, TextState::Rawtext);
            }
            SELECT => self.select_start_tag(),
            OPTION | OPTGROUP => self.option_start_tag(name),
            RB | RTC => self.ruby_part(Rule::InBodyRubyBase, name, None),
            RP | RT => self.ruby_part(Rule::InBodyRubyText, name, Some(RTC)),
            MATH => self.foreign_root(Rule::InBodyMath, Namespace::MathMl, name),
            SVG => self.foreign_root(Rule::InBodySvg, Namespace::Svg, name),
            CAPTION | COL | COLGROUP | FRAME | HEAD | TBODY | TD | TFOOT | TH | THEAD | TR => {
                return self.ignore(Rule::InBodyIgnored);
            }
            _ => {
                self.inline(Rule::InBodyOtherStart, name);
                if name == SELECTEDCONTENT {
                    self.select_part_inserted(self.buffers.open.current().node);
                }
            }
        }
        Flow::Done
    }

    fn repeated_html(&mut self) {
        self.rule(Rule::InBodyHtml);
        self.unexpected();
        if !self.has_open_template() {
            self.merge_attributes_into(self.buffers.open[self.buffers.open.root()].node);
        }
    }

    /// The second element on the stack, if it is a `body`.
    pub(crate) fn body(&self) -> Option<Id> {
        let second = self.buffers.open.inner(self.buffers.open.root());
        self.holds(Test::SecondIsBody, self.buffers.open[second].is(BODY)).then_some(second)
    }

    fn repeated_body(&mut self) {
        self.rule(Rule::InBodyBody);
        self.unexpected();
        if let Some(body) = self.body().filter(|_| !self.has_open_template()) {
            self.set_frameset_not_ok();
            self.merge_attributes_into(self.buffers.open[body].node);
        }
    }

    fn frameset_replaces_body(&mut self) {
        self.rule(Rule::InBodyFrameset);
        self.unexpected();
        if let Some(body) =
            self.body().filter(|_| self.holds(Test::FramesetOk, self.flags.frameset_ok))
        {
            self.rule(Rule::RemoveBody);
            if self.runs(Step::RemoveBody) {
                self.remove_from_tree(self.buffers.open[body].node);
            }
            self.pop_through(body);
            self.insert_html_element(FRAMESET);
            self.set_mode(Mode::InFrameset);
        }
    }

    #[inline(always)]
    fn block(&mut self, rule: Rule, name: Name) {
        self.rule(rule);
        self.close_p_in_button_scope();
        self.insert_html_element(name);
    }

    #[inline(always)]
    fn inline(&mut self, rule: Rule, name: Name) {
        self.rule(rule);
        self.reconstruct_formatting();
        self.insert_html_element(name);
    }

    pub(crate) fn void(&mut self, name: Name) -> Flow {
        self.reconstruct_formatting();
        self.set_frameset_not_ok();
        self.insert_void(name)
    }

    fn heading(&mut self, name: Name) {
        self.rule(Rule::InBodyHeading);
        self.close_p_in_button_scope();
        if self.current_is(&HEADINGS) {
            self.unexpected();
            self.pop();
        }
        self.insert_html_element(name);
    }

    #[inline]
    fn list_item(&mut self, rule: Rule, name: Name, closes: &[Name]) {
        self.rule(rule);
        self.set_frameset_not_ok();
        let item = self.innermost(Set::ListItem, closes);
        if item.is_some() && self.reaches_list_item(item) {
            self.rule(Rule::CloseListItem);
            self.close_element(item);
        }
        self.close_p_in_button_scope();
        self.insert_html_element(name);
    }

    /// Whether no special element but `address`, `div` and `p` stands inside `item`.
    #[inline]
    fn reaches_list_item(&self, item: Id) -> bool {
        let ends_search = |element: &OpenElement| {
            let is_listed = self.is_special(element) && !element.is_any(&[ADDRESS, DIV, P]);
            self.is_member_or(is_listed, Set::ListItemSearch, element, |_| false)
        };
        let (sets, open) = ([Set::Special, Set::ListItemSearch], &self.buffers.open);
        let last = open.last_in(Categories::ENDS_LIST_ITEM_SEARCH);
        let last = self.innermost_member(&sets, last, item, ends_search);
        self.holds(Test::Reached, open.is_reached(item, last))
    }

    fn anchor(&mut self) {
        self.rule(Rule::InBodyAnchor);
        if let Some(entry) = self.last_formatting_element(A)
            && self.holds(Test::AnchorIsListed, true)
        {
            self.unexpected();
            let earlier = self.buffers.formatting[entry].node;
            self.adoption_agency(A);
            // The agency leaves it listed if it is out of scope, or pops an unlisted `a` instead.
            if self.last_formatting_element(A) == Some(entry)
                && self.buffers.formatting[entry].node == earlier
                && self.holds(Test::AnchorRemains, true)
            {
                self.rule(Rule::RemoveAnchor);
                let open = self.buffers.formatting[entry].open;
                if self.runs(Step::RemoveFormatting) {
                    self.remove_from_formatting_list(entry);
                }
                self.remove_open(open);
            }
        }
        self.reconstruct_formatting();
        self.insert_formatting_element(A);
    }

    fn nobr(&mut self) {
        self.rule(Rule::InBodyNobr);
        self.reconstruct_formatting();
        if self.has_in_scope(&[NOBR], Scope::Default) {
            self.unexpected();
            self.adoption_agency(NOBR);
            if self.runs(Step::ReconstructAgain) {
                self.reconstruct_formatting();
            }
        }
        self.insert_formatting_element(NOBR);
    }

    fn table(&mut self) -> Flow {
        self.rule(Rule::InBodyTable);
        if !self.holds(Test::Quirks, self.buffers.document.quirks_mode == QuirksMode::Quirks) {
            self.close_p_in_button_scope();
        }
        self.insert_html_element(TABLE);
        self.set_frameset_not_ok();
        self.switch_to(Mode::InTable)
    }

    /// `spared` is the part that may hold this one, besides `ruby` itself.
    fn ruby_part(&mut self, rule: Rule, name: Name, spared: Option<Name>) {
        self.rule(rule);
        if self.has_in_scope(&[RUBY], Scope::Default) {
            self.generate_implied_end_tags(spared);
            if !self.buffers.open.current().is_any(&[RUBY, spared.unwrap_or(RUBY)]) {
                self.unexpected();
            }
        }
        self.insert_html_element(name);
    }

    fn foreign_root(&mut self, rule: Rule, namespace: Namespace, name: Name) {
        self.rule(rule);
        self.reconstruct_formatting();
        self.insert_foreign_element(namespace, name);
    }
}
