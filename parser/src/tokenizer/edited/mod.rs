//! How the tokenizer honours edits.
//!
//! An edit can concern any character in any state. So the states are shown one character at a
//! time, as if the input came in chunks that small, and the editor is asked in between.

mod hand_written;

use super::machine::{Machine, Next};
use crate::Observer;
use crate::edits::action::{Action, C1, Topic, Treatment};
use crate::edits::give_up;
use crate::edits::site::{Character, Part, TokenClass};
use crate::edits::words::{Limit, Step, Test};
use crate::standard::State;
use crate::store::Span;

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

    /// What the reference to `code` means, given the standard's `entry` for each.
    pub(crate) fn look_up_c1(&self, code: u8, entry: impl Fn(u8) -> char) -> char {
        if !EDITED {
            return entry(code);
        }
        self.editor.offer(|| C1::all_for(code).map(|meaning| Action::MapsC1(code, meaning)));
        let meaning = self.editor.find(Topic::TABLES, |action| match action {
            Action::MapsC1(own, meaning) if own == code => Some(meaning),
            _ => None,
        });
        match meaning.unwrap_or(C1::As(code)) {
            C1::Kept => code.into(),
            C1::Replaced => char::REPLACEMENT_CHARACTER,
            C1::As(code) => entry(code),
        }
    }

    /// Whether the numeric reference that ends here has a length that an edit does not take.
    #[inline(always)]
    pub(crate) fn edit_refuses_its_length(&self) -> bool {
        let limit = |limit: Limit, standard| {
            let others = limit.values().iter().copied();
            self.editor.constant(standard, others, |value| Action::Counts(limit, value))
        };
        let length = self.progress.position.saturating_sub(self.progress.mark);
        let length = u8::try_from(length).unwrap_or(Limit::NONE);
        EDITED
            && (length < limit(Limit::ShortestNumeric, 0)
                || length > limit(Limit::LongestNumeric, Limit::NONE))
    }

    /// An edit can begin a value that has no name. It must not go to an earlier attribute.
    #[inline(always)]
    pub(crate) fn note_end_of_attribute(&mut self) {
        if EDITED {
            self.progress.drop_attribute = true;
        }
    }

    /// Lets the `/` that ends an unquoted value count as the tag's own too.
    #[inline(always)]
    pub(crate) fn edit_takes_final_solidus(&mut self) {
        if EDITED {
            let before = &self.store.strings.source.as_bytes()[..self.progress.position];
            self.token.self_closing |=
                before.ends_with(b"/") && self.holds(Test::FinalSolidus, false);
        }
    }

    /// Only an edit leaves a NUL in a name, and the quick look-up would not see it.
    #[inline(always)]
    pub(crate) fn edit_has_left_null(&self, name: Span) -> bool {
        EDITED && self.store.strings.get(name).ends_with('\0')
    }

    /// Frees an end tag's attributes. After an edit, they may be those of an element, or reach a
    /// start tag's rule.
    #[inline(always)]
    pub(crate) fn release_attributes(&mut self) {
        if !EDITED {
            self.store.attributes.truncate(self.token.attributes.range().start);
        }
    }

    /// Reconsumes the next character in `state`, whose `function` saves a turn of the loop.
    #[inline(always)]
    pub(crate) fn reconsume_in(&mut self, state: State, function: fn(&mut Self) -> Next) -> Next {
        if EDITED { self.run(state, function) } else { function(self) }
    }

    /// Runs `state` on the next character alone.
    pub(crate) fn step_by_character(&mut self, state: State) -> Next {
        self.progress.turns += 1;
        if self.progress.turns > TURNS_PER_BYTE * (self.store.strings.source.len() + 1) {
            give_up();
        }
        if self.progress.string.is_empty() {
            self.editor.run_ends.clear();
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
        if (state == State::Data) != matches!(next, Next::Go(State::Data)) {
            self.editor.run_ends.push(self.progress.string.len());
        }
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
            (Treatment::Lowered | Treatment::LoweredSimply, _) => {
                let at = self.progress.position;
                let text = self.store.strings.source.get(at..at + length);
                let Some(character) = text.and_then(|text| text.chars().next()) else {
                    return self.step(state);
                };
                let most = if treatment == Treatment::Lowered { usize::MAX } else { 1 };
                self.progress.position += length;
                self.append(&String::from_iter(character.to_lowercase().take(most)));
            }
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
        Character::NonAscii => {
            treatments.extend([Treatment::Replaced, Treatment::Lowered, Treatment::LoweredSimply]);
        }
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
