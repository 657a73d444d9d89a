//! Verdicts and notes, and the text file that holds them.

mod line;
mod rename;

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use self::line::{Line, Scope};
use crate::record::{check_format, text_lines};
use crate::{Decision, Diagnosis, Error, FORMAT, Finding, Kind, Verdict, content_id};

const VERSION_PREFIX: &str = "# Ladle triage, format ";

/// The decisions by id. `Display` writes the triage file, sorted and with its comments.
#[derive(Clone, Debug, Default)]
pub struct Triage {
    heading: Vec<String>,
    entries: BTreeMap<String, Entry>,
    closing: Vec<String>,
}

#[derive(Clone, Debug, Default)]
struct Entry {
    comments: Vec<String>,
    /// With their line numbers. A union merge can leave several. A fix counts, or else the last.
    /// All stay in the file until someone decides again.
    decisions: Vec<(usize, Line)>,
}

impl Triage {
    /// Reads a triage file. Errors name `path` and the line.
    pub fn decode(path: impl AsRef<Path>, bytes: &[u8]) -> Result<Self, Error> {
        let path = path.as_ref();
        let mut triage = Self::default();
        let mut comments = Vec::new();
        for (line, text) in text_lines(path, bytes)? {
            let wrong = |cause: String| Error::Line { path: path.to_owned(), line, cause };
            if let Some(format) = version(text) {
                check_format(path, format)?;
            } else if text.starts_with('#') {
                comments.push(text.to_owned());
            } else if !text.is_empty() {
                let (id, decision) = Line::parse(text).map_err(wrong)?;
                let entry = triage.entries.entry(id).or_default();
                comments.retain(|comment| !entry.comments.contains(comment));
                entry.comments.append(&mut comments);
                entry.decisions.retain(|(_, earlier)| *earlier != decision);
                entry.decisions.push((line, decision));
            } else if triage.entries.is_empty() {
                triage.heading.append(&mut comments);
            }
        }
        triage.closing = comments;
        Ok(triage)
    }

    /// The decision under this full id, even if it no longer holds. See [`Triage::covering`].
    pub fn get(&self, id: &str) -> Option<&Decision> {
        Some(&self.line(id)?.decision)
    }

    /// The decision on this finding, unless it was fixed since or its wrong tree has changed.
    pub fn covering(&self, finding: &Finding) -> Option<&Decision> {
        let Line { decision, scope } = self.line(&finding.id)?;
        let is_same = |hash: &String| {
            *hash == tree_hash(finding, decision.verdict) || lacks_message(hash, finding, decision)
        };
        (!scope.fixed && scope.tree.as_ref().is_none_or(is_same)).then_some(decision)
    }

    /// The decision on a bug that has not been fixed, and that fails in the way of `finding`.
    pub fn covering_alike(&self, finding: &Finding) -> Option<&Decision> {
        let like = Some(finding.like_id()?);
        let lines = self.entries.keys().filter_map(|id| self.line(id));
        let alike = lines.filter(|line| line.scope.like == like && !line.scope.fixed);
        alike.map(|line| &line.decision).max_by_key(|decision| decision.accepts_change)
    }

    /// Whether the finding has a decision that no longer holds.
    pub fn is_outdated(&self, finding: &Finding) -> bool {
        self.get(&finding.id).is_some() && self.covering(finding).is_none()
    }

    /// Whether the finding or bug with this id was fixed after its verdict.
    pub fn is_fixed(&self, id: &str) -> bool {
        self.line(id).is_some_and(|line| line.scope.fixed)
    }

    /// The diagnosed bugs of `engine` that have a verdict and were not fixed since. Each has only
    /// its id, engine and edits.
    pub fn diagnoses(&self, engine: &str) -> Vec<Diagnosis> {
        let open = self.entries.keys().filter(|id| !self.is_fixed(id));
        let bugs = open.filter_map(|id| self.line(id)?.scope.bug.as_ref());
        bugs.filter(|bug| bug.0 == engine).map(|bug| Diagnosis::new(engine, &bug.1)).collect()
    }

    /// Decides one finding. Without a note, it keeps the one that it has.
    pub fn set(&mut self, finding: &Finding, verdict: Verdict, note: Option<&str>) {
        let tree = Some(tree_hash(finding, verdict));
        let scope = Scope { tree, fixed: finding.fixed, ..Scope::default() };
        self.decide(&finding.id, scope, verdict, note, finding.is_worse());
    }

    /// Decides a finding, and with it those that fail in the same way.
    pub fn set_with_alike(&mut self, finding: &Finding, verdict: Verdict, note: Option<&str>) {
        self.set(finding, verdict, note);
        self.lines_mut(&finding.id).for_each(|line| line.scope.like = finding.like_id());
    }

    /// Gives a finding a decision that has covered it so far by way of another line.
    pub fn hand_down(&mut self, finding: &Finding, decision: &Decision) {
        self.set_with_alike(finding, decision.verdict, Some(&decision.note));
        self.lines_mut(&finding.id).for_each(|line| line.decision = decision.clone());
    }

