//! The summary of a CI job.

use crate::bug::{BugEntry, ORDER};
use crate::evidence::brief_facts;
use crate::excerpt::Excerpt;
use crate::markup::{block, code, fact_list, text, title};
use crate::report::Report;
use crate::text::{clip, counted, put};
use crate::totals::Table;
use crate::trees::{Limit, Trees};

// CI services refuse a long summary.
const IN_FULL: usize = 20;
const LISTED: usize = 50;

impl Report<'_> {
    /// Markdown for the summary of a CI job.
    pub fn markdown(&self) -> String {
        let mut out = format!("# Ladle: {}\n\n{}.\n\n", self.headline(), self.overview());
        out += &section("Take note", self.notices().iter().map(|line| text(&clip(line, 400))));
        let [(_, new), settled @ ..] = self.sections();
        out.extend((new.len() > 1).then(|| format!("{ORDER}\n\n")));
        let (in_full, others) = new.split_at(new.len().min(IN_FULL));
        out.extend(in_full.iter().map(|bug| self.markdown_bug(bug)));
        for (heading, bugs) in [("Also new", others.to_vec())].into_iter().chain(settled) {
            out += &section(heading, bugs.into_iter().map(bug_line));
        }
        let places = self.new_places();
        out +=
            &section("New bugs by insertion mode and token", places.iter().map(|line| text(line)));
        out.extend(self.totals.tables(true).iter().map(table));
        out += &section("Coverage", self.totals.remarks().iter().map(|line| text(line)));
        out.trim_end().to_owned() + "\n"
    }

    fn markdown_bug(&self, bug: &BugEntry) -> String {
        let show = code(&self.commands.on("show", &bug.bug.id));
        let mut out = format!("## New: {}\n\n", title(&bug.title()));
        out.extend(bug.subtitle().map(|symptom| format!("Seen: {}. ", title(symptom))));
        put!(out, "Engine: {}. {show}\n\n", text(&bug.circumstances()));
        let mut facts = bug.facts();
        let Some(lead) = bug.lead() else { return out + &fact_list(&facts, Limit::BRIEF) };
        out += &block("text", &Excerpt::new(lead.finding, 100).marked());
        facts.splice(..0, brief_facts(lead.finding));
        out += &fact_list(&facts, Limit::BRIEF);
        let trees = Trees::shown(lead, Limit::BRIEF);
        if !trees.pairs.is_empty() {
            out += &block("diff", &trees.unified_text());
        }
        out
    }
}

fn table(Table { title, rows, numeric }: &Table) -> String {
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let mut lines =
        Vec::from_iter(rows.iter().map(|row| line(row.iter().map(|cell| text(cell)).collect())));
    let rule =
        (0..rows[0].len()).map(|at| if numeric.contains(&at) { "--:" } else { "---" }.into());
    lines.insert(1, line(rule.collect()));
    format!("## {}\n\n{}\n", text(title), lines.concat())
}

fn bug_line(bug: &BugEntry) -> String {
    let mut line = format!("{} {}", code(&bug.bug.id), title(&bug.title()));
    put!(line, " ({})", text(&bug.circumstances()));
    if let Some(lead) = bug.lead() {
        put!(line, ": {}", code(&Excerpt::new(lead.finding, 60).text()));
    }
    line.extend(
        bug.lines()
            .take(1)
            .map(|(at, _)| format!(" at {}", code(&format!("{}:{}", at.file, at.line)))),
    );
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
