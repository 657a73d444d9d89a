//! Ending every wait for an engine at once.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

/// The pause before the second attempt. Each later one is twice as long.
const FIRST_PAUSE: Duration = Duration::from_millis(25);

/// Once it is raised, engines in other processes are no longer waited for: they do not start,
/// and each case that is still open is "unsupported". Clones share their state.
#[derive(Clone, Debug, Default)]
pub struct StopSignal(Arc<AtomicBool>);

impl StopSignal {
    /// Raises it, for good.
    pub fn raise(&self) {
        self.0.store(true, Relaxed);
    }

    /// Whether it has been raised.
    pub fn is_raised(&self) -> bool {
        self.0.load(Relaxed)
    }

    /// Calls `attempt` with growing pauses until it succeeds. Returns its last error if the next
    /// attempt would begin after `patience`, or once the signal is raised.
    pub fn retry<T, E>(
        &self,
        patience: Duration,
        mut attempt: impl FnMut() -> Result<T, E>,
    ) -> Result<T, E> {
        let (started, mut pause) = (Instant::now(), FIRST_PAUSE);
        loop {
            let (result, next) = (attempt(), Instant::now() + pause);
            if result.is_ok() || next > started + patience {
                return result;
            }
            while Instant::now() < next && !self.is_raised() {
                thread::sleep(FIRST_PAUSE);
            }
            if self.is_raised() {
                return result;
            }
            pause *= 2;
        }
    }
}
