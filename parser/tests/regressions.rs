//! Runs each case in `corpus/regressions/` as a test of its own, named `FILE::line_N`.

use std::path::Path;

use ladle_diff::suites::{Checker, Grade};
use ladle_engines::EngineName;
use ladle_reports::visible_lines;
use ladle_sources::suite::{self, Suite};
use libtest_mimic::{Arguments, Failed, Trial};

fn main() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../corpus/regressions");
    let files = suite::find(&[folder]).unwrap();
    libtest_mimic::run(
        &Arguments::from_args(),
        files.iter().flat_map(|file| trials(file)).collect(),
    )
    .exit();
}

fn trials(file: &Path) -> Vec<Trial> {
    let name = file.file_stem().unwrap_or_default().to_string_lossy();
    match Suite::read(file) {
        Ok(Suite::Tree(tests)) => tests
            .into_iter()
            .map(|test| {
                Trial::test(format!("{name}::line_{}", test.line), || run(Suite::Tree(vec![test])))
            })
            .collect(),
        suite => vec![Trial::test(name, || run(suite?))],
    }
}

fn run(suite: Suite) -> Result<(), Failed> {
    for checked in Checker::start(&EngineName::LADLE)?.check(&suite)? {
        if let Grade::Failed(why) | Grade::SetAside(why) = checked.grade {
            return Err(visible_lines(&why).into());
        }
    }
    Ok(())
}
