//! Rebuilds the crate when a file is added to a folder that it embeds.

fn main() {
    for folder in ["known", "seeds", "suite"] {
        println!("cargo::rerun-if-changed={folder}");
    }
}
