//! From tokens to the starts and ends of elements, implied ones included.

use ladle_graph::{Attribute, Graph, Kind, Node};
use ladle_parser::Edition;
use ladle_parser::tokenizer::{TextState, Token, Tokenizer};

use super::elements::{self, BLOCK, BOUNDARY, HEADINGS, OPTIONAL_END, STRUCTURAL, TABULAR, VOID};
use super::{Habits, Site, Strategy};
use crate::Unsupported;
use crate::builder::{Builder, element};
use crate::open_elements::{Open, OpenElements};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Prolog,
    BeforeHead,
    Head,
    AfterHead,
    Body,
}

struct Reader<S> {
    strategy: S,
    habits: Habits,
    site: Site,
    part: Part,
    scripting: bool,
    /// Text is held back until a node starts or ends, so that an ignored tag does not split it.
    text: String,
    skips_newline: bool,
}

pub(crate) fn parse(
    strategy: impl Strategy,
    data: &str,
    context: Option<&str>,
    scripting: bool,
    builder: Builder,
) -> Result<Graph, Unsupported> {
    let mut tokenizer =
        Tokenizer::new(data, Edition::Of2023.rules()).map_err(|_| Unsupported::InputTooLong)?;
    let mut reader = Reader::new(strategy, builder, context, scripting);
    let mut switch = context.and_then(|name| elements::text_state(name, scripting));
    loop {
        if let Some(state) = switch {
            tokenizer.switch_to(state);
        }
        let (token, span) = tokenizer.next_token();
        reader.site.span = span;
        if matches!(token, Token::Eof) {
            return reader.finish(data.len());
        }
        switch = reader.read(token);
        reader.site.builder.check_limits()?;
    }
}

impl<S: Strategy> Reader<S> {
    fn new(strategy: S, builder: Builder, context: Option<&str>, scripting: bool) -> Self {
        Self {
            habits: strategy.habits(),
            strategy,
            site: Site { builder, open: OpenElements::default(), span: 0..0, in_raw_text: false },
            part: match context {
                None => Part::Prolog,
                Some("html") => Part::BeforeHead,
                Some(_) => Part::Body,
            },
            scripting,
            text: String::new(),
            skips_newline: false,
        }
    }

    /// Returns the state that the tokenizer must switch to.
    fn read(&mut self, token: Token<'_>) -> Option<TextState> {
        let skips_newline = std::mem::take(&mut self.skips_newline);
        match token {
            Token::StartTag { name, attributes, .. } => {
                let attributes = attributes.map(|a| Attribute::new(a.name, a.value));
                self.start_tag(element(name, attributes.collect()));
                self.skips_newline = matches!(name, "listing" | "pre" | "textarea");
                let state = elements::text_state(name, self.scripting);
                self.site.in_raw_text = state.is_some();
                return state;
            }
            Token::EndTag { name } => self.end_tag(name),
            Token::Text(text) if skips_newline => {
                self.characters(text.strip_prefix('\n').unwrap_or(text));
            }
            Token::Text(text) => self.characters(text),
            Token::Comment(data) if !self.habits.drops_comments => {
                self.leaf(Node::new(Kind::Comment, "", data));
            }
            Token::Doctype { name, public_id, system_id, .. } if self.part == Part::Prolog => {
                let [name, public, system] = [name, public_id, system_id].map(|s| s.unwrap_or(""));
                self.leaf(Node::doctype(name, public, system));
            }
            _ => {}
        }
        None
    }

    fn finish(mut self, length: usize) -> Result<Graph, Unsupported> {
        self.site.span = length..length;
        if self.part < Part::Body {
            self.end_raw_text();
            self.advance_to(Part::Body);
        }
        self.flush_text();
        while let Some(open) = self.site.open.last() {
            self.end(open);
            self.site.builder.check_limits()?;
        }
        self.site.builder.finish()
    }

    fn characters(&mut self, mut text: &str) {
        if self.part < Part::Body && !self.site.in_raw_text {
            let whitespace;
            (whitespace, text) = text.split_at(text.len() - text.trim_ascii_start().len());
            if self.part >= Part::Head && !self.habits.drops_whitespace_before_body {
                self.text += whitespace;
            }
            if !text.is_empty() {
                self.advance_to(Part::Body);
            }
        }
        self.text += &text.replace('\0', "\u{fffd}");
    }

    /// Supplies the `html`, `head` and `body` tags that are missing before `part`.
    fn advance_to(&mut self, part: Part) {
        while self.part < part {
            match self.part {
                Part::Prolog => self.enter(Part::BeforeHead, Node::element("html")),
                Part::BeforeHead => self.enter(Part::Head, Node::element("head")),
                Part::Head => {
                    self.part = Part::AfterHead;
                    self.end_named(&["head"]);
                }
                Part::AfterHead | Part::Body => self.enter(Part::Body, Node::element("body")),
            }
        }
    }

