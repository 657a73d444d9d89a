//! A quick test of whether any edit can concern a place. Most places have none, and an engine with
//! fifty edits would otherwise have each of them tried at every character and every rule.

use super::Edit;
use super::action::Topic;
use super::site::{Character, Part, Site, TokenClass};
use crate::Rule;
use crate::names::Name;

const FIRST_BLOCK: usize = Rule::ALL.len();
const FIRST_HANDOVER: usize = FIRST_BLOCK + 32;
const FIRST_CHARACTER: usize = FIRST_HANDOVER + 32;
const FIRST_NAME: usize = FIRST_CHARACTER + 32;
const SLOTS: usize = FIRST_NAME + Name::KNOWN;

/// For each innermost part and each token, a bit for each topic that has an edit there.
#[derive(Debug)]
pub(super) struct Watched {
    slots: [u8; SLOTS],
    /// The topics with an edit that has no slot.
    everywhere: u8,
}

impl Default for Watched {
    fn default() -> Self {
        Self { slots: [0; _], everywhere: 0 }
    }
}

/// Only these topics go by the innermost part alone.
fn bit(topic: Topic) -> Option<u8> {
    match topic {
        Topic::ENTERING => Some(1),
        Topic::LEAVING => Some(2),
        Topic::CHARACTERS => Some(4),
        _ => None,
    }
}

#[inline]
fn slot_of_part(part: Part) -> Option<usize> {
    match part {
        Part::Rule(rule) => Some(rule as usize),
        Part::Rules(block) => Some(FIRST_BLOCK + block.map_or(0, |mode| 1 + mode as usize)),
        Part::Handover(from, _) => Some(FIRST_HANDOVER + from as usize),
        _ => None,
    }
}

#[inline]
fn slot_of_token(token: TokenClass) -> Option<usize> {
    match token {
        TokenClass::Character(character) => Some(FIRST_CHARACTER + character as usize),
        TokenClass::Start(Some(name)) | TokenClass::End(Some(name)) | TokenClass::Tags(name) => {
            Some(FIRST_NAME + name.index())
        }
        _ => None,
    }
}

impl Watched {
    pub(super) fn add(&mut self, Edit { site: Site { part, token, .. }, action }: Edit) {
        let Some(bit) = bit(action.topic()) else { return };
        let by_part = slot_of_part(part).filter(|_| action.topic() != Topic::CHARACTERS);
        match (token.and_then(slot_of_token).or(by_part), part) {
            (Some(slot), _) => self.slots[slot] |= bit,
            (None, _) if token == Some(TokenClass::WhitespaceCharacter) => {
                let spaces = Character::ALL.iter().filter(|character| character.is_whitespace());
                spaces.for_each(|&space| self.slots[FIRST_CHARACTER + space as usize] |= bit);
            }
            (None, Part::Family(family)) if action.topic() != Topic::CHARACTERS => {
                family.rules().iter().for_each(|&rule| self.slots[rule as usize] |= bit);
            }
            (None, _) => self.everywhere |= bit,
        }
    }

    /// False only if no edit on `topic` applies to `token` with `part` innermost.
    #[inline]
    pub(super) fn may_apply(
        &self,
        topic: Topic,
        part: Option<Part>,
        token: Option<TokenClass>,
    ) -> bool {
        let at = |slot: Option<usize>| slot.map_or(0, |slot| self.slots[slot]);
        bit(topic).is_none_or(|bit| {
            let here = at(part.and_then(slot_of_part)) | at(token.and_then(slot_of_token));
            (self.everywhere | here) & bit != 0
        })
    }
}
