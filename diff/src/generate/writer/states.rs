//! Short cases that put an unusual token into an insertion mode, or an unusual character into a
//! state of the tokenizer. Soup seldom does, since most tokens soon lead to "in body".

use super::Writer;
use crate::generate::sweep::STATES;
use crate::generate::vocabulary::*;

impl Writer<'_, '_, '_> {
    /// An opening, one token, and then what shows where the parser stands.
    pub(super) fn token_in_a_mode(&mut self) {
        let openings = if self.dice.one_in(2) { OPENINGS } else { OUTSIDE_THE_BODY };
        self.word(openings);
        match self.dice.below(8) {
            0..=3 => self.word(MODE_TOKENS),
            4 | 5 => {
                let tag = self.dice.pick(HEAD);
                self.start_tag(tag);
            }
            _ => self.tokens(1),
        }
        for _ in 0..=self.dice.below(2) {
            self.word(PROBES);
        }
    }

    /// Markup that leads through rare states of the tokenizer, with a few characters changed.
    pub(super) fn tokenizer_tour(&mut self) {
        if self.dice.one_in(3) {
            return self.characters_in_a_state();
        }
        let tour = self.dice.pick(TOKENIZER_TOURS);
        let changed = self.dice.below(tour.len() + tour.len() / 2);
        let (is_upper, is_spaced) = (self.dice.one_in(8), self.dice.one_in(2));
        for (index, character) in tour.char_indices() {
            let character = if is_upper { character.to_ascii_uppercase() } else { character };
            if index == changed {
                let (odd, upper) = (self.dice.pick(CHARACTERS), character.to_ascii_uppercase());
                match self.dice.below(8) {
                    0..=3 => self.out.extend(odd.chars().chain([character])),
                    4 | 5 => self.out.push_str(odd),
                    6 => self.out.extend([character; 2]),
                    _ => self.out.push(upper),
                }
            } else if character == ' ' && is_spaced {
                self.word(&[" ", "\t", "\n", "\x0C"]);
            } else {
                self.out.push(character);
            }
        }
    }

    /// As in the sweep, but with up to three characters, of any kind.
    fn characters_in_a_state(&mut self) {
        let states = &STATES[self.dice.below(STATES.len())];
        self.out.push_str(states.opening);
        self.word(states.paths);
        for _ in 0..self.dice.below(4) {
            match states.characters.chars().nth(self.dice.below(states.characters.len() + 2)) {
                Some(character) => self.out.push(character),
                None => self.word(CHARACTERS),
            }
        }
        self.word(states.endings);
    }
}
