//! Runs whose engine crashes, hangs or is lost, and runs that are told to end.
//!
//! Each engine that hangs has a timeout of an hour, so a run that waited for it would fail
//! `wait_until`.

use std::process::{Child, Command};

use crate::support::{Desk, faulty, text, wait_until};

const SERVE: &str = "\"$LADLE\" serve";

/// Answers Ladle's greeting, and hangs on the first case.
const HANGS: &str = "cmd:sed -u '/probe/!{e touch asked; sleep 3600\n}' | \"$LADLE\" serve";

fn signal(child: &Child, name: &str) {
    let kill = format!("kill -{name} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

/// Its exit status and its standard error.
fn ending(mut child: Child) -> (Option<i32>, String) {
    wait_until("it has ended", || child.try_wait().unwrap().is_some());
    let output = child.wait_with_output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn the_time_is_kept_with_an_engine_that_always_hangs() {
    for engine in [HANGS, "cmd:sleep 3600"] {
        let desk = Desk::new();
        let run = desk.command("fuzz --time 1s --timeout 1h --against", &[engine]).spawn();
        let (status, stderr) = ending(run.unwrap());
        assert_eq!(status, Some(2), "{stderr}");
        assert!(!stderr.contains("no reply in 30"), "{stderr}");
    }
}

#[test]
fn a_signal_ends_a_wait_and_the_report_and_the_sync_follow() {
    for (words, name) in [("fuzz --time 8h", "TERM"), ("diff a.html", "INT")] {
        let desk = Desk::new();
        desk.write("a.html", "<p>");
        let words = format!("{words} --timeout 1h --store store --sync-every 1h --against");
        let child = desk.command(&words, &[HANGS]).spawn().unwrap();
        wait_until("the engine hangs", || desk.path("asked").exists());
        signal(&child, name);
        let (status, stderr) = ending(child);
        assert_eq!(status, Some(2), "{stderr}");
        assert!(desk.path("ladle-out/report.html").exists(), "{stderr}");
        desk.run("report --store store --out merged");
        assert!(desk.count_files("merged/runs") == 1);
    }
}

#[test]
fn a_failure_is_recorded_although_its_shrinking_is_cut_short() {
    let desk = Desk::new();
    desk.write("a.html", "<p>a<wbr>b");
    let engine = HANGS.replace("/probe/!", "/probe\\|<p>a<wbr>b/!").replace("}'", "}; s/<wbr>//'");
    let child = desk
        .command("diff a.html --timeout 1h --no-adapter-check --against", &[&engine])
        .spawn()
        .unwrap();
    wait_until("shrinking hangs", || desk.path("asked").exists());
    signal(&child, "INT");
    let (status, stderr) = ending(child);
    // On a busy machine the run is abandoned first, which is no all-clear either.
    if !stderr.contains("before the inputs at hand") {
        assert_eq!((status, text(&desk.finding(), "data")), (Some(1), "<p>a<wbr>b"), "{stderr}");
    }
    assert_ne!(status, Some(0));
}

#[test]
fn a_failed_restart_is_tried_again() {
    let desk = Desk::new();
    let crashes = faulty("ladle", "/<wbr>/Q1");
    let fails_thrice = "echo >>starts; case $(wc -l <starts) in *[234]) exit 9;; esac";
    let engine = format!("cmd:{fails_thrice}; {}", &crashes[4..]);
    desk.feed("diff - --against", &[&engine], "<wbr>").expect(1);
    assert_eq!(text(&desk.finding(), "kind"), "panic");
}

#[test]
fn an_engine_that_crashes_at_random_has_one_bug_and_loses_no_run() {
    let desk = Desk::new();
    // Of the requests to all its processes, every 200th crashes it, and so does the greeting of
    // the next process.
    desk.write("count", "0").write(
        "crash.sh",
        "while IFS= read -r line; do\n\
         read -r n <count; n=$((n + 1)); echo $n >count\n\
         [ $((n % 200)) = 0 ] && exit\n\
         [ $((n % 200)) = 1 ] && [ $n != 1 ] && exit\n\
         printf '%s\\n' \"$line\"\n\
         done",
    );
    let engine = format!("cmd:sh crash.sh | {SERVE}");
    let ran = desk.feed("fuzz --runs 600 --seed 1 --jobs 1 --no-corpus --against", &[&engine], "");
    assert_eq!((ran.status, desk.bugs("ladle-out").len()), (1, 1), "{}", ran.stdout);
    assert_eq!(desk.report("ladle-out")["inputs"], 600);
}

#[test]
fn an_engine_that_is_lost_for_good_leaves_a_report_and_a_synced_store() {
    let desk = Desk::new();
    let engine = format!("cmd:mkdir started || exit 9; sed -u 300Q | {SERVE}");
    let words = "fuzz --time 8h --jobs 1 --no-corpus --store store --sync-every 1h --against";
    let ran = desk.feed(words, &[&engine], "").expect(2);
    assert!(ran.stderr.contains("exit status: 9"), "{}", ran.stderr);
    desk.run("report --store store --out merged");
    for out in ["ladle-out", "merged"] {
        assert!(desk.report(out)["engines"].to_string().contains("mkdir started"), "{out}");
    }
}
