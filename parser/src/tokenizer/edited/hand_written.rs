//! The browsers' own treatment of NULs and of numeric references.

use crate::Deviation::*;
use crate::Observer;
use crate::standard::State;
use crate::tokenizer::machine::{Machine, Next};

impl<O: Observer, const EDITED: bool> Machine<'_, O, EDITED> {
    /// What a deviation does in place of `state`. The editor lists those that need this call.
    pub(crate) fn hand_written_step(&mut self, state: State) -> Option<Next> {
        let rules = self.editor.rules;
        let consumed = self.store.strings.source.get(..self.progress.position)?;
        let in_context = self.progress.last_start_tag.is_none();
        match (state, self.peek()) {
            (State::Data | State::CdataSection, Some(0))
                if rules.has(NullReplacedAfterLookahead)
                    && self.progress.string.is_empty()
                    && (state == State::CdataSection || consumed.ends_with('<')) =>
            {
                Some(self.replace_null(state))
            }
            (State::Rcdata | State::Rawtext | State::ScriptData, Some(0))
                if in_context && rules.has(TextContextDropsNull) =>
            {
                Some(self.consume_to(state))
            }
            (State::Rcdata, Some(0))
                if in_context
                    && rules.has(RcdataContextDropsNull)
                    && !may_begin_end_tag(consumed) =>
            {
                Some(self.consume_to(state))
            }
            (State::HexadecimalCharacterReference | State::DecimalCharacterReference, _) => {
                self.progress.has_stale_digits = rules.has(StaleDigitsAtEnd);
                None
            }
            (State::NumericCharacterReference, next) => {
                let is_stale = std::mem::take(&mut self.progress.has_stale_digits);
                (is_stale && next.is_none()).then(|| self.numeric_character_reference_end())
            }
            _ => None,
        }
    }
}

fn may_begin_end_tag(text: &str) -> bool {
    text.ends_with('<') || text.trim_end_matches(|c: char| c.is_ascii_alphabetic()).ends_with("</")
}
