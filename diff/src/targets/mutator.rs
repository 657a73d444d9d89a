//! The generator as libFuzzer's custom mutator.

use std::cell::RefCell;

use ladle_records::Case;
use ladle_sources::artifact;

use crate::generate::{self, Entropy};

/// libFuzzer stacks mutations, and its inputs would grow until parsing them took most of the time.
/// So all but one in `LONG_EVERY` are cut to this.
const USUAL_SIZE: usize = 200;
const LONG_EVERY: u32 = 31;

thread_local! {
    // Seeded once, since starting a stream costs more than running a case.
    static ENTROPY: RefCell<Option<Entropy>> = const { RefCell::new(None) };
}

/// Changes the input in `data[..size]`, and returns its new size, at most `max_size`. Now and
/// then `fallback`, libFuzzer's own mutator, does it, with its dictionary and its comparisons.
pub fn mutate(
    data: &mut [u8],
    size: usize,
    max_size: usize,
    seed: u32,
    fallback: fn(&mut [u8], usize, usize) -> usize,
) -> usize {
    let max_size = room(max_size, seed);
    if seed.is_multiple_of(8) {
        return fallback(data, size.min(max_size), max_size);
    }
    let (parent, mut case) = (artifact::decode(&data[..size]), Case::default());
    draw(seed, |source| generate::next_case(source, &[parent], &mut case));
    write(&case, &mut data[..max_size])
}

/// Writes a mix of two inputs to `out`, and returns its size.
pub fn cross_over(first: &[u8], second: &[u8], out: &mut [u8], seed: u32) -> usize {
    let mut case = artifact::decode(first);
    draw(seed, |source| generate::mutate(source, &mut case, &artifact::decode(second)));
    let max_size = room(out.len(), seed);
    write(&case, &mut out[..max_size])
}

fn room(max_size: usize, seed: u32) -> usize {
    if seed.is_multiple_of(LONG_EVERY) { max_size } else { max_size.min(USUAL_SIZE) }
}

fn draw(seed: u32, work: impl FnOnce(&mut arbitrary::Unstructured<'_>)) {
    ENTROPY.with_borrow_mut(|entropy| {
        entropy.get_or_insert_with(|| Entropy::new(&[seed.into()])).with(work);
    });
}

fn write(case: &Case, out: &mut [u8]) -> usize {
    let bytes = artifact::encode(case);
    let size = bytes.len().min(out.len());
    out[..size].copy_from_slice(&bytes[..size]);
    size
}
