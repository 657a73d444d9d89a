//! The source keeps edits apart from the standard's rules.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

fn files_under(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files_under(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.into()],
    }
}

/// Each file's path in `src/`, and its code without comments.
fn sources() -> BTreeMap<PathBuf, String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let read = |file: PathBuf| {
        let text = fs::read_to_string(&file).unwrap();
        let code = text.split_inclusive('\n').filter(|line| !line.trim_start().starts_with("//"));
        (file.strip_prefix(&root).unwrap().into(), code.collect())
    };
    files_under(&root).into_iter().map(read).collect()
}

fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// What follows `crate::` in `code`: one name, or each in the braces.
fn roots(code: &str) -> impl Iterator<Item = &str> {
    code.split("crate::").skip(1).flat_map(|path| match path.strip_prefix('{') {
        Some(list) => words(list.split(';').next().unwrap()).collect(),
        None => Vec::from_iter(words(path).next()),
    })
}

/// The top-level modules that `start` uses, directly or not.
fn reached_from(start: &str) -> BTreeSet<String> {
    let sources = sources();
    let exports = sources[Path::new("lib.rs")].split("pub use ").skip(1);
    let exports = Vec::from_iter(exports.map(|path| path.split(';').next().unwrap()));
    let module_of = |name: &str| {
        let export = exports.iter().find(|path| words(path).any(|word| word == name));
        export.and_then(|path| words(path).next()).unwrap_or(name).to_owned()
    };
    let (mut reached, mut waiting) = (BTreeSet::new(), vec![start.to_owned()]);
    while let Some(module) = waiting.pop() {
        let own = sources.iter().filter(|(path, _)| path.with_extension("").starts_with(&module));
        let used = own.flat_map(|(_, code)| roots(code)).map(module_of);
        waiting.extend(used.filter(|used| *used != module && reached.insert(used.clone())));
    }
    reached
}

#[test]
fn no_circle_of_imports_runs_through_the_edits_or_the_vocabulary() {
    for module in ["edits", "standard"] {
        let reached = reached_from(module);
        assert!(reached.contains("names") && !reached.contains(module), "{module}: {reached:?}");
    }
    // It does see a circle: an observer is shown the tree builder, which calls the observer.
    assert!(reached_from("observer").contains("observer"));
}

#[test]
fn nothing_imports_the_deviations_that_are_written_by_hand() {
    for (path, code) in sources() {
        assert!(!code.contains("hand_written::"), "{}", path.display());
    }
}

#[test]
fn only_the_edited_modules_and_the_tokenizer_loop_ask_whether_a_parse_is_edited() {
    let mut asking = BTreeSet::new();
    for (path, code) in sources() {
        let code = code.replace("const EDITED: bool", "").replace("O, EDITED>", "");
        if words(&code).any(|word| word == "EDITED") {
            let folder = path.ancestors().find(|folder| folder.ends_with("edited"));
            asking.insert(folder.unwrap_or(&path).to_owned());
        }
    }
    let allowed = ["tokenizer/edited", "tokenizer/machine.rs", "tree_builder/edited"];
    assert_eq!(asking, allowed.map(PathBuf::from).into());
}
