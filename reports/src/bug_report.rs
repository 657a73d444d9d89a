//! A finding as Markdown for an issue tracker whose readers have never heard of Ladle.

use ladle_records::{Case, Finding, Kind};

use crate::bug::BugEntry;
use crate::comparison::Comparison;
use crate::entry::{Blame, Entry, LADLE};
use crate::evidence::{message, requirement, rule_title};
use crate::excerpt::{Excerpt, escape_bytes};
use crate::input::{cuts, file, options, save_command, short_form};
use crate::markup::{block, code, fact_list, text, title};
use crate::report::Report;
use crate::text::{counted, is_hidden, json, put, visible, web_link};
use crate::totals::versioned;
use crate::trees::{Limit, Trees, rows};

impl Report<'_> {
    /// A bug report in Markdown, ready to file. It leaves out the note on the verdict.
    pub fn bug_report(&self, finding: &Finding) -> String {
        let entry = self.entry(finding);
        let bug = self.bug_of(finding).filter(|_| entry.blame != Blame::Ladle);
        let what =
            match bug.filter(|one| one.bug.diagnosis.is_some() && entry.blame == Blame::Engine) {
                Some(diagnosed) => diagnosed.title(),
                None => entry.symptom().text,
            };
        let [engine, ladle] = [&finding.against, LADLE].map(|name| self.public_name(finding, name));
        let who = match entry.blame {
            Blame::Engine => engine,
            Blame::Ladle => ladle,
            Blame::Nobody => format!("{engine} and {ladle} differ"),
        };
        let mut out = format!("## {}: {}\n\n", text(&who), title(&what));
        if !finding.earlier.is_empty() {
            out += "It shows only after other inputs. Take all these steps in one process.\n\n";
        }
        for request in &finding.earlier {
            out += &steps(&Finding {
                case: request.case.clone(),
                check: request.check.clone(),
                ..Finding::default()
            });
        }
        out += &(steps(finding) + &outcome(&entry) + &explanation(finding, bug));
        let [right, _] = entry.answers();
        let others = finding.evidence.votes.iter().filter(|vote| {
            let is_right = if entry.blame == Blame::Ladle {
                vote.answer == right
            } else {
                vote.camp == Some(0)
            };
            is_right && vote.engine != LADLE
        });
        let others =
            Vec::from_iter(others.map(|vote| text(&self.public_name(finding, &vote.engine))));
        if !others.is_empty() {
            put!(out, "The first tree is also that of {}.\n\n", others.join(", "));
        }
        for browser in
            entry.browsers_with_engine().into_iter().filter(|_| entry.blame != Blame::Ladle)
        {
            put!(
                out,
                "The second is also that of {}.\n\n",
                text(&self.public_name(finding, browser))
            );
        }
        put!(out, "Found by Ladle, a differential fuzzer, as finding {}.\n", code(&finding.id));
        out
    }

    /// An engine's name and version, without the command that ran it.
    fn public_name(&self, finding: &Finding, engine: &str) -> String {
        let vote = finding.evidence.votes.iter().find(|vote| vote.engine == engine);
        let tally = self.totals.engines.get(engine);
        let version = vote.map(|vote| &*vote.version).or(tally.map(|tally| &*tally.version));
        versioned(self.totals.name(engine), version.unwrap_or_default())
    }
}

/// What to parse and how, with a command that saves the input.
fn steps(finding: &Finding) -> String {
    let (case, check) = (&finding.case, finding.check.as_deref());
    let what = if finding.bytes().is_some() { "these bytes" } else { "this" };
    let place = Case { scripting: false, chunks: Vec::new(), ..case.clone() };
    let place = options(&place, check).map_or("document".into(), |options| text(&options));
    let scripting = if case.scripting { "enabled" } else { "disabled" };
    let mut out = format!("Parse {what} as a {place}, with scripting {scripting}");
    out.extend(cuts(case, check).map(|cuts| format!(", {cuts}")));
    out = format!("{out}. {}", Comparison::of(finding).step).trim_end().to_owned() + "\n\n";
    let data = &case.data;
    let is_blank = |c: char| is_hidden(c) || c != ' ' && c.is_whitespace();
    out += &match (file(finding), short_form(finding)) {
        (None, _) => String::new(),
        (_, Some(short)) => block("text", &short),
        (Some(bytes), _) if finding.bytes().is_some() => block("text", &escape_bytes(&bytes)),
        // Not all of it would show otherwise.
        _ if data.is_empty() || data.contains(is_blank) || data.trim() != data => {
            block("json", &json(data, false, &[]))
        }
        _ => block("html", data),
    };
    out + "This saves it exactly:\n\n" + &block("sh", &save_command(finding))
}

