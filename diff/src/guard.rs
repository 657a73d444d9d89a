//! Running a parser inside this process: its panics are caught, and its hangs can be seen.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, Once, PoisonError, Weak};

/// Odd while its thread is inside a parser. Each has a cache line of its own.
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

/// Runs `parse`, and turns a panic into its message. Calls do not nest.
pub(crate) fn catch<T>(parse: impl FnOnce() -> T) -> Result<T, String> {
    let beat = || HEARTBEAT.with(|beat| beat.0.store(beat.0.load(Relaxed) + 1, Relaxed));
    beat();
    IS_CATCHING.set(true);
    let result = panic::catch_unwind(AssertUnwindSafe(parse));
    IS_CATCHING.set(false);
    beat();
    result.map_err(|_| MESSAGE.take())
}

/// A number for each parse that is under way now, which stays the same for as long as it lasts.
pub(crate) fn parses_under_way() -> Vec<(usize, u64)> {
    let heartbeats = HEARTBEATS.lock().unwrap_or_else(PoisonError::into_inner);
    let beats = heartbeats.iter().map(|beat| beat.upgrade().map_or(0, |beat| beat.0.load(Relaxed)));
    beats.enumerate().filter(|(_, beat)| beat % 2 == 1).collect()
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
        assert_eq!(catch(|| parses_under_way().is_empty()), Ok(false));
    }
}
