//! Tells what a file holds, by its name and its first bytes.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::artifact::{MAGIC, is_fuzzer_name};
use crate::walk::Filter;

pub(crate) const GZIP_MAGIC: &[u8] = b"\x1F\x8B\x08";

pub(super) const READABLE: Filter = Filter {
    accepts: is_readable,
    description: ".html, .htm, .xhtml, .dat or .warc file and no fuzzer input",
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Page,
    Artifact,
    Dat,
    Warc,
}

impl Format {
    pub(super) fn by_name(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
        if is_fuzzer_name(&name) {
            return Some(Self::Artifact);
        }
        let name = name.strip_suffix(".gz").unwrap_or(&name);
        match name.rsplit_once('.')?.1 {
            "html" | "htm" | "xhtml" => Some(Self::Page),
            "dat" => Some(Self::Dat),
            "warc" => Some(Self::Warc),
            _ => None,
        }
    }

    /// For a file whose name says nothing. `head` is its start, decompressed.
    pub(super) fn by_content(head: &[u8]) -> Self {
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

/// A file with no extension may be a seed or a mirrored page, but also a `LICENSE`.
fn is_readable(path: &Path) -> bool {
    let starts_as_input = || {
        let mut head = Vec::new();
        let read = File::open(path).and_then(|file| file.take(256).read_to_end(&mut head));
        read.is_err() || head.starts_with(MAGIC.as_bytes()) || looks_like_markup(&head)
    };
    Format::by_name(path).is_some()
        || (path.extension().is_none() && path.is_file() && starts_as_input())
}
