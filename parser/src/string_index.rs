//! Looking up strings that are stored elsewhere.

use std::collections::hash_map::Entry;
use std::hash::BuildHasher;

use foldhash::HashMap;

/// The numbers of distinct strings, by hash. At eight bytes an entry and no allocation for each,
/// a million of them still fit the processor's cache.
#[derive(Clone, Debug, Default)]
pub(crate) struct StringIndex(HashMap<u32, u32>);

impl StringIndex {
    #[inline]
    pub(crate) fn clear(&mut self) {
        /// Emptying a table takes time in its capacity, so a larger one is dropped instead.
        const KEPT: usize = 256;
        if self.0.capacity() > KEPT {
            *self = Self::default();
        }
        self.0.clear();
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// The number of `text`, if it was added before. If not, adds it as number [`len`](Self::len).
    /// `text_of` gives the string that has a number.
    pub(crate) fn find_or_add<'a>(
        &mut self,
        text: &str,
        text_of: impl Fn(usize) -> &'a str,
    ) -> Option<usize> {
        let (mut key, next) = (self.0.hasher().hash_one(text) as u32, self.len() as u32);
        loop {
            match self.0.entry(key) {
                Entry::Vacant(entry) => {
                    entry.insert(next);
                    return None;
                }
                Entry::Occupied(entry) if text_of(*entry.get() as usize) == text => {
                    return Some(*entry.get() as usize);
                }
                Entry::Occupied(_) => key = key.wrapping_add(1),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tells_apart_enough_strings_for_some_hashes_to_collide() {
        let texts: Vec<String> = (0..300_000).map(|number| number.to_string()).collect();
        let mut index = StringIndex::default();
        for is_added in [false, true] {
            for (number, text) in texts.iter().enumerate() {
                let found = index.find_or_add(text, |number| &texts[number]);
                assert_eq!(found, is_added.then_some(number));
            }
        }
    }
}
