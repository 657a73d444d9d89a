//! Atomic writes, one at a time in each output folder.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use crate::Error;

const LOCK: &str = ".ladle-lock";

/// The lock lets every write use one name, so the next write takes over what a kill left behind.
const TEMPORARY: &str = ".ladle-partial";

/// What a write must survive besides the end of the process.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Durability {
    /// A power cut too, at the cost of waiting for the disk.
    Synced,
    /// Nothing more: for what is written often and can be found again.
    Cached,
}

/// The sole right to write in a folder. The system takes it back when the process ends.
pub(crate) struct Writer {
    _lock: File,
}

impl Writer {
    /// Waits for other threads and processes.
    pub(crate) fn lock(folder: &Path) -> Result<Self, Error> {
        let path = folder.join(LOCK);
        let mut options = File::options();
        let opened = options.create(true).write(true).truncate(false).open(&path);
        let lock = opened.map_err(Error::io("write in", folder))?;
        while let Err(cause) = lock.lock() {
            if cause.kind() != io::ErrorKind::Interrupted {
                return Err(Error::io("lock", &path)(cause));
            }
        }
        Ok(Self { _lock: lock })
    }

    /// Replaces the file as a whole, or leaves it as it was.
    pub(crate) fn write(
        &self,
        path: &Path,
        bytes: &[u8],
        durability: Durability,
    ) -> Result<(), Error> {
        let temporary = path.with_file_name(TEMPORARY);
        fill(&temporary, bytes, durability).and_then(|()| fs::rename(&temporary, path)).map_err(
            |cause| {
                // Frees the space on a full disk. The first error is the one to report.
                let _ = fs::remove_file(&temporary);
                Error::io("write", path)(cause)
            },
        )
    }
}

fn fill(path: &Path, bytes: &[u8], durability: Durability) -> io::Result<()> {
    let mut file = match (File::create(path), path.parent()) {
        // Git and archives drop empty folders.
        (Err(cause), Some(parent)) if cause.kind() == io::ErrorKind::NotFound => {
            fs::create_dir_all(parent)?;
            File::create(path)?
        }
        (file, _) => file?,
    };
    file.write_all(bytes)?;
    if durability == Durability::Synced {
        file.sync_data()?;
    }
    Ok(())
}