    /// Decides a diagnosed bug. Without a note, it keeps the one that it has.
    pub fn set_diagnosis(&mut self, diagnosis: &Diagnosis, verdict: Verdict, note: Option<&str>) {
        self.decide(&diagnosis.id, scope_of(diagnosis), verdict, note, false);
    }

    /// Lets the verdict under this id accept a change for the worse.
    pub fn accept_change(&mut self, id: &str) {
        self.lines_mut(id).for_each(|line| line.decision.accepts_change = true);
    }

    fn decide(
        &mut self,
        id: &str,
        scope: Scope,
        verdict: Verdict,
        note: Option<&str>,
        accepts_change: bool,
    ) {
        let earlier = self.get(id).map(|decision| decision.note.as_str());
        let note = note.or(earlier).unwrap_or("").to_owned();
        let line = Line { decision: Decision { verdict, note, accepts_change }, scope };
        self.entries.entry(id.to_owned()).or_default().decisions = vec![(0, line)];
    }

    /// Ties a line that has no hash to the tree of `finding`, and marks it if that is fixed.
    pub(crate) fn pin(&mut self, finding: &Finding) {
        for Line { decision, scope } in self.lines_mut(&finding.id) {
            scope.tree.take_if(|hash| lacks_message(hash, finding, decision));
            scope.tree.get_or_insert_with(|| tree_hash(finding, decision.verdict));
            scope.fixed |= finding.fixed;
        }
    }

    /// Marks the lines on a diagnosed bug, and on those that it replaces, as fixed.
    pub(crate) fn mark_fixed(&mut self, diagnosis: &Diagnosis) {
        for line in self.lines_mut(&diagnosis.id) {
            line.scope = Scope { fixed: true, ..scope_of(diagnosis) };
        }
        for id in &diagnosis.replaces {
            for line in self.lines_mut(id).filter(|line| line.scope.bug.is_some()) {
                line.scope.fixed = true;
            }
        }
    }

    /// A merge keeps no order of time, so a fix counts wherever its line has ended up.
    fn line(&self, id: &str) -> Option<&Line> {
        let lines = self.entries.get(id)?.decisions.iter().map(|(_, line)| line);
        lines.max_by_key(|line| line.scope.fixed)
    }

    fn lines_mut(&mut self, id: &str) -> impl Iterator<Item = &mut Line> {
        let entry = self.entries.get_mut(id).into_iter();
        entry.flat_map(|entry| &mut entry.decisions).map(|(_, line)| line)
    }

    /// A warning for each line whose verdict a later line contradicts.
    pub(crate) fn overruled(&self, path: &Path) -> Vec<Error> {
        let mut warnings = Vec::new();
        for (id, entry) in &self.entries {
            let Some(((last_line, Line { decision: last, .. }), earlier)) =
                entry.decisions.split_last()
            else {
                continue;
            };
            let earlier = earlier.iter().map(|(number, line)| (number, &line.decision));
            for (line, decision) in earlier.filter(|(_, d)| d.verdict != last.verdict) {
                let (loser, winner) = (decision.verdict.as_str(), last.verdict.as_str());
                warnings.push(Error::Line {
                    path: path.to_owned(),
                    line: *line,
                    cause: format!(
                        "{loser} for {id} is overruled by {winner} on line {last_line}: \
                         delete one of the two"
                    ),
                });
            }
        }
        warnings
    }
}

impl fmt::Display for Triage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{VERSION_PREFIX}{FORMAT}")?;
        write_lines(f, &self.heading)?;
        writeln!(f)?;
        for (id, entry) in &self.entries {
            write_lines(f, &entry.comments)?;
            for (_, line) in &entry.decisions {
                writeln!(f, "{id} {line}")?;
            }
        }
        write_lines(f, &self.closing)
    }
}

fn write_lines(f: &mut fmt::Formatter<'_>, lines: &[String]) -> fmt::Result {
    lines.iter().try_for_each(|line| writeln!(f, "{line}"))
}

fn version(line: &str) -> Option<u64> {
    line.strip_prefix(VERSION_PREFIX)?.parse().ok()
}

fn scope_of(Diagnosis { against, edits, fixed, .. }: &Diagnosis) -> Scope {
    Scope { bug: Some((against.clone(), edits.clone())), fixed: *fixed, ..Scope::default() }
}

fn tree_hash(finding: &Finding, verdict: Verdict) -> String {
    hash_with_ours(finding.tree_id(), finding, verdict)
}

/// Whether `hash` is that of a panic without its message, as earlier releases wrote it.
fn lacks_message(hash: &str, finding: &Finding, decision: &Decision) -> bool {
    finding.kind == Kind::Panic
        && hash == hash_with_ours(finding.dump_id(), finding, decision.verdict)
}

/// Our tree counts only where it is the wrong one, so that a new edition voids no other verdict.
fn hash_with_ours(theirs: String, finding: &Finding, verdict: Verdict) -> String {
    match verdict {
        Verdict::OurBug => {
            let mode = finding.quirks.as_ref().map_or("", |(ours, _)| ours);
            content_id(&[&theirs, &finding.ours, mode])
        }
        _ => theirs,
    }
}
