//! One bug or finding with all its evidence.

use ladle_records::{Finding, Verdict};

use crate::bug::BugEntry;
use crate::entry::{Entry, verdict_words};
use crate::evidence::{VOTES_CAVEAT, camps, fact, facts, provenance};
use crate::excerpt::{Excerpt, with_spaces};
use crate::group::place;
use crate::input::save_command;
use crate::report::Report;
use crate::terminal::{Style, Terminal};
use crate::text::{clip, counted};
use crate::trees::{Limit, rows};

const SIBLINGS: usize = 10;

impl Report<'_> {
    /// The text of `ladle show` for the bug with this full id, if there is one.
    pub fn show_bug(&self, id: &str, color: bool) -> Option<String> {
        let bug = self.bugs.iter().find(|entry| entry.bug.id == id)?;
        Some(match bug.lead() {
            Some(lead) => self.show(lead.finding, color),
            None => {
                let mut out = Terminal::new(color);
                describe(&mut out, bug);
                out.finish()
            }
        })
    }

    /// The text of `ladle show`: the finding's bug, its evidence, and a bug report in Markdown.
    pub fn show(&self, finding: &Finding, color: bool) -> String {
        let (entry, bug) = (self.entry(finding), self.bug_of(finding));
        let mut out = Terminal::new(color);
        if let Some(bug) = bug {
            describe(&mut out, bug);
            out.end();
        }
        out.paint(Style::of(entry.status), &entry.status.as_str().to_uppercase());
        out.line(Style::Bold, &format!(" finding {} ({})", finding.id, place(finding)));
        out.indent().line(Style::Plain, &entry.symptom().text);
        out.heading("Input");
        out.input(&Excerpt::new(finding, Limit::FULL.columns));
        out.facts(&facts(&entry), Limit::FULL);
        if !(finding.ours.is_empty() && finding.theirs.is_empty()) {
            out.heading("Answers");
            out.trees(&entry, Limit::FULL);
        }
        votes(&mut out, &entry);
        if let Some(original) =
            finding.evidence.original.as_ref().filter(|_| finding.bytes().is_none())
        {
            out.heading(&format!("Before shrinking ({})", provenance(original)));
            out.indent().line(Style::Plain, &with_spaces(&original.case.data));
        }
        bug.inspect(|bug| siblings(&mut out, bug, finding));
        out.heading("Save the input, or run it again");
        out.indent().line(Style::Plain, &save_command(finding));
        out.indent().line(Style::Plain, &self.commands.replay(finding));
        out.heading("Decide the bug, then make it a test");
        let id = bug.map_or(&finding.id, |entry| &entry.bug.id);
        for verdict in Verdict::ALL {
            out.indent().paint(Style::Plain, &self.commands.triage(id, verdict));
            out.line(Style::Dim, &format!("  # {}", verdict_words(verdict, entry.engine)));
        }
        out.indent().line(Style::Plain, &self.commands.on("promote", id));
        out.heading("Bug report (Markdown, from here to the end)");
        out.end();
        out.finish() + &self.bug_report(finding)
    }
}

fn describe(out: &mut Terminal, bug: &BugEntry) {
    out.bug_heading(bug);
    let mut facts = bug.facts();
    facts.extend(bug.edits().map(|edit| fact("Edit", edit)));
    facts.push(fact("Seen", bug.support()));
    out.facts(&facts, Limit::FULL);
}

fn siblings(out: &mut Terminal, bug: &BugEntry, finding: &Finding) {
    if bug.entries.len() < 2 {
        return;
    }
    out.heading("The bug's other findings");
    let mut others = bug.entries.iter().filter(|e| e.finding.id != finding.id);
    for Entry { finding, status, .. } in others.by_ref().take(SIBLINGS) {
        out.indent().paint(Style::Dim, &format!("{} {:8}", finding.id, status.as_str()));
        out.line(Style::Plain, &Excerpt::new(finding, 40).text());
    }
    match others.count() {
        0 => {}
        rest => out.indent().line(Style::Dim, &format!("… {}", counted(rest, "other"))),
    }
}

fn votes(out: &mut Terminal, entry: &Entry) {
    let camps = camps(entry);
    if camps.is_empty() {
        return;
    }
    out.heading("Who agrees with whom");
    for camp in camps {
        out.indent().paint(Style::Dim, &format!("{:13} ", camp.label));
        out.line(Style::Plain, &camp.engines);
        for row in rows(camp.answer).into_iter().take(Limit::FULL.rows) {
            out.indent().indent().line(Style::Plain, &clip(row, Limit::FULL.columns));
        }
    }
    out.indent().line(Style::Dim, VOTES_CAVEAT);
}
