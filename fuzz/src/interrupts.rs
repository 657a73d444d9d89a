//! libFuzzer ends at once on Ctrl-C, which would lose the summary of a night.

use std::{mem, ptr};

extern "C" fn stop(_: libc::c_int) {
    ladle_diff::targets::stop();
}

/// Has SIGINT and SIGTERM end the run in good order. libFuzzer leaves a handler in its place.
pub fn catch_interrupts() {
    for signal in [libc::SIGINT, libc::SIGTERM] {
        // SAFETY: zeroes are valid for this structure, and the handler only sets an atomic flag.
        unsafe {
            let mut action: libc::sigaction = mem::zeroed();
            action.sa_sigaction = stop as extern "C" fn(libc::c_int) as usize;
            action.sa_flags = libc::SA_RESTART;
            libc::sigaction(signal, &action, ptr::null_mut());
        }
    }
}

/// Ends the process, even from the code that `exit` runs, and so that libFuzzer blames no input.
pub fn exit(status: i32) -> ! {
    // SAFETY: it has no conditions. The records are on disk, and standard error has no buffer.
    unsafe { libc::_exit(status) }
}
