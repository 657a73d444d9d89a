//! A finding as Markdown for an issue tracker whose readers have never heard of Ladle.

use ladle_records::{Case, Finding, Kind, Verdict};

use crate::bug::BugEntry;
use crate::evidence::{failure_facts, rule_title};
use crate::excerpt::Excerpt;
use crate::markup::{block, code, fact_list, text, title};
use crate::report::Report;
use crate::text::{counted, is_hidden, json, put, visible, web_link};
use crate::trees::{Limit, rows};

const LADLE: &str = "ladle";

/// The parser that a report blames.
struct Culprit {
    /// With its version. None if all that is known of it is the command that ran it.
    name: Option<String>,
    /// Whether the verdict calls our tree wrong and theirs right.
    is_ours: bool,
}

impl Report<'_> {
    /// A bug report in Markdown, ready to file. It leaves out the note on the verdict.
    pub fn bug_report(&self, finding: &Finding) -> String {
        let verdict = self.entry(finding).decision.map(|decision| decision.verdict);
        let is_ours = verdict == Some(Verdict::OurBug) && finding.kind == Kind::Divergence;
        let name = self.public_name(finding, if is_ours { LADLE } else { &finding.against });
        let culprit = Culprit { name, is_ours };
        let bug = self.bug_of(finding).filter(|_| !is_ours);
        let mut out = format!("## {}\n\n", heading(finding, bug, &culprit));
        out += &input(&finding.case);
        out += &outcome(finding, &culprit);
        out += &rule(finding, bug);
        let right = if is_ours { &finding.theirs } else { &finding.ours };
        let others = finding.evidence.votes.iter().filter(|vote| {
            let is_right = if is_ours { vote.answer == *right } else { vote.camp == Some(0) };
            is_right && vote.engine != LADLE
        });
        let others = others.filter_map(|vote| self.public_name(finding, &vote.engine));
        let others: Vec<String> = others.map(|name| text(&name)).collect();
        if !others.is_empty() {
            put!(out, "The expected tree is also that of {}.\n\n", others.join(", "));
        }
        put!(out, "Found by Ladle, a differential fuzzer, as finding {}.\n", code(&finding.id));
        out
    }

    /// An engine's name and version, without the command that ran it.
    fn public_name(&self, finding: &Finding, engine: &str) -> Option<String> {
        let vote = finding.evidence.votes.iter().find(|vote| vote.engine == engine);
        let tally = self.totals.engines.get(engine);
        let version = vote.map(|vote| &*vote.version).or(tally.map(|tally| &*tally.version));
        let version = version.unwrap_or_default();
        // An adapter gives its parser's name in the version, as in `parse5 8.1.1`.
        let has_name = version.starts_with(char::is_alphabetic) && version.contains(' ');
        match (has_name, engine.starts_with("cmd:")) {
            (true, _) => Some(version.to_owned()),
            (false, true) => None,
            (false, false) => Some(format!("{engine} {version}").trim_end().to_owned()),
        }
    }
}

fn heading(finding: &Finding, bug: Option<&BugEntry>, culprit: &Culprit) -> String {
    let what = match (bug.filter(|entry| entry.bug.diagnosis.is_some()), finding.kind) {
        (Some(diagnosed), _) => title(&diagnosed.title()),
        (None, kind) => {
            let what = match (kind, &finding.check) {
                (Kind::Panic, _) => "Crash",
                (Kind::Timeout, _) => "Hang",
                (_, Some(_)) => "Wrong result",
                (_, None) => "Wrong tree",
            };
            format!("{what} for {}", code(&Excerpt::new(finding, 40).text()))
        }
    };
    match &culprit.name {
        Some(name) => format!("{}: {what}", text(name)),
        None => what,
    }
}

