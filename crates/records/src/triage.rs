//! Verdicts and notes, and the text file that holds them.

use std::collections::BTreeMap;
use std::fmt::{self, Write};
use std::path::Path;
use std::str::FromStr;

use serde::Serialize;

use crate::record::check_format;
use crate::{Error, FORMAT, Finding, ID_LENGTH};

const VERSION_PREFIX: &str = "# Ladle triage, format ";
const CONFLICT_MARKERS: [&str; 4] = ["<<<<<<<", "|||||||", "=======", ">>>>>>>"];

/// Who is wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    /// Ladle's parser.
    OurBug,
    /// The other engine.
    TheirBug,
    /// The standard does not say.
    StandardUnclear,
    /// Another finding shows the same.
    Duplicate,
}

impl Verdict {
    /// Every verdict.
    pub const ALL: [Self; 4] =
        [Self::OurBug, Self::TheirBug, Self::StandardUnclear, Self::Duplicate];

    /// The name on the command line and in files.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::OurBug => "our-bug",
            Self::TheirBug => "their-bug",
            Self::StandardUnclear => "standard-unclear",
            Self::Duplicate => "duplicate",
        }
    }
}

impl FromStr for Verdict {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self, Error> {
        let verdict = Self::ALL.into_iter().find(|v| v.as_str() == word);
        verdict.ok_or_else(|| Error::UnknownVerdict { word: word.into() })
    }
}

/// What was decided about one finding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decision {
    /// Who is wrong.
    pub verdict: Verdict,
    /// Why; may be empty.
    pub note: String,
}

/// The decisions by finding. `Display` writes the triage file, sorted and with its comments.
#[derive(Clone, Debug, Default)]
pub struct Triage {
    heading: Vec<String>,
    entries: BTreeMap<String, Entry>,
    closing: Vec<String>,
}

#[derive(Clone, Debug, Default)]
struct Entry {
    comments: Vec<String>,
    /// With their line numbers. A union merge can leave several, and the last one counts.
    /// All stay in the file until someone decides again.
    decisions: Vec<(usize, Decision)>,
}

impl Triage {
    /// Reads a triage file. Errors name `path` and the line.
    pub fn decode(path: impl AsRef<Path>, bytes: &[u8]) -> Result<Self, Error> {
        let path = path.as_ref();
        let mut triage = Self::default();
        let mut comments = Vec::new();
        for (line, bytes) in (1..).zip(bytes.split(|&byte| byte == b'\n')) {
            let wrong = |cause: String| Error::TriageLine { path: path.to_owned(), line, cause };
            let text = str::from_utf8(bytes).map_err(|_| wrong("the line is not UTF-8".into()))?;
            // A merge can move a byte order mark to any line.
            let text = text.trim_start_matches('\u{feff}').trim();
            if let Some(format) = version(text) {
                check_format(path, format)?;
            } else if text.starts_with('#') {
                comments.push(text.to_owned());
            } else if !text.is_empty() {
                let (id, decision) = parse_line(text).map_err(wrong)?;
                let entry = triage.entries.entry(id).or_default();
                comments.retain(|comment| !entry.comments.contains(comment));
                entry.comments.append(&mut comments);
                entry.decisions.retain(|(_, earlier)| *earlier != decision);
                entry.decisions.push((line, decision));
            } else if triage.entries.is_empty() {
                triage.heading.append(&mut comments);
            }
        }
        triage.closing = comments;
        Ok(triage)
    }

    /// The decision on the finding with this full id.
    pub fn get(&self, id: &str) -> Option<&Decision> {
        let (_, decision) = self.entries.get(id)?.decisions.last()?;
        Some(decision)
    }

    /// Decides a finding. Without a note, it keeps the one that it has.
    pub fn set(&mut self, finding: &Finding, verdict: Verdict, note: Option<&str>) {
        let earlier = self.get(&finding.id).map(|decision| decision.note.as_str());
        let note = note.or(earlier).unwrap_or("").to_owned();
        let entry = self.entries.entry(finding.id.clone()).or_default();
        entry.decisions = vec![(0, Decision { verdict, note })];
    }

