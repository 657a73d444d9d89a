//! The flags that suit our targets, as libFuzzer's defaults.

use std::env;
use std::ffi::OsString;
use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::error::Error;

const DEFAULTS: &[&str] = &[
    // Its schedule would take longer than the parsers do.
    "-entropic=0",
    // Counting loop passes fills the corpus with long cases. The generator repeats by itself.
    "-use_counters=0",
    // Its own default would let one hang take twenty minutes of a night.
    "-timeout=60",
];

/// Starts this program again with the flags that its arguments do not set, unless there are none.
pub(super) fn apply_defaults() -> Result<(), Error> {
    let arguments: Vec<OsString> = env::args_os().skip(1).collect();
    let missing = missing_from(&arguments);
    if missing.is_empty() {
        return Ok(());
    }
    let program = env::current_exe().map_err(Error::file("this program"))?;
    let error = Command::new(&program).args(missing).args(arguments).exec();
    Err(Error::File(program, error))
}

fn missing_from(arguments: &[OsString]) -> Vec<&'static str> {
    let is_set = |flag: &str| {
        let name = flag.split_inclusive('=').next().unwrap_or(flag).as_bytes();
        arguments.iter().any(|argument| argument.as_encoded_bytes().starts_with(name))
    };
    DEFAULTS.iter().copied().filter(|flag| !is_set(flag)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flag_of_the_user_stands_and_the_second_start_is_the_last() {
        let mut arguments =
            ["corpus", "-entropic=1", "-timeout_exitcode=3"].map(Into::into).to_vec();
        let missing = missing_from(&arguments);
        assert_eq!(missing, DEFAULTS[1..]);
        arguments.extend(missing.into_iter().map(OsString::from));
        assert!(missing_from(&arguments).is_empty());
    }
}
