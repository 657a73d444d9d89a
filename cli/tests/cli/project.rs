//! Named engines, `ladle.toml` and `ladle init`.

use std::fs;

use ladle_records::{Diagnosis, Folder, Verdict};

use crate::support::{Desk, faulty, text};

const INPUT: &str = "<b>x";

/// It reads `<b>` as `<i>`.
fn wrong() -> String {
    faulty("ladle", "s/<b>/<i>/")
}

fn diff(desk: &Desk, against: &str, status: i32) -> String {
    desk.feed("diff - --against", &[against], INPUT).expect(status).stderr
}

fn project(desk: &Desk, keys: &str) {
    desk.write("ladle.toml", format!("{keys}\n[engines]\nmine = '''{}'''\n", wrong()));
}

#[test]
fn a_verdict_on_a_named_engine_outlasts_its_command() {
    let desk = Desk::new();
    diff(&desk, &format!("mine={}", wrong()), 1);
    let finding = desk.finding();
    assert_eq!(text(&finding, "against"), "mine");
    desk.run(&format!("triage {} --verdict their-bug", text(&finding, "id"))).expect(0);
    diff(&desk, &format!("mine={} # changed", wrong()), 0);
    assert_eq!(desk.finding()["id"], finding["id"]);

    let ran = desk.run("replay");
    assert!(
        ran.stderr.contains("mine=cmd:COMMAND") && ran.stdout.contains("1 not run"),
        "{}",
        ran.stderr
    );
    desk.write("ladle.toml", "[engines]\nmine = 'cmd:\"$LADLE\" serve'");
    assert!(desk.run(&desk.replay()).expect(0).stdout.contains("1 fixed"));
}

#[test]
fn a_named_engine_has_the_known_differences_of_its_edition() {
    let desk = Desk::new();
    let run = |flags: &str, status| {
        desk.feed(&format!("diff -{flags}"), &[], "<select><b>").expect(status)
    };
    let engines = "[engines]\nold = 'cmd:\"$LADLE\" serve --parser 2023'";
    desk.write("ladle.toml", format!("edition = 2023\n{engines}"));
    run("", 0);
    run(" --out a --edition 2025", 1);
    run(" --out b --like html5ever", 1);
    run(" --out c --like old", 2);
}

#[test]
fn a_name_adopts_the_findings_diagnoses_and_verdicts_of_its_command() {
    let desk = Desk::new();
    diff(&desk, &wrong(), 1);
    let old = desk.finding();
    desk.run(&format!("triage {} --verdict their-bug --note told", text(&old, "id"))).expect(0);
    let folder = Folder::open(desk.path("ladle-out")).unwrap();
    let (narrow, mut wide) =
        (Diagnosis::new(&wrong(), ["a"]), Diagnosis::new(&wrong(), ["a", "b"]));
    wide.replaces.insert(narrow.id.clone());
    for diagnosis in [&narrow, &wide] {
        folder.put_diagnosis(diagnosis).unwrap();
    }
    folder.edit_triage(|triage| triage.set_diagnosis(&narrow, Verdict::Duplicate, None)).unwrap();
    let verdicts = fs::read(folder.triage_path()).unwrap();

    let holds_all_under = |name: &str| {
        let finding = desk.finding();
        let fields = ["against", "status", "note"].map(|field| text(&finding, field));
        assert_eq!(fields, [name, "triaged", "told"]);
        let contents = folder.contents().unwrap();
        let wide = &contents.diagnoses[&Diagnosis::new(name, ["a", "b"]).id];
        assert_eq!(contents.decision_on(wide).unwrap().verdict, Verdict::Duplicate);
        assert!(contents.diagnoses.values().all(|diagnosis| diagnosis.against == name));
        assert!(contents.runs.iter().all(|run| run.engines.keys().eq([name])));
    };
    assert!(diff(&desk, &format!("mine={}", wrong()), 0).contains("mine adopted"));
    holds_all_under("mine");
    desk.run("adopt other mine").expect(0);
    holds_all_under("other");
    assert!(desk.run("adopt other mine").expect(2).stderr.contains("holds nothing of mine"));
    desk.run("adopt html5ever other").expect(2);

    let fresh = Desk::new();
    diff(fresh.write("ladle-out/triage.txt", verdicts), &format!("mine={}", wrong()), 0);
}

#[test]
fn the_project_file_gives_defaults_that_flags_override() {
    let desk = Desk::new();
    project(&desk, "out = 'night'\npromote-to = 'tests'");
    desk.feed("diff -", &[], INPUT).expect(1);
    let finding = desk.findings("night").remove(0);
    assert_eq!(text(&finding, "against"), "mine");
    desk.run(&format!("promote {}", text(&finding, "id"))).expect(0);
    desk.run(&format!("promote {} --to others", text(&finding, "id"))).expect(0);
    assert_eq!((desk.count_files("tests"), desk.count_files("others")), (1, 1));
    desk.run("check tests").expect(0);
    desk.run("check tests --parser mine").expect(1);
    assert!(desk.feed("parse --parser mine", &[], INPUT).expect(0).stdout.contains("<i>"));
    assert!(desk.feed("compare - --parsers ladle,mine", &[], INPUT).stdout.contains("== mine"));
    desk.feed("diff - --against html5ever --out day", &[], INPUT).expect(0);
    assert!(desk.path("day").exists() && !desk.path("ladle-out").exists());

    for keys in ["against = ['html5ever']", "baseline = 'mine'"] {
        project(&desk, keys);
        desk.feed("diff -", &[], "x").expect(0);
        let folder = Folder::open(desk.path("ladle-out")).unwrap();
        assert!(
            folder.contents().unwrap().runs.iter().all(|run| run.engines.contains_key("html5ever"))
        );
    }
}

