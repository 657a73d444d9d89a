//! Notes which source of the parser the program is built from.

#[path = "src/fingerprint.rs"]
mod fingerprint;

fn main() {
    // A package from a registry has no such folder, and so matches no checkout.
    let source = std::path::Path::new("../parser/src");
    println!(
        "cargo::rerun-if-changed={}",
        if source.is_dir() { "../parser/src" } else { "build.rs" }
    );
    println!("cargo::rustc-env=LADLE_PARSER_FINGERPRINT={}", fingerprint::of(source));
}
