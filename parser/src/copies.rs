//! The three copies of the parser that are compiled: plain, observed and edited.
//!
//! All are made in this crate. An observer of a new type adds none to the program that has it.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::LimitExceeded;
use crate::edits::GaveUp;

/// Calls a function that is generic over the observer and `EDITED`, for the quickest copy that fits.
macro_rules! on_a_copy {
    ($is_edited:expr, $observer:expr, $($function:ident)::+($($argument:expr),*)) => {{
        use $crate::observer::AnyObserver;
        match ($is_edited, $observer) {
            (false, None) => $($function)::+::<_, false>($($argument,)* ()),
            (false, observer) => $($function)::+::<_, false>($($argument,)* AnyObserver(observer)),
            (true, observer) => $($function)::+::<_, true>($($argument,)* AnyObserver(observer)),
        }
    }};
}
pub(crate) use on_a_copy;

/// Runs `parse`, which the edited copy may leave by unwinding.
pub(crate) fn unless_given_up<T>(
    parse: impl FnOnce() -> Result<T, LimitExceeded>,
) -> Result<T, LimitExceeded> {
    catch_unwind(AssertUnwindSafe(parse)).unwrap_or_else(|panic| match panic.is::<GaveUp>() {
        true => Err(LimitExceeded::Edits),
        false => resume_unwind(panic),
    })
}
