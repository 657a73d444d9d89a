//! The summary of a CI job.

use ladle_records::Status;

use crate::bug::BugEntry;
use crate::evidence::brief_facts;
use crate::excerpt::Excerpt;
use crate::markup::{block, code, fact_list, text, title};
use crate::report::Report;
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
        out += &section("Take note", self.notices().iter().map(|line| text(&clip(line, 400))));
        let new = self.bugs_with(Status::New);
        let (in_full, others) = new.split_at(new.len().min(IN_FULL));
        out.extend(in_full.iter().map(|bug| self.markdown_bug(bug)));
        out += &section("Also new", others.iter().map(|bug| bug_line(bug)));
        for (heading, bugs) in self.settled_bugs() {
            out += &section(heading, bugs.into_iter().map(bug_line));
        }
        let groups = self.new_groups().into_iter();
        let groups = groups.map(|group| format!("{}, {}", text(&group.title()), group.counts()));
        out += &section("New findings by insertion mode and token", groups);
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

    fn markdown_bug(&self, bug: &BugEntry) -> String {
        let show = code(&self.commands.on("show", &bug.bug.id));
        let mut out = format!("## New: {}\n\n{}. ", bug_title(bug), bug.support());
        put!(out, "In {}. {show}\n\n", text(&bug.circumstances()));
        let mut facts = bug.facts();
        let Some(finding) = bug.lead() else { return out + &fact_list(&facts, Limit::BRIEF) };
        out += &block("text", &Excerpt::new(finding, 100).marked());
        facts.splice(..0, brief_facts(finding));
        out += &fact_list(&facts, Limit::BRIEF);
        let trees = Trees::shown(finding, Limit::BRIEF);
        if !trees.pairs.is_empty() {
            out += &block("diff", &trees.unified_text());
        }
        out
    }

    fn engine_table(&self) -> String {
        if self.totals.latest.engines.is_empty() {
            return String::new();
        }
        let mut out =
            format!("## Engines in the latest run\n\n| {} |\n", ENGINE_COLUMNS.join(" | "));
        out += "|---|---|--:|--:|--:|--:|\n";
        for row in self.totals.latest.engine_rows() {
            put!(out, "| {} |\n", row.map(|cell| text(&cell)).join(" | "));
        }
        out + "\n"
    }
}

fn bug_title(bug: &BugEntry) -> String {
    let markup = if bug.bug.diagnosis.is_some() { title } else { text };
    markup(&clip(&bug.title(), 400))
}

fn bug_line(bug: &BugEntry) -> String {
    let mut line = format!("{} {}", code(&bug.bug.id), bug_title(bug));
    put!(line, " ({})", text(&bug.circumstances()));
    if let Some(lead) = bug.lead() {
        put!(line, ": {}", code(&Excerpt::new(lead, 60).text()));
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
