//! Reading and writing tree construction suites.

use std::path::Path;

use ladle_sources::suite::{Suite, TreeTest, sort_attributes, write_dat};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const SAMPLE: &str = "#data\n<p>é\n\nb\n#errors\n(1,3): no doctype\n#new-errors\n(1:1) code\n\
    #script-on\n#document-fragment\nsvg desc\n#document\n| <p>\n|   \"é\n\nb\"\n\n\
    #description\nnothing at all\n#data\n\n#errors\n#document-fragment\ntd\n#document\n";

fn read(bytes: impl AsRef<[u8]>) -> Result<Vec<TreeTest>, String> {
    match Suite::parse(Path::new("a.dat"), bytes.as_ref()) {
        Ok(Suite::Tree(tests)) => Ok(tests),
        Ok(other) => panic!("not a tree suite: {other:?}"),
        Err(error) => Err(error.to_string()),
    }
}

#[test]
fn reads_every_section() {
    let first = TreeTest {
        line: 1,
        data: "<p>é\n\nb".into(),
        errors: vec!["(1,3): no doctype".into()],
        new_errors: vec!["(1:1) code".into()],
        context: Some("svg desc".into()),
        scripting: Some(true),
        document: Some("| <p>\n|   \"é\n\nb\"".into()),
        ..TreeTest::default()
    };
    let second = TreeTest {
        line: 20,
        description: Some("nothing at all".into()),
        context: Some("td".into()),
        document: Some(String::new()),
        ..TreeTest::default()
    };
    assert_eq!(read(SAMPLE).unwrap(), [first, second]);
}

#[test]
fn writes_the_public_form() {
    assert_eq!(write_dat(&read(SAMPLE).unwrap()), SAMPLE);
}

#[test]
fn reads_older_and_looser_forms() {
    let text = "#data\n#errors\n#document-fragment div\n| \"x\"\n\n\n\
                #data\na\r\n\0\x0C\r\n#document\n| <html>\n\
                #data\n#x\n#document\nb\n#errors\n#document\n| \"#x\n#document\nb\"";
    let tests = read(text).unwrap();
    let data: Vec<&str> = tests.iter().map(|test| test.data.as_str()).collect();
    assert_eq!(data, ["", "a\r\n\0\x0C\r", "#x\n#document\nb"]);
    assert_eq!(tests[0].context.as_deref(), Some("div"));
    assert_eq!(tests[0].document.as_deref(), Some("| \"x\""));
    assert_eq!(tests[1].scripting_flags(), [false, true]);
    assert_eq!(tests[2].document.as_deref(), Some("| \"#x\n#document\nb\""));
}

#[test]
fn options_may_come_before_the_errors() {
    let options = "#document-fragment\nsvg desc\n#new-errors\n(1:1) code\n#script-on\n#chunks\n1\n";
    let before = read(format!("#data\n<td>x\n{options}#errors\n#document\n")).unwrap();
    assert_eq!(before, read(format!("#data\n<td>x\n#errors\n{options}#document\n")).unwrap());
    assert_eq!((&*before[0].data, before[0].context.as_deref()), ("<td>x", Some("svg desc")));
    let data = "a\n#document-fragment\n<p>";
    assert_eq!(read(format!("#data\n{data}\n#errors\n#document\n")).unwrap()[0].data, data);
}

#[test]
fn extensions_hold_what_a_tree_cannot() {
    let text = "#data-json\n\"a\\n#errors\"\n#errors\n#quirks-mode\nquirks\n#chunks\n1 3\n\
                #check\nchunking\n#engine\nhtml5ever\n";
    let tests = read(text).unwrap();
    assert_eq!(tests[0].data, "a\n#errors");
    assert_eq!(tests[0].case().chunks, [1, 3]);
    assert_eq!(tests[0].document, None);
    assert_eq!(write_dat(&tests), text);
}

#[test]
fn reads_what_editors_save() {
    let windows = SAMPLE.replace('\n', "\r\n");
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(order).collect()
    };
    for saved in [
        format!("\u{FEFF}{SAMPLE}").into_bytes(),
        utf16(&format!("\u{FEFF}{windows}"), u16::to_le_bytes),
        utf16(SAMPLE, u16::to_be_bytes),
        windows.into_bytes(),
    ] {
        assert_eq!(read(saved), read(SAMPLE));
    }
}

