//! How the tokenizer honours edits.
//!
//! An edit can concern any character in any state. So the states are shown one character at a
//! time, as if the input came in chunks that small, and the editor is asked in between.

use super::machine::{Machine, Next};
use super::state::State;
use crate::Observer;
use crate::edits::action::{Action, Topic, Treatment};
use crate::edits::give_up;
use crate::edits::site::{Character, Part, TokenClass};
use crate::edits::words::{Step, Test};

/// No state needs more turns of the loop than this for one character.
const TURNS_PER_BYTE: usize = 32;

/// The characters that another is likely to be mistaken for.
const MISTAKEN_FOR: [Character; 7] = [
    Character::Other,
    Character::Space,
    Character::Lower,
    Character::GreaterThan,
    Character::Solidus,
    Character::Hyphen,
    Character::Quotation,
];

impl<O: Observer, const EDITED: bool> Machine<'_, O, EDITED> {
    #[inline(always)]
    pub(crate) fn runs(&self, step: Step) -> bool {
        !EDITED || self.editor.runs(step)
    }

    #[inline(always)]
    pub(crate) fn holds(&self, test: Test, value: bool) -> bool {
        if EDITED { self.editor.holds(test, None, value) } else { value }
    }

    /// Runs `state` on the next character alone.
    pub(crate) fn step_by_character(&mut self, state: State) -> Next {
        self.progress.turns += 1;
        if self.progress.turns > TURNS_PER_BYTE * (self.store.strings.source.len() + 1) {
            give_up();
        }
        let character = Character::of(self.peek());
        // A state that skips characters does so byte by byte, and may stand inside one.
        let position = self.progress.position;
        let length =
            self.store.strings.source.ceil_char_boundary(position + 1).saturating_sub(position);
        self.editor.position.parts.push(Part::State(state));
        self.editor.position.token = Some(TokenClass::Character(character));
        self.editor.offer(|| possible_actions(state, character));
        if length > 0 {
            self.horizon = self.progress.position + length;
        }
        let treatment = self.editor.find(Topic::CHARACTERS, |action| match action {
            Action::Treats(treatment) => Some(treatment),
            _ => None,
        });
        let next = match treatment {
            Some(treatment) => self.treat(treatment, state, length),
            None => self.hand_written_step(state).unwrap_or_else(|| self.step(state)),
        };
        let other_state = self.editor.find(Topic::CHARACTERS, |action| match action {
            Action::LeadsTo(state) => Some(state),
            _ => None,
        });
        (self.horizon, self.stand_in) = (usize::MAX, None);
        self.editor.position.parts.pop();
        match (next, other_state) {
            (Next::Go(_), Some(state)) => Next::Go(state),
            (Next::Emit(_), Some(state)) => Next::Emit(state),
            _ => next,
        }
    }

    /// `length` is that of the character, and 0 at the end of the file.
    fn treat(&mut self, treatment: Treatment, state: State, length: usize) -> Next {
        match (treatment, length) {
            (Treatment::Dropped | Treatment::Kept, 0) => {
                self.take_string();
                if treatment == Treatment::Kept {
                    self.append_source(self.token.end as usize..self.progress.position);
                }
                return self.emit_eof();
            }
            (Treatment::Dropped, _) => self.progress.position += length,
            (Treatment::Kept, _) => self.keep(length),
            (Treatment::Replaced | Treatment::Decoded, 0) => return self.step(state),
            (Treatment::Decoded, _) => return self.begin_character_reference(state),
            (Treatment::Replaced, _) => {
                self.progress.position += length;
                self.append("\u{FFFD}");
            }
            (Treatment::ReconsumedIn(other), _) => return Next::Go(other),
            (Treatment::As(other), _) => {
                (self.stand_in, self.horizon) = (other.byte(), self.progress.position + 1);
                let next = self.step(state);
                // The end of the file stays, whatever it has been taken for.
                let end = self.store.strings.source.len();
                self.progress.position = self.progress.position.min(end);
                self.token.end = self.token.end.min(end as u32);
                return next;
            }
        }
        Next::Go(state)
    }
}

fn possible_actions(state: State, character: Character) -> Vec<Action> {
    let mut treatments = vec![Treatment::Dropped, Treatment::Kept];
    match character {
        Character::End => treatments.push(Treatment::As(Character::GreaterThan)),
        Character::NonAscii => treatments.push(Treatment::Replaced),
        _ => {
            let others = MISTAKEN_FOR.into_iter().filter(|&other| other != character);
            treatments.extend(others.map(Treatment::As).chain([Treatment::Replaced]));
        }
    }
    treatments.extend((character == Character::Ampersand).then_some(Treatment::Decoded));
    // Letters are most of any input, and a state that goes astray on them fails on every page.
    let is_notable = character != Character::Lower;
    let is_near = |other: &State| {
        other.family() == state.family()
            || matches!(other, State::Data | State::BogusComment | State::BeforeAttributeName)
    };
    let near = State::all().filter(|other| is_notable && is_near(other));
    treatments.extend(near.clone().filter(|&other| other != state).map(Treatment::ReconsumedIn));
    treatments.into_iter().map(Action::Treats).chain(near.map(Action::LeadsTo)).collect()
}
