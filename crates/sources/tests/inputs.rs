//! Reading files and folders.

mod common;

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use common::{folder, gzip, limited, read};
use ladle_records::Case;
use ladle_sources::{Inputs, Item, Options, Shard, artifact, suite};

const DAT: &[u8] = b"#data\n<a>\n#errors\n#document\n\n#data\n<b>\n#errors\n#document\n";

fn read_all(root: &Path) -> Vec<String> {
    read(root, "", Options::default())
}

#[test]
fn a_folder_is_read_in_order_and_other_files_are_counted() {
    let files = folder(&[
        ("z z.HTM", b"caf\xE9"),
        ("LICENSE", b"Permission"),
        ("a.html.GZ", &gzip("é".as_bytes())),
        ("b.xhtml", b""),
        ("c.DAT", DAT),
        ("d/about", b"\n<p>"),
        ("d/logo.png", b"<p>"),
        (".git/x.html", b"<p>"),
    ]);
    let expected = [
        "skipped OtherFile",
        "a.html.GZ:1 é",
        "b.xhtml:1 ",
        "c.DAT:2 <a>",
        "c.DAT:7 <b>",
        "d/about:1 \n<p>",
        "skipped OtherFile",
        "z z.HTM:1 café",
    ];
    assert_eq!(read_all(files.path()), expected);
}

#[test]
fn a_named_file_is_always_read_as_what_it_holds() {
    let files = folder(&[("a.png", b"x"), ("b.txt", DAT), ("c.bin", &gzip(DAT))]);
    let named = |name| read(files.path(), name, Options::default());
    assert_eq!(named("a.png"), ["a.png:1 x"]);
    assert_eq!(named("b.txt"), ["b.txt:2 <a>", "b.txt:7 <b>"]);
    assert_eq!(named("c.bin"), ["c.bin:2 <a>", "c.bin:7 <b>"]);
}

#[test]
fn fuzzer_inputs_are_not_sniffed() {
    let fragment = Case::fragment("x", "td");
    let files = folder(&[
        (&"0a".repeat(20), b"\xEF\xBB\xBF\xE9"),
        ("crash-1", b"\x1F\x8B\x08"),
        ("crash-course.html", b"\xE9"),
        ("seed", &artifact::encode(&fragment)),
    ]);
    let inputs = Inputs::find(&[files.path()], Options::default()).unwrap();
    let cases = inputs.map(|pending| match pending.read() {
        Item::Case(case, _) => case,
        other => panic!("{other:?}"),
    });
    let documents = ["\u{FEFF}\u{FFFD}", "\x1F\u{FFFD}\x08", "é"].map(Case::new);
    assert_eq!(cases.collect::<Vec<_>>(), [&documents[..], &[fragment]].concat());
}

#[test]
fn the_given_encoding_beats_the_declared_one() {
    let files = folder(&[("a.html", b"<meta charset=utf-8>\x93\xFA")]);
    let options = Options { encoding: "sjis".parse().ok(), ..Options::default() };
    assert_eq!(read(files.path(), "", options), ["a.html:1 <meta charset=utf-8>日"]);
}

#[test]
fn a_bad_file_is_named_and_the_rest_are_read() {
    let files = folder(&[
        ("a.dat", b"#data\nx\n"),
        ("b.html", &[b'x'; 101]),
        ("c.html.gz", &gzip(&[b'x'; 10_000])),
        ("d.html.gz", &gzip(b"<p>cut off")[..15]),
        ("e.html", &[b'x'; 100]),
    ]);
    let items = read(files.path(), "", limited(100));
    let too_large = "the content is larger than the input size limit of 100 bytes";
    assert_eq!(items[0], "error a.dat:1: the case has no #document");
    assert_eq!(items[1], format!("error b.html: {too_large}"));
    assert_eq!(items[2], format!("error c.html.gz: {too_large}"));
    assert!(items[3].starts_with("error d.html.gz: the gzip data is damaged or cut off"));
    assert_eq!(items[4], format!("e.html:1 {}", "x".repeat(100)));
}

#[test]
fn a_missing_path_or_a_folder_with_nothing_to_read_fails_at_once() {
    let files = folder(&[("good.html", b""), ("other/a.png", b"")]);
    let error = |name: &str| {
        let paths = ["good.html", name].map(|name| files.path().join(name));
        Inputs::find(&paths, Options::default()).err().unwrap().to_string()
    };
    assert!(error("gone\x1B[2J").contains("gone\\u{1b}[2J: "));
    assert!(error("other").contains("other: nothing to read"));
    let error = suite::find(&[files.path()]).unwrap_err().to_string();
    assert!(error.ends_with("holds no .dat or .test file"));
}

#[cfg(target_os = "linux")]
#[test]
fn links_and_odd_names_are_safe() {
    use std::os::unix::{ffi::OsStrExt, fs::symlink};
    let files = folder(&[("a/x.html", b"x")]);
    let root = files.path();
    std::fs::write(root.join(std::ffi::OsStr::from_bytes(b"\xE9.html")), "y").unwrap();
    for (target, link) in [("..", "a/up"), ("a", "again"), ("gone", "b.html"), ("c", "c")] {
        symlink(target, root.join(link)).unwrap();
    }
    let expected = [
        "a/x.html:1 x",
        "error b.html: No such file or directory (os error 2)",
        "skipped OtherFile",
        "\\xe9.html:1 y",
    ];
    assert_eq!(read_all(root), expected);
}

fn sources(paths: &[PathBuf], shard: &str) -> Vec<String> {
    let options = Options { shard: shard.parse().unwrap(), ..Options::default() };
    let inputs = Inputs::find(paths, options).unwrap();
    let data = inputs.filter_map(|pending| match pending.read() {
        Item::Case(case, _) => Some(case.data),
        _ => None,
    });
    data.collect()
}

#[test]
fn shards_split_the_files_exactly_whatever_the_order_of_arguments() {
    let files = folder(&[
        ("x/1.html", b"1"),
        ("x/1.png", b""),
        ("x/3.html", b"3"),
        ("y/2.html", b"2"),
        ("y/4.html", b"4"),
    ]);
    for names in [["x", "y"], ["y", "x"]] {
        let paths = names.map(|name| files.path().join(name));
        let parts = ["0/3", "1/3", "2/3", "8/9"].map(|shard| sources(&paths, shard).concat());
        assert_eq!(parts, ["14", "2", "3", ""]);
    }
    for bad in ["3/3", "0/0", "1", "a/2", "-1/2"] {
        assert!(bad.parse::<Shard>().is_err(), "{bad}");
    }
}

#[test]
fn workers_share_the_stream_and_progress_adds_up() {
    let files = folder(&[("a.dat", DAT), ("b.html", b"<p>"), ("c.png", b"x")]);
    let inputs = Inputs::find(&[files.path()], Options::default()).unwrap();
    assert_eq!(inputs.total_bytes(), DAT.len() as u64 + 3);
    let (total, inputs) = (inputs.total_bytes(), Mutex::new(inputs));
    let take = || inputs.lock().unwrap().next();
    let work = || std::iter::from_fn(take).map(|p| p.bytes()).sum::<u64>();
    let done = std::thread::scope(|scope| {
        let other = scope.spawn(work);
        work() + other.join().unwrap()
    });
    assert_eq!(done, total);
}
