//! libFuzzer times a whole call, and blames its input. One call may shrink and diagnose many cases.

use libc::{itimerval, timeval};

/// What the harness gets in one call. It is libFuzzer's own default, and still ends a run in which a
/// built-in parser hangs on a case that shrinking has made.
const HARNESS_SECONDS: libc::time_t = 1200;
const OFF: itimerval = {
    let zero = timeval { tv_sec: 0, tv_usec: 0 };
    itimerval { it_interval: zero, it_value: zero }
};

/// Calls `work` with libFuzzer's alarm put off. The alarm then starts its period anew, so that the
/// call has returned by the time it rings.
pub fn untimed(work: impl FnOnce()) {
    let period = replace_timer(OFF).it_interval;
    // Under `-timeout=0` there is no alarm, nor a handler for one.
    if period.tv_sec == 0 {
        return work();
    }
    let later = timeval { tv_sec: period.tv_sec.max(HARNESS_SECONDS), tv_usec: 0 };
    replace_timer(itimerval { it_interval: period, it_value: later });
    work();
    replace_timer(itimerval { it_interval: period, it_value: period });
}

fn replace_timer(new: itimerval) -> itimerval {
    let mut old = OFF;
    // SAFETY: both pointers are to live values.
    unsafe { libc::setitimer(libc::ITIMER_REAL, &new, &mut old) };
    old
}
