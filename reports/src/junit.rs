//! JUnit XML: a suite for each engine, a case for each bug.

use std::collections::BTreeMap;
use std::io;

use ladle_records::Status;
use quick_xml::events::{BytesDecl, BytesText, Event};
use quick_xml::writer::ElementWriter;

use crate::bug::BugEntry;
use crate::entry::LADLE;
use crate::report::Report;
use crate::terminal::Terminal;
use crate::text::{plain, visible};
use crate::trees::Limit;

type Writer = quick_xml::Writer<Vec<u8>>;

struct TestCase {
    name: String,
    /// The name of the element that says how it ended, or nothing if it passed.
    result: &'static str,
    message: String,
    details: String,
}

impl Report<'_> {
    /// JUnit XML. Fixed bugs pass, those that fail the run fail, and the others are skipped. What
    /// keeps the run from being an all-clear is an error.
    pub fn junit(&self) -> String {
        let mut suites: BTreeMap<&str, Vec<TestCase>> = BTreeMap::new();
        for entry in &self.bugs {
            suites.entry(&entry.bug.against).or_default().push(self.test_case(entry));
        }
        let case = |name: &str, result, message: &str| TestCase {
            name: name.into(),
            result,
            message: message.into(),
            details: String::new(),
        };
        // CI services take a file without a test for a failure, so give them one that passes.
        let clean = suites.is_empty().then(|| case("no bugs", "", ""));
        if let Some(case) =
            self.shortcoming.as_ref().map(|why| case("inconclusive", "error", why)).or(clean)
        {
            suites.entry(LADLE).or_default().push(case);
        }
        let mut xml = Writer::new_with_indent(Vec::new(), ' ', 2);
        write_suites(&mut xml, &suites).expect("a Vec takes any write");
        String::from_utf8_lossy(&xml.into_inner()).into_owned() + "\n"
    }

    fn test_case(&self, entry: &BugEntry) -> TestCase {
        let (status, mut details) = (entry.bug.status, Terminal::new(false));
        let change = entry.change().map_or(String::new(), |one| format!(" ({})", one.as_str()));
        let (result, message) = if self.fails(entry) {
            self.brief_bug(&mut details, entry, Limit::FULL);
            ("failure", plain(&entry.title()))
        } else {
            let note = entry.decision.map_or("", |decision| &decision.note);
            let excuse = format!("{}: {} {note}", status.as_str(), entry.circumstances());
            (if status == Status::Fixed { "" } else { "skipped" }, excuse.trim_end().into())
        };
        let name = format!("{} {}{change}", entry.bug.id, entry.plain_title());
        TestCase { name, result, message, details: details.finish() }
    }
}

fn write_suites(xml: &mut Writer, suites: &BTreeMap<&str, Vec<TestCase>>) -> io::Result<()> {
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    let write_suite = |xml: &mut Writer, engine: &str, cases: &[TestCase]| {
        let skipped = cases.iter().filter(|case| case.result == "skipped").count().to_string();
        let suite =
            counted(xml, "testsuite", engine, cases.iter()).with_attribute(("skipped", &*skipped));
        suite
            .write_inner_content(|xml| {
                cases.iter().try_for_each(|case| write_case(xml, engine, case))
            })
            .map(drop)
    };
    // Jenkins's schema allows no `skipped` here.
    counted(xml, "testsuites", LADLE, suites.values().flatten())
        .write_inner_content(|xml| {
            suites.iter().try_for_each(|(engine, cases)| write_suite(xml, engine, cases))
        })
        .map(drop)
}

fn write_case(xml: &mut Writer, engine: &str, case: &TestCase) -> io::Result<()> {
    let outer = element(xml, "testcase", &[("classname", engine), ("name", &case.name)]);
    let inner = |xml: &mut Writer| {
        let result = element(xml, case.result, &[("message", &case.message)]);
        result.write_text_content(BytesText::new(case.details.trim_end())).map(drop)
    };
    if case.result.is_empty() { outer.write_empty() } else { outer.write_inner_content(inner) }
        .map(drop)
}

fn counted<'w, 'c>(
    xml: &'w mut Writer,
    tag: &'static str,
    name: &str,
    cases: impl Iterator<Item = &'c TestCase>,
) -> ElementWriter<'w, Vec<u8>> {
    let results = Vec::from_iter(cases.map(|case| case.result));
    let count = |result| results.iter().filter(|one| **one == result).count().to_string();
    let (tests, failures, errors) = (results.len().to_string(), count("failure"), count("error"));
    element(
        xml,
        tag,
        &[("name", name), ("tests", &tests), ("failures", &failures), ("errors", &errors)],
    )
}

/// XML 1.0 has no way at all to write NUL and its kind, so values are made visible.
fn element<'w>(
    xml: &'w mut Writer,
    tag: &'static str,
    attributes: &[(&str, &str)],
) -> ElementWriter<'w, Vec<u8>> {
    attributes.iter().fold(xml.create_element(tag), |element, (name, value)| {
        element.with_attribute((*name, &*visible(value)))
    })
}
