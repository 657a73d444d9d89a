//! The browsers' own treatment of NULs and of numeric references.

use crate::Deviation::*;
use crate::tokenizer::{Machine, Next, State};
use crate::{Observer, Rules};

#[derive(Debug, Default)]
pub(crate) struct TokenizerFlags {
    /// Whether the previous numeric reference had digits.
    has_stale_digits: bool,
}

/// Whether one of `rules` is in this file.
pub(crate) fn watch_characters(rules: Rules) -> bool {
    [NullReplacedAfterLookahead, RcdataContextDropsNull, TextContextDropsNull, StaleDigitsAtEnd]
        .into_iter()
        .any(|deviation| rules.has(deviation))
}

impl<O: Observer, const EDITED: bool> Machine<'_, O, EDITED> {
    /// What a deviation does in place of `state`.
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
                self.progress.hand_written.has_stale_digits = rules.has(StaleDigitsAtEnd);
                None
            }
            (State::NumericCharacterReference, next) => {
                let is_stale = std::mem::take(&mut self.progress.hand_written.has_stale_digits);
                (is_stale && next.is_none()).then(|| self.numeric_character_reference_end())
            }
            _ => None,
        }
    }
}

fn may_begin_end_tag(text: &str) -> bool {
    text.ends_with('<') || text.trim_end_matches(|c: char| c.is_ascii_alphabetic()).ends_with("</")
}
