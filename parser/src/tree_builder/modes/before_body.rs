//! The modes that lead up to the head, and the one after it.

use crate::edits::words::Step;
use crate::names::tag::*;
use crate::standard::Kind::{self, *};
use crate::store::AttributeList;
use crate::tree_builder::chains::Id;
use crate::tree_builder::insert::Place;
use crate::tree_builder::{Flow, Mode, Rule, TreeBuilder, quirks};
use crate::{Deviation, ErrorCode, Namespace, NodeId, Observer, Origin, QuirksMode};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// <https://html.spec.whatwg.org/multipage/parsing.html#the-initial-insertion-mode>
    pub(crate) fn initial(&mut self, token: Kind) -> Flow {
        match token {
            Whitespace => self.skip(Rule::InitialWhitespace),
            Comment => self.append_comment(Rule::InitialComment, NodeId::ROOT),
            Doctype => {
                self.rule(Rule::InitialDoctype);
                if !quirks::is_conforming(&self.buffers.document.store) {
                    self.error(ErrorCode::NonConformingDoctype);
                }
                self.append_doctype();
                self.set_quirks_mode(self.mode_for_doctype());
                self.switch_to(Mode::BeforeHtml)
            }
            _ => {
                self.rule(Rule::InitialAnythingElse);
                self.error(ErrorCode::MissingDoctype);
                self.set_quirks_mode(QuirksMode::Quirks);
                self.reprocess_in(Mode::BeforeHtml)
            }
        }
    }

    fn set_quirks_mode(&mut self, mode: QuirksMode) {
        if self.runs(Step::SetQuirksMode) {
            self.buffers.document.quirks_mode = mode;
        }
    }

    fn set_head_pointer(&mut self) {
        if self.runs(Step::SetHeadPointer) {
            self.flags.head = Some(self.buffers.open.current().node);
        }
    }

    /// A rule that says "ignore the token", and no more.
    fn skip(&mut self, rule: Rule) -> Flow {
        self.rule(rule);
        Flow::Done
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#the-before-html-insertion-mode>
    pub(crate) fn before_html(&mut self, token: Kind) -> Flow {
        match token {
            Doctype => self.ignore(Rule::BeforeHtmlDoctype),
            Comment => self.append_comment(Rule::BeforeHtmlComment, NodeId::ROOT),
            Whitespace => self.skip(Rule::BeforeHtmlWhitespace),
            Start(HTML) => {
                self.rule(Rule::BeforeHtmlHtml);
                self.append_root(self.token.attributes, Origin::Token);
                self.switch_to(Mode::BeforeHead)
            }
            End(name) if !matches!(name, HEAD | BODY | HTML | BR) => {
                self.ignore(Rule::BeforeHtmlOtherEnd)
            }
            _ => {
                self.rule(Rule::BeforeHtmlAnythingElse);
                self.append_root(AttributeList::default(), Origin::Implied);
                self.reprocess_in(Mode::BeforeHead)
            }
        }
    }

    fn append_root(&mut self, attributes: AttributeList, origin: Origin) {
        if !self.runs(Step::InsertElement) {
            return;
        }
        let html = self.create_element(Namespace::Html, HTML, attributes, origin);
        self.insert_at(Place::last_in(NodeId::ROOT), html.node);
        self.buffers.open.push(html);
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#the-before-head-insertion-mode>
    pub(crate) fn before_head(&mut self, token: Kind) -> Flow {
        match token {
            Whitespace => self.skip(Rule::BeforeHeadWhitespace),
            Comment => self.insert_comment(Rule::BeforeHeadComment),
            Doctype => self.ignore(Rule::BeforeHeadDoctype),
            Start(HTML) => self.use_rules_for(Mode::InBody, token),
            Start(HEAD) => {
                self.rule(Rule::BeforeHeadHead);
                self.insert_html_element(HEAD);
                self.set_head_pointer();
                self.switch_to(Mode::InHead)
            }
            End(name) if !matches!(name, HEAD | BODY | HTML | BR) => {
                self.ignore(Rule::BeforeHeadOtherEnd)
            }
            _ => {
                self.rule(Rule::BeforeHeadAnythingElse);
                self.insert_implied(HEAD);
                self.set_head_pointer();
                self.reprocess_in(Mode::InHead)
            }
        }
    }

    /// <https://html.spec.whatwg.org/multipage/parsing.html#the-after-head-insertion-mode>
    pub(crate) fn after_head(&mut self, token: Kind) -> Flow {
        match token {
            Whitespace => self.insert_characters(Rule::AfterHeadWhitespace),
            Comment => self.insert_comment(Rule::AfterHeadComment),
            Doctype => self.ignore(Rule::AfterHeadDoctype),
            Start(HTML) => self.use_rules_for(Mode::InBody, token),
            Start(BODY) => {
                self.rule(Rule::AfterHeadBody);
                self.insert_html_element(BODY);
                self.set_frameset_not_ok();
                self.switch_to(Mode::InBody)
            }
            Start(FRAMESET) => {
                self.rule(Rule::AfterHeadFrameset);
                self.insert_html_element(FRAMESET);
                self.switch_to(Mode::InFrameset)
            }
            Start(head_element!()) => self.return_to_head(token),
            End(TEMPLATE) => self.use_rules_for(Mode::InHead, token),
            Start(HEAD) => self.ignore(Rule::AfterHeadIgnored),
            End(name) if !matches!(name, BODY | HTML | BR) => self.ignore(Rule::AfterHeadIgnored),
            _ => {
                self.rule(Rule::AfterHeadAnythingElse);
                self.insert_implied(BODY);
                if !self.rules.has(Deviation::ImpliedBodyKeepsFramesetOk)
                    && self.runs(Step::FramesetOk)
                {
                    self.flags.frameset_ok = true;
                }
                self.reprocess_in(Mode::InBody)
            }
        }
    }

    fn return_to_head(&mut self, token: Kind) -> Flow {
        self.rule(Rule::AfterHeadHeadElement);
        self.unexpected();
        self.require(|builder| builder.flags.head.is_some());
        let head = self.flags.head.expect("no mode leads to \"after head\" without a head");
        let head = match self.runs(Step::PushHead) {
            true => self.buffers.open.push(self.entry_for(head, Namespace::Html, HEAD)),
            false => Id::NONE,
        };
        let flow = self.use_rules_for(Mode::InHead, token);
        self.require(|builder| !head.is_some() || builder.buffers.open.last(HEAD) == head);
        self.remove_open(head);
        flow
    }
}
