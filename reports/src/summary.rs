//! What a run prints when it ends.

use ladle_records::Status;

use crate::bug::BugEntry;
use crate::evidence::brief_facts;
use crate::excerpt::Excerpt;
use crate::report::Report;
use crate::terminal::{Style, Terminal};
use crate::text::{clip, counted, number};
use crate::totals::ENGINE_COLUMNS;
use crate::trees::Limit;

/// New bugs that are shown with their trees. As many groups and settled bugs are named.
const IN_FULL: usize = 10;
/// Lines in any other list.
const LISTED: usize = 25;

impl Report<'_> {
    /// The terminal summary: new bugs first, and short however many there are.
    pub fn summary(&self, color: bool) -> String {
        let mut out = Terminal::new(color);
        let new = self.bugs_with(Status::New);
        let (in_full, others) = new.split_at(new.len().min(IN_FULL));
        for bug in in_full {
            self.full_bug(&mut out, bug);
        }
        list(&mut out, "Also new", others, LISTED);
        for (heading, bugs) in self.settled_bugs() {
            list(&mut out, heading, &bugs, IN_FULL);
        }
        self.list_groups(&mut out);
        self.effort(&mut out);
        let notices = self.notices();
        for notice in notices.iter().take(LISTED) {
            out.line(Style::Trigger, &clip(notice, 400));
        }
        more(&mut out, notices.len(), LISTED, "notice");
        let status = if new.is_empty() { Status::Known } else { Status::New };
        out.paint(Style::of(status), &self.headline());
        out.line(Style::Plain, &format!(". {}.", self.overview()));
        out.finish()
    }

    fn full_bug(&self, out: &mut Terminal, bug: &BugEntry) {
        out.bug_heading(bug);
        let mut facts = bug.facts();
        // Without a diagnosis it is only the trigger's rule, which the title names.
        facts.retain(|fact| fact.label != "Rule" || bug.bug.diagnosis.is_some());
        if let Some(finding) = bug.lead() {
            out.input(&Excerpt::new(finding, 60));
            facts.splice(..0, brief_facts(finding));
        }
        out.facts(&facts, Limit::BRIEF);
        if let Some(finding) = bug.lead() {
            out.trees(finding, Limit::BRIEF);
        }
        out.indent().line(Style::Dim, &self.commands.on("show", &bug.bug.id));
        out.end();
    }

    fn list_groups(&self, out: &mut Terminal) {
        let groups = self.new_groups();
        // One group says no more than its bugs have.
        if groups.len() < 2 {
            return;
        }
        out.line(Style::Bold, "New findings by insertion mode and token");
        for group in groups.iter().take(IN_FULL) {
            out.indent().paint(Style::Plain, &group.title());
            out.line(Style::Dim, &format!("  {}", group.counts()));
        }
        more(out, groups.len(), IN_FULL, "group");
        out.end();
    }

    fn effort(&self, out: &mut Terminal) {
        let latest = &self.totals.latest;
        let mut rows = latest.engine_rows();
        if !rows.is_empty() {
            if latest.ids.len() < self.totals.runs.len() {
                out.line(
                    Style::Dim,
                    &format!("The latest run, of {}:", counted(latest.inputs, "input")),
                );
            }
            rows.insert(0, ENGINE_COLUMNS.map(String::from));
            out.table(&rows, 2);
            out.end();
        }
        for (reason, count) in self.totals.skipped.iter().take(LISTED) {
            out.line(Style::Plain, &format!("Skipped {}: {reason}", number(*count)));
        }
        more(out, self.totals.skipped.len(), LISTED, "reason");
        if let Some(coverage) = self.coverage() {
            out.line(Style::Plain, &format!("{coverage}."));
        }
        for rule in self.totals.few_rules_not_reached() {
            out.indent().line(Style::Plain, &format!("not reached: {rule}"));
        }
    }
}

fn list(out: &mut Terminal, heading: &str, bugs: &[&BugEntry], limit: usize) {
    if bugs.is_empty() {
        return;
    }
    out.line(Style::Bold, &format!("{heading}: {}", number(bugs.len() as u64)));
    for bug in bugs.iter().take(limit) {
        let mut detail = bug.circumstances();
        if let Some(lead) =
            bug.lead().filter(|_| bug.bug.status == Status::New || bug.is_improvement())
        {
            detail += &format!("  {}", Excerpt::new(lead, 40).text());
        }
        out.indent().paint(Style::Dim, &bug.bug.id);
        out.paint(Style::Plain, &format!(" {}  ", clip(&bug.title(), 200)));
        out.line(Style::Dim, &clip(&detail, 400));
    }
    more(out, bugs.len(), limit, "bug");
    out.end();
}

fn more(out: &mut Terminal, all: usize, shown: usize, noun: &str) {
    if all > shown {
        let rest = counted(all - shown, &format!("more {noun}"));
        out.indent().line(Style::Dim, &format!("… {rest} in the report"));
    }
}
