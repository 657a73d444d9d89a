//! Writes tree construction suites.

use serde_json::Value;

use super::section::{JSON_SUFFIX, Section, heading, resembles_heading};
use super::test::TreeTest;
use crate::suite::dump::find_flaw;

/// The text of a .dat file that holds `tests`.
///
/// It is in the form of web-platform-tests, unless a test uses an extension or holds a string
/// that the form cannot. Such a section is written as JSON, under a heading like `#data-json`.
pub fn write_dat(tests: &[TreeTest]) -> String {
    let cases: Vec<String> = tests.iter().map(write_case).collect();
    cases.join("\n")
}

fn write_case(test: &TreeTest) -> String {
    let mut out = Writer::default();
    if let Some(description) = &test.description {
        out.text(Section::Description, description);
    }
    out.text(Section::Data, &test.data);
    out.entries(Section::Errors, &test.errors);
    if !test.new_errors.is_empty() {
        out.entries(Section::NewErrors, &test.new_errors);
    }
    // The runner of Go's x/net/html takes the flag and the context only in this order.
    match test.scripting {
        Some(true) => out.entries(Section::ScriptOn, &[]),
        Some(false) => out.entries(Section::ScriptOff, &[]),
        None => {}
    }
    out.value(Section::Fragment, test.context.as_deref());
    out.value(Section::QuirksMode, test.quirks_mode.as_deref());
    if !test.chunks.is_empty() {
        let offsets: Vec<String> = test.chunks.iter().map(usize::to_string).collect();
        out.value(Section::Chunks, Some(&offsets.join(" ")));
    }
    out.value(Section::Check, test.check.as_deref());
    out.value(Section::Engine, test.engine.as_deref());
    if let Some(dump) = &test.document {
        out.tree(dump);
    }
    out.0
}

#[derive(Default)]
struct Writer(String);

impl Writer {
    fn text(&mut self, section: Section, text: &str) {
        match holds_heading(text) {
            true => self.json(section, text.into()),
            false => self.plain(section, [text]),
        }
    }

    fn entries(&mut self, section: Section, entries: &[String]) {
        match entries.iter().all(|entry| fits_a_line(entry)) {
            true => self.plain(section, entries.iter().map(String::as_str)),
            false => self.json(section, entries.into()),
        }
    }

    fn value(&mut self, section: Section, value: Option<&str>) {
        let Some(value) = value else { return };
        match fits_a_line(value) && value == value.trim_ascii() {
            true => self.plain(section, [value]),
            false => self.json(section, value.into()),
        }
    }

    fn tree(&mut self, dump: &str) {
        match holds_heading(dump) || find_flaw(dump).is_some() {
            true => self.json(Section::Document, dump.into()),
            false => self.plain(Section::Document, dump.split_terminator('\n')),
        }
    }

    fn plain<'a>(&mut self, section: Section, lines: impl IntoIterator<Item = &'a str>) {
        self.0.extend([section.name(), "\n"]);
        for line in lines {
            self.0.extend([line, "\n"]);
        }
    }

    fn json(&mut self, section: Section, content: Value) {
        self.0 += &format!("{}{JSON_SUFFIX}\n{content}\n", section.name());
    }
}

fn holds_heading(text: &str) -> bool {
    text.split('\n').any(|line| heading(line).is_some())
}

fn fits_a_line(text: &str) -> bool {
    !text.trim_ascii().is_empty() && !text.contains('\n') && !resembles_heading(text)
}
