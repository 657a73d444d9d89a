//! How edits take part in starting a parse and in reading its input.

use super::super::Buffers;
use super::TreeBuilder;
use crate::edits::site::Circumstance;
use crate::edits::words::Step;
use crate::{Observer, Options, Rules};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    /// Gives the rules in force, those that came as edits included.
    #[inline(always)]
    pub(crate) fn prepare_editor(options: &Options, buffers: &mut Buffers) -> Rules {
        // An edited parse may have left the stack in any state.
        if std::mem::replace(&mut buffers.editor.was_used, EDITED) {
            buffers.open.discard();
        }
        if !EDITED {
            return options.rules;
        }
        buffers.tokenizer.forget_token();
        buffers.editor.reset(options.rules, &options.edits);
        buffers.editor.position.set(Circumstance::Fragment, options.context.is_some());
        buffers.editor.position.set(Circumstance::Document, options.context.is_none());
        buffers.editor.rules
    }

    /// Adds `chunk` to the source, with its newlines normalized.
    #[inline(always)]
    pub(crate) fn preprocess(&mut self, chunk: &str) {
        let filtered = if EDITED { self.filter_input_by_hand(chunk) } else { None };
        let chunk = filtered.as_deref().unwrap_or(chunk);
        let has_return = EDITED && chunk.contains('\r');
        if has_return && !self.runs(Step::NormalizeNewlines) {
            self.buffers.document.store.strings.source.push_str(chunk);
        } else if has_return && !self.runs(Step::JoinCrLf) {
            self.buffers.document.store.strings.source.push_str(&chunk.replace('\r', "\n"));
        } else {
            let Buffers { tokenizer, document, .. } = self.buffers;
            tokenizer.input.append(&mut document.store.strings.source, chunk);
        }
    }

    /// The steps of walks over the stack that edited sets have made necessary.
    #[inline(always)]
    pub(crate) fn steps_of_edits(&self) -> u64 {
        if EDITED { self.buffers.editor.steps() } else { 0 }
    }
}
