//! Finding where a run of ordinary bytes ends, sixteen bytes at a time.
//!
//! Each function gives the length of the run that starts at `from`. It takes the whole buffer,
//! so that near the end it can still load a full block.

use wide::u8x16;

const BLOCK: usize = 16;

/// The run before the first `a`, `b` or NUL.
#[inline(always)]
pub(crate) fn until(bytes: &[u8], from: usize, a: u8, b: u8) -> usize {
    /// Past this length, the call to `memchr` and its wider vectors pay.
    const SHORT: usize = 4 * BLOCK;
    let ends = |block| is(block, a) | is(block, b) | is(block, 0);
    run_up_to(bytes, from, SHORT, ends).unwrap_or_else(|| {
        let rest = &bytes[from + SHORT..];
        SHORT + memchr::memchr3(a, b, 0, rest).unwrap_or(rest.len())
    })
}

/// The run that means nothing special in the name of a tag or an attribute. It ends at every
/// upper-case letter and delimiter, and at some other punctuation.
#[inline(always)]
pub(crate) fn name(bytes: &[u8], from: usize) -> usize {
    run(bytes, from, |block| (within(block, 0, b'/') ^ is(block, b'-')) | within(block, b'<', b'Z'))
}

/// The run that means nothing special in an unquoted attribute value. It ends at every
/// delimiter, and at some other punctuation.
#[inline(always)]
pub(crate) fn unquoted_value(bytes: &[u8], from: usize) -> usize {
    run(bytes, from, |block| within(block, 0, b'\'') | within(block, b'<', b'>') | is(block, b'`'))
}

/// The run of ASCII whitespace.
#[inline(always)]
pub(crate) fn whitespace(bytes: &[u8], from: usize) -> usize {
    run(bytes, from, |block| !(is(block, b' ') | (within(block, b'\t', b'\r') ^ is(block, 0x0B))))
}

#[inline(always)]
fn is(block: u8x16, byte: u8) -> u8x16 {
    block.simd_eq(u8x16::splat(byte))
}

#[inline(always)]
fn within(block: u8x16, first: u8, last: u8) -> u8x16 {
    (block - u8x16::splat(first)).simd_le(u8x16::splat(last - first))
}

#[inline(always)]
fn run(bytes: &[u8], from: usize, ends: impl Fn(u8x16) -> u8x16) -> usize {
    run_up_to(bytes, from, usize::MAX, ends).unwrap_or(usize::MAX)
}

/// The run before the first byte that `ends` marks, unless it is `limit` bytes or longer.
#[inline(always)]
fn run_up_to(
    bytes: &[u8],
    from: usize,
    limit: usize,
    ends: impl Fn(u8x16) -> u8x16,
) -> Option<usize> {
    let mut length = 0;
    while length < limit {
        let at = from + length;
        let Some(&block) = bytes.get(at..at + BLOCK).and_then(<[u8]>::first_chunk) else {
            let left = bytes.len() - at;
            let marks = ends(last_block(bytes).into()).to_bitmask() | 1 << BLOCK;
            return Some(length + (marks >> (BLOCK - left)).trailing_zeros() as usize);
        };
        match ends(block.into()).to_bitmask() {
            0 => length += BLOCK,
            marks => return Some(length + marks.trailing_zeros() as usize),
        }
    }
    None
}

/// The last sixteen bytes, with zeros in front if there are fewer.
#[inline(always)]
pub(crate) fn last_block(bytes: &[u8]) -> [u8; BLOCK] {
    #[cold]
    fn padded(bytes: &[u8]) -> [u8; BLOCK] {
        let mut block = [0; BLOCK];
        block[BLOCK - bytes.len()..].copy_from_slice(bytes);
        block
    }
    match bytes.last_chunk() {
        Some(&block) => block,
        None => padded(bytes),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_ends_at_its_delimiter_or_with_the_buffer_wherever_blocks_fall() {
        for length in 0..100 {
            for (before, after) in [(0, 0), (1, 0), (20, 0), (0, 1), (3, 5), (3, 40)] {
                let bytes = ["<".repeat(before), "x".repeat(length), "<".repeat(after)].concat();
                assert_eq!(until(bytes.as_bytes(), before, b'<', b'&'), length);
                assert_eq!(name(bytes.as_bytes(), before), length);
            }
        }
    }

    #[test]
    fn runs_end_at_every_byte_that_their_states_treat_apart() {
        for byte in 0..=u8::MAX {
            let ends = |scan: fn(&[u8], usize) -> usize| scan(&[byte], 0) == 0;
            assert_eq!(ends(whitespace), !byte.is_ascii_whitespace());
            if b"\t\n\x0C />=\0\"'<".contains(&byte) || byte.is_ascii_uppercase() {
                assert!(ends(name));
            }
            if b"\t\n\x0C &>\0\"'<=`".contains(&byte) {
                assert!(ends(unquoted_value));
            }
            // States step over what ends a run byte by byte, which would split a character.
            assert!(byte.is_ascii() || !(ends(name) || ends(unquoted_value)));
        }
    }
}
