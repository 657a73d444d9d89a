//! What a run prints when it ends.

use ladle_records::Status;

use crate::Report;
use crate::evidence::{brief_facts, cause_title};
use crate::excerpt::Excerpt;
use crate::group::Group;
use crate::terminal::{Style, Terminal};
use crate::text::{clip, counted, number};
use crate::totals::ENGINE_COLUMNS;
use crate::trees::Limit;

/// New groups that are shown with their trees.
const IN_FULL: usize = 10;
/// Lines in any one list.
const LISTED: usize = 25;

impl Report<'_> {
    /// The terminal summary: new groups first, and short however many findings there are.
    pub fn summary(&self, color: bool) -> String {
        let mut out = Terminal::new(color);
        let new = self.groups_with(Status::New);
        let (in_full, others) = new.split_at(new.len().min(IN_FULL));
        for group in in_full {
            self.full_group(&mut out, group);
        }
        list(&mut out, "Also new", others);
        list(&mut out, "Triaged", &self.groups_with(Status::Triaged));
        list(&mut out, "Known", &self.groups_with(Status::Known));
        self.cause_counts(&mut out);
        self.effort(&mut out);
        let status = if new.is_empty() { Status::Known } else { Status::New };
        out.paint(Style::of(status), &self.headline());
        out.line(Style::Plain, &format!(". {}.", self.overview()));
        out.finish()
    }

    fn full_group(&self, out: &mut Terminal, group: &Group) {
        let finding = group.lead.finding;
        out.paint(Style::Alarm, "NEW ").paint(Style::Bold, &group.title());
        out.line(Style::Dim, &format!("  {}", group.counts()));
        out.input(&Excerpt::new(finding, 60));
        out.facts(&brief_facts(finding), Limit::BRIEF);
        out.trees(finding, Limit::BRIEF);
        out.indent().line(Style::Dim, &self.commands.on("show", &finding.id));
        out.end();
    }

    fn effort(&self, out: &mut Terminal) {
        let mut rows = self.totals.engine_rows();
        if !rows.is_empty() {
            rows.insert(0, ENGINE_COLUMNS.map(String::from));
            out.table(&rows, 2);
            out.end();
        }
        for (reason, count) in self.totals.skipped.iter().take(LISTED) {
            out.line(Style::Plain, &format!("Skipped {}: {reason}", number(*count)));
        }
        more(out, self.totals.skipped.len(), "reason");
        if let Some(coverage) = self.coverage() {
            out.line(Style::Plain, &format!("{coverage}."));
        }
        for rule in self.totals.few_rules_not_reached() {
            out.indent().line(Style::Plain, &format!("not reached: {rule}"));
        }
    }

    /// Names the causes once more if the list of known groups was too long to name them all.
    fn cause_counts(&self, out: &mut Terminal) {
        if self.groups_with(Status::Known).len() <= LISTED {
            return;
        }
        let causes = self.causes();
        out.line(Style::Bold, "Findings by cause");
        for count in causes.iter().take(LISTED) {
            let findings = number(count.findings as u64);
            out.line(Style::Plain, &format!("{findings:>9}  {}", cause_title(count.cause)));
        }
        more(out, causes.len(), "cause");
        out.end();
    }
}

fn list(out: &mut Terminal, heading: &str, groups: &[&Group]) {
    if groups.is_empty() {
        return;
    }
    out.line(Style::Bold, &format!("{heading}: {}", counted(groups.len(), "group")));
    for group in groups.iter().take(LISTED) {
        let finding = group.lead.finding;
        let detail = match group.status() {
            Status::New => Excerpt::new(finding, 40).text(),
            _ => group.reasons().join(", "),
        };
        out.indent().paint(Style::Dim, &finding.id);
        out.paint(Style::Plain, &format!(" {:>6}× {}", number(group.count), group.title()));
        out.paint(Style::Plain, "  ").line(Style::Dim, &clip(&detail, 400));
    }
    more(out, groups.len(), "group");
    out.end();
}

fn more(out: &mut Terminal, all: usize, noun: &str) {
    if all > LISTED {
        let rest = counted(all - LISTED, &format!("more {noun}"));
        out.indent().line(Style::Dim, &format!("… {rest} in the report"));
    }
}
