use std::time::Duration;

use ladle_engines::Engine;
use ladle_engines::command::{CommandEngine, Program};
use ladle_records::Case;
#[cfg(target_os = "linux")]
use rustix::process::{Pid, getpgid, getpgrp};

use crate::support::*;

const MOCK: &str = concat!("sh '", env!("CARGO_MANIFEST_DIR"), "/tests/outside/mock.sh'");

/// For cases that never finish.
const SHORT: Duration = Duration::from_secs(1);

fn mock(arguments: &str) -> CommandEngine {
    let command = format!("exec {MOCK} {arguments}");
    Program::shell(&command).start().unwrap()
}

/// Runs `faults` among harmless cases, checks those, and returns the answers to the faults.
fn among_others(engine: &mut CommandEngine, faults: &[&str], limit: Duration) -> Vec<String> {
    let mut cases = vec![Case::new("first")];
    for (index, fault) in faults.iter().enumerate() {
        cases.extend([format!("a{index}"), (*fault).into(), format!("b{index}")].map(Case::new));
    }
    let answers = answers_within(engine, &cases, limit);
    let pairs = cases.into_iter().map(|case| case.data).zip(answers);
    let (faulty, harmless): (Vec<_>, Vec<_>) =
        pairs.partition(|(data, _)| faults.contains(&&**data));
    for (data, answer) in harmless {
        assert_eq!(answer, format!("| {data}"));
    }
    faulty.into_iter().map(|(_, answer)| answer).collect()
}

fn start_error(program: Program) -> String {
    program.start().err().expect("it started").to_string()
}

#[test]
fn every_kind_of_reply_is_understood() {
    let mut engine = mock("");
    assert_eq!(
        among_others(&mut engine, &["decline", "fail", "in-rows"], AMPLE),
        ["unsupported: not today", "panic: out of cheese", "| <a>\n|   <b>"]
    );
    assert_eq!(quirks(&mut engine, Case::new("quirky")), "limited-quirks");
    assert_eq!(quirks(&mut engine, Case::new("x")), "unknown");
}

#[test]
fn full_pipes_do_not_deadlock() {
    let mut engine = mock("");
    let cases: Vec<_> = (0..1100).map(|n| Case::new(format!("{n:0300}"))).collect();
    for (case, answer) in cases.iter().zip(answers_within(&mut engine, &cases, AMPLE)) {
        assert_eq!(answer, format!("| {}", case.data));
    }
}

#[test]
fn each_fault_is_pinned_to_its_case() {
    let expected = [
        ("twice", "not one reply line per request"),
        ("crash", "(exit status: 3)\nstandard error:\nlast \\u{1b}[31mwords"),
        ("signal", "SIGKILL"),
        ("orphan", "exit status: 4"),
        ("garbage", "malformed reply"),
        ("latin1", "not UTF-8"),
        ("empty", "exactly one of"),
        ("no-dump", "does not start with"),
        ("too-deep", "cannot be at depth"),
        ("chatter", "not one reply line per request: done"),
        ("flood", "not one reply line per request"),
    ];
    for arguments in ["", "--buffered"] {
        let faults = expected.map(|(fault, _)| fault);
        let answers = among_others(&mut mock(arguments), &faults, AMPLE);
        for ((fault, message), answer) in expected.into_iter().zip(answers) {
            assert!(answer.starts_with("panic: "), "{fault}: {answer}");
            assert!(answer.contains(message), "{fault}: {answer}");
        }
    }
}

#[test]
fn an_endless_reply_is_cut_off() {
    let answers = among_others(&mut mock(""), &["endless"], AMPLE);
    assert!(answers[0].contains("the reply is longer than"), "{answers:?}");
}

#[test]
fn a_hang_is_pinned_although_replies_are_buffered() {
    assert_eq!(among_others(&mut mock("--buffered"), &["hang"], SHORT), ["timeout"]);
}

#[test]
fn after_a_hang_a_slow_case_still_gets_the_whole_limit() {
    let mut engine = mock("--buffered");
    let answers = among_others(&mut engine, &["hang", "slow", "hang"], 2 * SHORT);
    assert_eq!(answers, ["timeout", "| slow", "timeout"]);
    assert_eq!(among_others(&mut engine, &["slow"], 2 * SHORT), ["| slow"]);
}

