//! Finding Ladle's own source.

use std::path::{Path, PathBuf};
use std::{env, fs};

/// Ladle's source: `LADLE_CHECKOUT`, the checkout that we are in, or the one that built this program.
pub fn checkout() -> Option<PathBuf> {
    let here = env::current_dir().unwrap_or_default();
    let built_in = Path::new(env!("CARGO_MANIFEST_DIR")).parent();
    let named = env::var_os("LADLE_CHECKOUT").map(|folder| here.join(folder));
    let mut places = named.as_deref().into_iter().chain(here.ancestors()).chain(built_in);
    places.find(|place| holds_package(place, "fuzz")).map(PathBuf::from)
}

/// Whether `root` has Ladle's package of this folder, as a checkout does.
pub fn holds_package(root: &Path, folder: &str) -> bool {
    let manifest = fs::read_to_string(root.join(folder).join("Cargo.toml"));
    manifest.is_ok_and(|manifest| manifest.contains(&format!("name = \"ladle-{folder}\"")))
}
