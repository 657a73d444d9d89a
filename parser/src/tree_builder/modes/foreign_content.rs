//! [Tokens in foreign content](https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-inforeign).

use crate::edits::tables::Table;
use crate::edits::words::{Set, Step, Test};
use crate::names::Name;
use crate::names::tag::*;
use crate::standard::Categories;
use crate::standard::Kind::{self, *};
use crate::tree_builder::open_elements::OpenElement;
use crate::tree_builder::{Flow, Rule, TreeBuilder};
use crate::{ErrorCode, Namespace, Observer, Origin};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    #[rustfmt::skip]
    pub(crate) fn in_foreign_content(&mut self, token: Kind) -> Flow {
        match token {
            Null => {
                self.unexpected();
                self.rule(Rule::ForeignNull);
                if self.runs(Step::ReplaceNull) {
                    self.token.data = self.buffers.document.store.strings.add("\u{FFFD}");
                }
                self.insert_text(self.token.data);
                Flow::Done
            }
            Whitespace => self.insert_characters(Rule::ForeignWhitespace),
            Characters => {
                let flow = self.insert_characters(Rule::ForeignCharacters);
                self.set_frameset_not_ok();
                flow
            }
            Comment => self.insert_comment(Rule::ForeignComment),
            Doctype => self.ignore(Rule::ForeignDoctype),
            Start(
                B | BIG | BLOCKQUOTE | BODY | BR | CENTER | CODE | DD | DIV | DL | DT | EM | EMBED
                | H1 | H2 | H3 | H4 | H5 | H6 | HEAD | HR | I | IMG | LI | LISTING | MENU | META
                | NOBR | OL | P | PRE | RUBY | S | SMALL | SPAN | STRONG | STRIKE | SUB | SUP
                | TABLE | TT | U | UL | VAR,
            )
            | End(BR | P) => self.break_out(),
            Start(FONT) if self.has_font_attribute() => self.break_out(),
            Start(name) => {
                self.rule(Rule::ForeignOtherStart);
                self.insert_foreign_element(self.adjusted_current().namespace, name);
                Flow::Done
            }
            End(SCRIPT) if self.current_is_svg_script() => {
                self.rule(Rule::ForeignScriptEnd);
                self.pop_script();
                Flow::Done
            }
            End(name) => self.foreign_end_tag(self.own_name(name)),
            Eof => Flow::Reprocess,
        }
    }

    fn has_font_attribute(&self) -> bool {
        self.look_up(Table::FontAttributes, |name| self.token_attributes().has(name)).is_some()
    }

    fn current_is_svg_script(&self) -> bool {
        let current = self.buffers.open.current();
        (current.namespace, current.name) == (Namespace::Svg, SCRIPT)
    }

    fn break_out(&mut self) -> Flow {
        self.rule(Rule::ForeignBreakout);
        self.unexpected();
        let takes_html = |builder: &Self, current: &OpenElement| {
            let is_listed = current.is_html()
                || builder.is_mathml_text_integration_point(current)
                || builder.is_html_integration_point(current);
            builder.is_member_or(is_listed, Set::Breakout, current, |_| false)
        };
        if self.runs(Step::BreakOut) {
            while !takes_html(self, self.buffers.open.current()) {
                self.pop_current();
            }
        }
        Flow::Reprocess
    }

    /// Adjusts the token's names and inserts an element for it, closed if the tag closes itself.
    pub(crate) fn insert_foreign_element(&mut self, namespace: Namespace, name: Name) {
        if !self.runs(Step::InsertElement) {
            return;
        }
        let (name, attributes) = (self.own_name(name), self.token.attributes);
        if self.runs(Step::AdjustAttributes) {
            self.adjust_attributes(namespace);
        }
        let is_adjusted = namespace == Namespace::Svg && self.runs(Step::AdjustTagName);
        let adjusted = if is_adjusted { self.adjust_svg_tag_name(name) } else { name };
        if self.observer.wants_errors() {
            self.check_xmlns_attributes(namespace);
        }
        let mut element = self.create_element(namespace, adjusted, attributes, Origin::Token);
        element.name = name;
        self.attach_element(element.node);
        self.buffers.open.push(element);
        if std::mem::take(&mut self.token.self_closing) && self.runs(Step::PopSelfClosing) {
            if self.current_is_svg_script() {
                self.pop_script();
            } else {
                self.pop();
            }
        }
    }

    fn check_xmlns_attributes(&mut self, namespace: Namespace) {
        let own = match namespace {
            Namespace::Svg => "http://www.w3.org/2000/svg",
            _ => "http://www.w3.org/1998/Math/MathML",
        };
        for (name, url) in [("xmlns", own), ("xmlns:xlink", "http://www.w3.org/1999/xlink")] {
            if self.token_attributes().get(name).is_some_and(|value| value != url) {
                self.error(ErrorCode::WrongXmlnsAttribute);
            }
        }
    }

    fn foreign_end_tag(&mut self, name: Name) -> Flow {
        self.rule(Rule::ForeignOtherEnd);
        let open = &self.buffers.open;
        let element = open.last_foreign(name);
        let is_html =
            |it: &OpenElement| self.is_member(Set::ForeignEndTag, it, OpenElement::is_html);
        let html = open.last_in(Categories::HTML);
        let html = self.innermost_member(&[Set::ForeignEndTag], html, element, is_html);
        let is_reached = open.is_reached(element, html);
        let is_at_root = self.holds(Test::Topmost, open.current_id() == open.root());
        if open.current().name != name {
            self.unexpected();
        }
        if is_reached {
            self.pop_through(element);
        }
        if is_reached || is_at_root { Flow::Done } else { Flow::Reprocess }
    }
}
