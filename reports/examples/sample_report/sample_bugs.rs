//! Made-up diagnoses for the made-up findings.

use ladle_records::{
    Case, Contents, Diagnosis, Finding, Kind, Location, PartScore, Place, Run, StandardChange,
    Tally, Verdict,
};

use crate::sample::{self, STANDARD, divergence, named, vote};

pub const ENGINE: &str = "parse5";

fn diagnosis(edit: &str, title: &str) -> Diagnosis {
    let mut diagnosis = Diagnosis::new(ENGINE, [edit]);
    (diagnosis.title, diagnosis.link) = (title.into(), STANDARD.into());
    diagnosis
}

fn add(contents: &mut Contents, diagnosis: Option<&Diagnosis>, finding: Finding) {
    let finding = Finding { against: ENGINE.into(), run: "latest".into(), ..finding };
    let mut stored = named(finding);
    stored.diagnosis = diagnosis.map(|diagnosis| diagnosis.id.clone());
    contents.findings.push(stored);
    diagnosis.into_iter().for_each(|diagnosis| contents.add_diagnosis(diagnosis.clone()));
}

/// The trigger is the text at the end.
fn ending_in(text: &str) -> Finding {
    let mut finding = divergence("tr", "b", text, "in row", "characters");
    let end = finding.case.data.len();
    (finding.trigger.start, finding.trigger.end) = (end - text.len(), end);
    Finding { theirs: finding.ours.replace("<body>", "<body>\n|     <!-- -->"), ..finding }
}

/// One bug of each sort, after two runs.
pub fn morning() -> Contents {
    let mut contents = Contents::default();
    let in_body = |outer, text: &str, class| divergence(outer, "math", text, "in body", class);
    let scope = diagnosis("lacks.table-scope.template", "Table scope lacks `template`");
    for n in 0..31 {
        let mut finding = in_body("table", &format!("x{n}"), ["p end tag", "table end tag"][n % 2]);
        finding.evidence.votes = vec![
            vote(("ladle", "0.1.0"), Some(0), &finding.ours),
            vote((ENGINE, "parse5 8.1.1"), Some(1), &finding.theirs),
            vote(("chromium", "156.0"), Some(0), &finding.ours),
            vote(("firefox", "153.9"), Some(2), "| <third>"),
        ];
        let lines = vec![Place { file: "/home/me/parse5/lib/parser/stack.js".into(), line: 2 }];
        finding.location = Some(Location { lines, ..Location::default() });
        add(&mut contents, Some(&scope), finding);
    }
    let space = diagnosis("in-row/space", "In a row, white space is \"anything else\"");
    add(&mut contents, Some(&space), ending_in(" "));
    add(&mut contents, None, ending_in("\0"));
    let mut select = diagnosis("select/modes", "`select` has insertion modes of its own");
    let mut change = StandardChange::default();
    (change.date, change.edition) = ("2025-07-21".into(), Some("2023".into()));
    select.standard_change = Some(change);
    add(&mut contents, Some(&select), in_body("select", "x", "select end tag"));
    let triaged = diagnosis("in-body/b", "`</b>` keeps the current node");
    add(&mut contents, Some(&triaged), in_body("b", "x", "formatting end tag"));
    contents.triage.set_diagnosis(&triaged, Verdict::TheirBug, Some("A private note"));
    let mut fixed = diagnosis("in-body/li", "`</li>` ignores scope");
    fixed.set_fixed(true);
    add(
        &mut contents,
        Some(&fixed),
        Finding {
            fixed: true,
            fixed_by: Some("latest".into()),
            ..in_body("li", "x", "li end tag")
        },
    );
    let elsewhere = diagnosis("special:lacks:search", "`search` is not special");
    contents.triage.set_diagnosis(&elsewhere, Verdict::TheirBug, None);
    for (kind, outer, message) in
        [(Kind::Panic, "svg", Some("TypeError: node is undefined")), (Kind::Timeout, "a", None)]
    {
        let (message, theirs) = (message.map(String::from), String::new());
        add(
            &mut contents,
            None,
            Finding { kind, message, theirs, ..in_body(outer, "x", "any other end tag") },
        );
    }
    for (id, started, failed) in
        [("earlier", 1_797_960_000_000, 44_577), ("latest", 1_798_046_400_000, 610)]
    {
        let version = "parse5 8.1.1".into();
        let tally = Tally { version, agreed: 99_000, known: 150, failed, unsupported: 240 };
        let mut stored = Run {
            id: id.into(),
            started,
            inputs: 100_000,
            engines: [(ENGINE.into(), tally)].into(),
            coverage: sample::records(0).runs.remove(0).coverage,
            ..Run::default()
        };
        let hits = [(&scope, 2050), (&space, 9000), (&select, 40), (&elsewhere, 3)];
        stored.bug_hits = hits.map(|(bug, hits)| (bug.id.clone(), hits)).into();
        let part = |name: &str, passed| PartScore {
            part: name.into(),
            passed,
            cases: 100,
            smallest_failure: (passed < 100).then(|| Case::new("<table>x")),
        };
        let tables = if id == "latest" { 70 } else { 20 };
        stored.progress.insert(ENGINE.into(), vec![part("comments", 100), part("tables", tables)]);
        stored.confirmed.insert(scope.id.clone(), 106);
        stored.unexamined.insert(ENGINE.into(), 12);
        stored.unsupported_reasons.insert(ENGINE.into(), "it takes no chunks".into());
        stored.avoided.insert("inputs with <a><math>, which hangs parse5".into());
        contents.runs.push(stored);
    }
    contents.add_diagnosis(elsewhere);
    contents
}

/// [`sample::filled_with`], and `text` in every field of a diagnosis and of a run's stored.
pub fn filled_with(text: &str) -> Contents {
    let mut contents = sample::filled_with(text);
    let mut diagnosis = Diagnosis::new(text, [text]);
    let mut change = StandardChange::default();
    (change.date, change.edition) = (text.into(), Some(text.into()));
    diagnosis.title = format!("`{0}` {0}", text.replace('`', "'"));
    (diagnosis.link, diagnosis.standard_change) = (format!("javascript:{text}"), Some(change));
    diagnosis.witness.data = text.into();
    contents.findings[0].diagnosis = Some(diagnosis.id.clone());
    let lines = vec![Place { file: text.into(), line: 1 }];
    contents.findings[0].location = Some(Location { lines, ..Location::default() });
    let part = PartScore {
        part: text.into(),
        cases: 1,
        smallest_failure: Some(Case::new(text)),
        ..PartScore::default()
    };
    contents.runs[0].progress.insert(text.into(), vec![part]);
    contents.runs[0].unexamined.insert(text.into(), 1);
    contents.runs[0].avoided.insert(text.into());
    contents.add_diagnosis(diagnosis);
    contents
}