#[test]
fn a_stopped_group_is_a_hang() {
    let program = Program::shell(MOCK).with_rows();
    assert_eq!(among_others(&mut program.start().unwrap(), &["stop"], SHORT), ["timeout"]);
}

#[test]
fn a_missing_reply_shifts_nothing() {
    assert_eq!(among_others(&mut mock(""), &["mute"], SHORT), ["timeout"]);
}

#[test]
fn a_crash_that_does_not_recur_is_a_failure_all_the_same() {
    let folder = tempfile::tempdir().unwrap();
    let command = format!("MOCK_FOLDER='{}' {MOCK}", folder.path().display());
    let mut engine = Program::shell(&command).start().unwrap();
    let answers = among_others(&mut engine, &["once"], AMPLE);
    assert!(answers[0].starts_with("panic: ") && answers[0].contains("status: 5"), "{answers:?}");
    assert_eq!(among_others(&mut engine, &["once"], AMPLE), ["| once"]);
}

#[test]
fn a_slow_start_counts_against_no_case() {
    let mut engine = Program::shell(&format!("sleep 1.2; {MOCK}")).start().unwrap();
    let cases = ["crash", "x"].map(Case::new);
    assert_eq!(answers_within(&mut engine, &cases, SHORT)[1], "| x");
}

#[test]
fn a_program_that_cannot_answer_is_an_error() {
    for (command, cause) in [
        ("no-such-parser-here", "not found"),
        ("echo broken >&2; exit 7", "(exit status: 7)\nstandard error:\nbroken"),
        ("cat", "exactly one of"),
        ("echo Welcome; cat", "malformed reply"),
        (r#"yes '{"error": "no licence"}'"#, "no licence"),
        (&format!("{MOCK} | while read -r l; do echo \"$l\"; echo \"$l\"; done"), "not one reply"),
    ] {
        let message = start_error(Program::shell(command));
        assert!(message.starts_with(&format!("engine cmd:{command}: ")), "{message}");
        assert!(message.split_once("request: ").unwrap().1.contains(cause), "{message}");
    }
    let missing = Program::new("mine", "/no/such/parser", ["-x"]);
    assert!(start_error(missing).starts_with("engine mine: cannot run /no/such/parser: "));
    let silent = Program::shell("sleep 600").with_start_limit(Duration::from_millis(100));
    assert!(start_error(silent).contains("does it flush"));
}

#[test]
fn the_version_is_the_stated_one_or_the_command() {
    let command = r#"while read -r _; do echo '{"tree": "", "version": "mine 1.2"}'; done"#;
    assert_eq!(Program::shell(command).start().unwrap().version(), "mine 1.2");
    assert!(mock("").version().contains("mock.sh"));
}

#[test]
#[cfg(target_os = "linux")]
fn descendants_are_out_of_our_group_and_die_on_drop() {
    let folder = tempfile::tempdir().unwrap();
    let command = format!("export MARK='{}'; sleep 600 & {MOCK}", folder.path().display());
    let engine = Program::shell(&command).start().unwrap();
    wait_until("both run", || processes_under(folder.path()).len() >= 2);
    for id in processes_under(folder.path()) {
        // The terminal sends Ctrl-C to our group.
        assert_ne!(getpgid(Pid::from_raw(id.parse().unwrap())), Ok(getpgrp()));
    }
    drop(engine);
    wait_until("all have died", || processes_under(folder.path()).is_empty());
}

#[test]
#[cfg(target_os = "linux")]
fn descendants_die_when_the_owner_is_killed() {
    if is_owner() {
        let _engine = Program::shell(&format!("sleep 600 & {MOCK}; sleep 600")).start().unwrap();
        return signal_ready_and_wait();
    }
    let folder = tempfile::tempdir().unwrap();
    let name = "command::descendants_die_when_the_owner_is_killed";
    let mut owner = spawn_owner(name, folder.path());
    wait_until("it runs", || folder.path().join("ready").exists());
    assert!(processes_under(folder.path()).len() >= 3);
    owner.kill().unwrap();
    owner.wait().unwrap();
    wait_until("all have died", || processes_under(folder.path()).is_empty());
}
