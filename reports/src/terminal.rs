//! Lines for a terminal. All text passes through [`Terminal::paint`], which makes it visible.

use ladle_records::Status;
use unicode_width::UnicodeWidthStr;

use crate::bug::BugEntry;
use crate::entry::Entry;
use crate::evidence::Fact;
use crate::excerpt::Excerpt;
use crate::text::{clip, put, visible};
use crate::totals::Table;
use crate::trees::{Limit, Trees, differs};

/// Trees that need more columns than this go one under the other.
const WIDTH: usize = 100;
const INDENT: &str = "    ";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Style {
    Plain,
    Bold,
    Dim,
    Alarm,
    Calm,
    Trigger,
    Ours,
    Theirs,
}

impl Style {
    pub fn of(status: Status) -> Self {
        if status == Status::New { Self::Alarm } else { Self::Calm }
    }

    fn of_sign(sign: char) -> Self {
        match sign {
            '-' => Self::Ours,
            '+' => Self::Theirs,
            _ => Self::Plain,
        }
    }

    fn code(self) -> &'static str {
        match self {
            Self::Plain => "0",
            Self::Bold => "1",
            Self::Dim => "2",
            Self::Alarm => "1;31",
            Self::Calm => "1;32",
            Self::Trigger => "1;33",
            Self::Ours => "36",
            Self::Theirs => "35",
        }
    }
}

pub(crate) struct Terminal {
    out: String,
    color: bool,
}

impl Terminal {
    pub fn new(color: bool) -> Self {
        Self { out: String::new(), color }
    }

    pub fn finish(self) -> String {
        self.out
    }

    /// Adds to the current line.
    pub fn paint(&mut self, style: Style, text: &str) -> &mut Self {
        if self.color && style != Style::Plain && !text.is_empty() {
            put!(self.out, "\x1b[{}m{}\x1b[0m", style.code(), visible(text));
        } else {
            self.out += &visible(text);
        }
        self
    }

    pub fn indent(&mut self) -> &mut Self {
        self.paint(Style::Plain, INDENT)
    }

    /// Ends the current line with `text`.
    pub fn line(&mut self, style: Style, text: &str) {
        self.paint(style, text).end();
    }

    pub fn end(&mut self) {
        self.out.push('\n');
    }

    /// Starts a section.
    pub fn heading(&mut self, text: &str) {
        self.end();
        self.line(Style::Bold, text);
    }

    /// The bug's status and id, and under them what it is.
    pub fn bug_heading(&mut self, entry: &BugEntry) {
        let status = entry.bug.status;
        self.paint(Style::of(status), &status.as_str().to_uppercase());
        self.line(Style::Plain, &format!(" {} {}", entry.bug.id, entry.circumstances()));
        self.indent().line(Style::Bold, &entry.title());
        entry.subtitle().inspect(|text| self.indent().line(Style::Plain, text));
    }

    pub fn input(&mut self, excerpt: &Excerpt) {
        self.indent().paint(Style::Plain, &excerpt.before);
        self.paint(Style::Trigger, &excerpt.token).line(Style::Plain, &excerpt.after);
        if let Some(carets) = excerpt.carets() {
            self.indent().line(Style::Trigger, &carets);
        }
    }

    pub fn facts(&mut self, facts: &[Fact], limit: Limit) {
        let width = facts.iter().map(|fact| fact.label.len() + 2).max().unwrap_or(0);
        for Fact { label, text, link } in facts {
            self.indent().paint(Style::Dim, &format!("{label:width$}"));
            // Text that is only its link is not said twice.
            if *link != Some(text) {
                self.line(Style::Plain, &clip(text, 4 * limit.columns));
                if link.is_some() {
                    self.indent().paint(Style::Plain, &" ".repeat(width));
                }
            }
            if let Some(link) = link {
                self.line(Style::Dim, link);
            }
        }
    }

    pub fn trees(&mut self, entry: &Entry, limit: Limit) {
        let trees = Trees::shown(entry, limit);
        let width = |side: usize| {
            let rows = trees.pairs.iter().filter_map(|pair| pair[side].as_ref());
            rows.chain(trees.labels.get(side)).map(|row| row.width()).max().unwrap_or(0)
        };
        let left = width(0) + 4;
        if let [ours, theirs] = &trees.labels[..]
            && INDENT.len() + left + width(1) + 4 <= WIDTH
        {
            self.side_by_side([Some(ours), Some(theirs)], true, left);
            for pair in &trees.pairs {
                self.side_by_side(pair.each_ref().map(Option::as_ref), differs(pair), left);
            }
        } else {
            for (sign, row) in trees.unified() {
                self.indent().signed(sign, row).end();
            }
        }
    }

    fn side_by_side(&mut self, [ours, theirs]: [Option<&String>; 2], marked: bool, left: usize) {
        let sign = |sign| if marked { sign } else { ' ' };
        self.indent();
        if let Some(ours) = ours {
            self.signed(sign('-'), ours);
        }
        if let Some(theirs) = theirs {
            let used = ours.map_or(0, |ours| ours.width() + 2);
            self.paint(Style::Plain, &" ".repeat(left + 2 - used)).signed(sign('+'), theirs);
        }
        self.end();
    }

    fn signed(&mut self, sign: char, row: &str) -> &mut Self {
        self.paint(Style::of_sign(sign), &format!("{sign} {row}"))
    }

    pub fn table(&mut self, Table { rows, numeric, .. }: &Table) {
        let width = |cell: &String| visible(cell).width();
        let widest = |at: usize| rows.iter().map(|row| width(&row[at])).max().unwrap_or(0);
        for (index, row) in rows.iter().enumerate() {
            let cells = row.iter().enumerate().map(|(at, cell)| {
                let padding = " ".repeat(widest(at) - width(cell));
                if numeric.contains(&at) { padding + cell } else { format!("{cell}{padding}") }
            });
            let style = if index == 0 { Style::Bold } else { Style::Plain };
            self.line(style, Vec::from_iter(cells).join("  ").trim_end());
        }
        self.end();
    }
}
