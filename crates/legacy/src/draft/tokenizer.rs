//! The draft's tokenizer.
//!
//! It differs from today's in most states: `<` or the end of the input ends a tag and emits it,
//! only `-->` ends a comment, scripts have no escapes, and a doctype is just a name.

use std::collections::HashSet;

use ladle_graph::Attribute;

use super::input::{Input, is_space};

const PERMITS_SLASH: &[&str] =
    &["area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "param"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ContentModel {
    Pcdata,
    Rcdata,
    Cdata,
    Plaintext,
}

/// A token that owns its strings.
#[derive(Debug)]
pub(super) enum Emitted {
    Doctype { name: String, correct: bool },
    Start(String, Vec<Attribute>),
    End(String),
    Comment(String),
    Character(char),
    Eof,
}

pub(super) struct Tokenizer<'a> {
    pub(super) input: Input<'a>,
    pub(super) content_model: ContentModel,
    /// The offset of the last token.
    pub(super) token_start: usize,
    last_start_tag: Option<String>,
}

impl<'a> Tokenizer<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self {
            input: Input::new(text),
            content_model: ContentModel::Pcdata,
            token_start: 0,
            last_start_tag: None,
        }
    }

    pub(super) fn next(&mut self) -> Emitted {
        use ContentModel::{Cdata, Pcdata, Rcdata};
        loop {
            self.token_start = self.input.offset;
            let token = match (self.input.next(), self.content_model) {
                (None, _) => Some(Emitted::Eof),
                (Some('&'), Pcdata | Rcdata) => Some(Emitted::Character(self.input.entity())),
                (Some('<'), Pcdata) => self.tag_open(),
                (Some('<'), Rcdata | Cdata) => Some(self.tag_open_in_text()),
                (Some(c), _) => Some(Emitted::Character(c)),
            };
            if let Some(token) = token {
                return token;
            }
        }
    }

    /// `None` for `</>`, which makes no token.
    fn tag_open(&mut self) -> Option<Emitted> {
        let is_letter = |c: char| c.is_ascii_alphabetic();
        let mut ahead = self.input.rest().chars();
        Some(match (ahead.next(), ahead.next()) {
            (Some(c), _) if is_letter(c) => self.tag(),
            (Some('/'), Some(c)) if is_letter(c) => self.tag(),
            (Some('!'), _) => self.markup_declaration(),
            (Some('/'), Some('>')) => {
                self.input.error("missing-tag-name");
                self.input.eat("/>");
                return None;
            }
            (Some('/'), Some(_)) | (Some('?'), _) => {
                self.input.eat("/");
                self.bogus_comment()
            }
            _ => {
                self.input.error("missing-tag-name");
                Emitted::Character('<')
            }
        })
    }

    fn tag_open_in_text(&mut self) -> Emitted {
        let Some(rest) = self.input.rest().strip_prefix('/') else {
            return Emitted::Character('<');
        };
        if let Some(expected) = &self.last_start_tag
            && let Some((name, after)) = rest.split_at_checked(expected.len())
            && name.eq_ignore_ascii_case(expected)
            && after.chars().next().is_none_or(ends_name)
        {
            return self.tag();
        }
        self.input.error("unescaped-end-tag-open");
        Emitted::Character('<')
    }

    fn tag(&mut self) -> Emitted {
        let is_end = self.input.eat("/");
        let name = self.input.until(ends_name).to_ascii_lowercase();
        let attributes = self.attributes(!is_end && PERMITS_SLASH.contains(&name.as_str()));
        if !is_end {
            self.last_start_tag = Some(name.clone());
            return Emitted::Start(name, attributes);
        }
        if !attributes.is_empty() {
            let error = (self.token_start, "end-tag-with-attributes");
            self.input.errors.push(error);
        }
        self.content_model = ContentModel::Pcdata;
        Emitted::End(name)
    }

    /// Reads to the end of the tag.
    fn attributes(&mut self, permits_slash: bool) -> Vec<Attribute> {
        let (mut attributes, mut names) = (Vec::new(), HashSet::new());
        loop {
            self.input.skip_spaces();
            match self.input.peek() {
                Some('>') => {
                    self.input.next();
                    return attributes;
                }
                Some('<') | None => {
                    self.input.error("unclosed-tag");
                    return attributes;
                }
                Some('/') => {
                    if !(permits_slash && self.input.rest().starts_with("/>")) {
                        self.input.error("misplaced-slash");
                    }
                    self.input.next();
                }
                Some(_) => {
                    let name = self.attribute_name();
                    let is_new = names.insert(name.clone());
                    if !is_new {
                        self.input.error("duplicate-attribute");
                    }
                    let value = self.attribute_value();
                    attributes.extend(is_new.then(|| Attribute::new(name, value)));
                }
            }
        }
    }

    fn attribute_name(&mut self) -> String {
        // The first character may be an equals sign.
        let first = String::from_iter(self.input.next());
        (first + &self.input.until(|c| ends_name(c) || c == '=')).to_ascii_lowercase()
    }

    fn attribute_value(&mut self) -> String {
        let mut value = String::new();
        self.input.skip_spaces();
        if !self.input.eat("=") {
            return value;
        }
        self.input.skip_spaces();
        let quote = self.input.peek().filter(|c| matches!(c, '"' | '\''));
        let ends = |c| quote.map_or(is_space(c) || matches!(c, '<' | '>'), |quote| c == quote);
        self.input.offset += usize::from(quote.is_some());
        loop {
            value += &self.input.until(|c| ends(c) || c == '&');
            if !self.input.eat("&") {
                break;
            }
            value.push(self.input.entity());
        }
        if quote.is_some() {
            self.input.next();
        }
        value
    }

    fn markup_declaration(&mut self) -> Emitted {
        self.input.next();
        if self.input.eat("--") {
            self.comment()
        } else if self.input.eat("DOCTYPE") {
            self.doctype()
        } else {
            self.bogus_comment()
        }
    }

    fn bogus_comment(&mut self) -> Emitted {
        self.input.error("bogus-comment");
        let data = self.input.until(|c| c == '>');
        self.input.next();
        Emitted::Comment(data)
    }

    fn comment(&mut self) -> Emitted {
        let mut data = String::new();
        // Dashes are held back, since they may end the comment. Two is the comment end state.
        let mut dashes = 0;
        loop {
            let offset = self.input.offset;
            match (self.input.next(), dashes) {
                (None, _) => {
                    self.input.error("unclosed-comment");
                    return Emitted::Comment(data);
                }
                (Some('>'), 2) => return Emitted::Comment(data),
                (Some('-'), 0 | 1) => dashes += 1,
                (Some(c), _) => {
                    if dashes == 2 {
                        self.input.errors.push((offset, "double-dash-in-comment"));
                    }
                    if c != '-' {
                        data += &"--"[..std::mem::take(&mut dashes)];
                    }
                    data.push(c);
                }
            }
        }
    }

    fn doctype(&mut self) -> Emitted {
        if !self.input.peek().is_some_and(is_space) {
            self.input.error("missing-space-after-doctype");
        }
        self.input.skip_spaces();
        let name = self.input.until(|c| is_space(c) || c == '>');
        let name = name.to_ascii_uppercase();
        self.input.skip_spaces();
        let is_bogus = self.input.peek().is_some_and(|c| c != '>');
        if is_bogus {
            self.input.error("text-after-doctype-name");
            self.input.until(|c| c == '>');
        }
        if self.input.peek().is_none() {
            self.input.error("unclosed-doctype");
        } else if name.is_empty() {
            self.input.error("missing-doctype-name");
        }
        self.input.next();
        let correct = name == "HTML" && !is_bogus;
        Emitted::Doctype { name, correct }
    }
}

fn ends_name(c: char) -> bool {
    is_space(c) || matches!(c, '/' | '<' | '>')
}
