//! The deviations that no edit can say. `corpus/known/` describes each.
//!
//! Only the edited parser has this code. It reaches it where it asks the editor: at a token, a
//! rule, a step, a test or a character.

mod chromium;
mod depth_limit;
mod firefox;
mod html5ever;

use crate::Deviation::{self, *};
use crate::edits::words::{Step, Test};
use crate::names::tag::*;
use crate::standard::{Categories, Kind};
use crate::tree_builder::{Flow, Mode, TreeBuilder};
use crate::{Namespace, Observer};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    fn deviates(&self, deviation: Deviation) -> bool {
        self.buffers.editor.deviates(deviation)
    }

    /// The next chunk of the input, if a deviation changes it.
    pub(crate) fn filter_input_by_hand(&mut self, chunk: &str) -> Option<String> {
        let is_filtered = self.deviates(LateLineFeedDropped);
        is_filtered.then(|| self.flags.edited.stale_return.filter(chunk))
    }

    /// Whether the token goes on to the rules.
    pub(crate) fn admit_token_by_hand(&mut self) -> bool {
        let is_null = self.token.kind == Kind::Null;
        if is_null && self.deviates(NullDroppedEarly) && !self.is_foreign_content(Kind::Null) {
            return false;
        }
        self.amend_start_of_text();
        true
    }

    /// The dispatcher, which asks each browser for a rule of its own first.
    pub(crate) fn dispatch_by_hand(&mut self, token: Kind) {
        if matches!(token, Kind::Comment) && self.deviates(InstructionReplacesNull) {
            self.replace_null_in_instruction();
        }
        let mut is_foreign = self.is_foreign_content(token);
        let spares_flag =
            self.chromium_spares_frameset_ok(token) || self.firefox_spares_frameset_ok(token);
        loop {
            let (frameset_ok, block) =
                (self.flags.frameset_ok, (!is_foreign).then_some(self.flags.mode));
            let flow = self.as_rules_of(block, |builder| {
                let own_rule = match is_foreign {
                    true => (builder.chromium_foreign_rule(token))
                        .or_else(|| builder.firefox_foreign_rule(token)),
                    false => builder.chromium_rule(token).or_else(|| builder.firefox_rule(token)),
                };
                own_rule.unwrap_or_else(|| builder.rules_of(block, token))
            });
            if std::mem::take(&mut self.flags.edited.closes_form_again) {
                self.any_other_end_tag(FORM);
            }
            if let Flow::Done = flow {
                self.flags.frameset_ok |= frameset_ok && spares_flag;
                return;
            }
            let deviates = matches!(token, Kind::Start(_))
                && self.deviates(StartTagDispatchedAgain)
                && self.buffers.open.adjusted_current().namespace != Namespace::Html
                && self.foreign_element_keeps(token);
            is_foreign = !is_foreign && (deviates || self.is_dispatched_again(token));
        }
    }

    /// Whether a deviation has taken the place of `step`.
    #[inline(always)]
    pub(crate) fn runs_by_hand(&mut self, step: Step) -> bool {
        match (step, self.buffers.editor.token) {
            (Step::ResetMode, _) => {
                self.deviates(ResetIgnoresNamespaces)
                    && self.flags.mode != Mode::Initial
                    && self.reset_by_foreign_element()
            }
            (Step::PushFormatting, _) => {
                self.deviates(IsAttributeNotFormatting) && self.token_attributes().has("is")
            }
            (Step::AdoptionAgency, Kind::Start(NOBR)) => {
                self.deviates(NobrNeedsListedElement)
                    && self.last_formatting_element(NOBR).is_none()
            }
            (Step::CloseNamed, Kind::Start(name) | Kind::End(name))
                if self.deviates(ImpliedEndTagsSpareNothing) =>
            {
                self.close_sparing_nothing(name);
                true
            }
            (Step::RemoveFromStack, Kind::End(FORM)) => {
                self.flags.edited.closes_form_again = self.deviates(FormEndClosesTwice);
                false
            }
            _ => false,
        }
    }

    /// The answer to `test` under the deviations, where the standard's is `value`.
    #[inline(always)]
    pub(crate) fn holds_by_hand(&self, test: Test, value: bool) -> bool {
        let open = &self.buffers.open;
        value
            || match test {
                Test::Topmost => {
                    self.deviates(ForeignEndTagStopsAtRoot)
                        && open.last_in(Categories::HTML) == open.root()
                }
                Test::CurrentNodeIs => {
                    self.deviates(ColumnGroupPopsAnything)
                        && self.flags.mode == Mode::InColumnGroup
                        && open.current().name != TEMPLATE
                        && open.current_id() != open.root()
                }
                _ => false,
            }
    }

    /// What gives the part of a processing instruction's data that holds pseudo-attributes.
    pub(crate) fn pseudo_attributes_by_hand(&self) -> fn(&str) -> &str {
        if EDITED && self.deviates(ControlEndsPseudoAttributes) {
            before_control
        } else {
            |data| data
        }
    }

    /// The token as the input has it, but for newlines.
    fn token_as_written(&self) -> &str {
        let source = &self.buffers.document.store.strings.source;
        &source[self.token.start as usize..self.token.end as usize]
    }
}

/// What comes before a control character, if whitespace does.
fn before_control(data: &str) -> &str {
    const WHITESPACE: [char; 4] = [' ', '\t', '\n', '\r'];
    let before = data.split(|c| c < ' ' && !WHITESPACE.contains(&c)).next();
    before.filter(|before| before.ends_with(WHITESPACE)).unwrap_or(data)
}
