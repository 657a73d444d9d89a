//! Made-up records in the shapes that runs produce, for tests and for work on the page.

use std::collections::BTreeMap;

use ladle_records::{
    Case, Cause, CauseKind, Contents, Coverage, Evidence, Finding, Kind, Original, RuleLink, Run,
    Step, Tally, Trigger, Verdict, Vote,
};

/// Tries to break out of HTML, a script, XML, Markdown, a shell and a terminal.
pub const HOSTILE: &str = "</script><img src=x onerror=\"window.pwned=1\"></noscript><!--<script>\
    ]]>'\" ``` [a](javascript:b) | $(c)\n# d\r\0\x1b[2J\u{9b}\u{202e}\u{ffff}😀";

const ENGINES: [(&str, &str); 3] =
    [("html5ever", "0.40.1"), ("chromium", "156.0"), ("firefox", "153.9")];
pub const STANDARD: &str =
    "https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-inbody";
const MODES: &str = "in body,in table,in cell,in template,in row,in head,in caption,in table body,\
    after body,in column group,after head,initial,before html,before head,in head noscript,text,\
    in table text,in frameset,after frameset,after after body,after after frameset";
const TAGS: &str = "table p li form button a nobr template svg math select option optgroup td tr \
    caption col colgroup tbody body html head frameset frame noscript script style title textarea \
    xmp iframe noembed plaintext pre h1 dd applet br hr input image rb rt ruby meta base link area \
    param dialog search summary menu keygen marquee object listing figure center details isindex";

fn classes() -> Vec<String> {
    let general =
        ["formatting end tag", "any other end tag", "foreign: any other start tag", "character"];
    let by_tag =
        TAGS.split(' ').flat_map(|tag| ["start", "end"].map(|kind| format!("{tag} {kind} tag")));
    general.map(String::from).into_iter().chain(by_tag).collect()
}

/// A repeatable number below `limit`; small ones are likelier.
fn pick(seed: usize, limit: usize) -> usize {
    let mixed = (seed as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let unit = ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 40) as f64
        / f64::from(1 << 24);
    (unit.powi(3) * limit as f64) as usize
}

/// The dump of a body in which each of `rows` is the child of the one before.
fn nested(rows: &[String]) -> String {
    let rows = rows.iter().zip(2..).map(|(row, depth)| format!("\n| {}{row}", "  ".repeat(depth)));
    "| <html>\n|   <head>\n|   <body>".to_owned() + &rows.collect::<String>()
}

/// `<A><B></A>TEXT`, where they close both elements and we close none.
pub fn divergence(outer: &str, inner: &str, text: &str, mode: &str, class: &str) -> Finding {
    let tokens = [
        format!("<{outer}>"),
        format!("<{inner}>"),
        format!("</{outer}>"),
        text.into(),
        String::new(),
    ];
    let rows = [tokens[0].clone(), tokens[1].clone(), format!("\"{text}\"")];
    let names = ["html", "body", outer, inner].map(String::from);
    let mut end = 0;
    let step = |(token, depth): (&String, usize)| Step {
        start: end,
        end: {
            end += token.len();
            end
        },
        mode: mode.into(),
        rules: vec![format!("{mode}: {class}")],
        open_elements: names[..(depth + 2).min(4)].to_vec(),
        formatting: vec![],
        tree: nested(&rows[..depth]),
    };
    let steps: Vec<Step> = tokens.iter().zip([1, 2, 2, 3, 3]).map(step).collect();
    let original = format!("<!DOCTYPE html><title>t</title>\n<div id=a>{}</div>", tokens.concat());
    named(Finding {
        against: "html5ever".into(),
        case: Case::new(tokens.concat()),
        trigger: Trigger {
            start: steps[2].start,
            end: steps[2].end,
            mode: mode.into(),
            token_class: class.into(),
            inferred: false,
        },
        ours: nested(&rows),
        theirs: format!("{}\n|     {}", nested(&rows[..2]), rows[2]),
        run: "earlier".into(),
        evidence: Evidence {
            rules: vec![RuleLink {
                section: mode.into(),
                name: class.into(),
                link: STANDARD.into(),
            }],
            open_elements: names.to_vec(),
            steps,
            original: Some(Original {
                length: original.len(),
                case: Case::new(original),
                ..Original::default()
            }),
            ..Evidence::default()
        },
        ..Finding::default()
    })
}

/// Gives the finding the id that its content calls for.
pub fn named(finding: Finding) -> Finding {
    Finding { id: finding.content_id(), ..finding }
}

fn cause(id: &str, kind: CauseKind, reason: &str) -> Cause {
    let date = (kind == CauseKind::StandardChange).then(|| "2026-03-02".into());
    Cause { id: id.into(), kind, date, reason: reason.into(), link: STANDARD.into() }
}

pub fn vote((engine, version): (&str, &str), camp: Option<usize>, answer: &str) -> Vote {
    Vote { engine: engine.into(), version: version.into(), camp, answer: answer.into() }
}

