//! What html5ever drops and keeps at the start of a run of characters.

use crate::Deviation::*;
use crate::standard::Kind;
use crate::tree_builder::TreeBuilder;
use crate::{Observer, Rule};

const BOM: &str = "\u{FEFF}";

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    pub(crate) fn begin_rule_by_hand(&mut self, rule: Rule) {
        if self.deviates(BomDroppedAfterPause) {
            self.flags.edited.drops_bom |= match rule {
                Rule::InHeadVoid | Rule::InHeadMeta => self.declares_encoding(),
                _ => rule == Rule::TextScriptEnd,
            };
        }
    }

    fn declares_encoding(&self) -> bool {
        let attributes = self.token_attributes();
        let content =
            attributes.get("content").filter(|_| attributes.is("http-equiv", "content-type"));
        attributes.has("charset")
            || content
                .is_some_and(|content| crate::charset::in_content(content.as_bytes()).is_some())
    }

    pub(super) fn amend_start_of_text(&mut self) {
        let flags = &mut self.flags.edited;
        let is_first = !std::mem::replace(&mut flags.has_had_token, true);
        let drops_bom = std::mem::take(&mut flags.drops_bom);
        if self.token.kind != Kind::Characters {
            return;
        }
        let written = &self.buffers.document.store.strings.source[self.token.start as usize..];
        if (drops_bom || is_first && self.deviates(LeadingBomDropped)) && written.starts_with(BOM) {
            self.token.data = self.token.data.split_at(BOM.len()).1;
        }
        if self.flags.skips_line_feed && self.deviates(ErrorKeepsLineFeed) {
            self.flags.skips_line_feed = !starts_with_error(written);
        }
    }
}

/// Whether markup that stands for a line feed has a parse error before that.
fn starts_with_error(written: &str) -> bool {
    let after_number = |number: &str| {
        let (digits, radix) = number.strip_prefix(['x', 'X']).map_or((number, 10), |hex| (hex, 16));
        !digits.trim_start_matches(|c: char| c.is_digit(radix)).starts_with(';')
    };
    written.starts_with("</>") || written.strip_prefix("&#").is_some_and(after_number)
}
