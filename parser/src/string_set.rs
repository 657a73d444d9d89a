//! A set of strings, numbered in the order of their arrival.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;

/// A hash table with chaining. It allocates nothing per string and is emptied in constant time.
#[derive(Clone, Debug, Default)]
pub(crate) struct StringSet {
    texts: String,
    entries: Vec<Entry>,
    /// By the low bits of a hash, the latest entry that has them.
    buckets: Vec<u32>,
    hasher: RandomState,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    /// Where its text ends in `texts`.
    end: usize,
    hash: u32,
    /// The entry before it in its bucket.
    earlier: u32,
}

const NONE: u32 = u32::MAX;

impl StringSet {
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.texts.clear();
        self.entries.clear();
        self.buckets.clear();
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    /// The string with this number.
    #[inline]
    pub(crate) fn get(&self, number: usize) -> &str {
        let start = number.checked_sub(1).map_or(0, |before| self.entries[before].end);
        &self.texts[start..self.entries[number].end]
    }

    /// The number of `text`, if it is in the set.
    pub(crate) fn find(&self, text: &str) -> Option<usize> {
        self.find_hashed(text, self.hash(text))
    }

    /// Adds `text`, and says whether it is new.
    pub(crate) fn insert(&mut self, text: &str) -> bool {
        self.len() == self.intern(text)
    }

    /// The number of `text`, which is added if it is new.
    pub(crate) fn intern(&mut self, text: &str) -> usize {
        let (hash, number) = (self.hash(text), self.len());
        if let Some(found) = self.find_hashed(text, hash) {
            return found;
        }
        if 2 * number == self.buckets.len() {
            self.buckets.clear();
            self.buckets.resize((4 * number).max(16), NONE);
            (0..number).for_each(|earlier| self.link(earlier));
        }
        self.texts.push_str(text);
        self.entries.push(Entry { end: self.texts.len(), hash, earlier: NONE });
        self.link(number);
        number
    }

    /// Strings that differ only in their last two bytes get buckets close together. Names by
    /// the million tend to be numbered, and would otherwise cost a cache miss each. Only a few
    /// strings can be made to collide this way, since the hash of the rest is seeded.
    fn hash(&self, text: &str) -> u32 {
        let (stem, ending) = text.as_bytes().split_at(text.len().saturating_sub(2));
        let offset = ending.iter().fold(0, |sum, &byte| 31 * sum + u32::from(byte));
        (self.hasher.hash_one(stem) as u32).wrapping_add(offset)
    }

    fn bucket(&self, hash: u32) -> usize {
        hash as usize & self.buckets.len().wrapping_sub(1)
    }

    fn find_hashed(&self, text: &str, hash: u32) -> Option<usize> {
        let mut number = *self.buckets.get(self.bucket(hash))? as usize;
        loop {
            let entry = self.entries.get(number)?;
            if entry.hash == hash && self.get(number) == text {
                return Some(number);
            }
            number = entry.earlier as usize;
        }
    }

    fn link(&mut self, number: usize) {
        let bucket = self.bucket(self.entries[number].hash);
        self.entries[number].earlier = std::mem::replace(&mut self.buckets[bucket], number as u32);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_keep_their_numbers_through_growth_and_collisions() {
        let colliding = ["", "\0", "\0\0", "ab", "bC", "c$"].map(String::from);
        let texts: Vec<String> = (0..5000).map(|n| n.to_string()).chain(colliding).collect();
        let mut set = StringSet::default();
        for _ in 0..2 {
            assert!(texts.iter().all(|text| set.find(text).is_none() && set.insert(text)));
            for (number, text) in texts.iter().enumerate() {
                assert_eq!((set.intern(text), set.get(number)), (number, text.as_str()));
            }
            set.clear();
        }
    }
}
