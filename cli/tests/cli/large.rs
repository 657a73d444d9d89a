//! Large inputs get an answer in little memory, or a refusal that names a limit.

use std::process::{Command, Stdio};

use crate::support::{Desk, LADLE};

/// Runs in `megabytes` of address space, of which the program itself takes about 60.
/// Returns the exit status and standard error.
fn capped(desk: &Desk, megabytes: usize, words: &str) -> (Option<i32>, String) {
    let script = format!("ulimit -v {} && exec \"$0\" {words}", megabytes << 10);
    let mut command = Command::new("/bin/sh");
    command.args(["-c", &script, LADLE]).current_dir(desk.path("")).stdout(Stdio::null());
    let output = command.env("RUST_BACKTRACE", "0").output().unwrap();
    (output.status.code(), String::from_utf8_lossy(&output.stderr).into_owned())
}

#[test]
#[cfg(target_os = "linux")]
fn output_is_streamed() {
    let desk = Desk::new();
    desk.write("page.html", "<p>x".repeat(200_000)).write("errors.html", "<".repeat(1_500_000));
    for words in [
        "parse page.html --format json",
        "parse page.html --format svg",
        "parse page.html --format none --trace",
        "parse errors.html --format none --errors",
        "parse errors.html --format none --errors --parser 2007",
        "compare page.html --parsers ladle,2023",
    ] {
        assert_eq!(capped(&desk, 128, words), (Some(0), String::new()), "{words}");
    }
}

#[test]
fn a_dump_that_is_quadratic_in_depth_meets_the_output_limit() {
    let desk = Desk::new();
    desk.write("deep.html", "<div>".repeat(100_000)).write("a.html", "<p>");
    let ran = desk.run("parse deep.html").expect(2);
    assert!(ran.stdout.is_empty() && ran.stderr.contains("output limit"), "{}", ran.stderr);
    assert!(desk.run("parse deep.html --format html").expect(0).stdout.len() > 1_100_000);
    for parser in ["ladle", "html5ever", "ie6"] {
        desk.run(&format!("parse a.html --max-output 20 --parser {parser}")).expect(2);
    }
}

#[test]
fn a_failure_shows_large_trees_around_their_first_difference() {
    let desk = Desk::new();
    let data = "<div>".repeat(100_000);
    desk.write("deep.dat", format!("#data\n{data}\n#errors\n#document\n| <html>\n"));
    let stdout = desk.run("check deep.dat").expect(1).stdout;
    assert!(stdout.len() < 20_000 && stdout.contains("0 passed, 1 failed"));
    assert!(stdout.contains("got:\n| <html>\n|   <head>") && stdout.contains("more rows"));

    let rows = |odd: &str| format!("{}| <{odd}>\n{0}", "| <br>\n".repeat(5000));
    let data = format!("{}<hr>{0}", "<br>".repeat(5000));
    let test =
        format!("#data\n{data}\n#errors\n#document-fragment\ndiv\n#document\n{}", rows("wbr"));
    let stdout = desk.write("long.dat", test).run("check long.dat").expect(1).stdout;
    assert!(stdout.len() < 20_000 && stdout.contains("| <wbr>") && stdout.contains("| <hr>"));
}

#[test]
fn every_engine_of_parse_compare_and_check_names_the_limit_that_is_passed() {
    let desk = Desk::new();
    let data = "<p a b c d>".repeat(20);
    desk.write("a.html", &data).write("a.dat", format!("#data\n{data}\n#errors\n#document\n"));
    for words in [
        "check a.dat --max-nodes 10",
        "check a.dat --max-input 10",
        "check a.dat --max-nodes 10 --parser mozilla",
        "compare a.html --max-nodes 10",
        "compare a.html --max-nodes 50 --parsers ladle,ie6",
        "parse a.html --max-nodes 10 --parser 2007",
        "parse a.html --max-nodes 10 --parser cmarkup --format json",
    ] {
        let ran = desk.run(words).expect(2);
        assert!(ran.stderr.contains("limit of"), "{words}: {}", ran.stderr);
    }
}

#[test]
fn html5ever_is_stopped_at_the_timeout() {
    let desk = Desk::new();
    // It takes time quadratic in the depth: minutes, even when optimized.
    let data = "<div>".repeat(400_000);
    desk.write("a.dat", format!("#data\n{data}\n#errors\n#document\n"));
    for words in ["parse a.dat --format none --parser", "compare a.dat --parsers"] {
        let ran = desk.run(&format!("{words} html5ever --timeout 200ms")).expect(2);
        assert!(ran.stderr.contains("time limit of 200ms"), "{}", ran.stderr);
    }
    let ran = desk.run("check a.dat --parser html5ever --timeout 200ms").expect(1);
    assert!(ran.stdout.contains("no answer within the timeout of 200ms"));
}

#[test]
fn errors_are_listed_in_the_order_of_the_input() {
    let ran = Desk::new().feed("parse --format none --errors", &[], "</p a a>&#0;</b/>").expect(0);
    let place = |line: &str| line.split(':').nth(1).unwrap().parse::<usize>().unwrap();
    let columns: Vec<usize> = ran.stdout.lines().map(place).collect();
    assert!(columns.is_sorted() && columns.len() == 7, "{}", ran.stdout);
}
