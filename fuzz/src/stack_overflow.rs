//! Without a sanitizer, a stack overflow kills a target before libFuzzer can save the input.

use std::{mem, ptr};

const STACK_BYTES: usize = 256 * 1024;

/// Gives libFuzzer's handler of segmentation faults a stack of its own. Call it on the thread that
/// runs the inputs, before libFuzzer installs that handler.
pub fn reserve_signal_stack() {
    // SAFETY: zeroes are valid for this structure, and each pointer is null or to a live value.
    // The stack is leaked, so it outlives the thread.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(libc::SIGSEGV, ptr::null(), &mut action);
        // A sanitizer has its own handler and stack.
        if action.sa_sigaction != libc::SIG_DFL {
            return;
        }
        let ss_sp = vec![0_u8; STACK_BYTES].leak().as_mut_ptr().cast();
        let stack = libc::stack_t { ss_sp, ss_flags: 0, ss_size: STACK_BYTES };
        libc::sigaltstack(&stack, ptr::null_mut());
        // libFuzzer keeps this flag when it installs its handler.
        action.sa_flags = libc::SA_ONSTACK;
        libc::sigaction(libc::SIGSEGV, &action, ptr::null_mut());
    }
}
