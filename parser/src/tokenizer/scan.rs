//! Finding where a run of ordinary bytes ends.

/// A set of bytes, as a table.
pub(super) struct ByteSet([bool; 256]);

impl ByteSet {
    pub(super) const fn of(bytes: &[u8]) -> Self {
        let (mut set, mut i) = ([false; 256], 0);
        while i < bytes.len() {
            set[bytes[i] as usize] = true;
            i += 1;
        }
        Self(set)
    }

    pub(super) const fn and_upper_case(mut self) -> Self {
        let mut letter = b'A';
        while letter <= b'Z' {
            self.0[letter as usize] = true;
            letter += 1;
        }
        self
    }

    /// The length of the run before the first member. For names, which are short.
    #[inline(always)]
    pub(super) fn run(&self, bytes: &[u8]) -> usize {
        let found = bytes.iter().position(|&byte| self.0[usize::from(byte)]);
        found.unwrap_or(bytes.len())
    }
}

/// The length of the run before the first `a`, `b` or NUL. For text, which is long.
#[inline(always)]
pub(super) fn run_until(bytes: &[u8], a: u8, b: u8) -> usize {
    memchr::memchr3(a, b, 0, bytes).unwrap_or(bytes.len())
}
