//! Runs `ladle` on a parser with chosen faults, and checks that each run ends as it should.
//!
//! This program is that parser too, when its first argument is `--as-engine`. `LADLE` names a
//! `ladle` to test in place of the one that Cargo has built.

use std::process::ExitCode;

/// A test for each of these functions, named after it and its module.
macro_rules! tests {
    ($($name:ident),* $(,)?) => {
        pub fn tests() -> Vec<libtest_mimic::Trial> {
            let module = module_path!().trim_start_matches("faults::");
            vec![$(libtest_mimic::Trial::test(format!("{module}::{}", stringify!($name)), || {
                $name();
                Ok(())
            })),*]
        }
    };
}

mod answers;
mod baseline;
mod bug_ids;
mod crashes;
mod engine;
mod inconclusive;
mod project;
mod random;
mod regressions;
mod replay;
mod verdicts;

fn main() -> ExitCode {
    if let [_, flag, file] = &Vec::from_iter(std::env::args())[..]
        && flag == "--as-engine"
    {
        // `ladle` may close the pipe at any time.
        return engine::serve(file).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS);
    }
    let tests = [
        answers::tests,
        baseline::tests,
        bug_ids::tests,
        crashes::tests,
        inconclusive::tests,
        random::tests,
        regressions::tests,
        replay::tests,
        verdicts::tests,
    ];
    let tests = tests.iter().flat_map(|tests| tests()).collect();
    libtest_mimic::run(&libtest_mimic::Arguments::from_args(), tests).exit_code()
}
