//! `report.json`. Outside scripts read it: add fields, never change one.

use std::collections::BTreeMap;
use std::ops::Not;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use ladle_records::{Case, Change, FORMAT, Kind, RuleLink, StandardChange, Status, Tally, Verdict};
use serde::Serialize;

use crate::bug::BugEntry;
use crate::entry::Entry;
use crate::group::Group;
use crate::harm::Harm;
use crate::report::{CauseCount, Report};
use crate::text;
use crate::totals::Latest;

#[derive(Serialize)]
struct ReportJson<'a> {
    format: u32,
    bugs: Vec<BugJson<'a>>,
    inputs: u64,
    repeats: u64,
    statuses: BTreeMap<Status, usize>,
    new_since_last_run: usize,
    engines: &'a BTreeMap<&'a str, Tally>,
    latest_run: &'a Latest<'a>,
    skipped: &'a BTreeMap<&'a str, u64>,
    coverage: CoverageJson<'a>,
    causes: Vec<CauseCount<'a>>,
    runs: Vec<RunJson<'a>>,
    groups: Vec<GroupJson<'a>>,
}

#[derive(Serialize)]
struct CoverageJson<'a> {
    rules: usize,
    rules_covered: usize,
    rules_not_reached: Vec<&'a str>,
}

#[derive(Serialize)]
struct BugJson<'a> {
    id: &'a str,
    against: &'a str,
    status: Status,
    title: String,
    diagnosed: bool,
    edits: Vec<&'a str>,
    confirmed: u64,
    hits: u64,
    findings: &'a [String],
    kind: Kind,
    harm: Harm,
    regression: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    change: Option<Change>,
    link: Option<&'a str>,
    standard_change: Option<&'a StandardChange>,
    witness: Option<&'a Case>,
    verdict: Option<Verdict>,
    note: Option<&'a str>,
}

#[derive(Serialize)]
struct RunJson<'a> {
    id: &'a str,
    command: &'a str,
    batch: &'a str,
    started: u64,
    seconds: f64,
    seed: Option<&'a str>,
    inputs: u64,
    version: &'a str,
}

#[derive(Serialize)]
struct GroupJson<'a> {
    id: &'a str,
    kind: Kind,
    against: &'a str,
    mode: &'a str,
    token_class: &'a str,
    count: u64,
    status: Status,
    findings: Vec<FindingJson<'a>>,
}

#[derive(Serialize)]
struct FindingJson<'a> {
    id: &'a str,
    bug: &'a str,
    status: Status,
    regression: bool,
    flaky: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    change: Option<Change>,
    causes: Vec<&'a str>,
    token: &'a str,
    data: &'a str,
    context: Option<&'a str>,
    scripting: bool,
    #[serde(skip_serializing_if = "Not::not")]
    shadow_roots: bool,
    /// The pieces, in base64.
    #[serde(skip_serializing_if = "Option::is_none")]
    bytes: Option<Vec<String>>,
    ours: &'a str,
    theirs: &'a str,
    chunks: &'a [usize],
    span: [usize; 2],
    inferred: bool,
    quirks: &'a Option<(String, String)>,
    check: Option<&'a str>,
    message: Option<&'a str>,
    verdict: Option<Verdict>,
    note: Option<&'a str>,
    run: &'a str,
    new_since_last_run: bool,
    rules: &'a [RuleLink],
    open_elements: &'a [String],
    formatting: &'a [String],
    votes: Vec<VoteJson<'a>>,
    editions: &'a [String],
    source: Option<&'a str>,
    line: Option<usize>,
}

#[derive(Serialize)]
struct VoteJson<'a> {
    engine: &'a str,
    version: &'a str,
    camp: Option<usize>,
}

