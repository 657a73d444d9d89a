//! libFuzzer's arguments: what a target needs to know of them, and the defaults that suit it.

use std::env;
use std::ffi::OsString;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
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

#[derive(Default)]
pub(super) struct Arguments {
    /// The folder that libFuzzer reads first, and adds to.
    pub(super) corpus: Option<PathBuf>,
    /// What goes before the name of an artifact.
    pub(super) artifact_prefix: String,
    /// Whether libFuzzer is merging or minimizing, and so takes any failing status for a crash.
    pub(super) is_upkeep: bool,
}

impl Arguments {
    pub(super) fn read(all: impl IntoIterator<Item = OsString>) -> Self {
        let mut read = Self::default();
        for argument in all {
            let text = argument.to_string_lossy();
            if let Some(prefix) = text.strip_prefix("-artifact_prefix=") {
                read.artifact_prefix = prefix.into();
            }
            read.is_upkeep |= ["-merge", "-set_cover_merge", "-minimize_crash"]
                .iter()
                .any(|it| text.starts_with(it));
            read.corpus =
                read.corpus.or_else(|| Some(PathBuf::from(&argument)).filter(|it| it.is_dir()));
        }
        read
    }
}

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