#[test]
fn a_broken_file_is_refused_with_line_and_cause() {
    let cases: [(&[u8], &str); 19] = [
        (b"<p>", "1: expected #data"),
        (b"#data\rx\r#document\r", "1: the file has CR line ends"),
        (b"#data\nx\n#document\n| <p> \n| <b>\n", "4: this node is cut off, or stray text"),
        (b"#errors\n#document\n", "1: the case has no #data"),
        (b"#data\nx\n#errors\n", "1: the case has no #document"),
        (b"#data\nx\n\n#data\ny\n#errors\n#document\n", "1: the case has no #document"),
        (b"#data\nx\n#errors\n#script-of\n#document\n", "4: unknown section #script-of"),
        (b"#data\nx\n#document\n<p>\n", "4: a line of the tree must start"),
        (b"#data\nx\n#document\n| <p>\n<b>\n| <i>\n", "5: a line of the tree must start"),
        (b"#data\nx\n#document\n| <p>\n|   \"cut", "5: this node is cut off"),
        (b"#data\nx\n#document\n| <p>\n#document\n| <p>\n", "5: #document comes twice"),
        (b"#data\nx\n#document-fragment\n#document\n", "3: #document-fragment must be"),
        (b"#data\nx\n#script-on\n#script-off\n#document\n", "4: #script-off contradicts"),
        (b"#data\nx\n#chunks\n1 b\n#document\n", "3: #chunks must be byte offsets"),
        (b"#data\nx\n#quirks-mode\nodd\n#document\n", "3: #quirks-mode must be one of"),
        (b"#data-json\nx\n#document\n", "1: #data holds bad JSON"),
        (b"#data\n\xE9\n#document\n", "2: the text is not UTF-8"),
        (b"#data\r\na\rb\r\n#document\r\n", "2: the file mixes CRLF"),
        (b"#data\na\r\n#errors\r\n#document\r\n", "3: the file mixes LF and CRLF"),
    ];
    for (bytes, expected) in cases {
        let error = read(bytes).expect_err(expected);
        assert!(error.starts_with(&format!("a.dat:{expected}")), "{error}");
    }
}

#[test]
fn attribute_order_is_normalized() {
    let dump = |rows: &[&str]| format!("| <a>\n|   {}", rows.join("\n|   "));
    let (text, long) = ("\"a=\"b\"", "z=\"1\n| 2\"");
    let written = dump(&["\u{FF5E}=\"\"", long, "😀=\"\"", "a-b=\"\"", "a=\"\"", "<=\"\"", text]);
    let sorted = dump(&["<=\"\"", "a=\"\"", "a-b=\"\"", long, "😀=\"\"", "\u{FF5E}=\"\"", text]);
    assert_eq!(sort_attributes(&written), sorted);
    assert_eq!(sort_attributes(&sorted), sorted);
}

fn awkward_text() -> impl Strategy<Value = String> {
    let pieces = "#data,#errors,#document,#document-fragment,#encoding,#description,#check,#x,-json,\
                  \n,\n,\n| ,| ,\r,\0, ,\",=\",<,>,<!-- , -->,<?,a,é,\u{FEFF},{";
    let piece = prop::sample::select(pieces.split(',').collect::<Vec<_>>());
    prop::collection::vec(piece, 0..7).prop_map(|pieces| pieces.concat())
}

prop_compose! {
    fn any_test()(
        (data, document) in (awkward_text(), awkward_text()),
        bar in prop::sample::select(&["", "| "][..]),
        [description, context, check, engine] in
            prop::array::uniform4(prop::option::weighted(0.3, awkward_text())),
        [errors, new_errors] in prop::array::uniform2(prop::collection::vec(awkward_text(), 0..2)),
        scripting in any::<Option<bool>>(),
        chunks in prop::collection::vec(0..99_usize, 0..3),
    ) -> TreeTest {
        let document = (check.is_none() || !bar.is_empty()).then(|| format!("{bar}{document}"));
        TreeTest {
            description, data, errors, new_errors, context, scripting, chunks, check, engine,
            document, ..TreeTest::default()
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_strings_survive_writing(tests in prop::collection::vec(any_test(), 1..4)) {
        let mut again = read(write_dat(&tests)).unwrap();
        again.iter_mut().for_each(|test| test.line = 0);
        prop_assert_eq!(again, tests);
    }

    #[test]
    fn sorting_attributes_loses_nothing(text in awkward_text(), more in awkward_text()) {
        let dump = format!("| <a>\n|   b=\"{text}\"\n|   a=\"{more}");
        prop_assert_eq!(sort_attributes(&dump).len(), dump.len());
    }
}
