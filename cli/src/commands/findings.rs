//! `ladle show`, `ladle triage` and `ladle promote`

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use ladle_diff::promote::{Side, promote_all};
use ladle_records::{Bug, Contents, Finding, Folder, Named, Status, Subject, Verdict};

use super::report::{load, report_on, write_files};
use crate::options::Out;
use crate::{Exit, terminal};

#[derive(Args)]
struct Subjects {
    /// The ids of bugs or findings, or the start of each
    #[arg(required = true, value_name = "ID")]
    ids: Vec<String>,
    /// Where an undiagnosed bug has the id of its first finding, take that finding alone
    #[arg(long)]
    finding: bool,
    #[command(flatten)]
    out: Out,
}

impl Subjects {
    /// Calls `act` once all the ids are found, so that one wrong id leaves nothing half done.
    fn with(&self, act: impl FnOnce(&Folder, &Contents, &[Subject]) -> Result<()>) -> Result<Exit> {
        let folder = Folder::open(&self.out.out)?;
        let contents = load(&folder)?;
        let (bugs, mut subjects, mut seen) = (contents.bugs(), Vec::new(), HashSet::new());
        for id in &self.ids {
            let Named { bug, finding, .. } = contents.find(&bugs, id, folder.path())?;
            let bug = bug.filter(|_| !self.finding).map(Subject::Bug);
            let Some(subject) = bug.or(finding.map(Subject::Finding)) else {
                bail!("{id:?} is the id of a bug, but --finding asks for that of a finding");
            };
            subjects.extend(seen.insert(subject.id()).then_some(subject));
        }
        act(&folder, &contents, &subjects)?;
        Ok(Exit::NothingNew)
    }
}

#[derive(Args)]
pub struct Show {
    #[command(flatten)]
    subjects: Subjects,
}

impl Show {
    pub fn run(self) -> Result<Exit> {
        self.subjects.with(|folder, contents, subjects| {
            let (report, color) = (report_on(contents, folder), terminal::has_color());
            let texts = subjects.iter().filter_map(|subject| match subject {
                Subject::Bug(bug) if bug.diagnosis.is_some() => report.show_bug(&bug.id, color),
                // Its id is that of a finding too, and showing that one serves both.
                Subject::Bug(bug) => Some(report.show(contents.findings_of(bug).first()?, color)),
                Subject::Finding(finding) => Some(report.show(finding, color)),
            });
            Ok(terminal::print(&Vec::from_iter(texts).join("\n"))?)
        })
    }
}

#[derive(Args)]
#[command(mut_arg("ids", |ids| ids.required(false).required_unless_present("all")))]
pub struct Triage {
    #[command(flatten)]
    subjects: Subjects,
    /// Every new bug
    #[arg(long, conflicts_with_all = ["ids", "finding"])]
    all: bool,
    /// Who is wrong [default with --all: their-bug]
    #[arg(long, value_parser = verdicts(), required_unless_present = "all")]
    verdict: Option<Verdict>,
    /// Why, or where it is reported
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    note: Option<String>,
}

fn verdicts() -> impl TypedValueParser<Value = Verdict> {
    PossibleValuesParser::new(Verdict::ALL.map(Verdict::as_str))
        .try_map(|name| name.parse::<Verdict>())
}

impl Triage {
    pub fn run(self) -> Result<Exit> {
        let (verdict, note) = (self.verdict.unwrap_or(Verdict::TheirBug), self.note.as_deref());
        self.subjects.with(|folder, contents, subjects| {
            let bugs = if self.all { contents.bugs() } else { Vec::new() };
            let new = bugs.iter().filter(|bug| bug.status == Status::New).map(Subject::Bug);
            let subjects = Vec::from_iter(subjects.iter().copied().chain(new));
            if subjects.is_empty() {
                return Ok(terminal::print("No bug is new.")?);
            }
            folder.decide(contents, &subjects, verdict, note)?;
            write_files(folder, &report_on(&folder.contents()?, folder))?;
            let path = folder.triage_path();
            let lines = subjects.iter().map(|subject| {
                let (id, reach) = (subject.id(), reach(*subject));
                format!("{id} is {} in {}{reach}", verdict.as_str(), path.display())
            });
            Ok(terminal::print_visible(&Vec::from_iter(lines).join("\n"))?)
        })
    }
}

