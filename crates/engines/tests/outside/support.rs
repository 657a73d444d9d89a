use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use ladle_engines::{Abilities, Engine, Outcome};
use ladle_records::Case;

/// A limit that no case which is meant to finish comes near.
pub const AMPLE: Duration = Duration::from_secs(120);

/// Each outcome as text: the dump, or `unsupported: …`, `panic: …` or `timeout`.
pub fn answers_within(engine: &mut dyn Engine, cases: &[Case], limit: Duration) -> Vec<String> {
    let mut answers = Vec::new();
    let parsed = engine.ask(cases, Abilities::NONE, limit, &mut |index, outcome| {
        assert_eq!(index, answers.len());
        answers.push(match outcome {
            Outcome::Tree(tree) => tree.dump.to_string(),
            Outcome::Unsupported(why) => format!("unsupported: {why}"),
            Outcome::Panic(why) => format!("panic: {why}"),
            Outcome::Timeout => "timeout".into(),
        });
    });
    parsed.unwrap();
    assert_eq!(answers.len(), cases.len());
    answers
}

pub fn answer(engine: &mut dyn Engine, case: Case) -> String {
    answers_within(engine, &[case], AMPLE).remove(0)
}

/// The name of the document mode that `engine` gives `case`.
pub fn quirks(engine: &mut dyn Engine, case: Case) -> &'static str {
    let answer = engine.answer(&case, Abilities::NONE, AMPLE).unwrap();
    answer.tree().map_or("no tree", |tree| tree.quirks.as_str())
}

pub fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < AMPLE, "still waiting until {what}");
        thread::sleep(Duration::from_millis(20));
    }
}

/// The ids of the live processes whose environment mentions `folder`, a test's own.
pub fn processes_under(folder: &Path) -> Vec<String> {
    let mentions = |id: &String| {
        ["environ", "cmdline"].iter().any(|file| {
            let bytes = fs::read(format!("/proc/{id}/{file}")).unwrap_or_default();
            String::from_utf8_lossy(&bytes).contains(folder.to_str().unwrap())
        })
    };
    let entries = fs::read_dir("/proc").unwrap().flatten();
    let ids = entries.filter_map(|entry| entry.file_name().into_string().ok());
    ids.filter(mentions).collect()
}

/// The test called `name` in a process of its own, with `folder` for temporary files.
pub fn owner(name: &str, folder: &Path) -> Command {
    let mut command = Command::new(env::current_exe().unwrap());
    command.args(["--exact", name, "--include-ignored", "--nocapture"]);
    command.env("LADLE_TEST_OWNER", "1").env("TMPDIR", folder);
    command.stdin(Stdio::piped()).stdout(Stdio::null());
    command
}

pub fn spawn_owner(name: &str, folder: &Path) -> Child {
    owner(name, folder).spawn().unwrap()
}

pub fn is_owner() -> bool {
    env::var_os("LADLE_TEST_OWNER").is_some()
}

/// In the owner: tells the test that the engine runs, and waits until standard input ends.
pub fn signal_ready_and_wait() {
    fs::write(env::temp_dir().join("ready"), "").unwrap();
    std::io::stdin().read_line(&mut String::new()).unwrap();
}

/// Cases with every kind of row, on which all editions of the standard agree.
pub fn examples() -> Vec<(Case, String)> {
    let in_div = |data| Case::fragment(data, "div");
    let examples: [(Case, &[&str]); _] = [
        (
            Case::new("<!--a--><!DOCTYPE x PUBLIC 'p' 's'><img name=firstChild>"),
            &[
                "<!-- a -->",
                "<!DOCTYPE x \"p\" \"s\">",
                "<html>",
                "  <head>",
                "  <body>",
                "    <img>",
                "      name=\"firstChild\"",
            ],
        ),
        (Case::new("<!DOCTYPE html>"), &["<!DOCTYPE html>", "<html>", "  <head>", "  <body>"]),
        (in_div(""), &[]),
        (in_div("é\u{1f600}&#xd800;\u{2028}\"\r\n&amp;"), &["\"é\u{1f600}\u{fffd}\u{2028}\"\n&\""]),
        (
            in_div("<o:p a-b=1 a=2 xml:lang=3 \u{ff41} \u{10000}>"),
            &[
                "<o:p>",
                "  a=\"2\"",
                "  a-b=\"1\"",
                "  xml:lang=\"3\"",
                "  \u{10000}=\"\"",
                "  \u{ff41}=\"\"",
            ],
        ),
        (
            in_div("<svg viewbox xml:lang=a xlink:href=b xmlns=c><foreignobject><math>"),
            &[
                "<svg svg>",
                "  viewBox=\"\"",
                "  xlink href=\"b\"",
                "  xml lang=\"a\"",
                "  xmlns xmlns=\"c\"",
                "  <svg foreignObject>",
                "    <math math>",
            ],
        ),
        (
            in_div("<form a><input name=attributes><input name=nextSibling></form>x"),
            &[
                "<form>",
                "  a=\"\"",
                "  <input>",
                "    name=\"attributes\"",
                "  <input>",
                "    name=\"nextSibling\"",
                "\"x\"",
            ],
        ),
        (
            in_div("<template a>x</template>y"),
            &["<template>", "  a=\"\"", "  content", "    \"x\"", "\"y\""],
        ),
        (in_div("<p><table>"), &["<p>", "<table>"]),
        (Case::fragment("<td>", "tr"), &["<td>"]),
        (Case::fragment("<td>", "template"), &["<td>"]),
        (Case::fragment("<b>", "textarea"), &["\"<b>\""]),
        (Case::fragment("<g>", "svg path"), &["<svg g>"]),
        (Case::fragment("<g>", "svg foreignObject"), &["<g>"]),
        (Case::fragment("<mi>", "math mrow"), &["<math mi>"]),
    ];
    let printed = |rows: &[&str]| {
        let lines: Vec<_> = rows.iter().map(|row| format!("| {row}")).collect();
        lines.join("\n")
    };
    examples.map(|(case, rows)| (case, printed(rows))).into()
}

pub fn scripted(case: Case) -> Case {
    Case { scripting: true, ..case }
}
