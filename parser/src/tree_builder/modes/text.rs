//! The mode inside elements that hold only text.

use crate::names::tag::*;
use crate::standard::Kind::{self, *};
use crate::tree_builder::{Flow, Rule, TreeBuilder};
use crate::{Observer, Pause};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// <https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-incdata>
    pub(crate) fn text(&mut self, token: Kind) -> Flow {
        match token {
            Characters | Whitespace => self.insert_characters(Rule::TextCharacters),
            Eof => {
                self.rule(Rule::TextEof);
                self.unexpected();
                self.pop();
                self.reprocess_in(self.flags.original_mode)
            }
            End(SCRIPT) => {
                self.rule(Rule::TextScriptEnd);
                self.pop_script();
                self.switch_to(self.flags.original_mode)
            }
            // The tokenizer gives nothing else here but the element's own end tag.
            _ => {
                self.rule(Rule::TextOtherEnd);
                self.pop();
                self.switch_to(self.flags.original_mode)
            }
        }
    }

    /// Pops the current node, a script, and pauses so that the caller can run it.
    pub(crate) fn pop_script(&mut self) {
        let script = self.buffers.open.current().node;
        self.pop();
        if self.buffers.open.current().node != script {
            self.flags.pause = Some(Pause::Script(script));
        }
    }
}
