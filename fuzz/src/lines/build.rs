//! Builds the instrumented copy. Only the parser's package and what depends on it are compiled
//! again, and the ordinary build stays as it is.

use std::io;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

use super::{HARNESS_VARIABLE, PACKAGE_VARIABLE};

/// Stable Cargo has no other way to give flags to one package.
const WRAPPER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/instrument.sh");

/// Builds `target` of the crate in `folder`, with counters in `package`. Gives the command for it.
pub fn instrumented_copy(
    cargo: &str,
    folder: &str,
    package: &str,
    target: &str,
) -> io::Result<Command> {
    let cargo = |verb| {
        let mut command = Command::new(cargo);
        command.args([verb, "--quiet", "--offline", "--manifest-path"]);
        command.arg(Path::new(folder).join("Cargo.toml"));
        command
    };
    let listing = ["--format-version=1", "--filter-platform=host-tuple"];
    let metadata: Value = serde_json::from_slice(&output_of(cargo("metadata").args(listing))?)?;
    let found = dependency(&metadata, package)
        .ok_or_else(|| io::Error::other(format!("the crate in {folder} does not depend on it")))?;
    let home = Path::new(text(&found["manifest_path"])).parent().unwrap_or(Path::new("/"));
    let outputs = Path::new(text(&metadata["target_directory"]));
    let intermediates = metadata["build_directory"].as_str().map_or(outputs, Path::new);

    let mut build = cargo("build");
    build.args(["--release", "--message-format=json", "--bin", target]);
    // Cargo does not see the wrapper's flags. It files the result apart because no one else would
    // choose this number.
    build.arg(format!("--config=profile.release.package.{}.codegen-units=251", found["id"]));
    build.env("CARGO_TARGET_DIR", outputs.join("lines"));
    build.env("CARGO_BUILD_BUILD_DIR", intermediates);
    let messages = output_of(build.env("RUSTC_WRAPPER", WRAPPER).env(PACKAGE_VARIABLE, home))?;
    let program = (serde_json::Deserializer::from_slice(&messages).into_iter::<Value>())
        .find_map(|message| Some(message.ok()?["executable"].as_str()?.to_owned()))
        .ok_or_else(|| io::Error::other("cargo built no program"))?;
    let mut copy = Command::new(program);
    copy.env(PACKAGE_VARIABLE, home).env(HARNESS_VARIABLE, folder);
    Ok(copy)
}

/// The package with this name on which the crate depends. Ladle may depend on another of the name.
fn dependency<'a>(metadata: &'a Value, name: &str) -> Option<&'a Value> {
    let resolved = &metadata["resolve"];
    let root = resolved["nodes"].as_array()?.iter().find(|node| node["id"] == resolved["root"])?;
    let direct = root["dependencies"].as_array()?;
    let mut packages = metadata["packages"].as_array()?.iter();
    packages.find(|package| package["name"] == name && direct.contains(&package["id"]))
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn output_of(cargo: &mut Command) -> io::Result<Vec<u8>> {
    let output = cargo.stderr(Stdio::inherit()).output()?;
    match output.status.success() {
        true => Ok(output.stdout),
        false => Err(io::Error::other(format!("cargo ended with {}", output.status))),
    }
}