fn input(case: &Case) -> String {
    let mut out = match case.context.as_deref().map(|context| (context, context.split_once(' '))) {
        None => "Parse this as a document".into(),
        Some((_, Some(("svg", name)))) => {
            format!("Parse this as a fragment in SVG's {}", code(name))
        }
        Some((_, Some(("math", name)))) => {
            format!("Parse this as a fragment in MathML's {}", code(name))
        }
        Some((name, _)) => format!("Parse this as a fragment in {}", code(name)),
    };
    put!(out, ", with scripting {}", if case.scripting { "enabled" } else { "disabled" });
    if !case.chunks.is_empty() {
        put!(out, ", fed in pieces that end at the bytes {:?}", case.chunks);
    }
    let data = &case.data;
    let is_blank = |c: char| is_hidden(c) || c != ' ' && c.is_whitespace();
    if data.is_empty() || data.contains(is_blank) || data.trim() != data {
        out += ". It is written as a JSON string, since not all of it would show otherwise:\n\n";
        out + &block("json", &json(data, false, &[]))
    } else {
        out + ":\n\n" + &block("html", data)
    }
}

fn outcome(finding: &Finding, culprit: &Culprit) -> String {
    let mut trees = [&finding.ours, &finding.theirs];
    let mut modes = finding.quirks.as_ref().map(|(ours, theirs)| [ours, theirs]);
    if culprit.is_ours {
        trees.reverse();
        modes.iter_mut().for_each(|modes| modes.reverse());
    }
    let side = |at: usize, label: &str| {
        let mode = modes.map_or(String::new(), |modes| format!(", in {} mode", code(modes[at])));
        if trees[at].is_empty() {
            return format!("{label}{mode}: no nodes.\n\n");
        }
        let rows = rows(trees[at]).into_iter().map(visible);
        format!("{label}{mode}:\n\n{}", block("text", &Vec::from_iter(rows).join("\n")))
    };
    let has_tree = |at: usize| !trees[at].is_empty() || finding.kind == Kind::Divergence;
    let mut out = String::new();
    if has_tree(0) {
        let format =
            if finding.check.is_none() { " tree, in the format of html5lib-tests" } else { "" };
        out += &side(0, &format!("Expected{format}"));
    }
    out += &match finding.kind {
        Kind::Panic => "Actual: the parser fails.\n\n".into(),
        Kind::Timeout => "Actual: the parser did not finish in time.\n\n".into(),
        _ if has_tree(1) => side(1, if finding.check.is_none() { "Actual tree" } else { "Actual" }),
        _ => String::new(),
    };
    out + &fact_list(&Vec::from_iter(failure_facts(finding)), Limit::FULL)
}

fn rule(finding: &Finding, bug: Option<&BugEntry>) -> String {
    let Finding { trigger, evidence, .. } = finding;
    let mut sentences = Vec::new();
    if finding.kind == Kind::Divergence && !trigger.mode.is_empty() {
        let token = match Excerpt::new(finding, 40).token.as_str() {
            "" => "the end of the input".to_owned(),
            token if token.chars().all(|c| c == '␣') => "the space".to_owned(),
            token => code(token),
        };
        let verb = if trigger.inferred { "seems to go" } else { "goes" };
        let mode = text(&trigger.mode);
        sentences
            .push(format!("The parse {verb} wrong at {token}, in the \"{mode}\" insertion mode."));
    }
    let linked = |name: &str, link: &str| match web_link(link) {
        Some(link) => format!("[{}](<{link}>)", text(name)),
        None => text(name),
    };
    let rules: Vec<_> =
        evidence.rules.iter().map(|one| linked(&rule_title(one), &one.link)).collect();
    if !rules.is_empty() {
        sentences.push(format!("The standard's rule: {}.", rules.join(", then ")));
    }
    if let Some(entry) = bug {
        if let Some(diagnosis) = &entry.bug.diagnosis {
            let confirmed = match entry.bug.confirmed {
                0 => String::new(),
                n => format!(", and predicted the tree for {}", counted(n, "other input")),
            };
            sentences.push(format!(
                "Changing {} as the title says reproduces the actual tree exactly{confirmed}.",
                linked("the standard", &diagnosis.link)
            ));
        }
        sentences.extend(entry.causes.iter().map(|cause| title(&cause.reason)));
        if let Some(change) = entry.standard_change.as_ref().filter(|one| !one.date.is_empty()) {
            let date = text(&change.date);
            sentences
                .push(format!("The actual tree was right until the standard changed on {date}."));
        }
    }
    if sentences.is_empty() { String::new() } else { sentences.join(" ") + "\n\n" }
}