/// What a verdict covers, if that is more than one finding.
fn reach(subject: Subject) -> String {
    match subject {
        Subject::Bug(Bug { diagnosis: Some(_), .. }) => {
            ", with every case that its diagnosis reproduces".into()
        }
        Subject::Bug(_) => ", with the cases that fail in the same way".into(),
        Subject::Finding(_) => String::new(),
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum Expect {
    Ours,
    Theirs,
}

#[derive(Args)]
pub struct Promote {
    #[command(flatten)]
    subjects: Subjects,
    /// Whose tree the test expects [default: the side that the verdict calls right, else ours]
    #[arg(long, value_enum)]
    expect: Option<Expect>,
    /// The folder of regression tests
    #[arg(long, value_name = "DIR", default_value = "corpus/regressions")]
    to: PathBuf,
}

impl Promote {
    pub fn run(self) -> Result<Exit> {
        self.subjects.with(|_, contents, subjects| {
            subjects.iter().try_for_each(|subject| self.promote(contents, *subject))
        })
    }

    fn promote(&self, contents: &Contents, subject: Subject) -> Result<()> {
        let findings = match subject {
            Subject::Finding(finding) => vec![finding],
            Subject::Bug(bug) => examples(contents.findings_of(bug)),
        };
        if findings.is_empty() {
            bail!("bug {} has no finding in this folder to make a test of", subject.id());
        }
        let against = findings[0].against.clone();
        let (sides, reasons): (Vec<_>, Vec<_>) =
            findings.iter().map(|finding| self.side(contents, finding)).unzip();
        let chosen: Vec<_> = findings.into_iter().zip(sides).collect();
        // The test is for the side that is wrong.
        let engine = if chosen[0].1 == Side::Theirs { "ladle".into() } else { against };
        let (path, tests) = promote_all(subject.id(), &chosen, &self.to)?;
        let mut lines = vec![match tests.len() {
            1 => format!("Wrote {}", path.display()),
            count => format!("Wrote {}, with {count} cases", path.display()),
        }];
        for ((test, (finding, side)), why) in tests.iter().zip(chosen).zip(reasons) {
            let expects = test.document.as_ref().map(|_| match side {
                Side::Ours => format!("It expects ours, Ladle's tree, {why}."),
                Side::Theirs => {
                    format!("It expects theirs, the tree of {}, {why}.", finding.against)
                }
            });
            let replays = test.check.as_ref().map(|check| format!("It replays the check {check}."));
            for line in expects.into_iter().chain(replays) {
                if !lines.contains(&line) {
                    lines.push(line);
                }
            }
        }
        lines.push(format!("Run it with: {}", command_for(subject.id(), &engine, &path)));
        Ok(terminal::print_visible(&lines.join("\n"))?)
    }

    /// The side to expect, and why. A verdict says who was right even once the bug is fixed.
    fn side(&self, contents: &Contents, finding: &Finding) -> (Side, String) {
        let triage = &contents.triage;
        let on_bug = || triage.get(contents.verdict_id(contents.diagnosis_of(finding)?)?);
        let is_current = |_: &_| finding.fixed || !triage.is_outdated(finding);
        let decision = triage.get(&finding.id).or_else(on_bug).filter(is_current);
        let verdict = decision.map(|decision| decision.verdict);
        match (self.expect, verdict.zip(verdict.and_then(Side::called_right))) {
            (Some(Expect::Ours), _) => (Side::Ours, "as --expect says".into()),
            (Some(Expect::Theirs), _) => (Side::Theirs, "as --expect says".into()),
            (None, Some((verdict, side))) => {
                (side, format!("as the verdict is {}", verdict.as_str()))
            }
            (None, None) => (Side::Ours, "as no verdict calls a side right".into()),
        }
    }
}

/// The first of a bug's findings in each group: one bug may need mending in several rules.
fn examples(mut findings: Vec<&Finding>) -> Vec<&Finding> {
    let mut groups = HashSet::new();
    findings.retain(|finding| groups.insert(finding.group_id()));
    findings
}

/// What runs the test with this `id`. In Ladle's own source it is a test of the parser.
fn command_for(id: &str, engine: &str, path: &std::path::Path) -> String {
    let own =
        ladle_diff::run::checkout().map(|root| root.join(format!("corpus/regressions/{id}.dat")));
    match own.and_then(|own| own.canonicalize().ok()) == path.canonicalize().ok() {
        true => format!("cargo test -p ladle-parser --test regressions {id}"),
        false => format!("ladle check {} --parser {engine}", path.display()),
    }
}
