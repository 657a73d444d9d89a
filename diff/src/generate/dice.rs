//! Choices, made from bytes.

use arbitrary::Unstructured;

/// Draws choices from an [`Unstructured`]. When that runs out, every choice is the first.
pub(crate) struct Dice<'u, 'a>(pub(crate) &'u mut Unstructured<'a>);

impl Dice<'_, '_> {
    /// A number below `bound`, which is at least 1.
    #[inline]
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        if bound <= 64 {
            // A multiplication, where `int_in_range` divides; the bias is of no matter here.
            (self.0.bytes(1).map_or(0, |byte| usize::from(byte[0])) * bound) >> 8
        } else {
            ((self.0.arbitrary::<u32>().map_or(0, u64::from) * bound as u64) >> 32) as usize
        }
    }

    /// True about once in `times`, and never when the bytes have run out.
    #[inline]
    pub(crate) fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == times - 1
    }

    #[inline]
    pub(crate) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// One of `choices`, each as likely as its weight.
    #[inline]
    pub(crate) fn weighted<T: Copy>(&mut self, choices: &[(usize, T)]) -> T {
        let mut roll = self.below(choices.iter().map(|&(weight, _)| weight).sum());
        for &(weight, choice) in choices {
            match roll.checked_sub(weight) {
                Some(rest) => roll = rest,
                None => return choice,
            }
        }
        unreachable!("the roll is below the sum of the weights")
    }
}

/// An endless stream of bytes that depends on its seed alone, on any machine.
pub struct Entropy {
    stream: blake3::OutputReader,
    buffer: Vec<u8>,
    used: usize,
}

/// No case takes more bytes than this to make.
const ENOUGH: usize = 2048;

impl Entropy {
    /// The stream for these numbers.
    pub fn new(seed: &[u64]) -> Self {
        let mut hasher = blake3::Hasher::new();
        seed.iter().for_each(|number| _ = hasher.update(&number.to_le_bytes()));
        Self { stream: hasher.finalize_xof(), buffer: Vec::new(), used: 0 }
    }

    /// Calls `draw` with the bytes that have not been used yet.
    pub fn with<T>(&mut self, draw: impl FnOnce(&mut Unstructured<'_>) -> T) -> T {
        if self.buffer.len() - self.used < ENOUGH {
            self.buffer.drain(..std::mem::take(&mut self.used));
            let kept = self.buffer.len();
            self.buffer.resize(kept + 2 * ENOUGH, 0);
            self.stream.fill(&mut self.buffer[kept..]);
        }
        let mut source = Unstructured::new(&self.buffer[self.used..]);
        let result = draw(&mut source);
        self.used = self.buffer.len() - source.len();
        result
    }
}
