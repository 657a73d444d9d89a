//! Exit 0 from `check` means that something was compared, and that nothing is wrong.

use crate::support::Desk;

const PASSING: &str = "#data\nx\n#errors\n#document-fragment\np\n#document\n| \"x\"\n";
const FAILING: &str = "#data\nx\n#errors\n#document-fragment\np\n#document\n| \"y\"\n";

/// The exit status and standard error of a command whose reader has already left.
fn into_closed_pipe(desk: &Desk, words: &str) -> (i32, String) {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = desk.command(words, &[]).stdout(writer).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn a_closed_pipe_keeps_the_status_of_every_command() {
    let desk = Desk::new();
    desk.write("bad.dat", FAILING).write("good.dat", PASSING).write("a.html", "<p>");
    desk.write("b.html", "<p>".repeat(20)).write("soup.html", "<b><p>x</b>y");
    desk.run("diff soup.html --against opera7").expect(1);
    for (words, status) in [
        ("check bad.dat", 1),
        ("check good.dat", 0),
        ("report --format md", 1),
        ("report --format json", 1),
        ("compare a.html --parsers ladle", 0),
        ("completions bash", 0),
    ] {
        let (code, stderr) = into_closed_pipe(&desk, words);
        assert!(code == status && !stderr.contains("pipe"), "{words}: {code} {stderr}");
    }
    let (code, stderr) = into_closed_pipe(&desk, "parse a.html b.html --max-nodes 10");
    assert!(code == 2 && stderr.contains("node limit"), "{code} {stderr}");
}

#[test]
fn comparing_nothing_is_an_error_and_comparing_little_a_warning() {
    let desk = Desk::new();
    let ran = desk.write("a.dat", PASSING).run("check a.dat --parser xml").expect(2);
    assert!(
        ran.stderr.contains("nothing was compared") && ran.stderr.contains("cannot be compared")
    );
    let foreign = PASSING.replace("\np\n", "\nsvg g\n");
    desk.write("b.dat", [PASSING, &foreign, &foreign].join("\n"));
    let ran = desk.run("check b.dat --parser 2007").expect(0);
    assert!(ran.stderr.contains("2 of 3 were set aside"), "{}", ran.stderr);
    assert_eq!(desk.run("check b.dat").expect(0).stderr, "");
    let ran = desk.feed("compare - --parsers xml", &[], "<b>").expect(2);
    assert!(ran.stderr.contains("nothing was compared"), "{}", ran.stderr);
}

#[test]
fn chunks_pass_only_for_an_engine_that_got_them() {
    let desk = Desk::new();
    let chunked = |test: &str| test.replace("#document\n", "#chunks\n1\n#document\n");
    desk.write("a.dat", chunked(PASSING)).write("b.dat", chunked(FAILING));
    desk.write("c.dat", "#data\nx\n#errors\n#check\nchunking\n");
    assert!(desk.run("check a.dat c.dat").expect(0).stdout.contains("2 passed"));
    let check = |file, engine| desk.feed(&format!("check {file} --parser"), &[engine], "");
    let without_can = r#"cmd:"$LADLE" serve | sed -u 's/"can"/"x"/'"#;
    let stdout = check("a.dat", without_can).expect(2).stdout;
    assert!(stdout.contains("set aside: has #chunks") && stdout.contains("0 passed"), "{stdout}");
    check("b.dat", without_can).expect(1);
    check("c.dat", without_can).expect(2);
    let misfed = r#"cmd:sed -u 's/"pieces":\["/&y/' | "$LADLE" serve"#;
    for (engine, status) in [("html5ever", 0), ("cmd:\"$LADLE\" serve", 0), (misfed, 1)] {
        check("a.dat", engine).expect(status);
        check("b.dat", engine).expect(1);
        check("c.dat", engine).expect(status);
    }
}

#[test]
fn errors_are_compared_on_request_and_otherwise_said_to_be_ignored() {
    let desk = Desk::new();
    for (sections, status) in [
        ("#errors\n(1,6): old-name\n#new-errors\n(1:7) duplicate-attribute\n", 0),
        ("#errors\n(1,1): missing-doctype\n(1,7): duplicate-attribute\n", 0),
        ("#errors\n(1,6): old-name\n", 1),
        ("#errors\n#new-errors\n(1:7) eof-in-tag\n", 1),
        ("#errors\n#new-errors\n(1:7) duplicate-attribute\n(1:8) duplicate-attribute\n", 1),
        ("#errors\n#new-errors\n(1:7) duplicate-attribute\n(1:8) no-such-code\n", 1),
    ] {
        let tree = "#document-fragment\ndiv\n#document\n| <p>\n|   a=\"\"\n";
        desk.write("a.dat", format!("#data\n<p a a>\n{sections}{tree}"));
        let ran = desk.run("check a.dat").expect(0);
        assert!(
            ran.stderr.contains("ignored") && ran.stderr.contains("--errors"),
            "{}",
            ran.stderr
        );
        assert_eq!(desk.run("check a.dat --errors").expect(status).stderr, "");
    }
    let case = |errors| format!("#data\n</\n{errors}#document-fragment\np\n#document\n| \"</\"\n");
    desk.write("b.dat", case("#errors\n")).run("check b.dat --errors").expect(1);
    let ran = desk.write("b.dat", case("")).run("check b.dat --errors").expect(0);
    assert!(ran.stderr.contains("1 of the cases have no #errors"), "{}", ran.stderr);
    let ran = desk.run("check a.dat --errors --parser html5ever").expect(2);
    assert!(ran.stderr.contains("--errors needs"), "{}", ran.stderr);
}

#[test]
fn a_checkout_of_html5lib_tests_has_suites_to_set_aside() {
    let desk = Desk::new();
    let script = "<script>document.write('y')</script>";
    let scripted = FAILING.replacen("\nx\n", &format!("\n{script}\n"), 1);
    desk.write("t/tree-construction/a.dat", PASSING)
        .write("t/tree-construction/scripted/a.dat", &scripted)
        .write("t/scripted_a.dat", &scripted)
        .write("t/encoding/scripted/a.dat", format!("#data\n{script}\n#encoding\nbig5\n"))
        .write(
            "t/serializer/a.test",
            r#"{"tests": [{"description": "", "input": [["Characters", "a"]], "expected": ["a"]}]}"#,
        );
    let stdout = desk.run("check t").expect(0).stdout;
    for line in ["3 set aside: needs its script", "1 set aside: tests html5lib's ser", "1 passed"] {
        assert!(stdout.contains(line), "{stdout}");
    }
    // The folder's name excuses only what a script can change.
    desk.write("t/tree-construction/scripted/b.dat", FAILING).run("check t").expect(1);
    desk.write("a.dat", scripted).run("check a.dat").expect(1);
}

#[test]
fn diff_reads_the_corpus_of_a_run() {
    let desk = Desk::new();
    let case = ladle_records::Case::fragment("<td>x", "tr");
    let folder = ladle_records::Folder::create(desk.path("night")).unwrap();
    folder.add_case(&case).unwrap();
    assert_eq!(desk.run("parse night/corpus").expect(0).stdout, "| <td>\n|   \"x\"\n");
    desk.run("diff night/corpus").expect(0);
    std::fs::rename(desk.path("night/corpus"), desk.path("seeds")).unwrap();
    assert_eq!(desk.run("parse seeds").expect(0).stdout, "| <td>\n|   \"x\"\n");
    let ran = desk.write("corpus/0123456789abcdef.json", "{").run("parse corpus").expect(2);
    assert!(ran.stderr.contains("0123456789abcdef.json: corrupt record"), "{}", ran.stderr);
}
