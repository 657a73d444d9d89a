//! The [named character references](https://html.spec.whatwg.org/multipage/named-characters.html).

mod table;

use table::TABLE;

/// The length of the longest name, with its semicolon.
pub(crate) const LONGEST: usize = 32;
/// The length of the longest name that needs no semicolon.
const LONGEST_LEGACY: usize = 6;

const SLOTS: usize = 1 << 13;
const EMPTY: u16 = u16::MAX;

/// Positions in `TABLE`, by hash, with linear probing.
static INDEX: [u16; SLOTS] = {
    let mut index = [EMPTY; SLOTS];
    let mut entry = 0;
    while entry < TABLE.len() {
        let mut slot = hash(TABLE[entry].0.as_bytes());
        while index[slot] != EMPTY {
            slot = (slot + 1) % SLOTS;
        }
        index[slot] = entry as u16;
        entry += 1;
    }
    index
};

const fn hash(name: &[u8]) -> usize {
    let (mut hash, mut i) = (0u32, 0);
    while i < name.len() {
        hash = (hash ^ name[i] as u32).wrapping_mul(0x9E37_79B1);
        i += 1;
    }
    (hash >> (32 - SLOTS.ilog2())) as usize
}

/// Every name, without its ampersand and with its semicolon if it has one, and its text.
pub fn all() -> &'static [(&'static str, &'static str)] {
    &TABLE
}

/// The text for exactly this name, written as in [`all`].
pub fn get(name: &[u8]) -> Option<&'static str> {
    let mut slot = hash(name);
    loop {
        let &(candidate, text) = TABLE.get(usize::from(INDEX[slot]))?;
        if candidate.as_bytes() == name {
            return Some(text);
        }
        slot = (slot + 1) % SLOTS;
    }
}

/// The length and the text of the longest name that `input` starts with.
pub fn longest_prefix(input: &[u8]) -> Option<(usize, &'static str)> {
    let letters = input.iter().take(LONGEST);
    let letters = letters.take_while(|b| b.is_ascii_alphanumeric()).count();
    let with_length = |length| Some((length, get(&input[..length])?));
    if input.get(letters) == Some(&b';')
        && let Some(found) = with_length(letters + 1)
    {
        return Some(found);
    }
    (2..=letters.min(LONGEST_LEGACY)).rev().find_map(with_length)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_is_its_own_longest_prefix() {
        for &(name, text) in all() {
            assert!(name.len() <= LONGEST);
            assert_eq!(longest_prefix(name.as_bytes()), Some((name.len(), text)));
        }
    }

    #[test]
    fn falls_back_to_a_name_without_semicolon() {
        assert_eq!(longest_prefix(b"notit;"), Some((3, "¬")));
        assert_eq!(longest_prefix(b"notin"), Some((3, "¬")));
        assert_eq!(longest_prefix(b"zzz;"), None);
    }
}