/// By the last digit of `n`: 0 is new since the last run, 1 new with a long tree, 2 triaged,
/// 3 fixed, 4 to 6 explained by a change in the standard, and the rest by a bug.
fn numbered(n: usize, classes: &[String]) -> Finding {
    let (modes, tags) = (Vec::from_iter(MODES.split(',')), Vec::from_iter(TAGS.split(' ')));
    let (mode, class) = (modes[pick(3 * n, 12)], &classes[pick(3 * n + 1, 36)]);
    let inner = ["math", "svg", "annotation-xml", "b", "desc"][n % 5];
    let mut finding =
        divergence(tags[pick(3 * n + 2, tags.len())], inner, &format!("x{n}"), mode, class);
    let engine = pick(n, ENGINES.len());
    finding.against = ENGINES[engine].0.into();
    finding.trigger.inferred = engine > 0;
    finding.case.context = n.is_multiple_of(7).then(|| "td".into());
    finding.evidence.votes = vec![
        vote(("ladle", "0.1.0"), Some(0), &finding.ours),
        vote(ENGINES[engine], Some(1), &finding.theirs),
        vote(ENGINES[(engine + 1) % 3], Some(0), &finding.ours),
        vote(("xml", "0.43"), None, "not well-formed"),
    ];
    match n % 10 {
        0 => finding.run = "latest".into(),
        1 => {
            let head = format!("<head>{}", "\n|     <meta>".repeat(40));
            finding.ours = finding.ours.replace("<head>", &head);
            finding.theirs = finding.theirs.replace("<head>", &head);
        }
        2 => {}
        3 => finding.fixed = true,
        4..=6 => {
            finding.causes =
                vec![cause("old-select", CauseKind::StandardChange, "It parses select as before.")];
            finding.evidence.editions = vec!["2023".into()];
        }
        _ => {
            finding.causes =
                vec![cause("scope-list", CauseKind::Bug, "Its list of scopes lacks an element.")]
        }
    }
    finding.known = !finding.causes.is_empty();
    named(finding)
}

fn coverage(classes: &[String]) -> Coverage {
    let mut coverage = Coverage::default();
    for (row, mode) in MODES.split(',').enumerate() {
        for (column, class) in classes.iter().enumerate() {
            let seed = row * 1000 + column;
            if row == 0 || pick(seed, 4 + 8 * row + column) < 2 {
                let tokens = 10u64.pow(6 - pick(seed + 500, 7) as u32) / (row as u64 + 1);
                coverage.rules.insert(format!("{mode}: {class}"), tokens);
                coverage.cells.entry(mode.into()).or_default().insert(class.clone(), tokens);
            }
        }
    }
    coverage
}

/// Two runs and `count` findings.
pub fn records(count: usize) -> Contents {
    let classes = classes();
    let mut records = Contents::default();
    let mut hits = BTreeMap::new();
    for n in 0..count {
        let finding = numbered(n, &classes);
        if n % 10 == 2 {
            records.triage.set(&finding, Verdict::TheirBug, Some("Reported upstream."));
        }
        *hits.entry(finding.group_id()).or_default() += 1 + pick(n, 300) as u64;
        records.findings.push(finding);
    }
    let tally = |(name, version): (&str, &str)| {
        let version = version.into();
        (
            name.into(),
            Tally { version, agreed: 581_200, known: 17_950, failed: 610, unsupported: 240 },
        )
    };
    for (id, started) in [("earlier", 1_797_960_000_000), ("latest", 1_798_046_400_000)] {
        records.runs.push(Run {
            id: id.into(),
            batch: id.into(),
            command: "fuzz".into(),
            started,
            inputs: 600_000,
            engines: ENGINES.map(tally).into(),
            hits: hits.clone(),
            coverage: coverage(&classes),
            ..Run::default()
        });
    }
    records
}

/// A new, a known and a triaged finding and a run, with `text` in every field that takes text.
pub fn filled_with(text: &str) -> Contents {
    let owned = || text.to_owned();
    let mut records = Contents::default();
    for kind in [Kind::Divergence, Kind::Invariant, Kind::Panic] {
        let mut finding = divergence(text, text, text, text, text);
        (finding.kind, finding.known) = (kind, kind == Kind::Invariant);
        (finding.against, finding.run) = (owned(), owned());
        (finding.message, finding.case.context) = (Some(owned()), Some(owned()));
        finding.check = finding.known.then(owned);
        finding.quirks = Some((owned(), "quirks".into()));
        let link = format!("javascript:{text}");
        finding.causes = vec![Cause {
            date: Some(owned()),
            link,
            ..cause(text, CauseKind::StandardChange, text)
        }];
        let evidence = &mut finding.evidence;
        evidence.rules[0].link = format!("https://{text}");
        (evidence.editions, evidence.formatting) = (vec![owned()], vec![owned()]);
        evidence.votes = vec![vote((text, text), None, text), vote(("other", text), Some(2), text)];
        evidence.original = Some(Original {
            case: finding.case.clone(),
            length: 1,
            source: Some(owned()),
            line: Some(1),
        });
        records.findings.push(named(finding));
    }
    records.triage.set(&records.findings[2], Verdict::Duplicate, Some(text));
    records.runs.push(Run {
        id: owned(),
        command: owned(),
        version: owned(),
        engines: [(owned(), Tally { version: owned(), ..Tally::default() })].into(),
        skipped: [(owned(), 1)].into(),
        coverage: Coverage {
            rules: [(owned(), 0)].into(),
            cells: [(owned(), [(owned(), 1)].into())].into(),
        },
        ..Run::default()
    });
    records
}
