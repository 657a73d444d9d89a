//! What a run prints when it ends.

use ladle_records::Exit;

use crate::bug::{BugEntry, ORDER};
use crate::evidence::brief_facts;
use crate::excerpt::Excerpt;
use crate::outcome::Section;
use crate::report::Report;
use crate::terminal::{Style, Terminal};
use crate::text::{clip, counted, number};
use crate::trees::Limit;

/// With the lines of progress before it, a run prints at most 120.
const MOST_LINES: usize = 100;
/// The longest list to try. One in five of its new bugs is shown in full.
const LISTED: usize = 30;

impl Report<'_> {
    /// The terminal summary: new bugs first, and short however many there are.
    pub fn summary(&self, color: bool) -> String {
        fitting(|listed| self.listing(listed, color))
    }

    /// The summary with nothing left out.
    pub fn text(&self, color: bool) -> String {
        self.listing(usize::MAX, color)
    }

    /// The answer of a replay: what is fixed, what is newly broken, and what remains.
    pub fn replay_summary(&self, color: bool) -> String {
        let [fixed, broken, open] = self.replayed();
        let [a, b, c] = [&fixed, &broken, &open].map(|bugs| number(bugs.len() as u64));
        fitting(|listed| {
            let mut out = Terminal::new(color);
            out.line(self.style(), &format!("Bugs: {a} fixed, {b} newly broken, {c} remaining."));
            self.warn(&mut out, listed);
            out.end();
            self.list(&mut out, &("Fixed", fixed.clone()), listed);
            self.in_full(&mut out, &("Also newly broken", broken.clone()), listed);
            self.list(&mut out, &("Remaining", open.clone()), listed);
            self.conclude(out)
        })
    }

    fn listing(&self, listed: usize, color: bool) -> String {
        let mut out = Terminal::new(color);
        let [(_, new), settled @ ..] = self.sections();
        self.in_full(&mut out, &("Also new", new), listed);
        for section @ (heading, _) in &settled {
            self.list(&mut out, section, if *heading == "To fix" { listed } else { listed / 4 });
        }
        // One place says no more than its bugs have.
        if let places @ [_, _, ..] = &self.new_places()[..] {
            out.line(Style::Bold, "New bugs by insertion mode and token");
            self.lines(&mut out, places, listed / 4, |out, place| {
                out.indent().line(Style::Plain, place)
            });
            out.end();
        }
        // Of the suite's parts, a short summary has only the next one.
        for table in self.totals.tables(listed > LISTED) {
            out.table(&table);
        }
        self.lines(&mut out, &self.totals.remarks(), listed, |out, line| {
            out.line(Style::Plain, line)
        });
        self.warn(&mut out, listed);
        self.conclude(out)
    }

    fn style(&self) -> Style {
        if self.exit == Exit::Passed { Style::Calm } else { Style::Alarm }
    }

    fn warn(&self, out: &mut Terminal, listed: usize) {
        self.lines(out, &self.notices(), listed.max(8), |out, line| {
            out.line(Style::Trigger, &clip(line, 400))
        });
    }

    fn conclude(&self, mut out: Terminal) -> String {
        out.paint(self.style(), &self.headline());
        out.line(Style::Plain, &format!(". {}.", self.overview()));
        out.finish()
    }

    /// The first bugs with their trees, and the others under the heading.
    fn in_full(&self, out: &mut Terminal, (heading, bugs): &Section, listed: usize) {
        let (first, others) = bugs.split_at(bugs.len().min(listed.div_ceil(5)));
        first.iter().for_each(|bug| self.brief_bug(out, bug, Limit::BRIEF));
        self.list(out, &(heading, others.to_vec()), listed);
        if bugs.len() > 1 {
            out.line(Style::Dim, ORDER);
            out.end();
        }
    }

    /// A bug with the finding that it shows.
    pub(crate) fn brief_bug(&self, out: &mut Terminal, bug: &BugEntry, limit: Limit) {
        out.bug_heading(bug);
        let mut facts = bug.facts();
        if let Some(lead) = bug.lead() {
            out.input(&Excerpt::new(lead.finding, 60));
            facts.splice(..0, brief_facts(lead.finding));
        }
        out.facts(&facts, limit);
        bug.lead().inspect(|lead| out.trees(lead, limit));
        out.indent().line(Style::Dim, &self.commands.on("show", &bug.bug.id));
        out.end();
    }

    fn list(&self, out: &mut Terminal, (heading, bugs): &Section, listed: usize) {
        if bugs.is_empty() {
            return;
        }
        out.line(Style::Bold, &format!("{heading}: {}", number(bugs.len() as u64)));
        self.lines(out, bugs, listed, |out, bug| {
            let mut detail = bug.circumstances();
            detail.extend(
                bug.lead().map(|lead| format!("  {}", Excerpt::new(lead.finding, 30).text())),
            );
            detail.extend(bug.lines().take(1).map(|(at, _)| format!("  {}:{}", at.file, at.line)));
            out.indent().paint(Style::Dim, &bug.bug.id);
            out.paint(Style::Plain, &format!(" {}  ", bug.title()))
                .line(Style::Dim, &clip(&detail, 400));
        });
        out.end();
    }

    /// The first of `items`, and how to see the rest.
    fn lines<T>(
        &self,
        out: &mut Terminal,
        items: &[T],
        listed: usize,
        write: impl Fn(&mut Terminal, &T),
    ) {
        items.iter().take(listed).for_each(|item| write(out, item));
        if items.len() > listed {
            let rest = counted(items.len() - listed, "other");
            out.indent().line(Style::Dim, &format!("… {rest}: {}", self.commands.full_summary()));
        }
    }
}

/// The text with the longest lists that keep it short enough.
fn fitting(write: impl Fn(usize) -> String) -> String {
    let mut texts = (2..=LISTED).rev().step_by(2).map(&write);
    texts.find(|text| text.lines().count() <= MOST_LINES).unwrap_or_else(|| write(1))
}
