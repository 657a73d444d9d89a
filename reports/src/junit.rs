//! JUnit XML: a suite for each group, a case for each finding.

use std::io;

use ladle_records::Status;
use quick_xml::events::{BytesDecl, BytesText, Event};
use quick_xml::writer::ElementWriter;

use crate::Report;
use crate::evidence::{cause_title, facts};
use crate::excerpt::Excerpt;
use crate::group::{Entry, Group, title};
use crate::text::{put, visible, visible_lines};
use crate::trees::{Limit, Trees};

type Writer = quick_xml::Writer<Vec<u8>>;

impl Report<'_> {
    /// JUnit XML. New findings fail, known and triaged ones are skipped, and fixed ones pass.
    pub fn junit(&self) -> String {
        let mut xml = Writer::new_with_indent(Vec::new(), ' ', 2);
        self.write_suites(&mut xml).expect("a Vec takes any write");
        String::from_utf8_lossy(&xml.into_inner()).into_owned() + "\n"
    }

    fn write_suites(&self, xml: &mut Writer) -> io::Result<()> {
        xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
        let mut statuses: Vec<Status> = self.entries().map(|entry| entry.status).collect();
        // CI services take a file without a test for a failure, so give them one that passes.
        let clean = statuses.is_empty();
        statuses.extend(clean.then_some(Status::Fixed));
        suite(xml, "testsuites", "ladle", &statuses).write_inner_content(|xml| {
            if clean {
                suite(xml, "testsuite", "ladle", &statuses).write_inner_content(|xml| {
                    let names = [("classname", "ladle"), ("name", "no findings")];
                    element(xml, "testcase", &names).write_empty().map(drop)
                })?;
            }
            self.groups.iter().try_for_each(|group| self.write_group(xml, group))
        })?;
        Ok(())
    }

    fn write_group(&self, xml: &mut Writer, group: &Group) -> io::Result<()> {
        let statuses: Vec<Status> = group.entries.iter().map(|entry| entry.status).collect();
        let cases =
            |xml: &mut Writer| group.entries.iter().try_for_each(|e| self.write_case(xml, e));
        suite(xml, "testsuite", &group.title(), &statuses).write_inner_content(cases).map(drop)
    }

    fn write_case(&self, xml: &mut Writer, entry: &Entry) -> io::Result<()> {
        let finding = entry.finding;
        let title = title(finding);
        let name = format!("{} {}", finding.id, Excerpt::new(finding, 60).text());
        let case = element(xml, "testcase", &[("classname", &title), ("name", &name)]);
        match entry.status {
            Status::Fixed => case.write_empty(),
            Status::New => case.write_inner_content(|xml| {
                let attributes = [("type", finding.kind.as_str()), ("message", &title)];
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

    fn details(&self, entry: &Entry) -> String {
        let finding = entry.finding;
        let mut out = Excerpt::new(finding, Limit::FULL.columns).marked() + "\n";
        for fact in facts(entry) {
            put!(out, "{}: {}\n", fact.label, visible(&fact.text));
        }
        let trees = Trees::shown(finding, Limit::FULL).unified_text();
        put!(out, "\n{trees}\n\n{}", self.commands.on("show", &finding.id));
        visible_lines(&out).into_owned()
    }
}

fn excuse(entry: &Entry) -> String {
    let why = match entry.decision {
        Some(decision) => format!("{} {}", decision.verdict.as_str(), decision.note),
        None => Vec::from_iter(entry.finding.causes.iter().map(cause_title)).join(", "),
    };
    format!("{}: {}", entry.status.as_str(), why.trim_end())
}

fn suite<'w>(
    xml: &'w mut Writer,
    tag: &'static str,
    name: &str,
    statuses: &[Status],
) -> ElementWriter<'w, Vec<u8>> {
    let count = |of: &[Status]| statuses.iter().filter(|s| of.contains(s)).count().to_string();
    let attributes = [
        ("name", name),
        ("tests", &count(&Status::ALL)),
        ("failures", &count(&[Status::New])),
        ("errors", "0"),
        ("skipped", &count(&[Status::Known, Status::Triaged])),
    ];
    element(xml, tag, &attributes)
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
