//! The deviations in which a browser has a rule of its own for a token. They are asked first, so
//! that the standard's rules need not mention them.

mod chromium;
mod firefox;
mod stale_return;

pub(in crate::tree_builder) use stale_return::StaleReturn;

use crate::names::tag::TEMPLATE;
use crate::tokenizer::Kind;
use crate::tree_builder::{Flow, TreeBuilder};
use crate::{Deviation, Namespace, Observer};

impl<O: Observer> TreeBuilder<'_, O> {
    #[cold]
    pub(in crate::tree_builder) fn dispatch_like_a_browser(&mut self, token: Kind) {
        if matches!(token, Kind::Comment) && self.deviates(Deviation::InstructionReplacesNull) {
            self.replace_null_in_instruction();
        }
        self.end_table_text_early(token);
        let mut is_foreign = self.is_foreign_content(token);
        let spares_flag =
            self.chromium_spares_frameset_ok(token) || self.firefox_spares_frameset_ok(token);
        loop {
            let frameset_ok = self.flags.frameset_ok;
            let own_rule = match is_foreign {
                true => {
                    self.chromium_foreign_rule(token).or_else(|| self.firefox_foreign_rule(token))
                }
                false => self.chromium_rule(token).or_else(|| self.firefox_rule(token)),
            };
            let flow = own_rule.unwrap_or_else(|| match is_foreign {
                true => self.in_foreign_content(token),
                false => self.use_rules_for(self.flags.mode, token),
            });
            if let Flow::Done = flow {
                self.flags.frameset_ok |= frameset_ok && spares_flag;
                return;
            }
            is_foreign = !is_foreign
                && matches!(token, Kind::Start(_))
                && self.deviates(Deviation::StartTagDispatchedAgain)
                && self.b.open.adjusted_current().namespace != Namespace::Html
                && self.foreign_element_keeps(token);
        }
    }

    pub(in crate::tree_builder) fn drops_null_early(&self) -> bool {
        self.deviates(Deviation::NullDroppedEarly) && !self.is_foreign_content(Kind::Null)
    }

    pub(super) fn pops_anything_as_column_group(&self) -> bool {
        self.deviates(Deviation::ColumnGroupPopsAnything)
            && self.b.open.current().name != TEMPLATE
            && self.b.open.current_id() != self.b.open.root()
    }

    /// The token as the input has it, but for newlines.
    fn token_as_written(&self) -> &str {
        &self.b.document.store.strings.source[self.token.start as usize..self.token.end as usize]
    }
}
