//! [Tokens in foreign content](https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-inforeign).

use crate::names::Name;
use crate::names::tag::*;
use crate::tokenizer::Kind::{self, *};
use crate::tree_builder::categories::Categories;
use crate::tree_builder::{Flow, Rule, TreeBuilder, foreign_names};
use crate::{Deviation, ErrorCode, Namespace, Observer, Origin};

impl<O: Observer> TreeBuilder<'_, O> {
    #[rustfmt::skip]
    pub(in crate::tree_builder) fn in_foreign_content(&mut self, token: Kind) -> Flow {
        match token {
            Null => {
                self.unexpected();
                self.token.data = self.b.document.store.strings.add("\u{FFFD}");
                self.insert_characters(Rule::ForeignNull)
            }
            Whitespace => self.insert_characters(Rule::ForeignWhitespace),
            Characters => {
                self.flags.frameset_ok = false;
                self.insert_characters(Rule::ForeignCharacters)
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
                self.insert_foreign_element(self.b.open.adjusted_current().namespace, name);
                Flow::Done
            }
            End(SCRIPT) if self.current_is_svg_script() => {
                self.rule(Rule::ForeignScriptEnd);
                self.pop_script();
                Flow::Done
            }
            End(name) => self.foreign_end_tag(name),
            Eof => Flow::Reprocess,
        }
    }

    fn has_font_attribute(&self) -> bool {
        self.token_attributes().any(|attribute| matches!(attribute.name, "color" | "face" | "size"))
    }

    fn current_is_svg_script(&self) -> bool {
        let current = self.b.open.current();
        (current.namespace, current.name) == (Namespace::Svg, SCRIPT)
    }

    fn passes_annotation_xml(&self) -> bool {
        let current = self.b.open.current();
        (current.namespace, current.name) == (Namespace::MathMl, ANNOTATION_XML)
            && self.deviates(Deviation::BreakoutPassesAnnotationXml)
    }

    fn break_out(&mut self) -> Flow {
        self.rule(Rule::ForeignBreakout);
        self.unexpected();
        let takes_html = Categories::HTML
            .with(Categories::MATHML_TEXT_INTEGRATION_POINT)
            .with(Categories::HTML_INTEGRATION_POINT);
        while !self.b.open.current().is_in(takes_html) || self.passes_annotation_xml() {
            self.pop();
        }
        Flow::Reprocess
    }

    /// Adjusts the token's names and inserts an element for it, closed if the tag closes itself.
    pub(super) fn insert_foreign_element(&mut self, namespace: Namespace, name: Name) {
        let (store, attributes) = (&mut self.b.document.store, self.token.attributes);
        foreign_names::adjust_attributes(attributes, namespace, store);
        let adjusted = match namespace {
            Namespace::Svg => foreign_names::adjust_svg_tag_name(name, &mut store.names),
            _ => name,
        };
        if self.observer.wants_errors() {
            self.check_xmlns_attributes(namespace);
        }
        let mut element = self.create_element(namespace, adjusted, attributes, Origin::Token);
        element.name = name;
        self.insert_at_appropriate_place(element.node);
        self.b.open.push(element);
        if std::mem::take(&mut self.token.self_closing) {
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
        let open = &self.b.open;
        let (element, html) = (open.last_foreign(name), open.last_in(Categories::HTML));
        let is_reached = open.is_reached(element, html);
        let is_at_root = open.current_id() == open.root()
            || (html == open.root() && self.deviates(Deviation::ForeignEndTagStopsAtRoot));
        if open.current().name != name {
            self.unexpected();
        }
        if is_reached {
            self.pop_through(element);
        }
        if is_reached || is_at_root { Flow::Done } else { Flow::Reprocess }
    }
}
