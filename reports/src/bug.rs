//! A bug with its findings, worded once for every format.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};

use ladle_records::{
    Bug, Case, Cause, CauseKind, Change, Contents, Decision, Finding, Kind, RuleLink,
    StandardChange, Status,
};

use crate::entry::Entry;
use crate::evidence::{Fact, fact, rule_title};
use crate::excerpt::{options, with_spaces};
use crate::group::Group;
use crate::harm::Harm;
use crate::text::{clip, counted, title_parts, web_link};
use crate::titles::{cause_title, place};

const STANDARD_CHANGE: &str = "change in the standard";

#[derive(Debug)]
pub(crate) struct BugEntry<'a> {
    pub bug: Bug,
    /// The most urgent first, and among those the smallest.
    pub entries: Vec<Entry<'a>>,
    /// The worst among the findings that have the bug's status.
    pub harm: Harm,
    pub decision: Option<&'a Decision>,
    /// For an undiagnosed bug, the known differences that all its findings name.
    pub causes: Vec<&'a Cause>,
    pub standard_change: Option<StandardChange>,
}

impl<'a> BugEntry<'a> {
    fn new(bug: Bug, mut entries: Vec<Entry<'a>>, contents: &'a Contents) -> Self {
        entries.sort_by_key(|entry| (entry.status, entry.finding.size()));
        let urgent = entries.iter().filter(|entry| entry.status == entries[0].status);
        let lead = entries.first().filter(|_| bug.diagnosis.is_none());
        let is_shared = |cause: &&Cause| {
            entries.iter().all(|entry| entry.finding.causes.iter().any(|one| one.id == cause.id))
        };
        let causes: Vec<&Cause> =
            lead.iter().flat_map(|lead| &lead.finding.causes).filter(is_shared).collect();
        let decision = bug.parts.first().and_then(|diagnosis| contents.decision_on(diagnosis));
        Self {
            harm: urgent.map(|entry| Harm::of(entry.finding)).min().unwrap_or(Harm::Other),
            decision: decision.or(entries.first().and_then(|lead| lead.decision)),
            standard_change: match &bug.diagnosis {
                Some(diagnosis) => diagnosis.standard_change.clone(),
                None => lead.and_then(|lead| standard_change(&causes, lead.finding)),
            },
            causes,
            entries,
            bug,
        }
    }

