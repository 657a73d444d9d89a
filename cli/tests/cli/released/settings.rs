//! The released keys of `ladle.toml`, and the variables that the program reads.

use std::fs;

use crate::support::{Desk, text};

const ENGINES: &str = r#"[engines]
old = 'cmd:"$LADLE" serve --parser 2023'
fork = 'cmd:"$LADLE" serve --parser html5ever'
"#;

#[test]
fn each_key_has_its_effect() {
    let diff = |keys: &str, input| {
        let desk = Desk::new();
        desk.write("ladle.toml", format!("{keys}\n{ENGINES}"));
        (desk.feed("diff -", &[], input).status, desk)
    };
    // The input, the keys without the one that is tried, that one, and the status before and after.
    for (input, others, key, statuses) in [
        ("<select><b>", "", "against = 'fork'", [1, 0]),
        ("<select><b>", "", "against = ['fork', 'html5ever']", [1, 0]),
        ("<select><b>", "against = 'old'", "edition = '2023'", [1, 0]),
        ("<?a?>", "against = 'fork'", "like = 'html5ever'", [1, 0]),
        ("<?a?>", "", "baseline = 'old'", [1, 0]),
        ("<p a='<'>", "against = 'old'", "compare = 'serializer'", [0, 1]),
        ("<p a='<'>", "against = 'old'", "compare = ['pieces', 'serializer']", [0, 1]),
    ] {
        let with_key = format!("{others}\n{key}");
        assert_eq!([others, &with_key].map(|keys| diff(keys, input).0), statuses, "{key}");
    }
    let (_, desk) = diff("out = 'night'\npromote-to = 'test/ladle'\ncompare = []", "<select><b>");
    desk.run(&format!("promote {}", text(&desk.bugs("night")[0], "id"))).expect(0);
    assert_eq!(desk.count_files("test/ladle"), 1);
}

#[test]
fn variables_name_the_browsers() {
    for (browser, variable) in [("chromium", "LADLE_CHROMIUM"), ("firefox", "LADLE_FIREFOX")] {
        let desk = Desk::new();
        let mut command = desk.write("a.html", "x").command("parse a.html --parser", &[browser]);
        let stderr = command.env(variable, "/no/such").output().unwrap().stderr;
        assert!(String::from_utf8(stderr).unwrap().contains("/no/such"), "{variable}");
    }
}

#[test]
fn a_variable_names_the_checkout() {
    let desk = Desk::new();
    desk.write("Cargo.toml", "[package]\nname = 'soup'");
    desk.write("elsewhere/fuzz/Cargo.toml", "[package]\nname = \"ladle-fuzz\"");
    let output = desk.command("init rust", &[]).env("LADLE_CHECKOUT", "elsewhere").output();
    assert!(output.unwrap().status.success());
    let manifest = fs::read_to_string(desk.path("fuzz/Cargo.toml")).unwrap();
    assert!(manifest.contains("elsewhere/fuzz"), "{manifest}");
}
