//! Data flows one way, so no module of the harness may use a later one.

use std::fs;
use std::path::{Path, PathBuf};

/// Every module, each after all that it may use.
#[rustfmt::skip]
const ORDER: &[&str] = &[
    "error", "markup", "without", "settings", "project", "pattern", "coverage", "edit_coverage", "known",
    "trace", "parts", "checks",
    "generate", "parsers", "compare", "explain", "judge", "shrink", "diagnose",
    "attribute", "record", "examine",
    "aspects", "promote", "suites", "generated_suite", "run", "targets",
];

fn files_under(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files_under(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.into()],
    }
}

/// The first segment of each path in `source` that starts with `prefix`, those in braces too.
fn roots<'a>(source: &'a str, prefix: &str) -> Vec<&'a str> {
    let word = |path: &'a str| {
        let mut words = path.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_');
        words.next().unwrap()
    };
    let mut roots = Vec::new();
    for path in source.split(prefix).skip(1) {
        let mut depth = 0;
        for (at, c) in path.char_indices() {
            depth += i32::from(c == '{') - i32::from(c == '}');
            match (depth, c) {
                (0, _) => break,
                (1, '{' | ',') => roots.push(word(&path[at + 1..])),
                _ => {}
            }
        }
        roots.push(word(path));
    }
    roots
}

/// The later modules that `source` uses. It is a file of `module`, `depth` modules below the root.
fn later_modules<'a>(module: &str, depth: usize, source: &'a str) -> Vec<&'a str> {
    let place = ORDER.iter().position(|&name| name == module);
    let later = &ORDER[place.unwrap_or_else(|| panic!("add {module} to ORDER")) + 1..];
    let used = [roots(source, "crate::"), roots(source, &"super::".repeat(depth))].concat();
    used.into_iter().filter(|name| later.contains(name)).collect()
}

#[test]
fn no_module_uses_a_later_one() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let files = files_under(&root);
    assert!(files.len() > ORDER.len());
    for file in files.iter().filter(|file| !file.ends_with("lib.rs")) {
        let path = file.strip_prefix(&root).unwrap().with_extension("");
        let module = path.iter().next().unwrap().to_str().unwrap();
        let depth = path.iter().filter(|&part| part != "mod").count();
        let source = fs::read_to_string(file).unwrap();
        assert_eq!(later_modules(module, depth, &source), [""; 0], "in {}", file.display());
    }
}

#[test]
fn a_backward_import_is_seen_in_every_form() {
    for source in [
        "use crate::run::Host;",
        "use crate::{Error, markup::{name, pieces},\n run};",
        "let seed = crate::run::fresh_seed();",
        "use super::super::run;",
    ] {
        assert_eq!(later_modules("shrink", 2, source), ["run"], "{source}");
    }
}
