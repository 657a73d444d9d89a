//! The manifest of the crate in `fuzz/`, which `ladle init` writes for a Rust parser.

use std::{env, fs};

use anyhow::{Result, bail, ensure};
use clap::Args;
use ladle_diff::run::checkout;
use serde::Deserialize;

pub const MANIFEST: &str = "fuzz/Cargo.toml";

pub const IGNORED: (&str, &str) = ("fuzz/.gitignore", "/target\n/corpus\n/artifacts\n/coverage\n");

/// What `ladle.toml` runs before it starts the engine.
pub const BUILD: &str = "cargo build --release --manifest-path fuzz/Cargo.toml --bin ladle";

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

const PROFILE: &str = r#"# This compiles in about half the time. Remove it to fuzz a little faster.
[profile.release]
opt-level = "s"
codegen-units = 1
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

/// Where a Rust project takes Ladle from.
#[derive(Args)]
#[command(next_help_heading = "For a Rust parser")]
pub struct GitOptions {
    /// Ladle's git repository [default: the one that this program came from]
    #[arg(long, value_name = "URL")]
    git: Option<String>,
    /// Its commit or tag [default: that of this program]
    #[arg(long, value_name = "REVISION")]
    rev: Option<String>,
}

/// The line by which a manifest depends on `ladle-fuzz`.
pub struct Dependency {
    line: String,
    /// What the user must know before they commit it.
    pub warning: Option<String>,
}

const ADVICE: &str = "give `ladle init` Ladle's repository with --git URL --rev REVISION";

impl GitOptions {
    pub fn are_given(&self) -> bool {
        self.git.is_some() || self.rev.is_some()
    }

    /// By default the source of this very program, so that the target writes the records that it
    /// reads.
    pub fn dependency(&self) -> Result<Dependency> {
        let wants_checkout = !self.are_given() && env::var_os("LADLE_CHECKOUT").is_some();
        let own_url = option_env!("LADLE_GIT_URL").filter(|url| !url.is_empty() && !wants_checkout);
        let revision = self.rev.as_deref().or(option_env!("LADLE_GIT_REVISION"));
        let (source, is_local) = match (self.git.as_deref().or(own_url), revision) {
            (Some(url), Some(revision)) => {
                ensure!(
                    url.contains("://"),
                    "--git takes a URL, such as https://HOST/PATH, ssh://git@HOST/PATH or file:///PATH"
                );
                let source = format!("git = {}, rev = {}", quoted(url), quoted(revision));
                (source, url.starts_with("file://"))
            }
            (Some(_), None) => bail!("this program does not know its revision; add --rev"),
            (None, _) if self.are_given() => {
                bail!("this program does not know its repository; add --git")
            }
            (None, _) => match checkout() {
                Some(root) => {
                    (format!("path = {}", quoted(&root.join("fuzz").to_string_lossy())), true)
                }
                None => bail!(
                    "a Rust project compiles Ladle's source, and this program does not know where \
                     that is, so nothing was written; {ADVICE}"
                ),
            },
        };
        let warning = is_local.then(|| {
            format!(
                "{MANIFEST} takes Ladle from a folder of this machine, so a clone of your project \
                 will build only where that folder is. To share it, {ADVICE}, or write there: \
                 ladle-fuzz = {{ git = \"URL\", rev = \"REVISION\" }}"
            )
        });
        Ok(Dependency { line: format!("ladle-fuzz = {{ {source} }}"), warning })
    }
}

/// JSON's strings are TOML's too.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// A whole manifest, which depends on the parser as `parser` says.
pub fn manifest(ladle: &Dependency, parser: &str) -> String {
    format!("{HEAD}\n{}\n{PROFILE}", additions(ladle, parser))
}

/// What a manifest must have.
pub fn additions(Dependency { line, .. }: &Dependency, parser: &str) -> String {
    format!("[dependencies]\n{line}\nlibfuzzer-sys = \"0.4\"\n{parser}\n\n{TARGET}")
}
