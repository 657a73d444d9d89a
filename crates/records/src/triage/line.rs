//! One line of the triage file: `ID VERDICT [SCOPE] NOTE`.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use crate::{Decision, Diagnosis, Error, ID_LENGTH};

const CONFLICT_MARKERS: [&str; 4] = ["<<<<<<<", "|||||||", "=======", ">>>>>>>"];

/// All of a line but its id.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Line {
    pub decision: Decision,
    pub scope: Scope,
}

/// What a verdict was given on. It has no field in the lines of the first release.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Scope {
    /// For a finding, the hash of its wrong tree.
    pub tree: Option<String>,
    /// The likeness of the other findings that it covers.
    pub like: Option<String>,
    /// For a diagnosed bug, its engine and its edits.
    pub bug: Option<(String, BTreeSet<String>)>,
    /// Whether it has been fixed since, so that the verdict does not cover its return.
    pub fixed: bool,
}

impl Line {
    /// Gives the id too.
    pub fn parse(line: &str) -> Result<(String, Self), String> {
        if CONFLICT_MARKERS.iter().any(|mark| line.starts_with(mark)) {
            return Err(
                "unresolved merge conflict: keep the lines you want, delete the markers".into()
            );
        }
        let (id, rest) = first_word(line);
        if !is_hash(id) {
            return Err(format!(
                "expected `ID VERDICT [NOTE]`, with an id of {ID_LENGTH} hex digits, \
                 but found {id:?}"
            ));
        }
        let id = id.to_ascii_lowercase();
        let (verdict, rest) = first_word(rest);
        let verdict = verdict.parse().map_err(|error: Error| error.to_string())?;
        let (scope, accepts_change, note) = Scope::parse(rest)?;
        if let Some((engine, edits)) = &scope.bug {
            let expected = Diagnosis::id_of(engine, edits);
            if expected != id {
                return Err(format!("its engine and edits give the id {expected}, not {id}"));
            }
        }
        let decision = Decision { verdict, note: read_note(note), accepts_change };
        Ok((id, Self { decision, scope }))
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Decision { verdict, note, accepts_change } = &self.decision;
        f.write_str(verdict.as_str())?;
        let mut fields = self.scope.fields();
        fields.extend(accepts_change.then(|| "change".into()));
        if !fields.is_empty() {
            write!(f, " [{}]", fields.join(" "))?;
        }
        if !note.is_empty() {
            f.write_char(' ')?;
            write_note(f, note)?;
        }
        Ok(())
    }
}

impl Scope {
    /// Any other bracket, such as `[fixed]` or `[wontfix]`, begins a note.
    fn starts(text: &str) -> bool {
        ["[tree=", "[engine="].iter().any(|start| text.starts_with(start))
    }

    /// Also gives whether the verdict accepts a change, and the text after the brackets.
    fn parse(text: &str) -> Result<(Self, bool, &str), String> {
        let (mut scope, mut accepts_change) = (Self::default(), false);
        if !Self::starts(text) {
            return Ok((scope, false, text));
        }
        let (fields, rest) = text[1..].split_once(']').ok_or("the `[` has no `]`")?;
        let (mut engine, mut edits) = (None, None);
        for field in fields.split_whitespace() {
            match field.split_once('=') {
                Some(("tree", hash)) if is_hash(hash) => {
                    scope.tree = Some(hash.to_ascii_lowercase());
                }
                Some(("like", hash)) if is_hash(hash) => {
                    scope.like = Some(hash.to_ascii_lowercase());
                }
                Some(("tree" | "like", hash)) => {
                    return Err(format!("{hash:?} is not a hash of {ID_LENGTH} hex digits"));
                }
                Some(("engine", name)) => engine = Some(read_note(name)),
                Some(("edits", ids)) => edits = Some(ids.split(',').map(read_note).collect()),
                None if field == "fixed" => scope.fixed = true,
                None if field == "change" => accepts_change = true,
                _ => {
                    return Err(format!(
                        "expected tree=, like=, engine=, edits=, change or fixed, not {field:?}"
                    ));
                }
            }
        }
        if engine.is_some() != edits.is_some() {
            return Err("a verdict on a bug needs both engine= and edits=".into());
        }
        scope.bug = engine.zip(edits);
        Ok((scope, accepts_change, rest.trim_start()))
    }

    fn fields(&self) -> Vec<String> {
        let mut fields: Vec<String> = self.tree.iter().map(|hash| format!("tree={hash}")).collect();
        fields.extend(self.like.iter().map(|hash| format!("like={hash}")));
        if let Some((engine, edits)) = &self.bug {
            let edits: Vec<String> = edits.iter().map(|edit| one_word(edit)).collect();
            fields.push(format!("engine={} edits={}", one_word(engine), edits.join(",")));
        }
        fields.extend(self.fixed.then(|| "fixed".into()));
        fields
    }
}

fn one_word(text: &str) -> String {
    let escape = |c: char| match c.is_ascii_graphic() && !matches!(c, ']' | '\\') {
        true => c.to_string(),
        false => c.escape_unicode().to_string(),
    };
    text.chars().map(escape).collect()
}

fn is_hash(text: &str) -> bool {
    text.len() == ID_LENGTH && text.bytes().all(|byte| byte.is_ascii_hexdigit())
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
            '[' if at == 0 && Scope::starts(note) => write!(f, "{}", c.escape_unicode()),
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
