//! Commands to paste into a shell. Whatever they hold stays one word of data.

use std::path::Path;

use ladle_records::{Finding, Verdict};

use crate::text::is_hidden;

const DEFAULT_OUT: &str = "ladle-out";

/// The commands that act on one output folder.
#[derive(Debug)]
pub(crate) struct Commands {
    /// ` --out DIR`, or nothing for the default folder.
    out: String,
    /// The folder, with any bytes that are not UTF-8 replaced.
    pub folder: String,
}

impl Commands {
    pub fn new(out: &Path) -> Self {
        let folder = out.to_string_lossy().into_owned();
        let out = if out == Path::new(DEFAULT_OUT) {
            String::new()
        } else {
            option("out", out.as_os_str().as_encoded_bytes())
        };
        Self { out, folder }
    }

    /// `ladle show ID` or `ladle promote ID`.
    pub fn on(&self, command: &str, id: &str) -> String {
        format!("ladle {command} {}{}", quote(id.as_bytes()), self.out)
    }

    pub fn full_summary(&self) -> String {
        format!("ladle report --format text{}", self.out)
    }

    /// A command runs only if the user names it. The project file names the others.
    pub fn replay(&self, finding: &Finding) -> String {
        self.on("replay", &finding.id) + &engine_option(&finding.against)
    }

    pub fn triage(&self, id: &str, verdict: Verdict) -> String {
        format!("{} --verdict {}", self.on("triage", id), verdict.as_str())
    }
}

pub(crate) fn engine_option(engine: &str) -> String {
    if engine.starts_with("cmd:") { option("against", engine.as_bytes()) } else { String::new() }
}

fn option(name: &str, value: &[u8]) -> String {
    let separator = if value.starts_with(b"-") { '=' } else { ' ' };
    format!(" --{name}{separator}{}", quote(value))
}

fn quote(word: &[u8]) -> String {
    let bare = |byte: &u8| byte.is_ascii_alphanumeric() || b"_-./:,+".contains(byte);
    match str::from_utf8(word) {
        Ok(text) if !text.is_empty() && word.iter().all(bare) => text.to_owned(),
        Ok(text) if !text.contains(is_hidden) => format!("'{}'", text.replace('\'', r"'\''")),
        _ => {
            let escape = |byte: &u8| match bare(byte) {
                true => char::from(*byte).to_string(),
                false => format!("\\{byte:03o}"),
            };
            format!("$'{}'", word.iter().map(escape).collect::<String>())
        }
    }
}
