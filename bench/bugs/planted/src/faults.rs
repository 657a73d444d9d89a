//! The switch.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The name of each fault: its file, its function or table, and what it changes.
pub const NAMES: &[&str] = &include!(concat!(env!("OUT_DIR"), "/names.rs"));

static ACTIVE: AtomicUsize = AtomicUsize::new(usize::MAX);

/// Switches on the fault with this index. Call it before the first parse, which fills the tables.
pub fn activate(fault: usize) {
    ACTIVE.store(fault, Relaxed);
}

#[inline(always)]
pub(crate) fn on(fault: usize) -> bool {
    ACTIVE.load(Relaxed) == fault
}
