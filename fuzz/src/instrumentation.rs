//! cargo-fuzz instruments every crate alike. This takes back what does not help, on Linux.

/// Calls `work`, and then puts libFuzzer's counters back as they were.
#[cfg(instrumented)]
pub fn unobserved(work: &mut dyn FnMut()) {
    use std::cell::Cell;

    // The linker defines these. Without the mark, LLVM would rename its own declarations of them.
    unsafe extern "C" {
        #[link_name = "\u{1}__start___sancov_cntrs"]
        static mut START: [u8; 0];
        #[link_name = "\u{1}__stop___sancov_cntrs"]
        static mut STOP: [u8; 0];
    }
    thread_local!(static SAVED: Cell<Vec<u8>> = const { Cell::new(Vec::new()) });

    let counters = (&raw mut START).cast::<u8>();
    let length = (&raw mut STOP).addr() - counters.addr();
    let mut saved = SAVED.take();
    saved.resize(length, 0);
    // SAFETY: the section is `length` writable bytes, which may have any values. No reference
    // points into it, and libFuzzer reads it on this thread, between inputs.
    unsafe { counters.copy_to_nonoverlapping(saved.as_mut_ptr(), length) };
    work();
    // SAFETY: as above.
    unsafe { counters.copy_from_nonoverlapping(saved.as_ptr(), length) };
    SAVED.set(saved);
}

/// Calls `work`.
#[cfg(not(instrumented))]
pub fn unobserved(work: &mut dyn FnMut()) {
    work();
}

/// What `untraced.ld` puts in the place of libFuzzer's tracing. LLVM does not instrument a function
/// whose name starts like this.
#[cfg(instrumented)]
#[unsafe(no_mangle)]
extern "C" fn __sanitizer_ladle_ignore() {}