#[test]
fn a_mistake_in_the_project_file_names_its_line() {
    let desk = Desk::new();
    for (mistake, line, cause) in [
        (&b"editon = '2023'"[..], 2, "editon"),
        (b"edition = '2024'", 2, "choose from"),
        (b"edition = 2023\nlike = 'html5ever'", 3, "not both"),
        (b"out = 1", 2, "string"),
        (b"out = ''", 2, "name a folder"),
        (b"out = 'a", 2, ""),
        (b"out = '\xE9'", 2, "UTF-8"),
        (b"against = ['typo']", 2, "typo"),
        (b"against = []", 2, "at least one"),
        (b"baseline = 'typo'", 2, "typo"),
        (b"[engines]\na = 'node a.js'", 3, "cmd:node a.js"),
        (b"[engines]\na = 'cmd:a'\nxml = 'cmd:a'", 4, "choose another"),
        (b"[engines]\nout = 'a'", 3, "above"),
    ] {
        let stderr =
            desk.write("ladle.toml", [b"# A\n", mistake].concat()).run("report").expect(2).stderr;
        assert!(
            stderr.contains(&format!("ladle.toml:{line}: ")) && stderr.contains(cause),
            "{stderr}"
        );
    }
    desk.run("fuzz --help").expect(0);
    desk.write("ladle.toml", "\u{FEFF}# A\r\nout = 'night'\r\n").feed("diff -", &[], "x").expect(0);
    assert!(desk.path("night").exists());
}

#[test]
fn init_writes_a_project_for_every_adapter_and_overwrites_nothing() {
    let refusal = Desk::new().run("init netscape").expect(2).stderr;
    let listed = refusal.split_once("possible values: ").unwrap().1.split_once(']').unwrap().0;
    let adapters = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../adapters")).unwrap();
    let is_adapter = |folder: &std::path::PathBuf| {
        ["adapter.mjs", "adapter.py", "adapter.go", "Adapter.java", "ladle.rs"]
            .iter()
            .any(|f| folder.join(f).exists())
    };
    assert_eq!(
        listed.split(", ").count(),
        adapters.map(|it| it.unwrap().path()).filter(is_adapter).count()
    );
    for parser in listed.split(", ") {
        let desk = Desk::new();
        let stdout = desk.run(&format!("init {parser}")).expect(0).stdout;
        let adapter = stdout.split([' ', ',']).nth(1).unwrap();
        assert!(
            stdout.contains("ladle fuzz") && fs::metadata(desk.path(adapter)).unwrap().len() > 500
        );
        assert!(desk.feed("parse", &[], "x").expect(0).stdout.contains("<html>"));
        for kept in [adapter, "ladle.toml"] {
            let desk = Desk::new();
            desk.write(kept, "mine").run(&format!("init {parser}")).expect(2);
            assert_eq!(fs::read_to_string(desk.path(kept)).unwrap(), "mine");
            assert_eq!(desk.count_files(""), 1);
        }
    }
}

#[test]
fn init_rust_depends_on_the_package_here_and_leaves_a_fuzz_crate_as_it_is() {
    let read = |desk: &Desk, path| fs::read_to_string(desk.path(path)).unwrap();
    let (dependency, package) = ("soup = { path = \"..\" }", "[package]\nname = 'soup'");
    let desk = Desk::new();
    desk.write("Cargo.toml", package).run("init rust").expect(0);
    assert!(read(&desk, "fuzz/Cargo.toml").contains(dependency));
    assert!(read(&desk, "fuzz/fuzz_targets/ladle.rs").contains("package: \"soup\""));

    let desk = Desk::new();
    desk.write("Cargo.toml", package).write("fuzz/Cargo.toml", "mine");
    let stdout = desk.run("init rust").expect(0).stdout;
    assert!(stdout.contains(dependency) && stdout.contains("[[bin]]"), "{stdout}");
    assert_eq!(read(&desk, "fuzz/Cargo.toml"), "mine");
}

