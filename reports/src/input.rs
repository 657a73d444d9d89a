//! A finding's input as something to save and to run.

use ladle_records::{Case, Finding};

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
    let Some(bytes) = file(finding) else {
        return format!("{} > input.html", generator(finding).unwrap_or_default());
    };
    let (mut commands, mut from) = (Vec::new(), 0);
    for repeat in finding.case.repeats().iter().filter(|_| finding.bytes().is_none()) {
        let Some(unit) = repeat.exact_unit(&finding.case.data) else { continue };
        let [before, unit] = [&bytes[from..repeat.start], unit.as_bytes()].map(printf_format);
        commands.push(format!("printf '{before}'; printf '{unit}%.0s' $(seq {}); ", repeat.count));
        from = repeat.range().end;
    }
    let command = format!("{}printf '{}'", commands.concat(), printf_format(&bytes[from..]));
    if from == 0 { command + " > input.html" } else { format!("({command}) > input.html") }
}

fn printf_format(bytes: &[u8]) -> String {
    let escape = |(at, &byte): (usize, &u8)| match byte {
        b' '..=b'~' if !b"'\\%".contains(&byte) && (at, byte) != (0, b'-') => {
            char::from(byte).into()
        }
        _ => format!("\\{byte:03o}"),
    };
    bytes.iter().enumerate().map(escape).collect()
}

/// Such as "`<span>` 513 times", if it is a text with a long repeat.
pub(crate) fn short_form(finding: &Finding) -> Option<String> {
    finding.case.short_form().filter(|_| finding.bytes().is_none())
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
    // A page with a repeat somewhere in it has no short form worth reading.
    parts.extend(
        case.short_form()
            .filter(|words| words.len() <= 200)
            .map(|words| format!("in short: {words}")),
    );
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
    let bytes = if cuts.len() == 1 { "byte" } else { "bytes" };
    if let [first, second, .., last] = cuts
        && cuts.len() > 16
    {
        return Some(format!(
            "fed in pieces, cut after bytes {first}, {second}, … {last} of {total}"
        ));
    }
    (!cuts.is_empty())
        .then(|| format!("fed in pieces, cut after {bytes} {} of {total}", cuts.join(", ")))
}
