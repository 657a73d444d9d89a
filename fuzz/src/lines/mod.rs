//! The lines of a user's parser that a case runs.
//!
//! The program that answers ordinary cases is not instrumented. When Ladle starts it for lines, it
//! builds a copy of itself that is, and becomes that copy.

mod blocks;
mod build;

use std::os::unix::process::CommandExt;
use std::{env, process};

use ladle_engines::command::{LINES_VARIABLE, Program};
use ladle_engines::linked::{LineSource, Linked};

/// Tells the copy, and `instrument.sh` while that is built, the folder of the parser's package.
const PACKAGE_VARIABLE: &str = "LADLE_LINES_PACKAGE";
/// Tells the copy the folder of the fuzz crate, which may lie within the other.
const HARNESS_VARIABLE: &str = "LADLE_LINES_HARNESS";

/// Lets `parser` tell the lines of `package`, on which the program `target` of the crate in
/// `folder` depends.
pub fn with_lines(
    parser: Linked,
    [package, target]: [&str; 2],
    cargo: &str,
    folder: &str,
) -> Linked {
    // The copy needs an ELF linker, and cannot be built with the flags of cargo-fuzz.
    if !cfg!(target_os = "linux") || cfg!(instrumented) {
        return parser;
    }
    if blocks::are_counted() {
        return parser.with_lines(LineSource::Own(blocks::trace));
    }
    if env::var_os(LINES_VARIABLE).is_some() {
        let error = match build::instrumented_copy(cargo, folder, package, target) {
            Ok(mut copy) => copy.arg("serve").env_remove(LINES_VARIABLE).exec(),
            Err(error) => error,
        };
        eprintln!("ladle: cannot instrument {package}: {error}");
        process::exit(2);
    }
    match env::current_exe() {
        // A copy without counters must not start another.
        Ok(program) if env::var_os(PACKAGE_VARIABLE).is_none() => {
            parser.with_lines(LineSource::Other(Program::new(target, program, ["serve"])))
        }
        _ => parser,
    }
}
