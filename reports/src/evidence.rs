//! What helps to decide a finding, worded once for every format.

use std::collections::BTreeMap;

use ladle_records::{Cause, CauseKind, Finding, Original, Vote};

use crate::excerpt::options;
use crate::group::Entry;
use crate::text::{counted, web_link};

pub(crate) const VOTES_CAVEAT: &str = "Votes are evidence, not the verdict: the standard decides.";

/// One labelled line. Its text is raw: each format escapes it.
pub(crate) struct Fact<'a> {
    pub label: &'static str,
    pub text: String,
    pub link: Option<&'a str>,
}

fn fact<'a>(label: &'static str, text: impl Into<String>) -> Fact<'a> {
    Fact { label, text: text.into(), link: None }
}

/// `change in the standard, 2026-03-02`, `bug` or `by design`.
pub(crate) fn cause_label(cause: &Cause) -> String {
    match (cause.kind, &cause.date) {
        (CauseKind::StandardChange, Some(date)) => format!("change in the standard, {date}"),
        (CauseKind::StandardChange, None) => "change in the standard".into(),
        (CauseKind::Bug, _) => "bug".into(),
        (CauseKind::Design, _) => "by design".into(),
    }
}

pub(crate) fn cause_title(cause: &Cause) -> String {
    format!("{} ({})", cause.id, cause_label(cause))
}

/// What a summary needs besides the input and the trees.
pub(crate) fn brief_facts(finding: &Finding) -> Vec<Fact<'_>> {
    let mut facts = Vec::from_iter(options(&finding.case).map(|text| fact("Options", text)));
    facts.extend(failure_facts(finding));
    facts.extend(finding.causes.iter().map(|cause| fact("Cause", cause_title(cause))));
    facts.extend(finding.evidence.original.as_ref().and_then(source).map(|at| fact("Source", at)));
    facts
}

fn failure_facts(finding: &Finding) -> impl Iterator<Item = Fact<'_>> {
    let check = finding.check.iter().map(|check| fact("Check", check));
    check.chain(finding.message.iter().map(|message| fact("Message", message)))
}

/// Everything that fits on a line.
pub(crate) fn facts<'a>(entry: &Entry<'a>) -> Vec<Fact<'a>> {
    let finding = entry.finding;
    let options = options(&finding.case).unwrap_or_else(|| "document, scripting off".into());
    let mut facts = vec![fact("Options", options)];
    facts.extend(failure_facts(finding));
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
        facts.push(fact("Verdict", decision.verdict.as_str()));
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
        token => format!("{token} at byte {}", trigger.start),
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
    facts.extend(evidence.rules.iter().map(|rule| Fact {
        link: web_link(&rule.link),
        ..fact("Rule", format!("{}: {}", rule.section, rule.name))
    }));
    facts
}

/// Engines that gave one answer.
pub(crate) struct Camp<'a> {
    pub label: &'static str,
    /// Their names and versions.
    pub engines: String,
    /// A third tree, or why there is no tree. Empty for ours and theirs, which are shown anyway.
    pub answer: &'a str,
}

/// Ours first; last, each on its own, the engines that gave no tree.
pub(crate) fn camps(finding: &Finding) -> Vec<Camp<'_>> {
    let votes = &finding.evidence.votes;
    let mut by_camp: BTreeMap<usize, Vec<&Vote>> = BTreeMap::new();
    let mut silent = Vec::new();
    for vote in votes {
        match vote.camp {
            Some(camp) => by_camp.entry(camp).or_default().push(vote),
            None => silent.push(vec![vote]),
        }
    }
    let camps = by_camp.into_values().chain(silent);
    camps.map(|votes| camp(&votes, &finding.against)).collect()
}

fn camp<'a>(votes: &[&'a Vote], against: &str) -> Camp<'a> {
    let (label, answer) = match votes[0].camp {
        None => ("No tree", votes[0].answer.as_str()),
        Some(0) => ("Our tree", ""),
        Some(_) if votes.iter().any(|vote| vote.engine == against) => ("Their tree", ""),
        Some(_) => ("Another tree", votes[0].answer.as_str()),
    };
    let name = |vote: &&Vote| format!("{} {}", vote.engine, vote.version).trim_end().to_owned();
    let engines = votes.iter().map(name).collect::<Vec<_>>().join(", ");
    Camp { label, engines, answer }
}

fn source(original: &Original) -> Option<String> {
    let source = original.source.as_ref()?;
    Some(original.line.map_or_else(|| source.clone(), |line| format!("{source}:{line}")))
}

/// Where the input came from, and how long it was before shrinking.
pub(crate) fn provenance(original: &Original) -> String {
    let mut parts = vec![source(original).unwrap_or_else(|| "generated".into())];
    parts.push(counted(original.length, "byte"));
    parts.extend(options(&original.case));
    if original.case.data.len() < original.length {
        parts.push("shown in part".into());
    }
    parts.join(", ")
}
