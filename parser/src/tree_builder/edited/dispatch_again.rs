//! Sending the tokens that a rule implies or reprocesses through the dispatcher.
//!
//! The standard once had rules "act as if" a tag had been seen, and a parser that is written so
//! has one entrance for all tokens.

use super::super::Flow;
use super::TreeBuilder;
use crate::Observer;
use crate::edits::site::TokenClass;
use crate::edits::words::Test;
use crate::names::Name;
use crate::standard::Kind;
use crate::store::AttributeList;

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// Whether `token` goes to foreign content, where the standard keeps it in HTML content.
    pub(crate) fn is_dispatched_again(&self, token: Kind) -> bool {
        !self.adjusted_current().is_html()
            && self.holds(Test::DispatchedAgain, false)
            && self.is_foreign_content(token)
    }

    /// Whether foreign content has taken the start tag that an end tag implies. One that a start tag
    /// implies would go where that has gone.
    #[inline(always)]
    pub(crate) fn edit_dispatches_implied_tag(&mut self, name: Name) -> bool {
        EDITED && self.foreign_content_takes(name)
    }

    fn foreign_content_takes(&mut self, name: Name) -> bool {
        let implied = Kind::Start(name);
        if self.buffers.editor.diversion.is_some() || !self.is_dispatched_again(implied) {
            return false;
        }
        let editor = &mut self.buffers.editor;
        let real = (self.token, editor.token, editor.position.token);
        (editor.token, editor.position.token) = (implied, Some(TokenClass::of(implied)));
        self.token.kind = implied;
        (self.token.attributes, self.token.self_closing) = (AttributeList::default(), false);
        let is_taken = matches!(self.use_edited_rules(None, implied), Flow::Done);
        let editor = &mut self.buffers.editor;
        (self.token, editor.token, editor.position.token) = real;
        is_taken
    }
}
