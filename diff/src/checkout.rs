//! Finding Ladle's own source.

use std::path::{Path, PathBuf};
use std::{env, fs};

/// Ladle's source: `LADLE_CHECKOUT`, the checkout that we are in, or the one that built this program.
pub fn checkout() -> Option<PathBuf> {
    let here = env::current_dir().unwrap_or_default();
    let built_in = Path::new(env!("CARGO_MANIFEST_DIR")).parent();
    let named = env::var_os("LADLE_CHECKOUT").map(|folder| here.join(folder));
    let mut places = named.as_deref().into_iter().chain(here.ancestors()).chain(built_in);
    let is_checkout = |place: &&Path| {
        let manifest = fs::read_to_string(place.join("fuzz/Cargo.toml"));
        manifest.is_ok_and(|manifest| manifest.contains("name = \"ladle-fuzz\""))
    };
    places.find(is_checkout).map(PathBuf::from)
}
