//! Copies the parser's source, and plants faults in the copy of its tree builder.

mod blind;
mod patterns;
mod planter;
mod source;
mod tables;

use std::path::{Path, PathBuf};
use std::{env, fs, io};

const PARSER: &str = "../../../parser/src";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={PARSER}");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let mut names = Vec::new();
    copy(Path::new(PARSER), &out.join("parser"), &mut names)?;
    fs::write(out.join("names.rs"), format!("{names:#?}"))
}

fn copy(from: &Path, to: &Path, names: &mut Vec<String>) -> io::Result<()> {
    if from.is_dir() {
        fs::create_dir_all(to)?;
        let entries = fs::read_dir(from)?.map(|entry| Ok(entry?.file_name()));
        let mut entries = entries.collect::<io::Result<Vec<_>>>()?;
        entries.sort();
        return entries.iter().try_for_each(|name| copy(&from.join(name), &to.join(name), names));
    }
    let text = fs::read_to_string(from)?;
    let path = from.strip_prefix(PARSER).expect("the walk starts there").to_string_lossy();
    let text = match path.strip_prefix("tree_builder/") {
        Some(file) if !blind::PATHS.iter().any(|path| file.starts_with(path)) => {
            planter::plant(file, &text, names)
                .map_err(|error| io::Error::other(format!("{path}: {error}")))?
        }
        // `include!` takes no inner attributes.
        _ if path == "lib.rs" => {
            let is_inner = |line: &&str| line.starts_with("//!") || line.starts_with("#![");
            text.split_inclusive('\n').filter(|line| !is_inner(line)).collect()
        }
        _ => text,
    };
    fs::write(to, text)
}
