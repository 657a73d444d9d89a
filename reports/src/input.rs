//! A finding's input as something to save and to run.

use ladle_records::{Case, Finding};

use crate::text::{counted, put};

/// The exact input, as a file holds it. None if only a command can give it.
pub(crate) fn file(finding: &Finding) -> Option<Vec<u8>> {
    let text = || finding.case.data.clone().into_bytes();
    generator(finding).is_none().then(|| finding.bytes().map_or_else(text, |all| all.concat()))
}

/// A growth finding holds its unit once, and its message has the command that repeats it.
fn generator(finding: &Finding) -> Option<&str> {
    let message = finding.message.as_ref().filter(|_| is_growth(finding))?;
    let line = message.lines().next_back()?;
    Some(&line[line.find("python3 -c ")?..])
}

fn is_growth(finding: &Finding) -> bool {
    finding.check.as_deref() == Some("growth")
}

/// A shell command that writes the exact input to `input.html`.
pub(crate) fn save_command(finding: &Finding) -> String {
    let mut format = String::new();
    for (at, byte) in file(finding).into_iter().flatten().enumerate() {
        let is_special = b"'\\%".contains(&byte) || at == 0 && byte == b'-';
        match byte {
            b' '..=b'~' if !is_special => format.push(byte.into()),
            _ => put!(format, "\\{byte:03o}"),
        }
    }
    generator(finding).map_or(format!("printf '{format}'"), String::from) + " > input.html"
}

/// How the case differs from a plain document. `check` tells what its data and its cuts stand for.
pub(crate) fn options(case: &Case, check: Option<&str>) -> Option<String> {
    let mut parts =
        Vec::from_iter(case.context.iter().map(|context| format!("fragment in {context}")));
    if let Some(state) = &case.context_state {
        parts.extend(
            state.attributes.iter().map(|(name, value)| format!("which has {name}={value:?}")),
        );
        parts.extend(state.in_form.then(|| "inside a form".into()));
        parts.extend(state.quirks.iter().map(|mode| format!("in a {mode} document")));
    }
    parts.extend(case.scripting.then(|| "scripting on".into()));
    parts.extend(cuts(case, check));
    (!parts.is_empty()).then(|| parts.join(", "))
}

/// `fed in pieces, cut after byte 2 of 3`.
pub(crate) fn cuts(case: &Case, check: Option<&str>) -> Option<String> {
    let size =
        |piece: &str| if check == Some("encoding") { piece.chars().count() } else { piece.len() };
    let mut end = 0;
    let ends = Vec::from_iter(case.pieces().map(|piece| {
        end += size(piece);
        end.to_string()
    }));
    let (total, cuts) = ends.split_last().filter(|_| check != Some("growth"))?;
    let bytes = counted(cuts.len(), "byte");
    let bytes = bytes.split_once(' ')?.1;
    (!cuts.is_empty())
        .then(|| format!("fed in pieces, cut after {bytes} {} of {total}", cuts.join(", ")))
}
