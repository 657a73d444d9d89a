//! The modes in and after a frameset.

use crate::names::tag::*;
use crate::standard::Kind::{self, *};
use crate::tree_builder::{Flow, Mode, Rule, TreeBuilder};
use crate::{NodeId, Observer};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// <https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-inframeset>
    pub(crate) fn in_frameset(&mut self, token: Kind) -> Flow {
        match token {
            Whitespace => self.insert_characters(Rule::InFramesetWhitespace),
            Comment => self.insert_comment(Rule::InFramesetComment),
            Doctype => self.ignore(Rule::InFramesetDoctype),
            Start(HTML) => self.use_rules_for(Mode::InBody, token),
            Start(FRAMESET) => {
                self.rule(Rule::InFramesetFrameset);
                self.insert_html_element(FRAMESET);
                Flow::Done
            }
            End(FRAMESET) if self.is_at_root() => self.ignore(Rule::InFramesetEnd),
            End(FRAMESET) => {
                self.rule(Rule::InFramesetEnd);
                self.pop();
                if !self.is_fragment() && !self.current_is(&[FRAMESET]) {
                    self.set_mode(Mode::AfterFrameset);
                }
                Flow::Done
            }
            Start(FRAME) => {
                self.rule(Rule::InFramesetFrame);
                self.insert_void(FRAME)
            }
            Start(NOFRAMES) => self.use_rules_for(Mode::InHead, token),
            Eof => {
                if !self.is_at_root() {
                    self.unexpected();
                }
                self.stop_parsing(Rule::InFramesetEof)
            }
            _ => self.ignore(Rule::InFramesetAnythingElse),
        }
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-afterframeset>
    pub(crate) fn after_frameset(&mut self, token: Kind) -> Flow {
        match token {
            Whitespace => self.insert_characters(Rule::AfterFramesetWhitespace),
            Comment => self.insert_comment(Rule::AfterFramesetComment),
            Doctype => self.ignore(Rule::AfterFramesetDoctype),
            Start(HTML) => self.use_rules_for(Mode::InBody, token),
            End(HTML) => {
                self.rule(Rule::AfterFramesetHtmlEnd);
                self.switch_to(Mode::AfterAfterFrameset)
            }
            Start(NOFRAMES) => self.use_rules_for(Mode::InHead, token),
            Eof => self.stop_parsing(Rule::AfterFramesetEof),
            _ => self.ignore(Rule::AfterFramesetAnythingElse),
        }
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#the-after-after-frameset-insertion-mode>
    pub(crate) fn after_after_frameset(&mut self, token: Kind) -> Flow {
        match token {
            Comment => self.append_comment(Rule::AfterAfterFramesetComment, NodeId::ROOT),
            Doctype | Whitespace | Start(HTML) => self.use_rules_for(Mode::InBody, token),
            Eof => self.stop_parsing(Rule::AfterAfterFramesetEof),
            Start(NOFRAMES) => self.use_rules_for(Mode::InHead, token),
            _ => self.ignore(Rule::AfterAfterFramesetAnythingElse),
        }
    }
}
