//! Running a parser inside this process: its panics are caught, and its hangs can be seen.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, Once, PoisonError, Weak};

/// How many times a parse's limit the harness may take for its own work on a case.
const HARNESS_PATIENCE: u32 = 20;

const INSIDE: u64 = 1;
const PATIENT: u64 = 2;
const STEP: u64 = 4;

/// A count of calls in `STEP`s, with the flags above. Each has a cache line of its own.
#[derive(Default)]
#[repr(align(128))]
struct Heartbeat(AtomicU64);

static HEARTBEATS: Mutex<Vec<Weak<Heartbeat>>> = Mutex::new(Vec::new());

thread_local! {
    static IS_CATCHING: Cell<bool> = const { Cell::new(false) };
    static MESSAGE: RefCell<String> = const { RefCell::new(String::new()) };
    static HEARTBEAT: Arc<Heartbeat> = register_thread();
}

fn register_thread() -> Arc<Heartbeat> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        // The hook before ours prints the panic, and under libFuzzer also aborts.
        let earlier = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_CATCHING.get() {
                return earlier(info);
            }
            let place =
                info.location().map(|at| format!(" at {}:{}", short_path(at.file()), at.line()));
            let text = info.payload_as_str().unwrap_or("a panic with no message");
            MESSAGE.set(format!("{text}{}", place.unwrap_or_default()));
        }));
    });
    let heartbeat = Arc::default();
    HEARTBEATS.lock().unwrap_or_else(PoisonError::into_inner).push(Arc::downgrade(&heartbeat));
    heartbeat
}

/// From the crate's folder on, since the rest differs between machines.
fn short_path(path: &str) -> &str {
    let crate_start = path.rfind("/src/").and_then(|src| path[..src].rfind('/'));
    &path[crate_start.map_or(0, |slash| slash + 1)..]
}

fn beat(flags: u64) {
    HEARTBEAT.with(|beat| beat.0.store((beat.0.load(Relaxed) / STEP + 1) * STEP + flags, Relaxed));
}

/// Runs `parse`, and turns a panic into its message. Calls do not nest.
pub fn catch<T>(parse: impl FnOnce() -> T) -> Result<T, String> {
    beat(INSIDE);
    IS_CATCHING.set(true);
    let result = panic::catch_unwind(AssertUnwindSafe(parse));
    IS_CATCHING.set(false);
    beat(0);
    result.map_err(|_| MESSAGE.take())
}

/// Says that the rest of this [`catch`] costs many parses, and must not pass for a hang.
pub fn allow_more_time() {
    if IS_CATCHING.get() {
        beat(INSIDE | PATIENT);
    }
}

/// Counts how long each thread has been inside one [`catch`].
#[derive(Default)]
pub struct Watchdog {
    /// Each thread's heartbeat at the last look, and the looks since it changed.
    seen: Vec<(u64, u32)>,
}

impl Watchdog {
    /// Looks once more, and says whether a parse has outlasted `limit` looks.
    pub fn sees_a_hang(&mut self, limit: u32) -> bool {
        let heartbeats = HEARTBEATS.lock().unwrap_or_else(PoisonError::into_inner);
        let read = |beat: &Weak<Heartbeat>| beat.upgrade().map_or(0, |beat| beat.0.load(Relaxed));
        self.note(heartbeats.iter().map(read), limit)
    }

    fn note(&mut self, beats: impl ExactSizeIterator<Item = u64>, limit: u32) -> bool {
        self.seen.resize(beats.len(), (0, 0));
        for (seen, beat) in self.seen.iter_mut().zip(beats) {
            *seen = (beat, if seen.0 == beat { seen.1.saturating_add(1) } else { 0 });
        }
        self.seen.iter().any(|&(beat, looks)| {
            let patience = if beat & PATIENT == 0 { 1 } else { HARNESS_PATIENCE };
            beat & INSIDE != 0 && looks >= limit.saturating_mul(patience)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_its_message_and_place() {
        let message = catch(|| panic!("broken {}", 1)).unwrap_err();
        assert!(
            message.starts_with("broken 1 at ") && message.contains("src/guard.rs:"),
            "{message}"
        );
    }

    #[test]
    fn a_parse_hangs_at_the_limit_and_the_harness_much_later() {
        let looks_until_hang = || {
            let (mut watchdog, beat) = (Watchdog::default(), HEARTBEAT.with(|b| b.0.load(Relaxed)));
            (0..1000).find(|_| watchdog.note([beat].into_iter(), 5))
        };
        assert_eq!(catch(looks_until_hang), Ok(Some(5)));
        let patiently = || {
            allow_more_time();
            looks_until_hang()
        };
        assert_eq!(catch(patiently), Ok(Some(5 * HARNESS_PATIENCE)));
        assert_eq!(patiently(), None);
    }
}
