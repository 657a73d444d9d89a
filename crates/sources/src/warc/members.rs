//! Decompresses a series of gzip members or Zstandard frames, and goes on after one that is damaged.

use std::io::{self, BufRead, Cursor, ErrorKind, Read};

use super::replay::Replay;
use crate::compression::{Compression, Member};

/// A member up to this long has had its checksum verified before any of it is handed on.
const BLOCK_LENGTH: u64 = 1 << 20;

/// Withholding this much before damage keeps the record that it falls in from seeming whole.
const WITHHELD: usize = "\r\n\r\n".len() + 1;

/// Reports each stretch of damage as one `InvalidData` error, after which reading can go on.
pub(super) struct Members<R> {
    compression: Compression,
    /// None at the end of the input.
    decoder: Option<Member<Replay<R>>>,
    block: Cursor<Vec<u8>>,
    error: Option<io::Error>,
}

impl<R: Read> Members<R> {
    pub(super) fn new(compression: Compression, inner: R) -> Self {
        Self {
            compression,
            decoder: Some(Member::new(compression, Replay::new(inner))),
            block: Cursor::default(),
            error: None,
        }
    }

    fn next_block(&mut self, mut decoder: Member<Replay<R>>) -> io::Result<()> {
        self.block.set_position(0);
        let block = self.block.get_mut();
        block.clear();
        let result = decoder.by_ref().take(BLOCK_LENGTH).read_to_end(block);
        if result.is_ok() && block.len() as u64 == BLOCK_LENGTH {
            self.decoder = Some(decoder);
            return Ok(());
        }
        let input = decoder.input();
        if let Err(error) = result {
            if error.raw_os_error().is_some() {
                return Err(error);
            }
            block.truncate(block.len().saturating_sub(WITHHELD));
            let message =
                format!("the {} data is damaged or cut off ({error})", self.compression.name());
            self.error = Some(io::Error::new(ErrorKind::InvalidData, message));
            input.rewind();
            input.skip_to(self.compression.magic())?;
        }
        // Tape archivers pad with zeros.
        while input.fill_buf()?.first() == Some(&0) {
            input.consume(1);
        }
        input.mark();
        if !input.fill_buf()?.is_empty() {
            self.decoder = Some(decoder.next());
        }
        Ok(())
    }
}

impl<R: Read> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.block.fill_buf()?.is_empty() {
            if let Some(error) = self.error.take() {
                return Err(error);
            }
            match self.decoder.take() {
                Some(decoder) => self.next_block(decoder)?,
                None => break,
            }
        }
        self.block.read(buffer)
    }
}
