//! Telling one version of a folder of Rust source from another. The build script uses it too.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

pub fn of(folder: &Path) -> String {
    let mut hasher = DefaultHasher::new();
    let files = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().flatten();
    for file in files.filter(|file| file.path().extension().is_some_and(|it| it == "rs")) {
        std::fs::read(file.path()).ok().hash(&mut hasher);
    }
    format!("{:016x}", hasher.finish())
}