    /// A warning for each line whose verdict a later line contradicts.
    pub(crate) fn overruled(&self, path: &Path) -> Vec<Error> {
        let mut warnings = Vec::new();
        for (id, entry) in &self.entries {
            let Some(((last_line, last), earlier)) = entry.decisions.split_last() else {
                continue;
            };
            for (line, decision) in earlier.iter().filter(|(_, d)| d.verdict != last.verdict) {
                let (loser, winner) = (decision.verdict.as_str(), last.verdict.as_str());
                warnings.push(Error::TriageLine {
                    path: path.to_owned(),
                    line: *line,
                    cause: format!(
                        "{loser} for {id} is overruled by {winner} on line {last_line}: \
                         delete one of the two"
                    ),
                });
            }
        }
        warnings
    }
}

impl fmt::Display for Triage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{VERSION_PREFIX}{FORMAT}")?;
        write_lines(f, &self.heading)?;
        writeln!(f)?;
        for (id, entry) in &self.entries {
            write_lines(f, &entry.comments)?;
            for (_, Decision { verdict, note }) in &entry.decisions {
                write!(f, "{id} {}", verdict.as_str())?;
                if !note.is_empty() {
                    f.write_char(' ')?;
                    write_note(f, note)?;
                }
                writeln!(f)?;
            }
        }
        write_lines(f, &self.closing)
    }
}

fn write_lines(f: &mut fmt::Formatter<'_>, lines: &[String]) -> fmt::Result {
    lines.iter().try_for_each(|line| writeln!(f, "{line}"))
}

fn version(line: &str) -> Option<u64> {
    line.strip_prefix(VERSION_PREFIX)?.parse().ok()
}

fn parse_line(line: &str) -> Result<(String, Decision), String> {
    if CONFLICT_MARKERS.iter().any(|mark| line.starts_with(mark)) {
        return Err("unresolved merge conflict: keep the lines you want, delete the markers".into());
    }
    let (id, rest) = first_word(line);
    if id.len() != ID_LENGTH || !id.bytes().all(|byte| byte.is_ascii_hexdigit()) {
        return Err(format!(
            "expected `ID VERDICT [NOTE]`, with an id of {ID_LENGTH} hex digits, but found {id:?}"
        ));
    }
    let (verdict, note) = first_word(rest);
    let verdict = verdict.parse().map_err(|error: Error| error.to_string())?;
    let note = read_note(note);
    Ok((id.to_ascii_lowercase(), Decision { verdict, note }))
}

fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

/// Keeps the note on one line, and safe from editors that trim lines.
fn write_note(f: &mut fmt::Formatter<'_>, note: &str) -> fmt::Result {
    for (at, c) in note.char_indices() {
        match c {
            ' ' if at == 0 || at + 1 == note.len() => write!(f, "{}", c.escape_unicode()),
            '"' | '\'' => f.write_char(c),
            '\0' => write!(f, "{}", c.escape_unicode()),
            // Backslash, newline, return and tab by letter; what does not print by number.
            _ => write!(f, "{}", c.escape_debug()),
        }?;
    }
    Ok(())
}

/// A backslash that starts no escape stands for itself, as someone typing a note would expect.
fn read_note(mut text: &str) -> String {
    let mut note = String::new();
    while let Some((plain, escaped)) = text.split_once('\\') {
        let (c, rest) = read_escape(escaped).unwrap_or(('\\', escaped));
        note.push_str(plain);
        note.push(c);
        text = rest;
    }
    note + text
}

fn read_escape(text: &str) -> Option<(char, &str)> {
    match text.split_at_checked(1)? {
        ("\\", rest) => Some(('\\', rest)),
        ("n", rest) => Some(('\n', rest)),
        ("r", rest) => Some(('\r', rest)),
        ("t", rest) => Some(('\t', rest)),
        ("u", rest) => {
            let (digits, rest) = rest.strip_prefix('{')?.split_once('}')?;
            Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest))
        }
        _ => None,
    }
}
