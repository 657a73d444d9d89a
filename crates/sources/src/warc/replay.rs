//! A stream that can go back a little, to look for what a damaged record has swallowed.

use std::io::{self, BufRead, Read};

/// How far back [`Replay::rewind`] is sure to reach. It bounds the memory that is held.
const WINDOW: usize = 16 << 20;
const READ_LENGTH: usize = 64 << 10;

pub(super) struct Replay<R> {
    inner: R,
    buffer: Vec<u8>,
    mark: usize,
    position: usize,
    /// An error that follows the buffer's bytes, and is raised once they are consumed.
    error: Option<io::Error>,
}

impl<R: Read> Replay<R> {
    pub(super) fn new(inner: R) -> Self {
        Self { inner, buffer: Vec::new(), mark: 0, position: 0, error: None }
    }

    pub(super) fn mark(&mut self) {
        self.mark = self.position;
    }

    /// Goes back to just after the first byte that was consumed since the mark.
    pub(super) fn rewind(&mut self) {
        self.position = self.position.min(self.mark + 1);
    }

    /// What [`Self::rewind`] would give again.
    pub(super) fn replayable(&self) -> &[u8] {
        &self.buffer[self.position.min(self.mark + 1)..self.position]
    }

    /// At least `length` bytes, unless the end or an error comes first.
    pub(super) fn peek(&mut self, length: usize) -> &[u8] {
        while self.buffer.len() - self.position < length && self.error.is_none() && self.grow() {}
        &self.buffer[self.position..]
    }

    /// Moves on to the next `needle`, or to the end.
    pub(super) fn skip_to(&mut self, needle: &[u8]) -> io::Result<()> {
        loop {
            self.mark();
            let ahead = self.peek(needle.len());
            if let Some(at) = memchr::memmem::find(ahead, needle) {
                self.consume(at);
                return Ok(());
            }
            let length = ahead.len();
            self.consume(length.checked_sub(needle.len()).map_or(length, |n| n + 1));
            if self.fill_buf()?.is_empty() {
                return Ok(());
            }
        }
    }

    /// Reads more, and says whether there was any.
    fn grow(&mut self) -> bool {
        if self.position - self.mark >= 2 * WINDOW {
            self.mark = self.position - WINDOW;
        }
        if self.mark >= self.buffer.len() / 2 {
            self.buffer.drain(..self.mark);
            self.position -= std::mem::take(&mut self.mark);
        }
        let before = self.buffer.len();
        let mut more = self.inner.by_ref().take(READ_LENGTH as u64);
        self.error = more.read_to_end(&mut self.buffer).err();
        self.buffer.len() > before
    }
}

impl<R: Read> BufRead for Replay<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.peek(1).is_empty()
            && let Some(error) = self.error.take()
        {
            return Err(error);
        }
        Ok(&self.buffer[self.position..])
    }

    fn consume(&mut self, length: usize) {
        self.position += length;
    }
}

impl<R: Read> Read for Replay<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(buffer)?;
        self.consume(length);
        Ok(length)
    }
}
