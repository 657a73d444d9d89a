//! The switches.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The name of each fault: its file, its function or table, and what it changes.
pub const NAMES: &[&str] = &include!(concat!(env!("OUT_DIR"), "/names.rs"));

static IS_ON: [AtomicBool; NAMES.len()] = [const { AtomicBool::new(false) }; _];

/// Switches on the fault with this index. Call it before the first parse, which fills the tables.
pub fn activate(fault: usize) {
    IS_ON[fault].store(true, Relaxed);
}

#[inline(always)]
pub(crate) fn on(fault: usize) -> bool {
    IS_ON[fault].load(Relaxed)
}
