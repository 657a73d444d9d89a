//! Tells what a file holds, by its name and its first bytes.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use ladle_records::{Case, Record};

use crate::artifact::{MAGIC, is_fuzzer_name};
use crate::walk::Filter;

pub(crate) const READABLE: Filter = Filter {
    accepts: is_readable,
    description: ".html, .htm, .xhtml, .dat or .warc file, no fuzzer input and no corpus entry",
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Page,
    Artifact,
    /// A case in the corpus of an output folder.
    CorpusEntry,
    Dat,
    Warc,
}

impl Format {
    pub(crate) fn by_name(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
        if is_fuzzer_name(&name) {
            return Some(Self::Artifact);
        }
        if is_corpus_entry(path, &name) {
            return Some(Self::CorpusEntry);
        }
        let bare = [".gz", ".zst", ".zstd"].into_iter().find_map(|end| name.strip_suffix(end));
        let name = bare.unwrap_or(&name);
        match name.rsplit_once('.')?.1 {
            "html" | "htm" | "xhtml" => Some(Self::Page),
            "dat" => Some(Self::Dat),
            "warc" => Some(Self::Warc),
            _ => None,
        }
    }

    /// For a file whose name says nothing. `head` is its start, decompressed.
    pub(crate) fn by_content(head: &[u8]) -> Self {
        let text = head.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(head);
        let first_line = text.split(|&byte| byte == b'\n').next().unwrap_or(text);
        match first_line.trim_ascii_end() {
            b"#data" | b"#data-json" | b"#description" if text.contains(&b'\n') => Self::Dat,
            b"WARC/1.0" | b"WARC/1.1" => Self::Warc,
            _ => Self::Page,
        }
    }
}

/// Whether content of no stated type starts as markup does.
pub(crate) fn looks_like_markup(bytes: &[u8]) -> bool {
    let is_padding =
        |byte: &&u8| byte.is_ascii_whitespace() || b"\0\xEF\xBB\xBF\xFE\xFF".contains(byte);
    bytes.iter().find(|byte| !is_padding(byte)) == Some(&b'<')
}

/// Findings and runs have such names too. Outside a folder `corpus`, the content tells.
fn is_corpus_entry(path: &Path, name: &str) -> bool {
    let is_id = |stem: &str| stem.len() == 16 && stem.bytes().all(|byte| byte.is_ascii_hexdigit());
    let starts_as_case = |head: Vec<u8>| {
        let mut fields = head.split(|&byte| byte == b',');
        head.starts_with(b"{\"format\":") && fields.any(|field| field.starts_with(b"\"data\":"))
    };
    name.strip_suffix(".json").is_some_and(is_id)
        && (path.parent().is_some_and(|folder| folder.ends_with(Case::FOLDER))
            || read_head(path, 24).is_ok_and(starts_as_case))
}

fn read_head(path: &Path, length: u64) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    File::open(path)?.take(length).read_to_end(&mut head)?;
    Ok(head)
}

/// A file with no extension may be a seed or a mirrored page, but also a `LICENSE`.
fn is_readable(path: &Path) -> bool {
    let starts_as_input =
        |head: Vec<u8>| head.starts_with(MAGIC.as_bytes()) || looks_like_markup(&head);
    Format::by_name(path).is_some()
        || (path.extension().is_none()
            && path.is_file()
            && read_head(path, 256).map_or(true, starts_as_input))
}