    /// The finding to show.
    pub fn lead(&self) -> Option<&'a Finding> {
        Some(self.entries.first()?.finding)
    }

    pub fn kind(&self) -> Kind {
        self.lead().map_or(Kind::Divergence, |lead| lead.kind)
    }

    pub fn edits(&self) -> impl Iterator<Item = &str> {
        self.bug.diagnosis.iter().flat_map(|diagnosis| &diagnosis.edits).map(String::as_str)
    }

    /// Whether it is new, and the latest batch of runs was the first to show that.
    pub fn is_news(&self) -> bool {
        let mut new = self.entries.iter().filter(|entry| entry.status == Status::New).peekable();
        new.peek().is_some() && new.all(|entry| entry.latest)
    }

    /// The worst way in which its findings differ from the baseline, fixed ones aside.
    pub fn change(&self) -> Option<Change> {
        let open = self.entries.iter().filter(|entry| !entry.finding.fixed);
        open.filter_map(|entry| entry.change).min()
    }

    pub fn is_improvement(&self) -> bool {
        self.bug.status != Status::New && self.change() == Some(Change::Improved)
    }

    /// Code is between backticks. Without a diagnosis, it says only what was seen.
    pub fn title(&self) -> String {
        let lead = match (&self.bug.diagnosis, self.lead()) {
            (Some(diagnosis), _) if !diagnosis.title.is_empty() => return diagnosis.title.clone(),
            (None, Some(lead)) => lead,
            _ => return Vec::from_iter(self.edits()).join(", "),
        };
        if self.is_improvement() {
            return format!("Better than the baseline ({})", place(lead));
        }
        if !self.causes.is_empty() {
            let causes = self.causes.iter().map(|cause| cause_title(cause));
            return format!("Known difference: {}", Vec::from_iter(causes).join(", "));
        }
        let message = lead.message.as_deref().and_then(|message| message.lines().next());
        match (lead.kind, &lead.check, message) {
            // A comparison beyond trees has no trigger, and says in its message what it saw.
            (_, Some(check), Some(message)) if lead.trigger.token_class == *check => {
                format!("Undiagnosed {check} bug: {}", clip(message, 160))
            }
            (Kind::Panic, _, Some(message)) => format!("Undiagnosed panic: {}", clip(message, 120)),
            (Kind::Panic, ..) => "Undiagnosed panic".into(),
            (Kind::Timeout, ..) => format!("Undiagnosed timeout ({})", place(lead)),
            (_, Some(check), _) => format!("Undiagnosed failure of the check {check}"),
            _ => format!("Undiagnosed {} ({})", lead.kind.as_str(), place(lead)),
        }
    }

    /// Text and code by turns. Only a diagnosis marks code: other titles quote an engine's words.
    pub fn title_parts(&self) -> Vec<String> {
        let title = self.title();
        match self.bug.diagnosis {
            Some(_) => title_parts(&title).into_iter().map(|(_, part)| part.into()).collect(),
            None => vec![title],
        }
    }

    pub fn plain_title(&self) -> String {
        self.title_parts().concat()
    }

    /// `Confirmed on 212 fresh cases; explains 31 findings`.
    pub fn support(&self) -> String {
        let findings = counted(self.entries.len(), "finding");
        match (&self.bug.diagnosis, self.bug.confirmed) {
            (None, _) => findings,
            (Some(_), 0) => format!("Explains {findings}"),
            (Some(_), n) => {
                format!("Confirmed on {}; explains {findings}", counted(n, "fresh case"))
            }
        }
    }

    /// The title and its support.
    pub fn sentence(&self) -> String {
        format!("{}. {}", self.title().trim_end_matches('.'), self.support())
    }

    /// Short words on its harm and history, such as `moves content` and `regression`.
    pub fn labels(&self) -> Vec<&'static str> {
        let is_flaky = !self.entries.is_empty() && self.entries.iter().all(|entry| entry.flaky);
        let labels = [
            self.bug.regression.then_some("regression"),
            self.change().map(Change::as_str),
            (self.standard_change.is_some() && self.causes.is_empty()).then_some(STANDARD_CHANGE),
            self.harm.words(),
            is_flaky.then_some("flaky"),
        ];
        labels.into_iter().flatten().collect()
    }

    /// `parse5, moves content, 4,100 hits`.
    pub fn circumstances(&self) -> String {
        let hits = counted(self.bug.hits, "hit");
        let mut parts = [vec![self.bug.against.as_str()], self.labels()].concat();
        // The cases of known differences are counted together, which takes one parse.
        parts.extend((self.bug.status != Status::Known).then_some(&*hits));
        if let Some(at) = parts.iter().position(|&part| part == STANDARD_CHANGE) {
            parts.splice(at + 1..at + 1, self.standard_change.iter().map(|change| &*change.date));
        }
        parts.extend(self.decision.map(|decision| decision.verdict.as_str()));
        parts.join(", ")
    }

    /// The place in the standard: that of the diagnosis, of a cause, or of the trigger's rule.
    pub fn link(&self) -> Option<&str> {
        let diagnosed = self.bug.diagnosis.iter().map(|diagnosis| &diagnosis.link);
        let known = self.causes.iter().map(|cause| &cause.link);
        let rules = self.lead().into_iter().flat_map(|lead| &lead.evidence.rules).rev();
        diagnosed.chain(known).chain(rules.map(|rule| &rule.link)).find_map(|link| web_link(link))
    }

    /// The smallest case that shows it.
    pub fn witness(&self) -> Option<&Case> {
        let diagnosed = self.bug.diagnosis.iter().map(|diagnosis| &diagnosis.witness);
        let lead = self.lead().map(|lead| &lead.case);
        let cases = lead.into_iter().chain(diagnosed.filter(|case| **case != Case::default()));
        cases.min_by_key(|case| case.data.len())
    }

    /// What is known of the bug as a whole, besides its lead finding.
    pub fn facts(&self) -> Vec<Fact<'_>> {
        let mut facts = Vec::new();
        let rule = self.lead().and_then(|lead| lead.evidence.rules.last());
        if let Some(link) = self.link() {
            let is_own = |rule: &&RuleLink| rule.link == link;
            let place = || link.rsplit('/').next().unwrap_or(link).to_owned();
            let name = rule.filter(is_own).map_or_else(place, rule_title);
            facts.push(Fact { link: Some(link), ..fact("Rule", name) });
        }
        facts.extend(self.causes.iter().map(|cause| fact("Reason", &cause.reason)));
        facts.extend(self.standard_change.iter().map(|change| fact("Standard", changed(change))));
        let lead = self.lead().map(|lead| &lead.case);
        if let Some(case) = self.witness().filter(|case| Some(*case) != lead) {
            let options = options(case).map_or(String::new(), |text| format!(" ({text})"));
            facts.push(fact("Smallest witness", with_spaces(&case.data) + &options));
        }
        facts
    }
}