    fn enter(&mut self, part: Part, element: Node) {
        self.start(element);
        self.part = part;
    }

    fn start_tag(&mut self, element: Node) {
        let (needed, entered) = match element.name.as_str() {
            "html" => (Part::Prolog, Part::BeforeHead),
            "head" => (Part::BeforeHead, Part::Head),
            "body" => (Part::AfterHead, Part::Body),
            "frameset" if self.part < Part::Body => (Part::AfterHead, Part::Body),
            name if elements::belongs_in_head(name) => {
                self.advance_to(Part::Head);
                return self.start(element);
            }
            name => {
                self.advance_to(Part::Body);
                self.make_room_for(name);
                return self.start(element);
            }
        };
        self.advance_to(needed);
        if self.part == needed {
            self.enter(entered, element);
        } else if let Some(first) = self.site.open.last_named(&[&element.name]) {
            let builder = &mut self.site.builder;
            builder.merge_attributes(first.node, &element.attributes);
        }
    }

    /// Supplies the end tags, and the table start tags, that a start tag implies.
    fn make_room_for(&mut self, name: &str) {
        if let Some(parent) = self.site.open.last_named(elements::table_parents(name)) {
            self.end_all_inside(parent);
            return self.imply_table_parts(parent, name);
        }
        if elements::categories(name) & (BLOCK | TABULAR) == BLOCK
            && let Some(block) = self.site.open.last_in(STRUCTURAL)
            && self.site.builder.name(block.node) == "p"
        {
            self.end(block);
        }
        let (ended, shields) = elements::ended_by(name);
        while self.site.open.last_named(ended) > self.site.open.last_named(shields) {
            if !self.end_named(ended) {
                break;
            }
        }
    }

    fn imply_table_parts(&mut self, parent: Open, name: &str) {
        let missing: &[&str] = match (self.site.builder.name(parent.node), name) {
            _ if !self.habits.implies_tbody_and_tr => &[],
            ("table", "tr") => &["tbody"],
            ("table", "td" | "th") => &["tbody", "tr"],
            ("tbody" | "tfoot" | "thead", "td" | "th") => &["tr"],
            _ => &[],
        };
        for &name in missing {
            self.start(Node::element(name));
        }
    }

    fn end_tag(&mut self, name: &str) {
        match name {
            _ if self.site.in_raw_text => self.end_raw_text(),
            "head" if self.part == Part::Head => self.advance_to(Part::AfterHead),
            "body" | "html" => {}
            _ if HEADINGS.contains(&name) => _ = self.end_named(HEADINGS),
            _ => _ = self.end_named(&[name]),
        }
    }

    fn end_raw_text(&mut self) {
        if let Some(element) = self.site.open.last().filter(|_| self.site.in_raw_text) {
            self.end(element);
            self.site.in_raw_text = false;
        }
    }

    /// Ends the innermost element with one of these names. Returns whether one was in reach.
    fn end_named(&mut self, names: &[&str]) -> bool {
        let open = &self.site.open;
        let Some(target) = open.last_named(names) else {
            return false;
        };
        let barrier =
            if target.is(TABULAR) { open.last_named(&["table"]) } else { open.last_in(BOUNDARY) };
        if Some(target) < barrier {
            return false;
        }
        if target.is(BOUNDARY) {
            self.end_all_inside(target);
        } else if target.is(STRUCTURAL) {
            let overlap = self.habits.lets_blocks_overlap;
            let category = if overlap { OPTIONAL_END } else { STRUCTURAL };
            while let Some(inner) = self.site.open.last_in(category).filter(|&o| o > target) {
                self.end(inner);
            }
        }
        self.end(target);
        true
    }

    fn end_all_inside(&mut self, outer: Open) {
        while let Some(inner) = self.site.open.last().filter(|&inner| inner > outer) {
            self.end(inner);
        }
    }

    fn start(&mut self, element: Node) {
        self.flush_text();
        let categories = elements::categories(&element.name);
        let node = self.strategy.start(&mut self.site, element);
        let name = self.site.builder.name(node);
        let open = self.site.open.push(node, name, categories);
        if open.is(VOID) {
            self.end(open);
        }
    }

    fn end(&mut self, open: Open) {
        self.flush_text();
        self.site.open.remove(open);
        self.strategy.end(&mut self.site, open);
    }

    fn leaf(&mut self, node: Node) {
        self.flush_text();
        self.strategy.leaf(&mut self.site, node);
    }

    fn flush_text(&mut self) {
        if !self.text.is_empty() {
            let text = Node::text(std::mem::take(&mut self.text));
            self.strategy.leaf(&mut self.site, text);
        }
    }
}
