//! What helps to decide a finding, worded once for every format.

use std::collections::BTreeMap;

use ladle_records::{Change, Finding, Original, RuleLink, Vote};

use crate::entry::Entry;
use crate::excerpt::{options, with_spaces};
use crate::text::{counted, web_link};
use crate::titles::cause_title;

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
    let mut facts = Vec::from_iter(options(&finding.case).map(|text| fact("Options", text)));
    facts.extend(failure_facts(finding));
    facts.extend(finding.evidence.original.as_ref().and_then(source).map(|at| fact("Source", at)));
    facts
}

pub(crate) fn failure_facts(finding: &Finding) -> impl Iterator<Item = Fact<'_>> {
    let check = finding.check.iter().map(|check| fact("Check", check));
    check.chain(finding.message.iter().map(|message| fact("Message", message)))
}

/// Everything that fits on a line.
pub(crate) fn facts<'a>(entry: &Entry<'a>) -> Vec<Fact<'a>> {
    let finding = entry.finding;
    let options = options(&finding.case).unwrap_or_else(|| "document, scripting off".into());
    let mut facts = vec![fact("Options", options)];
    facts.extend(failure_facts(finding));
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
    let change = entry.change.map(|change| match change {
        Change::Regressed => "regressed: the baseline parses this as the standard says",
        Change::Improved => "improved: right, or wrong only in ways that the baseline is too",
        _ => "changed: the baseline is wrong too, in another way",
    });
    let facts = [
        entry.regression.then(|| fact("Regression", regression)),
        entry.flaky.then(|| fact("Flaky", "it did not recur when it was run alone")),
        change.map(|text| fact("Baseline", text)),
    ];
    facts.into_iter().flatten()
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
    // Adapters and browsers give their name in the version.
    let name =
        |vote: &&Vote| match vote.version.to_lowercase().contains(&format!("{} ", vote.engine)) {
            true => vote.version.clone(),
            false => format!("{} {}", vote.engine, vote.version).trim_end().to_owned(),
        };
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
