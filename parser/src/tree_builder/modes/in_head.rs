//! The modes inside the head.

use crate::Observer;
use crate::names::tag::*;
use crate::standard::Kind::{self, *};
use crate::standard::TextState;
use crate::tree_builder::{Flow, Mode, Rule, TreeBuilder};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// <https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-inhead>
    pub(crate) fn in_head(&mut self, token: Kind) -> Flow {
        match token {
            Whitespace => self.insert_characters(Rule::InHeadWhitespace),
            Comment => self.insert_comment(Rule::InHeadComment),
            Doctype => self.ignore(Rule::InHeadDoctype),
            Start(HTML) => self.use_rules_for(Mode::InBody, token),
            Start(name @ (BASE | BASEFONT | BGSOUND | LINK)) => {
                self.rule(Rule::InHeadVoid);
                self.insert_void(name)
            }
            Start(META) => {
                self.rule(Rule::InHeadMeta);
                self.insert_void(META)
            }
            Start(TITLE) => {
                self.rule(Rule::InHeadTitle);
                self.insert_text_element(TITLE, TextState::Rcdata)
            }
            Start(NOSCRIPT) if !self.is_scripting() => {
                self.rule(Rule::InHeadNoscript);
                self.insert_html_element(NOSCRIPT);
                self.switch_to(Mode::InHeadNoscript)
            }
            Start(name @ (NOSCRIPT | NOFRAMES | STYLE)) => {
                self.rule(Rule::InHeadRawText);
                self.insert_text_element(name, TextState::Rawtext)
            }
            Start(SCRIPT) => {
                self.rule(Rule::InHeadScript);
                self.insert_text_element(SCRIPT, TextState::ScriptData)
            }
            End(HEAD) => {
                self.rule(Rule::InHeadHeadEnd);
                self.pop();
                self.switch_to(Mode::AfterHead)
            }
            Start(TEMPLATE) => self.template_start_tag(),
            End(TEMPLATE) => self.template_end_tag(),
            Start(HEAD) => self.ignore(Rule::InHeadIgnored),
            End(name) if !matches!(name, BODY | HTML | BR) => self.ignore(Rule::InHeadIgnored),
            _ => {
                self.rule(Rule::InHeadAnythingElse);
                self.pop();
                self.reprocess_in(Mode::AfterHead)
            }
        }
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-inheadnoscript>
    pub(crate) fn in_head_noscript(&mut self, token: Kind) -> Flow {
        match token {
            Doctype => self.ignore(Rule::InHeadNoscriptDoctype),
            Start(HTML) => self.use_rules_for(Mode::InBody, token),
            End(NOSCRIPT) => {
                self.rule(Rule::InHeadNoscriptEnd);
                self.pop();
                self.switch_to(Mode::InHead)
            }
            Whitespace | Comment | Start(BASEFONT | BGSOUND | LINK | META | NOFRAMES | STYLE) => {
                self.use_rules_for(Mode::InHead, token)
            }
            Start(HEAD | NOSCRIPT) => self.ignore(Rule::InHeadNoscriptIgnored),
            End(name) if name != BR => self.ignore(Rule::InHeadNoscriptIgnored),
            _ => {
                self.rule(Rule::InHeadNoscriptAnythingElse);
                self.unexpected();
                self.pop();
                self.reprocess_in(Mode::InHead)
            }
        }
    }
}