impl Report<'_> {
    /// The text of `report.json`.
    pub fn json(&self) -> String {
        let totals = &self.totals;
        let rules_not_reached = totals.rules_not_reached();
        let runs = totals.runs.iter().map(|run| RunJson {
            id: &run.id,
            command: &run.command,
            batch: &run.batch,
            started: run.started,
            seconds: run.seconds,
            seed: run.seed.as_deref(),
            inputs: run.inputs,
            version: &run.version,
        });
        let report = ReportJson {
            format: FORMAT,
            bugs: self.bugs.iter().map(bug_json).collect(),
            inputs: totals.inputs,
            repeats: totals.repeats,
            statuses: Status::ALL.map(|status| (status, self.count(status))).into(),
            new_since_last_run: self.new_since_last_run(),
            engines: &totals.engines,
            latest_run: &totals.latest,
            skipped: &totals.skipped,
            coverage: CoverageJson {
                rules: totals.rules.len(),
                rules_covered: totals.rules.len() - rules_not_reached.len(),
                rules_not_reached,
            },
            causes: self.causes(),
            runs: runs.collect(),
            groups: self.groups.iter().map(|group| group_json(self, group)).collect(),
        };
        text::json(&report, true, &[]) + "\n"
    }
}

fn bug_json<'a>(entry: &'a BugEntry) -> BugJson<'a> {
    let bug = &entry.bug;
    BugJson {
        id: &bug.id,
        against: &bug.against,
        status: bug.status,
        title: entry.plain_title(),
        diagnosed: bug.diagnosis.is_some(),
        edits: entry.edits().collect(),
        confirmed: bug.confirmed,
        hits: bug.hits,
        findings: &bug.findings,
        kind: entry.kind(),
        harm: entry.harm,
        regression: bug.regression,
        change: entry.change(),
        link: entry.link(),
        standard_change: entry.standard_change.as_ref(),
        witness: entry.witness(),
        verdict: entry.decision.map(|decision| decision.verdict),
        note: entry.decision.map(|decision| decision.note.as_str()),
    }
}

fn group_json<'a>(report: &'a Report, group: &'a Group) -> GroupJson<'a> {
    let finding = group.lead.finding;
    GroupJson {
        id: &group.id,
        kind: finding.kind,
        against: &finding.against,
        mode: &finding.trigger.mode,
        token_class: &finding.trigger.token_class,
        count: group.count,
        status: group.status(),
        findings: group.entries.iter().map(|entry| finding_json(report, entry)).collect(),
    }
}

fn finding_json<'a>(report: &'a Report, entry: &Entry<'a>) -> FindingJson<'a> {
    let finding = entry.finding;
    let (case, evidence) = (&finding.case, &finding.evidence);
    let original = evidence.original.as_ref();
    let votes = evidence.votes.iter().map(|vote| VoteJson {
        engine: &vote.engine,
        version: &vote.version,
        camp: vote.camp,
    });
    FindingJson {
        id: &finding.id,
        bug: report.bug_of(finding).map_or(&finding.id, |entry| &entry.bug.id),
        status: entry.status,
        regression: entry.regression,
        flaky: entry.flaky,
        change: entry.change,
        causes: finding.causes.iter().map(|cause| cause.id.as_str()).collect(),
        token: finding.token(),
        data: &case.data,
        context: case.context.as_deref(),
        scripting: case.scripting,
        shadow_roots: finding.shadow_roots(),
        bytes: finding
            .bytes()
            .map(|all| all.iter().map(|one| BASE64_STANDARD.encode(one)).collect()),
        ours: &finding.ours,
        theirs: &finding.theirs,
        chunks: &case.chunks,
        span: [finding.trigger.start, finding.trigger.end],
        inferred: finding.trigger.inferred,
        quirks: &finding.quirks,
        check: finding.check.as_deref().filter(|_| !finding.shadow_roots()),
        message: finding.message.as_deref(),
        verdict: entry.decision.map(|decision| decision.verdict),
        note: entry.decision.map(|decision| decision.note.as_str()),
        run: &finding.run,
        new_since_last_run: entry.is_news(),
        rules: &evidence.rules,
        open_elements: &evidence.open_elements,
        formatting: &evidence.formatting,
        votes: votes.collect(),
        editions: &evidence.editions,
        source: original.and_then(|original| original.source.as_deref()),
        line: original.and_then(|original| original.line),
    }
}
