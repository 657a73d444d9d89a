//! `ladle show`, `ladle triage` and `ladle promote`

use std::path::PathBuf;

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use ladle_diff::promote::{Side, promote};
use ladle_records::{Finding, Folder, Verdict};
use ladle_reports::Report;

use super::report::{load, write_files};
use crate::options::Out;
use crate::{Exit, terminal};

#[derive(Args)]
struct Subject {
    /// The finding's id, or the start of it
    id: String,
    #[command(flatten)]
    out: Out,
}

impl Subject {
    fn find(&self) -> Result<(Folder, Finding)> {
        let folder = Folder::open(&self.out.out)?;
        let finding = folder.find(&self.id)?;
        Ok((folder, finding))
    }
}

#[derive(Args)]
pub struct Show {
    #[command(flatten)]
    subject: Subject,
}

impl Show {
    pub fn run(self) -> Result<Exit> {
        let (folder, finding) = self.subject.find()?;
        let records = load(&folder)?;
        terminal::print(
            &Report::new(&records, folder.path()).show(&finding, terminal::has_color()),
        )?;
        Ok(Exit::NothingNew)
    }
}

#[derive(Args)]
pub struct Triage {
    #[command(flatten)]
    subject: Subject,
    /// Who is wrong
    #[arg(long, value_parser = verdicts())]
    verdict: Verdict,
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
        let (folder, finding) = self.subject.find()?;
        folder.set_verdict(&finding, self.verdict, self.note.as_deref())?;
        write_files(&folder, &Report::new(&load(&folder)?, folder.path()))?;
        let (verdict, path) = (self.verdict.as_str(), folder.triage_path());
        terminal::print_visible(&format!("{} is {verdict} in {}", finding.id, path.display()))?;
        Ok(Exit::NothingNew)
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
    subject: Subject,
    /// Whose tree the test expects [default: the side that the verdict calls right, else ours]
    #[arg(long, value_enum)]
    expect: Option<Expect>,
    /// The folder of regression tests
    #[arg(long, value_name = "DIR", default_value = "corpus/regressions")]
    to: PathBuf,
}

impl Promote {
    pub fn run(self) -> Result<Exit> {
        let (folder, finding) = self.subject.find()?;
        let verdict = folder.triage()?.get(&finding.id).map(|decision| decision.verdict);
        let (side, why) = match (self.expect, verdict.zip(verdict.and_then(Side::called_right))) {
            (Some(Expect::Ours), _) => (Side::Ours, "as --expect says".into()),
            (Some(Expect::Theirs), _) => (Side::Theirs, "as --expect says".into()),
            (None, Some((verdict, side))) => {
                (side, format!("as the verdict is {}", verdict.as_str()))
            }
            (None, None) => (Side::Ours, "as no verdict calls a side right".into()),
        };
        let (path, test) = promote(&finding, side, &self.to)?;
        let mut lines = vec![format!("Wrote {}", path.display())];
        lines.extend(test.document.map(|_| match side {
            Side::Ours => format!("It expects ours, Ladle's tree, {why}."),
            Side::Theirs => format!("It expects theirs, the tree of {}, {why}.", finding.against),
        }));
        lines.extend(test.check.map(|check| format!("It replays the check {check}.")));
        terminal::print_visible(&lines.join("\n"))?;
        Ok(Exit::NothingNew)
    }
}
