//! cargo-fuzz instruments every crate alike. This takes back what does not help, on Linux.

use std::cell::Cell;

/// Where libFuzzer's counters are: one byte for each edge in the code.
#[cfg(instrumented)]
fn counters() -> (*mut u8, usize) {
    // The linker defines these. Without the mark, LLVM would rename its own declarations of them.
    unsafe extern "C" {
        #[link_name = "\u{1}__start___sancov_cntrs"]
        static mut START: [u8; 0];
        #[link_name = "\u{1}__stop___sancov_cntrs"]
        static mut STOP: [u8; 0];
    }
    let start = (&raw mut START).cast::<u8>();
    (start, (&raw mut STOP).addr() - start.addr())
}

#[cfg(not(instrumented))]
fn counters() -> (*mut u8, usize) {
    (std::ptr::dangling_mut(), 0)
}

/// Calls `work`, and then puts libFuzzer's counters back as they were.
pub fn unobserved(work: &mut dyn FnMut()) {
    thread_local!(static SAVED: Cell<Vec<u8>> = const { Cell::new(Vec::new()) });

    let ((counters, length), mut saved) = (counters(), SAVED.take());
    saved.resize(length, 0);
    // SAFETY: the section is `length` writable bytes, which may have any values. No reference
    // points into it, and libFuzzer reads it on this thread, between inputs.
    unsafe { counters.copy_to_nonoverlapping(saved.as_mut_ptr(), length) };
    work();
    // SAFETY: as above.
    unsafe { counters.copy_from_nonoverlapping(saved.as_ptr(), length) };
    SAVED.set(saved);
}

/// The numbers of the edges that `work` reaches. It overwrites the counters.
pub fn reached(work: &mut dyn FnMut()) -> Vec<u32> {
    const RUN: usize = 64;
    let (counters, length) = counters();
    let mut counts = vec![0_u8; length];
    // SAFETY: as in `unobserved`.
    unsafe { counters.write_bytes(0, length) };
    work();
    // SAFETY: as in `unobserved`.
    unsafe { counters.copy_to_nonoverlapping(counts.as_mut_ptr(), length) };
    // Nearly all are zero, and this loop is instrumented too.
    let runs = (0..).step_by(RUN).zip(counts.chunks(RUN)).filter(|(_, run)| **run != [0; RUN]);
    let edges = runs.flat_map(|(first, run)| (first..).zip(run));
    edges.filter(|&(_, &count)| count > 0).map(|(edge, _)| edge).collect()
}

/// What `untraced.ld` puts in the place of libFuzzer's tracing. LLVM does not instrument a function
/// whose name starts like this.
#[cfg(instrumented)]
#[unsafe(no_mangle)]
extern "C" fn __sanitizer_ladle_ignore() {}
