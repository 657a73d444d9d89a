//! The insertion modes before, in and after the head.

use ladle_graph::Attribute;

use super::Token::{Comment, End, Space, Start};
use super::tokenizer::ContentModel::{Cdata, Rcdata};
use super::{Flow, Mode, Parser, Token};
use crate::builder::element;

impl Parser<'_> {
    pub(super) fn before_head(&mut self, token: Token<'_>) -> Flow {
        match token {
            Space(c) => self.append_character(c),
            Comment(data) => self.append_comment(data),
            Start("head", attributes) => {
                self.head = Some(self.insert_element("head", attributes));
                self.switch_to(Mode::InHead)
            }
            End(name) if name != "html" => self.ignore(token),
            _ => self.imply(Start("head", &[])),
        }
    }

    pub(super) fn in_head(&mut self, token: Token<'_>) -> Flow {
        match token {
            Space(c) => self.append_character(c),
            Comment(data) => self.append_comment(data),
            Start("title", attributes) => {
                let title = self.append_to_head("title", attributes);
                self.collect_text(title, Rcdata)
            }
            Start(name @ ("script" | "style"), attributes) => {
                let node = match self.mode {
                    Mode::InHead => self.append_to_head(name, attributes),
                    _ => self.insert_node(element(name, attributes.to_vec())),
                };
                self.collect_text(node, Cdata)
            }
            Start(name @ ("base" | "link" | "meta"), attributes) => {
                self.append_to_head(name, attributes);
                Flow::Done
            }
            End("head") => {
                if !self.pop_if("head") {
                    self.unexpected(token);
                }
                self.switch_to(Mode::AfterHead)
            }
            Start("head", _) => self.ignore(token),
            End(name) if name != "html" => self.ignore(token),
            _ => {
                self.pop_if("head");
                self.mode = Mode::AfterHead;
                Flow::Reprocess
            }
        }
    }

    pub(super) fn after_head(&mut self, token: Token<'_>) -> Flow {
        match token {
            Space(c) => self.append_character(c),
            Comment(data) => self.append_comment(data),
            Start("body", attributes) => self.enter(Mode::InBody, "body", attributes),
            Start("frameset", attributes) => self.enter(Mode::InFrameset, "frameset", attributes),
            Start("base" | "link" | "meta" | "script" | "style" | "title", _) => {
                self.unexpected(token);
                self.mode = Mode::InHead;
                Flow::Reprocess
            }
            _ => self.imply(Start("body", &[])),
        }
    }

    fn append_to_head(&mut self, name: &str, attributes: &[Attribute]) -> usize {
        let element = element(name, attributes.to_vec());
        match self.head {
            Some(head) => self.append_new(head, element),
            None => self.insert_node(element),
        }
    }
}