fn changed(StandardChange { date, edition, .. }: &StandardChange) -> String {
    let when = if date.is_empty() { String::new() } else { format!(" on {date}") };
    let edition = edition.iter().map(|name| format!(", as --edition {name} does"));
    format!("changed{when}; the engine follows the earlier text{}", String::from_iter(edition))
}

/// The change that known differences tell of, if they are all changes in the standard.
fn standard_change(causes: &[&Cause], lead: &Finding) -> Option<StandardChange> {
    let mut change = StandardChange::default();
    change.date = causes.iter().filter_map(|cause| cause.date.clone()).min().unwrap_or_default();
    let years = lead.evidence.editions.iter().filter(|name| name.starts_with(char::is_numeric));
    change.edition = years.max().cloned();
    let kinds: BTreeSet<bool> =
        causes.iter().map(|cause| cause.kind == CauseKind::StandardChange).collect();
    (kinds == [true].into()).then_some(change)
}

/// New bugs first; then crashes, then lost or moved content; then by hits.
pub(crate) fn bugs<'a>(contents: &'a Contents, groups: &[Group<'a>]) -> Vec<BugEntry<'a>> {
    let bugs = contents.bugs();
    let mut by_id = HashMap::new();
    for group in groups {
        by_id.extend(group.entries.iter().map(|entry| (&entry.finding.id, (*entry, group))));
    }
    let build = |mut bug: Bug| {
        let members: Vec<_> = bug.findings.iter().filter_map(|id| by_id.get(id)).collect();
        // The first release counted hits only by group. Those of a group within the bug are its.
        let mut shares: HashMap<&str, (usize, &Group)> = HashMap::new();
        members.iter().for_each(|(_, group)| shares.entry(&group.id).or_insert((0, group)).0 += 1);
        let hits = shares.values().map(|&(share, group)| match share == group.entries.len() {
            true => group.count,
            false => share as u64,
        });
        if bug.hits == members.len() as u64 && bug.diagnosis.is_none() {
            bug.hits = hits.fold(0, u64::saturating_add);
        }
        let entries = members.iter().map(|(entry, _)| *entry).collect();
        BugEntry::new(bug, entries, contents)
    };
    let mut bugs: Vec<BugEntry> = bugs.into_iter().map(build).collect();
    bugs.sort_by_key(|one| {
        (one.bug.status, one.harm.rank(), Reverse(one.bug.hits), one.lead().map(Finding::size))
    });
    bugs
}
