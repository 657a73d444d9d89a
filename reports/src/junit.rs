//! JUnit XML: a suite for each engine, a case for each bug.

use std::collections::BTreeMap;
use std::io;

use ladle_records::Status;
use quick_xml::events::{BytesDecl, BytesText, Event};
use quick_xml::writer::ElementWriter;

use crate::bug::BugEntry;
use crate::evidence::facts;
use crate::excerpt::Excerpt;
use crate::report::Report;
use crate::text::{put, visible, visible_lines};
use crate::trees::{Limit, Trees};

type Writer = quick_xml::Writer<Vec<u8>>;

impl Report<'_> {
    /// JUnit XML. New bugs fail, known and triaged ones are skipped, and fixed ones pass.
    pub fn junit(&self) -> String {
        let mut xml = Writer::new_with_indent(Vec::new(), ' ', 2);
        self.write_suites(&mut xml).expect("a Vec takes any write");
        String::from_utf8_lossy(&xml.into_inner()).into_owned() + "\n"
    }

    fn write_suites(&self, xml: &mut Writer) -> io::Result<()> {
        xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
        let mut by_engine: BTreeMap<&str, Vec<&BugEntry>> = BTreeMap::new();
        for entry in &self.bugs {
            by_engine.entry(&entry.bug.against).or_default().push(entry);
        }
        let mut statuses: Vec<Status> = self.bugs.iter().map(|entry| entry.bug.status).collect();
        // CI services take a file without a test for a failure, so give them one that passes.
        let clean = statuses.is_empty();
        statuses.extend(clean.then_some(Status::Fixed));
        // Jenkins's schema allows no `skipped` here.
        counted_element(xml, "testsuites", "ladle", &statuses).write_inner_content(|xml| {
            if clean {
                suite(xml, "ladle", &statuses).write_inner_content(|xml| {
                    let names = [("classname", "ladle"), ("name", "no findings")];
                    element(xml, "testcase", &names).write_empty().map(drop)
                })?;
            }
            by_engine.iter().try_for_each(|(engine, bugs)| self.write_engine(xml, engine, bugs))
        })?;
        Ok(())
    }

    fn write_engine(&self, xml: &mut Writer, engine: &str, bugs: &[&BugEntry]) -> io::Result<()> {
        let statuses: Vec<Status> = bugs.iter().map(|entry| entry.bug.status).collect();
        let cases = |xml: &mut Writer| bugs.iter().try_for_each(|bug| self.write_case(xml, bug));
        suite(xml, engine, &statuses).write_inner_content(cases).map(drop)
    }

    fn write_case(&self, xml: &mut Writer, entry: &BugEntry) -> io::Result<()> {
        let change = entry.change().map_or(String::new(), |one| format!(" ({})", one.as_str()));
        let name = format!("{} {}{change}", entry.bug.id, entry.plain_title());
        let case = element(xml, "testcase", &[("classname", &entry.bug.against), ("name", &name)]);
        match entry.bug.status {
            Status::Fixed => case.write_empty(),
            Status::New => case.write_inner_content(|xml| {
                let attributes = [("type", entry.kind().as_str()), ("message", &entry.sentence())];
                let details = self.details(entry);
                let text = BytesText::new(&details);
                element(xml, "failure", &attributes).write_text_content(text).map(drop)
            }),
            Status::Known | Status::Triaged => case.write_inner_content(|xml| {
                element(xml, "skipped", &[("message", &excuse(entry))]).write_empty().map(drop)
            }),
        }
        .map(drop)
    }

    fn details(&self, bug: &BugEntry) -> String {
        let mut out = format!("{}\n", visible(&bug.circumstances()));
        let lead = bug.entries.first();
        if let Some(lead) = lead {
            put!(out, "\n{}\n", Excerpt::new(lead.finding, Limit::FULL.columns).marked());
        }
        for fact in bug.facts().into_iter().chain(lead.into_iter().flat_map(facts)) {
            let link = fact.link.map_or(String::new(), |link| format!(" {link}"));
            put!(out, "{}: {}{link}\n", fact.label, visible(&fact.text));
        }
        if let Some(lead) = lead {
            put!(out, "\n{}\n", Trees::shown(lead.finding, Limit::FULL).unified_text());
            put!(out, "\nFindings: {}\n", bug.bug.findings.join(" "));
        }
        out += &self.commands.on("show", &bug.bug.id);
        visible_lines(&out).into_owned()
    }
}

fn excuse(entry: &BugEntry) -> String {
    let why = match entry.decision {
        Some(decision) => format!("{} {}", decision.verdict.as_str(), decision.note),
        None => entry.sentence(),
    };
    format!("{}: {}", entry.bug.status.as_str(), why.trim_end())
}

fn count(statuses: &[Status], of: &[Status]) -> String {
    statuses.iter().filter(|status| of.contains(status)).count().to_string()
}

fn suite<'w>(xml: &'w mut Writer, name: &str, statuses: &[Status]) -> ElementWriter<'w, Vec<u8>> {
    let skipped = count(statuses, &[Status::Known, Status::Triaged]);
    counted_element(xml, "testsuite", name, statuses).with_attribute(("skipped", &*skipped))
}

fn counted_element<'w>(
    xml: &'w mut Writer,
    tag: &'static str,
    name: &str,
    statuses: &[Status],
) -> ElementWriter<'w, Vec<u8>> {
    let (tests, failures) = (count(statuses, &Status::ALL), count(statuses, &[Status::New]));
    element(
        xml,
        tag,
        &[("name", name), ("tests", &tests), ("failures", &failures), ("errors", "0")],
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
