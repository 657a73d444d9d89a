//! The "in body" insertion mode.

use ladle_graph::Attribute;

use super::Token::{Character, Comment, Doctype, End, Eof, Space, Start};
use super::formatting::formatting_name;
use super::stack::{STOPS_ITEM_SEARCH, STRUCTURAL};
use super::tokenizer::ContentModel::{self, Cdata, Plaintext, Rcdata};
use super::{Flow, Mode, Parser, Token};
use crate::builder::element;

const HEADINGS: &[&str] = &["h1", "h2", "h3", "h4", "h5", "h6"];
const MISPLACED: &[&str] = &[
    "caption", "col", "colgroup", "frame", "frameset", "head", "optgroup", "option", "tbody", "td",
    "tfoot", "th", "thead", "tr",
];
const ISINDEX_PROMPT: &str = "This is a searchable index. Insert your search keywords here:";

impl Parser<'_> {
    pub(super) fn in_body(&mut self, token: Token<'_>) -> Flow {
        match token {
            Space(c) | Character(c) => {
                self.reconstruct_formatting();
                self.append_character(c)
            }
            Comment(data) => self.append_comment(data),
            Start("script" | "style", _) => self.in_head(token),
            Start("base" | "link" | "meta" | "title", _) => {
                self.unexpected(token);
                self.in_head(token)
            }
            Start("body", attributes) => {
                if let Some(body) = self.open.last_named(&["body"]) {
                    self.builder.merge_attributes(body.node, attributes);
                }
                self.ignore(token)
            }
            Start("form", _) if self.in_form => self.ignore(token),
            Start("image", attributes) => {
                self.unexpected(token);
                self.in_body(Start("img", attributes))
            }
            Start("isindex", attributes) => {
                self.unexpected(token);
                self.isindex(attributes)
            }
            Start(name, _) | End(name) if MISPLACED.contains(&name) => self.ignore(token),
            Start(name, attributes) => self.start_tag_in_body(name, attributes),
            End(name) => self.end_tag_in_body(name),
            Doctype { .. } | Eof => self.main_phase(token),
        }
    }

    fn start_tag_in_body(&mut self, name: &str, attributes: &[Attribute]) -> Flow {
        match name {
            "address" | "blockquote" | "center" | "dd" | "dir" | "div" | "dl" | "dt"
            | "fieldset" | "form" | "h1" | "h2" | "h3" | "h4" | "h5" | "h6" | "hr" | "li"
            | "listing" | "menu" | "ol" | "p" | "plaintext" | "pre" | "table" | "ul" => {
                self.block_start_tag(name, attributes);
                Flow::Done
            }
            "textarea" => self.text_element(name, attributes, Rcdata),
            "iframe" | "noembed" | "noframes" => self.text_element(name, attributes, Cdata),
            "noscript" if self.scripting => self.text_element(name, attributes, Cdata),
            // The draft marks its rule for section, nav and their like as work in progress.
            _ => {
                self.inline_start_tag(name, attributes);
                Flow::Done
            }
        }
    }

    /// The start tags that close a paragraph.
    fn block_start_tag(&mut self, name: &str, attributes: &[Attribute]) {
        if let Some(paragraph) = self.in_scope(&["p"]) {
            self.close(paragraph, "p");
        }
        match name {
            "li" => self.close_item(&["li"]),
            "dd" | "dt" => self.close_item(&["dd", "dt"]),
            _ if HEADINGS.contains(&name) => {
                if let Some(heading) = self.in_scope(HEADINGS) {
                    self.unexpected(Start(name, attributes));
                    self.pop_through(heading);
                }
            }
            _ => {}
        }
        self.insert_element(name, attributes);
        match name {
            "form" => self.in_form = true,
            "hr" => self.pop(),
            "plaintext" => self.tokenizer.content_model = Plaintext,
            "pre" => self.skips_newline = true,
            "table" => self.mode = Mode::InTable,
            _ => {}
        }
    }

    fn close_item(&mut self, names: &[&str]) {
        if let Some(item) = self.find_before(STOPS_ITEM_SEARCH, names) {
            if item.node != self.current() {
                self.error("unclosed-element");
            }
            self.pop_through(item);
        }
    }

    /// The start tags that reconstruct the active formatting elements.
    fn inline_start_tag(&mut self, name: &str, attributes: &[Attribute]) {
        if name == "a" {
            self.close_link();
        }
        while name == "button" && self.in_scope(&["button"]).is_some() {
            self.unexpected(Start(name, attributes));
            self.end_tag_in_body("button");
        }
        self.reconstruct_formatting();
        let node = self.insert_element(name, attributes);
        match name {
            "area" | "basefont" | "bgsound" | "br" | "embed" | "img" | "input" | "param"
            | "spacer" | "wbr" => self.pop(),
            "button" | "marquee" | "object" => self.formatting.push_marker(),
            "select" => self.mode = Mode::InSelect,
            "xmp" => self.tokenizer.content_model = Cdata,
            _ => {
                if let Some(name) = formatting_name(name) {
                    self.formatting.push(node, name);
                }
            }
        }
    }

    fn close_link(&mut self) {
        if let Some(link) = self.formatting.find("a") {
            self.unexpected(Start("a", &[]));
            self.adoption_agency("a");
            self.formatting.remove(link);
            if let Some(open) = self.open.get(link) {
                self.open.remove(open);
            }
        }
    }

    fn text_element(&mut self, name: &str, attributes: &[Attribute], model: ContentModel) -> Flow {
        let node = self.insert_node(element(name, attributes.to_vec()));
        self.collect_text(node, model)
    }

    fn isindex(&mut self, attributes: &[Attribute]) -> Flow {
        if self.in_form {
            return Flow::Ignored;
        }
        let mut attributes = attributes.to_vec();
        attributes.retain(|attribute| attribute.name != "name");
        attributes.push(Attribute::new("name", "isindex"));
        let before = ["form", "hr", "p", "label"].map(|name| Start(name, &[]));
        let prompt = ISINDEX_PROMPT.chars().map(Character);
        let input = Start("input", &attributes);
        let after = [input, End("label"), End("p"), Start("hr", &[]), End("form")];
        for token in before.into_iter().chain(prompt).chain(after) {
            self.in_body(token);
        }
        Flow::Done
    }

    fn end_tag_in_body(&mut self, name: &str) -> Flow {
        if let Some(name) = formatting_name(name) {
            return self.adoption_agency(name);
        }
        let target = match name {
            "body" => return self.end_body(),
            "html" => return self.imply(End("body")),
            "address" | "blockquote" | "button" | "center" | "dd" | "dir" | "div" | "dl" | "dt"
            | "fieldset" | "form" | "li" | "listing" | "marquee" | "menu" | "object" | "ol"
            | "p" | "pre" | "ul" => self.in_scope(&[name]),
            _ if HEADINGS.contains(&name) => self.in_scope(HEADINGS),
            "select" | "table" => None,
            // The draft also ignores the end tags of void and text elements, which are never open.
            _ => self.find_before(STRUCTURAL, &[name]),
        };
        self.in_form &= name != "form";
        let Some(target) = target else {
            return self.ignore(End(name));
        };
        self.close(target, name);
        if matches!(name, "button" | "marquee" | "object") {
            self.formatting.clear_to_marker();
        }
        Flow::Done
    }

    fn end_body(&mut self) -> Flow {
        if self.open.last_named(&["body"]).is_none() {
            return self.ignore(End("body"));
        }
        if !self.current_is(&["body"]) {
            self.error("unclosed-element");
        }
        self.switch_to(Mode::AfterBody)
    }
}
