//! Reads tree construction suites.

use std::collections::BTreeSet;
use std::num::ParseIntError;

use ladle_parser::Context;
use serde::de::DeserializeOwned;

use super::section::{Form, Section, heading, resembles_heading};
use super::test::TreeTest;
use crate::error::Fault;
use crate::suite::dump::find_flaw;

const QUIRKS_MODES: [&str; 4] = ["no-quirks", "limited-quirks", "quirks", "not-quirks"];

/// Adds to `silent_on_errors` the line of each test that has no section of errors.
pub(in crate::suite) fn parse(
    text: &str,
    silent_on_errors: &mut BTreeSet<usize>,
) -> Result<Vec<TreeTest>, Fault> {
    let blocks = blocks(text)?;
    let same_case = |before: &Block, block: &Block| match block.section {
        Section::Data => before.section == Section::Description,
        section => !section.starts_case(),
    };
    let read = |blocks: &[Block]| {
        let test = read_case(blocks)?;
        if !blocks.iter().any(|b| matches!(b.section, Section::Errors | Section::NewErrors)) {
            silent_on_errors.insert(test.line);
        }
        Ok(test)
    };
    blocks.chunk_by(same_case).map(read).collect()
}

/// A heading and the lines under it.
struct Block<'a> {
    section: Section,
    form: Form<'a>,
    line: usize,
    body: Vec<&'a str>,
}

fn blocks(text: &str) -> Result<Vec<Block<'_>>, Fault> {
    let lines: Vec<&str> = text.split_terminator('\n').collect();
    let mut at = lines.iter().take_while(|line| is_blank(line)).count();
    let mut blocks = Vec::new();
    while let Some(&text) = lines.get(at) {
        let line = at + 1;
        let Some((section, form)) = heading(text) else {
            let message = "expected #data: this is not a .dat test suite";
            return Err(Fault::new(line, message));
        };
        if text.ends_with('\r') {
            let message = "the file mixes LF and CRLF line ends; save it with LF line ends";
            return Err(Fault::new(line, message));
        }
        let rest = &lines[line..];
        let length = match (section, form) {
            (Section::Data, Form::Plain) => data_length(rest),
            (Section::Document, Form::Plain) => tree_length(rest),
            _ => plain_length(rest),
        };
        blocks.push(Block { section, form, line, body: rest[..length].to_vec() });
        at = line + length;
    }
    Ok(blocks)
}

fn is_blank(line: &str) -> bool {
    line.trim_ascii().is_empty()
}

fn plain_length(lines: &[&str]) -> usize {
    let plain = |line: &&&str| heading(line).is_none();
    lines.iter().take_while(plain).count()
}

/// Data runs up to `#errors`, or in a case that has none, up to the first heading.
fn data_length(lines: &[&str]) -> usize {
    for (index, line) in lines.iter().enumerate() {
        match heading(line) {
            Some((Section::Errors, _)) => return without_options(&lines[..index]),
            Some((Section::Data, _)) => break,
            Some(_) if lines.get(index + 1).is_some_and(|l| l.starts_with("| ")) => break,
            _ => {}
        }
    }
    plain_length(lines)
}

/// The number of lines before the well-formed options at the end of `data`, if it has any.
/// Hand-written cases put those before `#errors`.
fn without_options(mut data: &[&str]) -> usize {
    let section = |line| heading(line).filter(|(_, form)| *form == Form::Plain).map(|h| h.0);
    let is_flag = |line| matches!(section(line), Some(Section::ScriptOn | Section::ScriptOff));
    let is_option = |name, value: &str| match section(name) {
        Some(Section::Fragment) => value.trim_ascii().parse::<Context>().is_ok(),
        Some(Section::QuirksMode) => QUIRKS_MODES.contains(&value.trim_ascii()),
        Some(Section::Chunks) => offsets(value).is_ok_and(|offsets| !offsets.is_empty()),
        Some(Section::Check | Section::Engine) => !is_blank(value),
        _ => false,
    };
    loop {
        let new_errors = data.iter().rposition(|line| !line.starts_with('('));
        data = match (data, new_errors) {
            ([before @ .., flag], _) if is_flag(flag) => before,
            ([before @ .., name, value], _) if is_option(name, value) => before,
            (_, Some(at)) if section(data[at]) == Some(Section::NewErrors) => &data[..at],
            _ => return data.len(),
        };
    }
}

fn offsets(value: &str) -> Result<Vec<usize>, ParseIntError> {
    value.split([' ', ',']).filter(|word| !word.is_empty()).map(str::parse).collect()
}

