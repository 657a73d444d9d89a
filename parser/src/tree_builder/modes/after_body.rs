//! The modes after `</body>`.

use crate::names::tag::*;
use crate::standard::Kind::{self, *};
use crate::tree_builder::{Flow, Mode, Rule, TreeBuilder};
use crate::{NodeId, Observer};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// <https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-afterbody>
    pub(crate) fn after_body(&mut self, token: Kind) -> Flow {
        match token {
            Whitespace | Start(HTML) => self.use_rules_for(Mode::InBody, token),
            Comment => self.append_comment(
                Rule::AfterBodyComment,
                self.buffers.open[self.buffers.open.root()].container,
            ),
            Doctype => self.ignore(Rule::AfterBodyDoctype),
            End(HTML) if self.is_fragment() => self.ignore(Rule::AfterBodyHtmlEnd),
            End(HTML) => {
                self.rule(Rule::AfterBodyHtmlEnd);
                self.switch_to(Mode::AfterAfterBody)
            }
            Eof => self.stop_parsing(Rule::AfterBodyEof),
            _ => self.return_to_body(Rule::AfterBodyAnythingElse),
        }
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#the-after-after-body-insertion-mode>
    pub(crate) fn after_after_body(&mut self, token: Kind) -> Flow {
        match token {
            Comment => self.append_comment(Rule::AfterAfterBodyComment, NodeId::ROOT),
            Doctype | Whitespace | Start(HTML) => self.use_rules_for(Mode::InBody, token),
            Eof => self.stop_parsing(Rule::AfterAfterBodyEof),
            _ => self.return_to_body(Rule::AfterAfterBodyAnythingElse),
        }
    }

    fn return_to_body(&mut self, rule: Rule) -> Flow {
        self.rule(rule);
        self.unexpected();
        self.reprocess_in(Mode::InBody)
    }
}