#[test]
fn first_contact_tells_a_mistake_in_the_dump_from_a_bug_in_the_parser() {
    let edited = |script: &str| format!("cmd:\"$LADLE\" serve | sed -u '{script}'");
    let first_contact = |engine: &str, status| {
        let desk = Desk::new();
        desk.feed("diff - --against", &[engine], "x").expect(status).stderr
    };
    for (script, advice) in [
        (r#"s/a=\\"1\\"/@/; s/c=\\"3\\"/a=\\"1\\"/; s/@/c=\\"3\\"/"#, "sorted by name"),
        ("s/<!-- x -->/<!--x-->/", "a comment has a space"),
        ("s/  /    /g", "two spaces"),
        ("s/  / /g", "two spaces"),
        (r"s/<[a-z]*>/\U&/g", "lower case"),
        ("s/content/#document-fragment/", "template's contents"),
        ("s/<svg g>/<svg:g>/", "<svg name>"),
        ("s/d?>/d>/", "processing instruction"),
    ] {
        let stderr = first_contact(&edited(script), 2);
        assert!(
            stderr.contains("not in the parser") && stderr.contains(advice),
            "{script}: {stderr}"
        );
    }
    let stderr = first_contact(&edited("s/xlink href/xlink:href/"), 0);
    assert!(stderr.contains("unless the parser lacks this"), "{stderr}");
    let stderr = first_contact(&faulty("ladle", "s/<g>/<circle>/"), 0);
    assert!(stderr.contains("a bug in the parser") && !stderr.contains("mistake"), "{stderr}");
    for parser in ["ladle", "2023", "html5ever"] {
        assert!(!first_contact(&faulty(parser, ""), 0).contains("engine"), "{parser}");
    }
    for parser in ["2007", "cmarkup", "ie6", "tasman", "mozilla", "safari", "opera7", "xml"] {
        let ran = Desk::new().feed("diff - --against", &[&faulty(parser, "")], "x");
        assert!(!ran.stderr.contains("not in the parser"), "{parser}: {}", ran.stderr);
    }

    let (desk, comments) = (Desk::new(), edited("s/<!-- x -->/<!--x-->/"));
    desk.feed("diff - --no-adapter-check --against", &[&comments], "x").expect(0);
    desk.feed("diff - --against", &[&comments], "x").expect(0);
    desk.write("a.dat", "#data\n<!--x-->\n#document-fragment\np\n#document\n| <!-- x -->\n");
    let stderr = desk.feed("check a.dat --parser", &[&comments], "").expect(1).stderr;
    assert!(stderr.contains("a comment has a space"), "{stderr}");
}

/// A tree with every kind of node, as each skeleton's `parse` would give it.
const SKELETONS: [(&str, &str, &str, &str); 4] = [
    (
        "node",
        "ladle-adapter.mjs",
        "throw new Unsupported(",
        r#"const [namespace, data] = ["", "é"], attribute = (name) => ({namespace, name, value: "1"});
        return [{type: "doctype", name: "html", publicId: "p", systemId: ""},
          {type: "element", namespace, name: "template", attributes: ["b", "a-", "a"].map(attribute), children: [],
            content: [{type: "text", data}, {type: "text", data}, {type: "comment", data}, {type: "instruction", target: "t", data}]}];"#,
    ),
    (
        "python",
        "ladle_adapter.py",
        "raise UnsupportedError(",
        r#"return [Node("doctype", "html", public_id="p"), Node("element", "template", attributes={"b": "1", "a-": "1", "a": "1"},
          content=[Node("text", data="é"), Node("text", data="é"), Node("comment", data="é"), Node("instruction", "t", "é")])]"#,
    ),
    (
        "go",
        "ladle-adapter/main.go",
        "return nil, unsupported(",
        r#"return []node{{kind: "doctype", name: "html", publicID: "p"}, {kind: "element", name: "template",
          attributes: map[string]string{"b": "1", "a-": "1", "a": "1"}, children: []node{{kind: "text", data: "é"},
          {kind: "text", data: "é"}, {kind: "comment", data: "é"}, {kind: "instruction", name: "t", data: "é"}}}}, nil"#,
    ),
    (
        "java",
        "ladle-adapter/Adapter.java",
        "throw new Unsupported(",
        r#"var e = "\u00e9"; return List.of(new Doctype("html", "p", ""), new Element("template",
          Map.of("b", "1", "a-", "1", "a", "1"), List.of(new Text(e), new Text(e), new Comment(e), new Instruction("t", e))));"#,
    ),
];

#[test]
#[ignore = "needs Node.js, Python, Go, Java and Debian's gson"]
fn each_skeleton_runs_and_prints_the_dump() {
    let expected = "| <!DOCTYPE html \"p\" \"\">\n| <template>\n|   a=\"1\"\n|   a-=\"1\"\n|   b=\"1\"\n\
                    |   content\n|     \"éé\"\n|     <!-- é -->\n|     <?t é?>\n";
    for (language, path, placeholder, body) in SKELETONS {
        let desk = Desk::new();
        desk.write("go.mod", "module mine\ngo 1.19\n").run(&format!("init {language}")).expect(0);
        desk.write("ladle-adapter/gson.jar", fs::read("/usr/share/java/gson.jar").unwrap());
        let parse = || desk.feed("parse --parser my-parser", &[], "x");
        assert!(parse().expect(2).stderr.contains("not written yet"), "{language}");
        let source = fs::read_to_string(desk.path(path)).unwrap();
        let line =
            source.lines().map(str::trim).find(|line| line.starts_with(placeholder)).unwrap();
        desk.write(path, source.replace(line, body));
        assert_eq!(parse().expect(0).stdout, expected, "{language}");
    }
}
