//! The modes in and after a frameset.

use crate::names::tag::*;
use crate::tokenizer::Kind::{self, *};
use crate::tree_builder::{Flow, Mode, Rule, TreeBuilder};
use crate::{NodeId, Observer};

impl<O: Observer> TreeBuilder<'_, O> {
    /// <https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-inframeset>
    pub(in crate::tree_builder) fn in_frameset(&mut self, token: Kind) -> Flow {
        let is_at_root = self.b.open.current_id() == self.b.open.root();
        match token {
            Whitespace => self.insert_characters(Rule::InFramesetWhitespace),
            Comment => self.insert_comment(Rule::InFramesetComment),
            Doctype => self.ignore(Rule::InFramesetDoctype),
            Start(HTML) => self.in_body(token),
            Start(FRAMESET) => {
                self.rule(Rule::InFramesetFrameset);
                self.insert_html_element(FRAMESET);
                Flow::Done
            }
            End(FRAMESET) if is_at_root => self.ignore(Rule::InFramesetEnd),
            End(FRAMESET) => {
                self.rule(Rule::InFramesetEnd);
                self.pop();
                if self.b.open.context().is_none() && !self.b.open.current().is(FRAMESET) {
                    self.flags.mode = Mode::AfterFrameset;
                }
                Flow::Done
            }
            Start(FRAME) => {
                self.rule(Rule::InFramesetFrame);
                self.insert_void(FRAME)
            }
            Start(NOFRAMES) => self.in_head(token),
            Eof => {
                if !is_at_root {
                    self.unexpected();
                }
                self.stop_parsing(Rule::InFramesetEof)
            }
            _ => self.ignore(Rule::InFramesetAnythingElse),
        }
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-afterframeset>
    pub(in crate::tree_builder) fn after_frameset(&mut self, token: Kind) -> Flow {
        match token {
            Whitespace => self.insert_characters(Rule::AfterFramesetWhitespace),
            Comment => self.insert_comment(Rule::AfterFramesetComment),
            Doctype => self.ignore(Rule::AfterFramesetDoctype),
            Start(HTML) => self.in_body(token),
            End(HTML) => {
                self.rule(Rule::AfterFramesetHtmlEnd);
                self.switch_to(Mode::AfterAfterFrameset)
            }
            Start(NOFRAMES) => self.in_head(token),
            Eof => self.stop_parsing(Rule::AfterFramesetEof),
            _ => self.ignore(Rule::AfterFramesetAnythingElse),
        }
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#the-after-after-frameset-insertion-mode>
    pub(in crate::tree_builder) fn after_after_frameset(&mut self, token: Kind) -> Flow {
        match token {
            Comment => self.append_comment(Rule::AfterAfterFramesetComment, NodeId::ROOT),
            Doctype | Whitespace | Start(HTML) => self.in_body(token),
            Eof => self.stop_parsing(Rule::AfterAfterFramesetEof),
            Start(NOFRAMES) => self.in_head(token),
            _ => self.ignore(Rule::AfterAfterFramesetAnythingElse),
        }
    }
}
