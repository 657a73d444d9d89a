//! What `ladle init` writes must work in a colleague's clone.

use std::fs;
use std::process::Command;

use crate::support::Desk;

fn git(desk: &Desk, words: &str) -> String {
    let output = Command::new("git").args(words.split(' ')).current_dir(desk.path("")).output();
    let output = output.unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn git_keeps_only_the_verdicts_and_answers_and_merges_them_as_a_union() {
    let desk = Desk::new();
    desk.run("init python").expect(0);
    desk.feed("diff - --against html5ever", &["--compare", "serializer"], "x").expect(0);
    assert!(desk.path("ladle-out/report.html").exists());
    desk.write("ladle-out/triage.txt", "").write("ladle-out/answers.txt", "");
    git(&desk, "init");
    git(&desk, "add .");
    let kept = git(&desk, "-C ladle-out ls-files");
    assert_eq!(kept, ".gitattributes\n.gitignore\nanswers.txt\ntriage.txt\n");
    let merging = git(&desk, "check-attr merge ladle-out/triage.txt ladle-out/answers.txt");
    assert_eq!(merging.matches("merge: union").count(), 2);

    let desk = Desk::new();
    desk.write("ladle-out/.gitignore", "mine").run("init python").expect(0);
    assert_eq!(fs::read_to_string(desk.path("ladle-out/.gitignore")).unwrap(), "mine");
}

#[test]
fn a_rust_project_takes_ladle_from_git_or_says_that_it_cannot_be_shared() {
    let dependency = |desk: &Desk| {
        let manifest = fs::read_to_string(desk.path("fuzz/Cargo.toml")).unwrap();
        let manifest: toml::Table = toml::from_str(&manifest).unwrap();
        serde_json::to_value(&manifest["dependencies"]["ladle-fuzz"]).unwrap()
    };
    let (desk, url) = (Desk::new(), "https://example.invalid/a\"b\\é");
    assert_eq!(desk.run(&format!("init rust --git {url} --rev v1")).expect(0).stderr, "");
    assert_eq!(dependency(&desk), serde_json::json!({"git": url, "rev": "v1"}));

    let desk = Desk::new();
    let mut init = desk.command("init html5ever", &[]);
    let output = init.env("LADLE_CHECKOUT", concat!(env!("CARGO_MANIFEST_DIR"), "/..")).output();
    assert!(String::from_utf8(output.unwrap().stderr).unwrap().contains("--git URL"));
    assert!(dependency(&desk)["path"].is_string());

    for words in ["init rust --git host:path --rev v1", "init node --rev v1"] {
        let desk = Desk::new();
        desk.run(words).expect(2);
        assert_eq!(desk.count_files(""), 0);
    }
}

#[test]
fn an_engine_is_built_once_before_it_starts_and_only_if_it_is_used() {
    let desk = Desk::new();
    desk.write(
        "ladle.toml",
        r#"
        baseline = "old"
        build.mine = "echo built | tee -a builds; echo 'exec \"$LADLE\" serve' >mine.sh"
        build.old = "echo broken >&2; exit 7"
        [engines]
        mine = "cmd:sh mine.sh"
        old = "cmd:sh mine.sh"
        "#,
    );
    desk.feed("parse", &[], "x").expect(0);
    assert!(!desk.path("builds").exists());
    let ran = desk.feed("diff - --no-baseline --jobs 2", &[], "x").expect(0);
    assert!(ran.stderr.contains("built\n") && !ran.stdout.contains("built"));
    assert_eq!(fs::read_to_string(desk.path("builds")).unwrap(), "built\n");
    let mut below = desk.command("parse --parser mine ../builds", &[]);
    assert!(below.current_dir(desk.path("ladle-out")).output().unwrap().status.success());
    assert_eq!(fs::read_to_string(desk.path("builds")).unwrap(), "built\nbuilt\n");
    for words in ["diff -", "parse --parser old", "compare - --parsers ladle,old"] {
        let stderr = desk.feed(words, &[], "x").expect(2).stderr;
        assert!(stderr.contains("broken") && stderr.contains("old did not build"), "{stderr}");
    }
    let stderr = desk.write("ladle.toml", "\nbuild.typo = 'make'").run("report").expect(2).stderr;
    assert!(stderr.contains("ladle.toml:2: ") && stderr.contains("typo"), "{stderr}");
}
