//! What helps to decide a finding, worded once for every format.

use std::collections::BTreeMap;

use ladle_parser::Rule;
use ladle_records::{Cause, CauseKind, Change, Finding, Original, RuleLink, Vote};

use crate::comparison::Comparison;
use crate::entry::{Entry, LADLE, verdict_words};
use crate::excerpt::with_spaces;
use crate::input::{options, short_form};
use crate::text::{counted, web_link};
use crate::totals::versioned;

pub(crate) const VOTES_CAVEAT: &str = "Votes are evidence, not the verdict: the standard decides.";

/// One labelled line. Its text is raw: each format escapes it.
pub(crate) struct Fact<'a> {
    pub label: &'static str,
    pub text: String,
    pub link: Option<&'a str>,
}

pub(crate) fn fact<'a>(label: &'static str, text: impl Into<String>) -> Fact<'a> {
    Fact { label, text: text.into(), link: None }
}

/// What a summary needs besides the input and the trees.
pub(crate) fn brief_facts(finding: &Finding) -> Vec<Fact<'_>> {
    let options = options(&finding.case, finding.check.as_deref());
    let mut facts = Vec::from_iter(options.map(|text| fact("Options", text)));
    facts.extend(short_form(finding).map(|text| fact("In short", text)));
    let step = Some(Comparison::of(finding).step).filter(|step| !step.is_empty());
    facts.extend(step.map(|step| fact("Step", step)).into_iter().chain(message(finding)));
    facts.extend(finding.evidence.original.as_ref().and_then(source).map(|at| fact("Source", at)));
    facts
}

/// The message, but for a first line that the symptom repeats.
pub(crate) fn message(finding: &Finding) -> Option<Fact<'_>> {
    let text = finding.message.as_deref()?;
    let is_repeated = finding.check.is_some() && text.starts_with("It ");
    Some(fact("Message", if is_repeated { text.split_once('\n')?.1 } else { text }))
}

/// Everything that fits on a line.
pub(crate) fn facts<'a>(entry: &Entry<'a>) -> Vec<Fact<'a>> {
    let finding = entry.finding;
    let mut facts = brief_facts(finding);
    facts.extend(finding.check.iter().map(|check| fact("Check", check)));
    facts.extend(history_facts(entry));
    facts.extend(trigger_facts(finding));
    facts.extend(finding.causes.iter().map(|cause| Fact {
        link: web_link(&cause.link),
        ..fact("Cause", format!("{}: {}", cause_title(cause), cause.reason))
    }));
    if !finding.evidence.editions.is_empty() {
        let editions = finding.evidence.editions.join(", ");
        facts.push(fact("Editions", format!("the difference vanishes under {editions}")));
    }
    if let Some(decision) = entry.decision {
        facts.push(fact("Verdict", verdict_words(decision.verdict, entry.engine)));
        facts.extend((!decision.note.is_empty()).then(|| fact("Note", &decision.note)));
    }
    facts
}

fn trigger_facts(finding: &Finding) -> Vec<Fact<'_>> {
    let Finding { trigger, evidence, .. } = finding;
    if trigger.mode.is_empty() {
        return Vec::new();
    }
    let token = match finding.token() {
        "" => "end of file".to_owned(),
        token => format!("{} at byte {}", with_spaces(token), trigger.start),
    };
    let how = if trigger.inferred { ", inferred from probes" } else { "" };
    let list = |names: &[String], separator| match names {
        [] => "(empty)".to_owned(),
        _ => names.join(separator),
    };
    let mut facts = vec![
        fact("Trigger", token + how),
        fact("Insertion mode", &trigger.mode),
        fact("Open elements", list(&evidence.open_elements, " > ")),
        fact("Formatting list", list(&evidence.formatting, ", ")),
    ];
    facts.extend(
        evidence
            .rules
            .iter()
            .map(|rule| Fact { link: web_link(&rule.link), ..fact("Rule", rule_title(rule)) }),
    );
    facts
}

/// `in body: p end tag`, with the algorithm that people know the rule by.
pub(crate) fn rule_title(RuleLink { section, name, .. }: &RuleLink) -> String {
    let algorithm = match (section.as_str(), name.as_str()) {
        ("in body", "formatting end tag") => " (runs the adoption agency algorithm)",
        ("in body", "a start tag" | "nobr start tag") => " (may run the adoption agency algorithm)",
        ("in table", "anything else") | ("in table text", "end of misplaced text") => {
            " (enables foster parenting)"
        }
        _ => "",
    };
    format!("{section}: {}{algorithm}", name.trim_start_matches("foreign: "))
}

