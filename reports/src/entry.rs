//! A finding with what the other records say about it.

use ladle_records::{Contents, Decision, Finding, Kind, Status, Verdict};

use crate::totals::Totals;

pub(crate) const LADLE: &str = "ladle";

/// The engines whose differences are all listed. Any other is taken for the reader's own.
const WELL_KNOWN: [&str; 8] =
    [LADLE, "2025", "2023", "2007", "html5ever", "xml", "chromium", "firefox"];

pub(crate) fn is_readers(engine: &str) -> bool {
    !WELL_KNOWN.contains(&engine)
}

/// Whom the reports call wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Blame {
    Engine,
    Ladle,
    Nobody,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry<'a> {
    pub finding: &'a Finding,
    /// What to call its engine. It holds no command.
    pub engine: &'a str,
    pub status: Status,
    /// The decision that holds for it.
    pub decision: Option<&'a Decision>,
    pub blame: Blame,
    /// Whether it is new, and the latest batch of runs found it first.
    pub is_news: bool,
    pub regression: bool,
}

impl<'a> Entry<'a> {
    pub fn new(finding: &'a Finding, contents: &'a Contents, totals: &Totals<'a>) -> Self {
        let (status, decision) = (contents.status(finding), contents.decision(finding));
        let diagnosis = contents.diagnosis_of(finding);
        // A verdict says who was wrong even once the bug is fixed.
        let id = diagnosis.and_then(|one| contents.verdict_id(one)).unwrap_or(&finding.id);
        let verdict = decision.or(contents.triage.get(id).filter(|_| finding.fixed));
        let is_explained = !finding.causes.is_empty()
            || finding.change.is_some()
            || diagnosis.is_some_and(|one| one.standard_change.is_some());
        let blame = match verdict.map(|decision| decision.verdict) {
            _ if finding.kind != Kind::Divergence => Blame::Engine,
            Some(Verdict::OurBug) => Blame::Ladle,
            Some(Verdict::TheirBug) => Blame::Engine,
            Some(Verdict::StandardUnclear) => Blame::Nobody,
            _ if is_explained || is_readers(&finding.against) => Blame::Engine,
            _ => Blame::Nobody,
        };
        Self {
            finding,
            engine: totals.name(&finding.against),
            status,
            decision,
            blame,
            is_news: status == Status::New && totals.latest.ids.contains(finding.run.as_str()),
            regression: contents.is_regression(finding),
        }
    }

    /// The answer that is taken for right, then the other.
    pub fn answers(&self) -> [&'a str; 2] {
        self.right_first([&self.finding.ours, &self.finding.theirs])
    }

    /// The modes of the two documents in the same order, if they differ.
    pub fn modes(&self) -> Option<[&'a str; 2]> {
        self.finding.quirks.as_ref().map(|(ours, theirs)| self.right_first([ours, theirs]))
    }

    pub fn right_first(&self, [ours, theirs]: [&'a str; 2]) -> [&'a str; 2] {
        if self.blame == Blame::Ladle { [theirs, ours] } else { [ours, theirs] }
    }

    pub fn urgency(&self) -> (Status, bool) {
        (self.status, !self.is_news)
    }

    /// The browsers that give the engine's answer.
    pub fn browsers_with_engine(&self) -> Vec<&'a str> {
        let Finding { against, evidence, .. } = self.finding;
        let own = evidence.votes.iter().find(|vote| vote.engine == *against);
        let camp = own.and_then(|vote| vote.camp).filter(|&camp| camp > 0);
        let allies = evidence.votes.iter().filter(|vote| camp.is_some() && vote.camp == camp);
        let names = allies.map(|vote| vote.engine.as_str());
        names.filter(|name| name != against && ["chromium", "firefox"].contains(name)).collect()
    }
}

/// A verdict as the reader would say it.
pub(crate) fn verdict_words(verdict: Verdict, engine: &str) -> String {
    match verdict {
        Verdict::OurBug => "Ladle is wrong".into(),
        Verdict::TheirBug if engine == "Ladle" => "The check is wrong".into(),
        Verdict::TheirBug => format!("{engine} is wrong"),
        Verdict::StandardUnclear => "The standard is unclear".into(),
        Verdict::Duplicate => "Duplicate".into(),
    }
}