/// A heading that follows an unfinished node is part of its text, unless it starts a case.
fn tree_length(lines: &[&str]) -> usize {
    let mut in_node = false;
    for (index, line) in lines.iter().enumerate() {
        match heading(line) {
            Some((section, _)) if section.starts_case() || !in_node => return index,
            _ if is_blank(line) => {}
            _ => in_node = !line.ends_with(['>', '"']) || line.ends_with(" \""),
        }
    }
    lines.len()
}

fn read_case(blocks: &[Block]) -> Result<TreeTest, Fault> {
    let Some(data) = blocks.iter().find(|block| block.section == Section::Data) else {
        return Err(Fault::new(blocks[0].line, "the case has no #data"));
    };
    let mut test = TreeTest { line: data.line, ..TreeTest::default() };
    for (index, block) in blocks.iter().enumerate() {
        if blocks[..index].iter().any(|b| b.section == block.section) {
            return Err(block.fault("comes twice in one case"));
        }
        block.read_into(&mut test)?;
    }
    if test.document.is_none() && test.check.is_none() {
        return Err(Fault::new(data.line, "the case has no #document"));
    }
    Ok(test)
}

impl Block<'_> {
    fn read_into(&self, test: &mut TreeTest) -> Result<(), Fault> {
        match self.section {
            Section::Description => test.description = Some(self.text()?),
            Section::Data => test.data = self.text()?,
            Section::Errors => test.errors = self.entries()?,
            Section::NewErrors => test.new_errors = self.entries()?,
            Section::Fragment => match self.form {
                Form::ContextAndTree(context) => {
                    test.context = Some(context.to_owned());
                    test.document = Some(self.tree()?);
                }
                _ => test.context = Some(self.value()?),
            },
            Section::ScriptOn | Section::ScriptOff => {
                if test.scripting.is_some() {
                    return Err(self.fault("contradicts the case's other scripting flag"));
                }
                if !self.entries()?.is_empty() {
                    return Err(self.fault("takes no value"));
                }
                test.scripting = Some(self.section == Section::ScriptOn);
            }
            Section::QuirksMode => test.quirks_mode = Some(self.quirks_mode()?),
            Section::Chunks => test.chunks = self.offsets()?,
            Section::Check => test.check = Some(self.value()?),
            Section::Engine => test.engine = Some(self.value()?),
            Section::Document => test.document = Some(self.tree()?),
        }
        Ok(())
    }

    fn fault(&self, complaint: &str) -> Fault {
        Fault::new(self.line, format!("{} {complaint}", self.section.name()))
    }

    fn json<T: DeserializeOwned>(&self) -> Result<T, Fault> {
        serde_json::from_str(&self.body.join("\n"))
            .map_err(|error| self.fault(&format!("holds bad JSON: {error}")))
    }

    fn text(&self) -> Result<String, Fault> {
        match self.form {
            Form::Json => self.json(),
            _ => Ok(self.body.join("\n")),
        }
    }

    /// The lines that are not blank.
    fn entries(&self) -> Result<Vec<String>, Fault> {
        if self.form == Form::Json {
            return self.json();
        }
        if let Some(index) = self.body.iter().position(|line| resembles_heading(line)) {
            let message = format!("unknown section {}", self.body[index]);
            return Err(Fault::new(self.line + 1 + index, message));
        }
        let filled = self.body.iter().filter(|line| !is_blank(line));
        Ok(filled.map(|&line| line.to_owned()).collect())
    }

    fn value(&self) -> Result<String, Fault> {
        if self.form == Form::Json {
            return self.json();
        }
        match self.entries()?.as_slice() {
            [value] => Ok(value.trim_ascii().to_owned()),
            _ => Err(self.fault("must be followed by exactly one line")),
        }
    }

    fn quirks_mode(&self) -> Result<String, Fault> {
        let mode = self.value()?;
        if !QUIRKS_MODES.contains(&mode.as_str()) {
            return Err(self.fault(&format!("must be one of {}", QUIRKS_MODES.join(", "))));
        }
        Ok(mode)
    }

    fn offsets(&self) -> Result<Vec<usize>, Fault> {
        offsets(&self.value()?).map_err(|_| self.fault("must be byte offsets, separated by spaces"))
    }

    fn tree(&self) -> Result<String, Fault> {
        if self.form == Form::Json {
            return self.json();
        }
        let last = self.body.iter().rposition(|line| !is_blank(line));
        let dump = self.body[..last.map_or(0, |last| last + 1)].join("\n");
        match find_flaw(&dump) {
            Some((index, flaw)) => Err(Fault::new(self.line + 1 + index, flaw)),
            None => Ok(dump),
        }
    }
}
