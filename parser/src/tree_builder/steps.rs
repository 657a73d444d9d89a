//! The small steps by which rules change the parser's flags, modes and markers.

use super::{Flow, Mode, TreeBuilder};
use crate::edits::action::{Action, TEXT_STATES};
use crate::edits::site::Circumstance;
use crate::edits::words::Step;
use crate::standard::{State, TextState};
use crate::{NodeId, Observer};

impl<O: Observer, const EDITED: bool> TreeBuilder<'_, O, EDITED> {
    #[inline(always)]
    pub(crate) fn set_mode(&mut self, mode: Mode) {
        if self.runs(Step::SwitchMode) {
            self.flags.mode = self.constant(mode, Mode::ALL.iter().copied(), Action::SwitchesTo);
        }
    }

    #[inline(always)]
    pub(crate) fn switch_to(&mut self, mode: Mode) -> Flow {
        self.set_mode(mode);
        Flow::Done
    }

    #[inline(always)]
    pub(crate) fn reprocess_in(&mut self, mode: Mode) -> Flow {
        self.set_mode(mode);
        Flow::Reprocess
    }

    #[inline(always)]
    pub(crate) fn save_original_mode(&mut self) {
        if self.runs(Step::SaveMode) {
            self.flags.original_mode = self.flags.mode;
        }
    }

    #[inline(always)]
    pub(crate) fn switch_tokenizer(&mut self, state: TextState) {
        if self.runs(Step::SwitchTokenizer) {
            let state =
                self.constant(state.into(), TEXT_STATES.map(State::from), Action::Tokenizes);
            self.buffers.tokenizer.switch_to(state);
        }
    }

    #[inline(always)]
    pub(crate) fn set_frameset_not_ok(&mut self) {
        if self.runs(Step::FramesetNotOk) {
            self.flags.frameset_ok = false;
        }
    }

    #[inline(always)]
    pub(crate) fn set_form_pointer(&mut self, form: NodeId) {
        if self.runs(Step::SetFormPointer) {
            self.flags.form = Some(form);
        }
    }

    #[inline(always)]
    pub(crate) fn skip_next_line_feed(&mut self) {
        if self.runs(Step::SkipLineFeed) {
            self.flags.skips_line_feed = true;
        }
    }

    #[inline(always)]
    pub(crate) fn set_foster_parenting(&mut self, is_enabled: bool) {
        if self.runs(if is_enabled { Step::FosterParenting } else { Step::EndFosterParenting }) {
            self.flags.foster_parenting = is_enabled;
            self.note(Circumstance::Fostering, is_enabled);
        }
    }

    #[inline(always)]
    pub(crate) fn insert_marker(&mut self) {
        if self.runs(Step::InsertMarker) {
            self.buffers.formatting.push_marker();
        }
    }

    pub(crate) fn clear_formatting_to_last_marker(&mut self) {
        if self.runs(Step::ClearToMarker) {
            self.buffers.formatting.clear_to_last_marker(&mut self.buffers.open);
        }
    }

    pub(crate) fn push_template_mode(&mut self, mode: Mode) {
        if self.runs(Step::PushTemplateMode) {
            self.buffers.template_modes.push(mode);
        }
    }

    pub(crate) fn pop_template_mode(&mut self) {
        if self.runs(Step::PopTemplateMode) {
            self.buffers.template_modes.pop();
        }
    }
}
