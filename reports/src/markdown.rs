//! The summary of a CI job.

use ladle_records::Status;

use crate::Report;
use crate::evidence::brief_facts;
use crate::excerpt::Excerpt;
use crate::group::Group;
use crate::markup::{block, code, fact_list, text};
use crate::text::{clip, counted, number, put};
use crate::totals::ENGINE_COLUMNS;
use crate::trees::{Limit, Trees};

// CI services refuse a long summary.
const IN_FULL: usize = 20;
const LISTED: usize = 100;

impl Report<'_> {
    /// Markdown for the summary of a CI job.
    pub fn markdown(&self) -> String {
        let mut out = format!("# Ladle: {}\n\n{}.\n\n", self.headline(), self.overview());
        let new = self.groups_with(Status::New);
        let (in_full, others) = new.split_at(new.len().min(IN_FULL));
        out.extend(in_full.iter().map(|group| self.markdown_group(group)));
        out += &section("Also new", others.iter().map(|group| group_line(group)));
        for (heading, status) in
            [("Triaged", Status::Triaged), ("Known", Status::Known), ("Fixed", Status::Fixed)]
        {
            out += &section(heading, self.groups_with(status).into_iter().map(group_line));
        }
        out += &self.engine_table();
        let skipped = self.totals.skipped.iter();
        out +=
            &section("Skipped", skipped.map(|(why, n)| format!("{}: {}", code(why), number(*n))));
        if let Some(coverage) = self.coverage() {
            put!(out, "## Coverage\n\n{coverage}.\n\n");
            out +=
                &section("Not reached", self.totals.few_rules_not_reached().into_iter().map(code));
        }
        out.trim_end().to_owned() + "\n"
    }

    fn markdown_group(&self, group: &Group) -> String {
        let finding = group.lead.finding;
        let show = code(&self.commands.on("show", &finding.id));
        let mut out = format!("## New: {}\n\n{}. {show}\n\n", text(&group.title()), group.counts());
        out += &block("text", &Excerpt::new(finding, 100).marked());
        out += &fact_list(&brief_facts(finding), Limit::BRIEF);
        let trees = Trees::shown(finding, Limit::BRIEF);
        if !trees.pairs.is_empty() {
            out += &block("diff", &trees.unified_text());
        }
        out
    }

    fn engine_table(&self) -> String {
        if self.totals.engines.is_empty() {
            return String::new();
        }
        let mut out = format!("## Engines\n\n| {} |\n", ENGINE_COLUMNS.join(" | "));
        out += "|---|---|--:|--:|--:|--:|\n";
        for row in self.totals.engine_rows() {
            put!(out, "| {} |\n", row.map(|cell| text(&cell)).join(" | "));
        }
        out + "\n"
    }
}

fn group_line(group: &Group) -> String {
    let finding = group.lead.finding;
    let (id, input) = (code(&finding.id), code(&Excerpt::new(finding, 60).text()));
    let mut line = format!("{id} {}, {}: {input}", text(&group.title()), group.counts());
    let reasons = group.reasons().join(", ");
    if !reasons.is_empty() {
        put!(line, " – {}", text(&clip(&reasons, 400)));
    }
    line
}

fn section(heading: &str, mut items: impl ExactSizeIterator<Item = String>) -> String {
    if items.len() == 0 {
        return String::new();
    }
    let mut out = format!("## {heading}\n\n");
    out.extend(items.by_ref().take(LISTED).map(|item| format!("- {item}\n")));
    if items.len() > 0 {
        put!(out, "- … {} in report.html\n", counted(items.len(), "other"));
    }
    out + "\n"
}
