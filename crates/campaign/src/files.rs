//! A store in a folder, with a file for each entry.

use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::Traffic;
use crate::objects::{Failure, Objects};
use crate::shared::Shared;

/// In the name of a file that is still being written, or whose writer was killed.
const UNFINISHED: &str = "#";

pub(crate) struct Files {
    pub(crate) root: PathBuf,
    pub(crate) traffic: Shared<Traffic>,
}

impl Objects for Files {
    fn put(&self, key: &str, bytes: &[u8]) -> Result<(), Failure> {
        self.traffic.lock().puts += 1;
        self.traffic.lock().bytes_sent += bytes.len() as u64;
        Ok(self.write(&self.root.join(key), bytes)?)
    }

    fn get(&self, key: &str) -> Result<Option<Vec<u8>>, Failure> {
        self.traffic.lock().gets += 1;
        let bytes = unless_gone(fs::read(self.root.join(key)))?;
        self.traffic.lock().bytes_received += bytes.as_ref().map_or(0, Vec::len) as u64;
        Ok(bytes)
    }

    fn delete(&self, key: &str) -> Result<(), Failure> {
        self.traffic.lock().deletes += 1;
        unless_gone(fs::remove_file(self.root.join(key))).map(drop)
    }

    fn list(&self, folder: &str, _: Option<&str>) -> Result<Vec<String>, Failure> {
        self.traffic.lock().lists += 1;
        let mut keys = Vec::new();
        for entry in WalkDir::new(self.root.join(folder)).min_depth(1).follow_links(true) {
            if let Some(entry) = unless_gone(entry.map_err(io::Error::from))?
                && entry.file_type().is_file()
                && let Some(key) = entry.path().strip_prefix(&self.root).ok().and_then(Path::to_str)
                && !entry.file_name().to_string_lossy().contains(UNFINISHED)
            {
                keys.push(key.to_owned());
            }
        }
        Ok(keys)
    }
}

impl Files {
    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let folder = path.parent().unwrap_or(&self.root);
        fs::create_dir_all(folder)?;
        // Other users' shards may share the store, so the umask alone decides.
        let permissions = Permissions::from_mode(0o666);
        let mut file = tempfile::Builder::new()
            .prefix(UNFINISHED)
            .permissions(permissions)
            .tempfile_in(folder)?;
        file.write_all(bytes)?;
        file.as_file().sync_all()?;
        file.persist(path)?;
        let mut folders = folder.ancestors().take_while(|folder| folder.starts_with(&self.root));
        folders.try_for_each(|folder| File::open(folder)?.sync_all())
    }
}

/// Another shard may remove an entry at any time.
fn unless_gone<T>(result: io::Result<T>) -> Result<Option<T>, Failure> {
    match result {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        other => Ok(Some(other?)),
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => {
                Self::Refused(error.to_string())
            }
            _ => Self::Unreachable(error.to_string()),
        }
    }
}
