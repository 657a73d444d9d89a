//! No text is lost or doubled, except by a named rule.
//!
//! Bytes are counted by value. What the tokens hold, less what the rules below drop, must be
//! what the text nodes hold, less copies. And only the removing rules take text out of the tree.

use ladle_parser::tokenizer::Token;
use ladle_parser::{Change, Document, Edge, Node, NodeKind, Observer, Origin, Rule, State};

const DROPPING: &[Rule] = &[
    Rule::InitialWhitespace,
    Rule::BeforeHtmlWhitespace,
    Rule::BeforeHeadWhitespace,
    Rule::InBodyNull,
    Rule::SkipLineFeed,
    Rule::InTableTextNull,
    Rule::InColumnGroupWithoutGroup,
    Rule::InFramesetAnythingElse,
    Rule::AfterFramesetAnythingElse,
    Rule::AfterAfterFramesetAnythingElse,
    Rule::InSelectAnythingElse,
];

const REMOVING: &[Rule] = &[Rule::RemoveBody, Rule::PatchRange, Rule::UpdateSelectedcontent];

pub(super) struct Watcher {
    /// By byte value: how many the text nodes should hold.
    owed: [i64; 256],
    may_be_removed: bool,
}

impl Default for Watcher {
    fn default() -> Self {
        Self { owed: [0; 256], may_be_removed: false }
    }
}

fn text_of(node: Node<'_>) -> &str {
    match node.kind() {
        NodeKind::Text(text) => text,
        _ => "",
    }
}

impl Watcher {
    fn count(&mut self, text: &str, sign: i64) {
        text.bytes().for_each(|byte| self.owed[usize::from(byte)] += sign);
    }

    pub(super) fn finish(mut self, document: &Document) -> Option<String> {
        document.nodes().for_each(|node| self.count(text_of(node), -1));
        if let Some((byte, &owed)) = self.owed.iter().enumerate().find(|(_, owed)| **owed != 0) {
            let fate = if owed > 0 { "lost" } else { "added" };
            return Some(format!("byte {byte:#04x} of text is {fate} {} times", owed.abs()));
        }
        let length = |edge| if let Edge::Open(node) = edge { text_of(node).len() } else { 0 };
        let in_tree: usize = document.root().traverse().map(length).sum();
        let in_all: usize = document.nodes().map(|node| text_of(node).len()).sum();
        (in_tree != in_all && !self.may_be_removed)
            .then(|| format!("{} bytes of text are outside the tree", in_all - in_tree))
    }
}

impl Observer for Watcher {
    fn token(&mut self, state: State<'_>) {
        if let Token::Text(text) = state.token() {
            self.count(text, 1);
        }
    }

    fn rule(&mut self, rule: Rule, state: State<'_>) {
        self.may_be_removed |= REMOVING.contains(&rule);
        if rule == Rule::ForeignNull {
            self.count("\0", -1);
            self.count("\u{FFFD}", 1);
        } else if let (true, Token::Text(text)) = (DROPPING.contains(&rule), state.token()) {
            self.count(text, -1);
        }
    }

    fn change(&mut self, change: Change, document: &Document) {
        if let Change::Created(copy, Origin::CloneOf(_)) = change {
            self.count(text_of(document.node(copy)), 1);
        }
    }
}