fn history_facts<'a>(entry: &Entry) -> impl Iterator<Item = Fact<'a>> {
    let regression = "it came back after a fix, or with another tree after its verdict";
    let change = entry.finding.change.map(|change| match change {
        Change::Regressed => "regressed: the earlier answer was the standard's",
        Change::Improved => "improved: right, or wrong only in ways that it was before",
        Change::Changed => "changed: the earlier answer was wrong too, in another way",
    });
    let flaky = match entry.finding.earlier.len() {
        0 => "it did not recur when it was run alone".into(),
        n => format!("it recurs after {}, which the bug report gives", counted(n, "other input")),
    };
    let facts = [
        entry.regression.then(|| fact("Regression", regression)),
        entry.finding.flaky.then(|| fact("Flaky", flaky)),
        change.map(|text| fact("Change", text)),
    ];
    facts.into_iter().flatten()
}

/// Engines that gave one answer.
pub(crate) struct Camp<'a> {
    pub label: String,
    /// Their names and versions.
    pub engines: String,
    /// A third tree, or why there is no tree. Empty for ours and theirs, which are shown anyway.
    pub answer: &'a str,
}

/// Ours first; last, each on its own, the engines that gave no tree.
pub(crate) fn camps<'a>(entry: &Entry<'a>) -> Vec<Camp<'a>> {
    let votes = &entry.finding.evidence.votes;
    let mut by_camp: BTreeMap<usize, Vec<&Vote>> = BTreeMap::new();
    let mut silent = Vec::new();
    for vote in votes {
        match vote.camp {
            Some(camp) => by_camp.entry(camp).or_default().push(vote),
            None => silent.push(vec![vote]),
        }
    }
    let camps = by_camp.into_values().chain(silent);
    camps.map(|votes| camp(&votes, entry)).collect()
}

fn camp<'a>(votes: &[&'a Vote], entry: &Entry) -> Camp<'a> {
    let has_engine = votes.iter().any(|vote| vote.engine == entry.finding.against);
    let (label, answer) = match votes[0].camp {
        None => ("No tree".into(), votes[0].answer.as_str()),
        Some(0) => ("As Ladle".into(), ""),
        Some(_) if has_engine => (format!("As {}", entry.engine), ""),
        Some(_) => ("Another tree".into(), votes[0].answer.as_str()),
    };
    let name = |vote: &&Vote| {
        versioned(if vote.engine == LADLE { "Ladle" } else { &vote.engine }, &vote.version)
    };
    Camp { label, engines: Vec::from_iter(votes.iter().map(name)).join(", "), answer }
}

/// `old-select (change in the standard, 2026-03-02)`.
pub(crate) fn cause_title(cause: &Cause) -> String {
    let kind = match cause.kind {
        CauseKind::StandardChange => "change in the standard",
        CauseKind::Bug => "bug",
        CauseKind::Design => "by design",
    };
    let date = cause.date.iter().filter(|_| cause.kind == CauseKind::StandardChange);
    format!("{} ({kind}{})", cause.id, String::from_iter(date.map(|date| format!(", {date}"))))
}

/// What the standard requires of the comparison, or of the rule that took the trigger.
pub(crate) fn requirement(finding: &Finding) -> Option<&'static str> {
    let rule =
        finding.evidence.rules.last().and_then(|one| Rule::from_names(&one.section, &one.name));
    Comparison::of(finding).rule.map(|(_, text)| text).or(rule.map(Rule::requirement))
}

fn source(original: &Original) -> Option<String> {
    let source = original.source.as_ref()?;
    Some(original.line.map_or_else(|| source.clone(), |line| format!("{source}:{line}")))
}

/// Where the input came from, and how long it was before shrinking.
pub(crate) fn provenance(original: &Original) -> String {
    let mut parts = vec![source(original).unwrap_or_else(|| "generated".into())];
    parts.push(counted(original.length, "byte"));
    parts.extend(options(&original.case, None));
    if original.case.data.len() < original.length {
        parts.push("shown in part".into());
    }
    parts.join(", ")
}
