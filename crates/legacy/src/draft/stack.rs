//! The stack of open elements.

use ladle_graph::Graph;

use super::{Mode, Parser};
use crate::open_elements::{Categories, Open};

/// Special or scoping: in neither the formatting nor the phrasing category.
pub(super) const STRUCTURAL: Categories = 1;
const SCOPING: Categories = 1 << 1;
/// It stops the search that `li`, `dd` and `dt` make for an earlier item.
pub(super) const STOPS_ITEM_SEARCH: Categories = 1 << 2;

const IMPLIED_END: &[&str] = &["dd", "dt", "li", "p", "td", "th", "tr"];
const DECIDE_THE_MODE: &[&str] = &[
    "body", "caption", "colgroup", "frameset", "head", "select", "table", "tbody", "td", "tfoot",
    "th", "thead", "tr",
];

fn categories(name: &str) -> Categories {
    match name {
        "address" | "div" => STRUCTURAL,
        "area" | "base" | "basefont" | "bgsound" | "blockquote" | "body" | "br" | "center"
        | "col" | "colgroup" | "dd" | "dir" | "dl" | "dt" | "embed" | "fieldset" | "form"
        | "frame" | "frameset" | "h1" | "h2" | "h3" | "h4" | "h5" | "h6" | "head" | "hr"
        | "iframe" | "image" | "img" | "input" | "isindex" | "li" | "link" | "listing" | "menu"
        | "meta" | "noembed" | "noframes" | "noscript" | "ol" | "optgroup" | "option" | "p"
        | "param" | "plaintext" | "pre" | "script" | "select" | "spacer" | "style" | "tbody"
        | "textarea" | "tfoot" | "thead" | "title" | "tr" | "ul" | "wbr" => {
            STRUCTURAL | STOPS_ITEM_SEARCH
        }
        "button" | "caption" | "html" | "marquee" | "object" | "table" | "td" | "th" => {
            STRUCTURAL | STOPS_ITEM_SEARCH | SCOPING
        }
        _ => 0,
    }
}

impl Parser<'_> {
    pub(super) fn push(&mut self, node: usize, name: &str) {
        self.open.push(node, name, categories(name));
    }

    pub(super) fn pop(&mut self) {
        if let Some(current) = self.open.last() {
            self.open.remove(current);
        }
    }

    /// Pops the current node if it has this name, and returns whether it did.
    pub(super) fn pop_if(&mut self, name: &str) -> bool {
        let matches = self.current_is(&[name]);
        if matches {
            self.pop();
        }
        matches
    }

    pub(super) fn pop_through(&mut self, target: Open) {
        while self.open.last() >= Some(target) {
            self.pop();
        }
    }

    /// The current node or, before there is one, the document.
    pub(super) fn current(&self) -> usize {
        self.open.last().map_or(Graph::ROOT, |open| open.node)
    }

    pub(super) fn name_of(&self, node: usize) -> &str {
        if node == self.root { "html" } else { self.builder.name(node) }
    }

    pub(super) fn current_is(&self, names: &[&str]) -> bool {
        names.contains(&self.name_of(self.current()))
    }

    /// The last element with one of these names, unless one in the category `barrier` follows it.
    pub(super) fn find_before(&self, barrier: Categories, names: &[&str]) -> Option<Open> {
        let found = self.open.last_named(names);
        found.filter(|_| found >= self.open.last_in(barrier))
    }

    pub(super) fn is_in_scope(&self, target: Open) -> bool {
        Some(target) >= self.open.last_in(SCOPING)
    }

    pub(super) fn in_scope(&self, names: &[&str]) -> Option<Open> {
        self.find_before(SCOPING, names)
    }

    pub(super) fn in_table_scope(&self, names: &[&str]) -> Option<Open> {
        let found = self.open.last_named(names);
        found.filter(|_| found >= self.open.last_named(&["table"]))
    }

    pub(super) fn generate_implied_end_tags(&mut self, except: &[&str]) {
        while self.current_is(IMPLIED_END) && !self.current_is(except) {
            self.pop();
        }
    }

    /// The steps that most end tags share, once their element is known to be in scope.
    pub(super) fn close(&mut self, target: Open, end_tag: &str) {
        self.generate_implied_end_tags(&[end_tag]);
        if !self.current_is(&[end_tag]) {
            self.error("misnested-end-tag");
        }
        self.pop_through(target);
    }

    /// Clears the stack back to a table, table body or table row context.
    pub(super) fn clear_stack_back_to(&mut self, names: &[&str]) {
        let reached = |parser: &Self| parser.current_is(names) || parser.current_is(&["html"]);
        if !reached(self) {
            self.error("unclosed-element");
        }
        while !reached(self) {
            self.pop();
        }
    }

    pub(super) fn reset_insertion_mode(&mut self) {
        // As the draft has it, a cell is the one context that does not stand in for the root.
        let context = self.context.filter(|name| !matches!(*name, "td" | "th"));
        let name = match self.open.last_named(DECIDE_THE_MODE) {
            Some(open) => self.builder.name(open.node),
            None => context.unwrap_or("html"),
        };
        self.mode = match name {
            "select" => Mode::InSelect,
            "td" | "th" => Mode::InCell,
            "tr" => Mode::InRow,
            "tbody" | "tfoot" | "thead" => Mode::InTableBody,
            "caption" => Mode::InCaption,
            "colgroup" => Mode::InColumnGroup,
            "table" => Mode::InTable,
            "frameset" => Mode::InFrameset,
            "html" if self.head.is_none() => Mode::BeforeHead,
            "html" => Mode::AfterHead,
            _ => Mode::InBody,
        };
    }
}
