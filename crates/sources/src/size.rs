//! Reading under the input size limit.

use std::io::Read;

use crate::error::Cause;

/// Reads to the end, holding at most one byte more than `limit`. What was read stays in `bytes`.
pub(crate) fn read_limited(
    reader: impl Read,
    limit: u64,
    bytes: &mut Vec<u8>,
) -> Result<(), Cause> {
    reader.take(limit.saturating_add(1)).read_to_end(bytes)?;
    match bytes.len() as u64 > limit {
        true => Err(Cause::TooLarge(limit)),
        false => Ok(()),
    }
}