fn outcome(entry: &Entry) -> String {
    let (finding, answers) = (entry.finding, entry.answers());
    let answer = Comparison::of(finding).answer;
    let format = if answer == "tree" { ", in the format of html5lib-tests" } else { "" };
    let labels = match entry.blame {
        Blame::Nobody => {
            [format!("Ladle's {answer}{format}"), format!("{}'s {answer}", text(entry.engine))]
        }
        _ => [format!("Expected {answer}{format}"), format!("Actual {answer}")],
    };
    let mut out = String::new();
    for (at, label) in labels.iter().enumerate() {
        let mode =
            entry.modes().map_or(String::new(), |modes| format!(", in {} mode", code(modes[at])));
        let rows = Vec::from_iter(rows(answers[at]).into_iter().map(visible)).join("\n");
        match finding.kind {
            Kind::Panic if at == 1 => out += "Actual: the parser fails.\n\n",
            Kind::Timeout if at == 1 => out += "Actual: the parser did not finish in time.\n\n",
            _ if !rows.is_empty() => put!(out, "{label}{mode}:\n\n{}", block("text", &rows)),
            Kind::Divergence => put!(out, "{label}{mode}: nothing.\n\n"),
            _ => {}
        }
    }
    // Markup is one long line, in which the difference is hard to find.
    if answer == "markup" && finding.kind == Kind::Divergence {
        out += &("Tag by tag:\n\n".to_owned()
            + &block("diff", &Trees::shown(entry, Limit::BRIEF).unified_text()));
    }
    out + &fact_list(&Vec::from_iter(message(finding)), Limit::FULL)
}

fn explanation(finding: &Finding, bug: Option<&BugEntry>) -> String {
    let Finding { trigger, evidence, case, .. } = finding;
    let mut sentences = Vec::new();
    if finding.kind == Kind::Divergence && !trigger.mode.is_empty() {
        let token = match Excerpt::new(finding, 40).token.as_str() {
            "" => "the end of the input".to_owned(),
            token if token.chars().all(|c| c == '␣') => "the space".to_owned(),
            token => code(token),
        };
        let starts = Vec::from_iter(case.data.match_indices(finding.token()).map(|(at, _)| at));
        let number = starts.partition_point(|&at| at < trigger.start) + 1;
        let is_repeated = starts.len() > 1 && !finding.token().is_empty();
        let which = if is_repeated {
            format!(" (number {number} of {})", starts.len())
        } else {
            String::new()
        };
        let (verb, mode) =
            (if trigger.inferred { "seem to part" } else { "part" }, text(&trigger.mode));
        sentences.push(format!(
            "The parses {verb} at {token}{which}, in the \"{mode}\" insertion mode."
        ));
    }
    let linked = |name: &str, link: &str| match web_link(link) {
        Some(link) => format!("[{}](<{link}>)", text(name)),
        None => text(name),
    };
    let mut rules =
        Vec::from_iter(evidence.rules.iter().map(|one| linked(&rule_title(one), &one.link)));
    rules.extend(
        Comparison::of(finding)
            .rule
            .map(|(link, _)| linked(link.rsplit('#').next().unwrap_or(link), link)),
    );
    sentences.extend(
        (!rules.is_empty()).then(|| format!("The standard's rule: {}.", rules.join(", then "))),
    );
    let required = bug.filter(|one| one.bug.diagnosis.is_some()).and_then(BugEntry::requirement);
    sentences.extend(required.as_deref().or(requirement(finding)).map(title));
    let mut lines = String::new();
    if let Some(entry) = bug {
        if let Some(diagnosis) =
            entry.bug.diagnosis.as_ref().filter(|_| entry.blame() == Blame::Engine)
        {
            let confirmed =
                (entry.bug.confirmed > 0).then(|| counted(entry.bug.confirmed, "other input"));
            let confirmed = confirmed
                .map_or(String::new(), |inputs| format!(", and predicted the tree for {inputs}"));
            let standard = linked("the standard", &diagnosis.link);
            sentences.push(format!(
                "Changing {standard} as the title says reproduces this tree{confirmed}."
            ));
        }
        sentences.extend(entry.causes.iter().map(|cause| title(&cause.reason)));
        let change = entry.standard_change.iter().filter(|one| !one.date.is_empty());
        sentences.extend(change.map(|one| {
            format!("The actual tree was right until the standard changed on {}.", text(&one.date))
        }));
        for (place, source) in entry.lines() {
            // The folders above the parser's own are the user's business.
            let file = place
                .file
                .rmatch_indices('/')
                .nth(2)
                .map_or(&*place.file, |(at, _)| &place.file[at + 1..]);
            put!(lines, "\n{file}:{}  {}", place.line, source.unwrap_or_default());
        }
    }
    let mut out = if sentences.is_empty() { String::new() } else { sentences.join(" ") + "\n\n" };
    out.extend(lines.get(1..).map(|lines| {
        format!("The likeliest lines, by what failing inputs run:\n\n{}", block("text", lines))
    }));
    out
}
