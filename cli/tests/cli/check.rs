//! Exit 0 from `check` means that something was compared, and that nothing is wrong.

use crate::support::{Desk, faulty};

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

/// A first attempt at a parser, with its adapter. It works on the text of the JSON string.
const TWENTY_LINES: &str = r#"while read -r request; do
    case $request in *'"context":"'*) echo '{"tree":""}'; continue ;; esac
    rest=${request#*'"data":"'}
    rest=${rest%'","context"'*}
    tree='| <html>\n|   <head>\n|   <body>' margin='\n|     ' open=' '
    while [ "$rest" ]; do
        text=${rest%%<*} tag=${rest#<}
        name=${tag%%[ >]*}
        case $rest in
        '</'*'>'*)
            while [ "$open" != "${open#* "${name#/}" }" ]; do open=" ${open#* * }" margin=${margin%  }; done
            rest=${rest#*>} ;;
        '<'*'>'*)
            tree="$tree$margin<$name>" open=" $name$open" margin="$margin  "
            rest=${rest#*>} ;;
        *) tree="$tree$margin\\\"${text:-$rest}\\\"" rest=${rest#"${text:-$rest}"} ;;
        esac
    done
    printf '{"tree":"%s"}\n' "$tree"
done
"#;
const SUITE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../corpus/suite");

/// The numbers of passed and of all cases in each row of the table.
fn table(stdout: &str) -> Vec<(&str, usize, usize)> {
    let rows = stdout.lines().skip_while(|line| !line.starts_with("Part  ")).skip(1);
    let row = |line| {
        let mut cells = str::split(line, "  ").map(str::trim).filter(|cell| !cell.is_empty());
        let mut cell = || cells.next().unwrap();
        (cell(), cell().parse().unwrap(), cell().parse().unwrap())
    };
    rows.take_while(|line| !line.is_empty()).map(row).collect()
}

#[test]
fn a_parser_of_twenty_lines_is_told_what_to_do_next() {
    let desk = Desk::new();
    desk.write("parser.sh", TWENTY_LINES);
    let stdout = desk.feed("check --parser", &["cmd:sh parser.sh", SUITE], "").expect(1).stdout;
    let rows = table(&stdout);
    let (passed, cases) = rows.iter().fold((0, 0), |sum, row| (sum.0 + row.1, sum.1 + row.2));
    let total = format!("{passed} passed, {} failed", cases - passed);
    assert_eq!(stdout.lines().last(), Some(total.as_str()));
    assert!(rows[0].0 == "Text and plain tags" && rows[0].1 > 0, "{rows:?}");
    for missing in ["Attributes are", "Doctypes are", "SVG is", "MathML is"] {
        assert!(stdout.contains(&format!("{missing} not implemented")), "{missing}: {rows:?}");
    }
    assert!(stdout.contains("Next: Text and plain tags."));
    // Every failure has its line, and beside the first ten only the next one has more.
    assert_eq!(stdout.lines().filter(|line| line.starts_with("FAIL ")).count(), cases - passed);
    assert_eq!(stdout.matches("input (scripting").count(), 11);
}

#[test]
fn a_missing_part_fails_no_earlier_one_and_is_the_next() {
    let desk = Desk::new();
    let check =
        |words, edit: &str| desk.feed(words, &[&faulty("ladle", edit), SUITE], "").expect(1).stdout;
    let no_mathml = "s/<math/<nath/g";
    let stdout = check("check --parser", no_mathml);
    let rows = table(&stdout);
    let first = rows.iter().find(|(_, passed, cases)| passed < cases).unwrap();
    assert_eq!((first.0, first.1), ("MathML", 0), "{rows:?}");
    assert_eq!(stdout.matches("not implemented").count(), 1);
    let next = stdout.split_once("Next: MathML.").unwrap().1;
    assert!(next.contains(".dat:") && next.contains("<math") && next.contains("<nath>"), "{next}");

    let all = check("check --all --parser", no_mathml);
    assert_eq!(table(&all), rows);
    assert_eq!(all.matches("input (scripting").count(), all.matches("FAIL ").count() + 1);
}

#[test]
fn a_few_failures_are_all_shown_and_need_no_table() {
    let desk = Desk::new();
    let stdout = desk.write("a.dat", [FAILING; 10].join("\n")).run("check a.dat").expect(1).stdout;
    assert_eq!((stdout.matches("expected:").count(), table(&stdout)), (10, vec![]));
    let stdout =
        desk.write("b.dat", PASSING).write("c.dat", FAILING).run("check .").expect(1).stdout;
    assert_eq!(table(&stdout), [("Fragments", 1, 12)]);
}
