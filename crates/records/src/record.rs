//! Records as bytes: the same in an output folder and in an object store.

use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::{Case, Error, FORMAT, Finding, Run, content_id};

pub(crate) const EXTENSION: &str = "json";

/// What is stored one to a file: a [`Finding`], a [`Run`], a diagnosis, or a [`Case`] of the corpus.
pub trait Record: Serialize + DeserializeOwned {
    /// The folder that holds the records of this type.
    const FOLDER: &'static str;

    /// The file name without its extension: sixteen hex digits that derive from the content.
    fn name(&self) -> String;

    /// Says what is wrong, if the record contradicts itself.
    fn flaw(&self) -> Option<String> {
        None
    }

    /// Its path from the root of an output folder, such as `findings/0123456789abcdef.json`.
    fn key(&self) -> String {
        key::<Self>(&self.name())
    }

    /// One line of JSON, with the format version.
    fn encode(&self) -> Vec<u8> {
        let versioned = Versioned { format: FORMAT, record: self };
        let mut bytes = serde_json::to_vec(&versioned).expect("records have only string keys");
        bytes.push(b'\n');
        bytes
    }

    /// Reads what [`encode`](Self::encode) wrote. `path` is the file, key or URL that the bytes
    /// came from: errors name it, and it must end in the record's name.
    ///
    /// Fails with [`Error::Corrupt`] or [`Error::NewerFormat`].
    fn decode(path: impl AsRef<Path>, bytes: &[u8]) -> Result<Self, Error> {
        let path = path.as_ref();
        let corrupt = |cause: String| Error::Corrupt { path: path.to_owned(), cause };
        // The version comes first: the rest of a newer record may have any shape.
        let Version { format } =
            serde_json::from_slice(bytes).map_err(|e| corrupt(e.to_string()))?;
        check_format(path, format)?;
        let record: Self = serde_json::from_slice(bytes).map_err(|e| corrupt(e.to_string()))?;
        if let Some(flaw) = record.flaw() {
            return Err(corrupt(flaw));
        }
        let name = record.name();
        if path.file_stem().is_none_or(|stem| *stem != *name) {
            return Err(corrupt(format!("its content belongs under the name {name}")));
        }
        Ok(record)
    }
}

pub(crate) fn key<R: Record>(name: &str) -> String {
    format!("{}/{name}.{EXTENSION}", R::FOLDER)
}

pub(crate) fn check_format(path: &Path, format: u64) -> Result<(), Error> {
    if format > u64::from(FORMAT) {
        let path = path.to_owned();
        return Err(Error::NewerFormat { path, format });
    }
    Ok(())
}

/// The numbered and trimmed lines of a file that people edit and git merges. A line ends with LF,
/// CRLF or CR, and a merge can move a byte order mark to any.
pub(crate) fn text_lines<'a>(path: &Path, bytes: &'a [u8]) -> Result<Vec<(usize, &'a str)>, Error> {
    let lines = bytes.split(|&byte| byte == b'\n');
    let lines = lines
        .flat_map(|line| line.strip_suffix(b"\r").unwrap_or(line).split(|&byte| byte == b'\r'));
    let decode = |(line, bytes)| match str::from_utf8(bytes) {
        Ok(text) => Ok((line, text.trim_start_matches('\u{feff}').trim())),
        Err(_) => {
            Err(Error::Line { path: path.into(), line, cause: "the line is not UTF-8".into() })
        }
    };
    (1..).zip(lines).map(decode).collect()
}

#[derive(Serialize)]
struct Versioned<'a, R> {
    format: u32,
    #[serde(flatten)]
    record: &'a R,
}

#[derive(Deserialize)]
struct Version {
    format: u64,
}

impl Record for Finding {
    const FOLDER: &'static str = "findings";

    fn name(&self) -> String {
        self.content_id()
    }

    fn flaw(&self) -> Option<String> {
        let (id, expected) = (&self.id, self.content_id());
        (*id != expected).then(|| format!("its id is {id:?}, but its content gives {expected}"))
    }
}

impl Record for Run {
    const FOLDER: &'static str = "runs";

    /// A hash, since a run's id may hold anything.
    fn name(&self) -> String {
        content_id(&[&self.id])
    }
}

impl Record for Case {
    const FOLDER: &'static str = "corpus";

    fn name(&self) -> String {
        self.id()
    }
}
