//! Dropping the first character of the next token.

use super::{Rule, TreeBuilder};
use crate::store::Span;
use crate::{Deviation, Observer, Rules};

#[derive(Clone, Copy, Default)]
pub(super) enum Skip {
    #[default]
    Nothing,
    /// After `<pre>`, `<listing>` and `<textarea>`.
    LineFeed,
    /// Only under a deviation.
    Bom,
}

const BOM: &str = "\u{FEFF}";

impl Skip {
    pub(super) fn at_start(rules: Rules) -> Self {
        if rules.has(Deviation::LeadingBomDropped) { Self::Bom } else { Self::Nothing }
    }
}

impl<O: Observer> TreeBuilder<'_, O> {
    /// The characters of the token that are left once `skip` has been applied.
    pub(super) fn characters_after(&mut self, skip: Skip) -> Span {
        let strings = &self.b.document.store.strings;
        let (data, written) = (self.token.data, &strings.source[self.token.start as usize..]);
        let is_kept = || self.deviates(Deviation::ErrorKeepsLineFeed) && starts_with_error(written);
        match skip {
            Skip::LineFeed if strings.get(data).starts_with('\n') && !is_kept() => {
                let (line_feed, rest) = data.split_at(1);
                self.token.data = line_feed;
                self.rule(Rule::SkipLineFeed);
                rest
            }
            Skip::Bom if written.starts_with(BOM) => data.split_at(BOM.len()).1,
            _ => data,
        }
    }

    #[inline]
    pub(super) fn skip_bom_after_pause(&mut self) {
        if self.deviates(Deviation::BomDroppedAfterPause) {
            self.flags.skip = Skip::Bom;
        }
    }

    #[inline]
    pub(super) fn skip_bom_after_encoding_declaration(&mut self) {
        if self.deviates(Deviation::BomDroppedAfterPause) && self.declares_encoding() {
            self.skip_bom_after_pause();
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
}

/// Whether markup that stands for a line feed has a parse error before that.
fn starts_with_error(written: &str) -> bool {
    let after_number = |number: &str| {
        let (digits, radix) = number.strip_prefix(['x', 'X']).map_or((number, 10), |hex| (hex, 16));
        !digits.trim_start_matches(|c: char| c.is_digit(radix)).starts_with(';')
    };
    written.starts_with("</>") || written.strip_prefix("&#").is_some_and(after_number)
}
