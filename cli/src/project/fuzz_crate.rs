//! The manifest of the crate in `fuzz/`, which `ladle init` writes for a Rust parser.

use std::fs;

use ladle_diff::VERSION;
use ladle_diff::run::checkout;
use serde::Deserialize;

pub const MANIFEST: &str = "fuzz/Cargo.toml";

pub const IGNORED: (&str, &str) = ("fuzz/.gitignore", "/target\n/corpus\n/artifacts\n/coverage\n");

const HEAD: &str = r#"[package]
name = "parser-fuzz"
version = "0.0.0"
edition = "2021"
publish = false

[package.metadata]
cargo-fuzz = true

[workspace]
"#;

const TARGET: &str = r#"[[bin]]
name = "ladle"
path = "fuzz_targets/ladle.rs"
test = false
doc = false
bench = false
"#;

/// The name of the package in the current folder.
pub fn package() -> Option<String> {
    #[derive(Deserialize)]
    struct Manifest {
        package: Package,
    }
    #[derive(Deserialize)]
    struct Package {
        name: String,
    }
    let manifest: Manifest = toml::from_str(&fs::read_to_string("Cargo.toml").ok()?).ok()?;
    Some(manifest.package.name)
}

/// A whole manifest, which depends on the parser as `parser` says.
pub fn manifest(parser: &str) -> String {
    format!("{HEAD}\n{}", additions(parser))
}

/// What a manifest must have.
pub fn additions(parser: &str) -> String {
    // The source of this very program, so that the target writes the records that it reads.
    let ladle = match checkout() {
        Some(folder) => format!("{{ path = {:?} }}", folder.join("fuzz")),
        None => format!("\"={VERSION}\""),
    };
    format!("[dependencies]\nladle-fuzz = {ladle}\nlibfuzzer-sys = \"0.4\"\n{parser}\n\n{TARGET}")
}
