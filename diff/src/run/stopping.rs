//! Ending a run within two seconds of being told to.
//!
//! No new case starts from then on. The failures at hand get about a second to be shrunk, and then
//! the stop signal ends every wait for an engine.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use ladle_engines::StopSignal;

use crate::settings::Settings;

/// From the order to end until the signal.
pub(crate) const WIND_DOWN: Duration = Duration::from_millis(1300);
const POLL: Duration = Duration::from_millis(20);

/// Calls `run` with settings whose signal is raised [`WIND_DOWN`] after `must_end` first holds.
pub(super) fn with_stop_signal<T>(
    settings: &Settings,
    must_end: &(dyn Fn() -> bool + Sync),
    run: impl FnOnce(&Settings) -> T,
) -> T {
    let settings = Settings { stop: StopSignal::default(), ..settings.clone() };
    let stop = &settings.stop;
    thread::scope(|scope| {
        let (_is_running, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            let outlasts = |time| ended.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            while !must_end() && outlasts(POLL) {}
            if outlasts(WIND_DOWN) {
                stop.raise();
            }
        });
        run(&settings)
    })
}
