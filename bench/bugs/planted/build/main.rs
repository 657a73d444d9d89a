//! Copies the parser's source, and plants faults in the copy of its tokenizer and tree builder.

mod blind;
mod naming;
mod patterns;
mod planter;
mod source;
mod tables;

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use planter::Planted;

const PARSER: &str = "../../../parser/src";

/// The files and folders that get faults.
const PLANTED: &[&str] = &[
    "input.rs",
    "standard/categories.rs",
    "standard/foreign_names.rs",
    "standard/quirks.rs",
    "tokenizer/",
    "tree_builder/",
];

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={PARSER}");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let mut planted = Planted::default();
    copy(Path::new(PARSER), &out.join("parser"), &mut planted)?;
    fs::write(out.join("lines.rs"), format!("{:?}", planted.lines))?;
    fs::write(out.join("names.rs"), format!("{:#?}", planted.names))
}

fn copy(from: &Path, to: &Path, planted: &mut Planted) -> io::Result<()> {
    if from.is_dir() {
        fs::create_dir_all(to)?;
        let entries = fs::read_dir(from)?.map(|entry| Ok(entry?.file_name()));
        let mut entries = entries.collect::<io::Result<Vec<_>>>()?;
        entries.sort();
        return entries.iter().try_for_each(|name| copy(&from.join(name), &to.join(name), planted));
    }
    let text = fs::read_to_string(from)?;
    let path = from.strip_prefix(PARSER).expect("the walk starts there").to_string_lossy();
    let is_in = |list: &[&str]| list.iter().any(|start| path.starts_with(start));
    let text = match &*path {
        _ if is_in(PLANTED) && !is_in(blind::FILES) => {
            let name = path.trim_start_matches("standard/").trim_start_matches("tree_builder/");
            planter::plant(name, &text, planted)
                .map_err(|error| io::Error::other(format!("{path}: {error}")))?
        }
        // The copy is never given edits or an observer, and compiles far sooner without either.
        "copies.rs" => text.replace("AnyObserver(observer)", "()").replace(", true>", ", false>"),
        "tokenizer/mod.rs" => text.replace(", true>", ", false>"),
        // `include!` takes no inner attributes.
        "lib.rs" => {
            let is_inner = |line: &&str| line.starts_with("//!") || line.starts_with("#![");
            text.split_inclusive('\n').filter(|line| !is_inner(line)).collect()
        }
        _ => text,
    };
    fs::write(to, text)
}
