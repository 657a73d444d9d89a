//! One finding with all its evidence.

use ladle_records::{Finding, Verdict};

use crate::Report;
use crate::evidence::{VOTES_CAVEAT, camps, facts, provenance};
use crate::excerpt::Excerpt;
use crate::group::{Entry, title};
use crate::terminal::{Style, Terminal};
use crate::text::{clip, counted};
use crate::trees::{Limit, rows};

const SIBLINGS: usize = 5;

impl Report<'_> {
    /// The text of `ladle show`. It ends with a bug report in Markdown.
    pub fn show(&self, finding: &Finding, color: bool) -> String {
        let entry = Entry::new(finding, self.records, &self.totals);
        let mut out = Terminal::new(color);
        out.paint(Style::of(entry.status), &entry.status.as_str().to_uppercase());
        out.line(Style::Bold, &format!(" {} {}", finding.id, title(finding)));
        out.heading("Input");
        out.input(&Excerpt::new(finding, Limit::FULL.columns));
        out.facts(&facts(&entry), Limit::FULL);
        if !(finding.ours.is_empty() && finding.theirs.is_empty()) {
            out.heading("Trees");
            out.trees(finding, Limit::FULL);
        }
        votes(&mut out, finding);
        if let Some(original) = &finding.evidence.original {
            out.heading(&format!("Before shrinking ({})", provenance(original)));
            out.indent().line(Style::Plain, &original.case.data);
        }
        self.siblings(&mut out, finding);
        out.heading("Decide it, then make it a test");
        for verdict in Verdict::ALL {
            out.indent().line(Style::Plain, &self.commands.triage(&finding.id, verdict));
        }
        out.indent().line(Style::Plain, &self.commands.on("promote", &finding.id));
        out.heading("Bug report (Markdown, from here to the end)");
        out.end();
        out.finish() + &self.bug_report(finding)
    }

    fn siblings(&self, out: &mut Terminal, finding: &Finding) {
        let id = finding.group_id();
        let Some(group) = self.groups.iter().find(|group| group.id == id) else {
            return;
        };
        out.heading(&format!("Its group: {}", group.counts()));
        let mut others = group.entries.iter().filter(|e| e.finding.id != finding.id);
        for Entry { finding, status, .. } in others.by_ref().take(SIBLINGS) {
            out.indent().paint(Style::Dim, &format!("{} {:8}", finding.id, status.as_str()));
            out.line(Style::Plain, &Excerpt::new(finding, 40).text());
        }
        match others.count() {
            0 => {}
            rest => out.indent().line(Style::Dim, &format!("… {}", counted(rest, "other"))),
        }
    }
}

fn votes(out: &mut Terminal, finding: &Finding) {
    let camps = camps(finding);
    if camps.is_empty() {
        return;
    }
    out.heading("Who agrees with whom");
    for camp in camps {
        out.indent().paint(Style::Dim, &format!("{:14}", camp.label));
        out.line(Style::Plain, &camp.engines);
        for row in rows(camp.answer).into_iter().take(Limit::FULL.rows) {
            out.indent().indent().line(Style::Plain, &clip(row, Limit::FULL.columns));
        }
    }
    out.indent().line(Style::Dim, VOTES_CAVEAT);
}
