//! ["In body"](https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-inbody): all but end tags and form controls.

use crate::names::Name;
use crate::names::tag::*;
use crate::tokenizer::Kind::{self, *};
use crate::tokenizer::TextState;
use crate::tree_builder::categories::Categories;
use crate::tree_builder::chains::Id;
use crate::tree_builder::open_elements::Scope;
use crate::tree_builder::skip::Skip;
use crate::tree_builder::{Flow, Mode, Rule, TreeBuilder};
use crate::{Deviation, ErrorCode, Namespace, Observer, QuirksMode};

impl<O: Observer> TreeBuilder<'_, O> {
    #[inline]
    pub(in crate::tree_builder) fn in_body(&mut self, token: Kind) -> Flow {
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
            Eof if !self.b.template_modes.is_empty() => self.in_template(token),
            Eof => {
                self.expect_nothing_unclosed();
                self.stop_parsing(Rule::InBodyEof)
            }
        }
    }

    #[inline(always)]
    pub(super) fn insert_body_text(&mut self, text: crate::store::Span, is_visible: bool) -> Flow {
        self.reconstruct_formatting();
        self.insert_text(text);
        self.flags.frameset_ok &= !is_visible;
        Flow::Done
    }

    pub(super) fn expect_nothing_unclosed(&mut self) {
        if self.b.open.has_unclosed() {
            self.error(ErrorCode::UnclosedElements);
        }
    }

    #[rustfmt::skip]
    fn in_body_start_tag(&mut self, name: Name) -> Flow {
        match name {
            HTML => self.repeated_html(),
            head_element!() => return self.in_head(Start(name)),
            BODY => self.repeated_body(),
            FRAMESET => self.frameset_replaces_body(),
            ADDRESS | ARTICLE | ASIDE | BLOCKQUOTE | CENTER | DETAILS | DIALOG | DIR | DIV | DL
            | FIELDSET | FIGCAPTION | FIGURE | FOOTER | HEADER | HGROUP | MAIN | MENU | NAV | OL
            | P | SEARCH | SECTION | SUMMARY | UL => self.block(Rule::InBodyBlock, name),
            H1 | H2 | H3 | H4 | H5 | H6 => self.heading(name),
            PRE | LISTING => {
                self.block(Rule::InBodyPre, name);
                self.flags.skip = Skip::LineFeed;
                self.flags.frameset_ok = false;
            }
            FORM => self.form_start_tag(),
            LI => self.list_item(Rule::InBodyListItem, name, &[LI]),
            DD | DT => self.list_item(Rule::InBodyDefinition, name, &[DD, DT]),
            PLAINTEXT => {
                self.block(Rule::InBodyPlaintext, name);
                self.b.tokenizer.switch_to(TextState::Plaintext);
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
                self.b.formatting.push_marker();
                self.flags.frameset_ok = false;
            }
            TABLE => return self.table(),
            AREA | BR | EMBED | IMG | KEYGEN | WBR => return self.void(Rule::InBodyVoid, name),
            INPUT => return self.input_start_tag(),
            PARAM | SOURCE | TRACK => {
                self.rule(Rule::InBodyParam);
                return self.insert_void(name);
            }
            HR => return self.hr_start_tag(),
            IMAGE => {
                self.unexpected();
                return self.void(Rule::InBodyImage, IMG);
            }
            TEXTAREA => {
                self.rule(Rule::InBodyTextarea);
                self.flags.skip = Skip::LineFeed;
                self.flags.frameset_ok = false;
                return self.insert_text_element(name, TextState::Rcdata);
            }
            XMP => {
                self.rule(Rule::InBodyXmp);
                self.close_p_in_button_scope();
                self.reconstruct_formatting();
                self.flags.frameset_ok = false;
                return self.insert_text_element(name, TextState::Rawtext);
            }
            IFRAME => {
                self.rule(Rule::InBodyIframe);
                self.flags.frameset_ok = false;
                return self.insert_text_element(name, TextState::Rawtext);
            }
            NOEMBED | NOSCRIPT if name == NOEMBED || self.scripting => {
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
                    self.select_part_inserted(self.b.open.current().node);
                }
            }
        }
        Flow::Done
    }

    fn repeated_html(&mut self) {
        self.rule(Rule::InBodyHtml);
        self.unexpected();
        if !self.b.open.has(TEMPLATE) {
            self.merge_attributes_into(self.b.open[self.b.open.root()].node);
        }
    }

    /// The second element on the stack, if it is a `body`.
    pub(super) fn body(&self) -> Option<Id> {
        let second = self.b.open.inner(self.b.open.root());
        self.b.open[second].is(BODY).then_some(second)
    }

    fn repeated_body(&mut self) {
        self.rule(Rule::InBodyBody);
        self.unexpected();
        if let Some(body) = self.body().filter(|_| !self.b.open.has(TEMPLATE)) {
            self.flags.frameset_ok = false;
            self.merge_attributes_into(self.b.open[body].node);
        }
    }

    fn frameset_replaces_body(&mut self) {
        self.rule(Rule::InBodyFrameset);
        self.unexpected();
        if let Some(body) = self.body().filter(|_| self.flags.frameset_ok) {
            self.rule(Rule::RemoveBody);
            self.remove_from_tree(self.b.open[body].node);
            self.pop_through(body);
            self.insert_html_element(FRAMESET);
            self.flags.mode = Mode::InFrameset;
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

    pub(super) fn void(&mut self, rule: Rule, name: Name) -> Flow {
        self.rule(rule);
        self.reconstruct_formatting();
        self.flags.frameset_ok = false;
        self.insert_void(name)
    }

    fn heading(&mut self, name: Name) {
        self.rule(Rule::InBodyHeading);
        self.close_p_in_button_scope();
        if self.b.open.current().is_in(Categories::HEADING) {
            self.unexpected();
            self.pop();
        }
        self.insert_html_element(name);
    }

    #[inline]
    fn list_item(&mut self, rule: Rule, name: Name, closes: &[Name]) {
        self.rule(rule);
        self.flags.frameset_ok = false;
        let item = self.b.open.last_of(closes);
        if self.b.open.is_reached(item, self.b.open.last_in(Categories::ENDS_LIST_ITEM_SEARCH)) {
            self.rule(Rule::CloseListItem);
            self.close_element(item);
        }
        self.close_p_in_button_scope();
        self.insert_html_element(name);
    }

    fn anchor(&mut self) {
        self.rule(Rule::InBodyAnchor);
        if let Some(entry) = self.b.formatting.last_named(A).some() {
            self.unexpected();
            let earlier = self.b.formatting[entry].node;
            self.adoption_agency(A);
            // The agency leaves it listed if it is out of scope, or pops an unlisted `a` instead.
            if self.b.formatting.last_named(A) == entry && self.b.formatting[entry].node == earlier
            {
                self.rule(Rule::RemoveAnchor);
                let open = self.b.formatting[entry].open;
                self.b.formatting.remove(entry, &mut self.b.open);
                if open.is_some() {
                    self.remove_open(open);
                }
            }
        }
        self.reconstruct_formatting();
        self.insert_formatting_element(A);
    }

    fn nobr(&mut self) {
        self.rule(Rule::InBodyNobr);
        self.reconstruct_formatting();
        if self.b.open.has_in_scope(NOBR, Scope::Default) {
            self.unexpected();
            let is_listed = self.b.formatting.last_named(NOBR).is_some();
            if is_listed || !self.deviates(Deviation::NobrNeedsListedElement) {
                self.adoption_agency(NOBR);
            }
            self.reconstruct_formatting();
        }
        self.insert_formatting_element(NOBR);
    }

    fn table(&mut self) -> Flow {
        self.rule(Rule::InBodyTable);
        if self.b.document.quirks_mode != QuirksMode::Quirks {
            self.close_p_in_button_scope();
        }
        self.insert_html_element(TABLE);
        self.flags.frameset_ok = false;
        self.switch_to(Mode::InTable)
    }

    /// `spared` is the part that may hold this one, besides `ruby` itself.
    fn ruby_part(&mut self, rule: Rule, name: Name, spared: Option<Name>) {
        self.rule(rule);
        if self.b.open.has_in_scope(RUBY, Scope::Default) {
            self.generate_implied_end_tags(spared);
            if !self.b.open.current().is_any(&[RUBY, spared.unwrap_or(RUBY)]) {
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
