//! The released variables of the cargo-fuzz targets. This program stands in for libFuzzer.

use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::Command;
use std::{env, fs};

use ladle_diff::targets::{self, Hooks, Target};
use serde_json::Value;

use crate::support::{Desk, LADLE};

const NAME: &str = "released::variables::each_variable_of_a_target_has_its_effect";
const INPUT: &str = "INPUT_OF_THE_TARGET";

struct TargetRun {
    has_stopped: bool,
    status: Option<i32>,
    report: Value,
    seeds: usize,
}

fn run_target(input: &str, variables: &[(&str, &str)]) -> TargetRun {
    let desk = Desk::new();
    fs::create_dir(desk.path("seeds")).unwrap();
    // To the test harness, libFuzzer's arguments are filters that match nothing.
    let mut target = Command::new("sh");
    target.args(["-c", "ulimit -c 0; exec \"$@\"", "sh"]).arg(env::current_exe().unwrap());
    target.args(["--exact", NAME, "--", "seeds", "-entropic=0", "-use_counters=0", "-timeout=60"]);
    target.current_dir(desk.path("")).envs([(INPUT, input), ("LADLE", LADLE)]);
    let output = target.env("LADLE_OUT", "night").envs(variables.to_vec()).output().unwrap();
    desk.run("report --out night");
    TargetRun {
        has_stopped: output.status.signal().is_some(),
        status: output.status.code(),
        report: desk.report("night"),
        seeds: desk.count_files("seeds"),
    }
}

#[test]
fn each_variable_of_a_target_has_its_effect() {
    if let Ok(input) = env::var(INPUT) {
        // This may be called from the code that `exit` runs.
        let exit: fn(i32) -> ! = |status| {
            panic!("{}", Command::new("sh").args(["-c", &format!("exit {status}")]).exec())
        };
        let hooks = Hooks { unobserved: |work| work(), reached: |_| Vec::new(), exit };
        targets::start(Target::Differential, hooks);
        return targets::run(input.as_bytes());
    }
    // html5ever is known to make a comment of it.
    let instruction = "<?a?>";
    let plain = run_target(instruction, &[("LADLE_STOP_ON_NEW", "1")]);
    assert!(plain.report["engines"]["html5ever"]["known"] == 1 && !plain.has_stopped);
    // One file hides the folder from Git.
    assert!(plain.seeds > 1);
    assert_eq!(run_target("", &[("LADLE_NO_CORPUS", "1")]).seeds, 1);

    let no_known = ("LADLE_NO_KNOWN", "1");
    let run = run_target(instruction, &[no_known]);
    assert!(run.report["statuses"]["new"] == 1 && run.status == Some(77), "{:#}", run.report);
    assert!(run_target(instruction, &[no_known, ("LADLE_STOP_ON_NEW", "1")]).has_stopped);

    let fork = ("LADLE_AGAINST", "fork=cmd:\"$LADLE\" serve --parser html5ever");
    let run = run_target(instruction, &[fork, ("LADLE_LIKE", "html5ever")]);
    assert_eq!(run.report["engines"]["fork"]["known"], 1);

    let bugs = |variables| run_target("<plaintext>", variables).report["statuses"]["new"].clone();
    assert_eq!([bugs(&[]), bugs(&[("LADLE_ROUND_TRIP", "1")])], [0, 1]);

    let select = "<select><selectedcontent></selectedcontent><option>a<option selected>b";
    let is_compared = |variables: &[_]| {
        let tally = &run_target(select, variables).report["engines"]["html5ever"];
        ["agreed", "known"].iter().any(|&count| tally[count] == 1)
    };
    assert!(is_compared(&[]));
    for limit in ["LADLE_MAX_INPUT", "LADLE_MAX_NODES", "LADLE_MAX_WORK"] {
        assert!(!is_compared(&[(limit, "1")]), "{limit}");
    }
}
