//! Which lines of the copy have run.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

const LINES: &[(&str, u32)] = &include!(concat!(env!("OUT_DIR"), "/lines.rs"));

static HAS_RUN: [AtomicBool; LINES.len()] = [const { AtomicBool::new(false) }; _];

#[inline(always)]
pub(crate) fn note(line: usize) {
    HAS_RUN[line].store(true, Relaxed);
}

/// By file, the lines that have run since the last call.
pub fn take() -> BTreeMap<String, Vec<u32>> {
    let mut lines = BTreeMap::<_, Vec<_>>::new();
    for (&(file, line), _) in LINES.iter().zip(&HAS_RUN).filter(|it| it.1.swap(false, Relaxed)) {
        lines.entry(file.into()).or_default().push(line);
    }
    lines.values_mut().for_each(Vec::dedup);
    lines
}
