//! Notes which source the program is built from.

#[path = "src/fingerprint.rs"]
mod fingerprint;
#[path = "src/project/origin.rs"]
mod origin;

use std::path::Path;

fn main() {
    note_parser();
    note_origin();
}

/// So that `ladle init rust` can depend on the same source.
fn note_origin() {
    let Some(origin) = origin::Origin::of(Path::new("..")) else { return };
    for path in origin.depends_on {
        println!("cargo::rerun-if-changed={}", path.display());
    }
    println!("cargo::rustc-env=LADLE_GIT_REVISION={}", origin.revision);
    println!("cargo::rustc-env=LADLE_GIT_URL={}", origin.url.unwrap_or_default());
}

fn note_parser() {
    // A package from a registry has no such folder, and so matches no checkout.
    let source = Path::new("../parser/src");
    println!(
        "cargo::rerun-if-changed={}",
        if source.is_dir() { "../parser/src" } else { "build.rs" }
    );
    println!("cargo::rustc-env=LADLE_PARSER_FINGERPRINT={}", fingerprint::of(source));
}
