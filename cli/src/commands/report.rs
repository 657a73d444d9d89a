//! `ladle report`

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};
use ladle_campaign::Store;
use ladle_diff::Settings;
use ladle_diff::run::{ask_for_votes, merge_diagnoses};
use ladle_records::{Contents, Folder, Run};

use crate::options::{Out, engine_list};
use crate::{Exit, terminal};

const SOURCE_EXTENSIONS: &str = "c cc cjs cpp cs cts dart ex go h hpp java js jsx kt lua mjs ml mts php pl py rb rs swift ts tsx zig";

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// The summary, with nothing left out
    Text,
    Html,
    Md,
    Json,
    Junit,
}

#[derive(Args)]
pub struct Report {
    #[command(flatten)]
    out: Out,
    /// First merge in everything that shards have published to a folder or to s3://BUCKET/PREFIX
    #[arg(long, value_name = "URL")]
    store: Option<String>,
    /// Merge in the store's corpus as well
    #[arg(long, requires = "store")]
    with_corpus: bool,
    /// First ask these engines about each finding, such as chromium,firefox
    #[arg(long, value_name = "NAME[,NAME]")]
    votes: Vec<String>,
    /// Print the report in this format, and write no file
    #[arg(long, value_enum)]
    format: Option<Format>,
}

impl Report {
    pub fn run(self) -> Result<Exit> {
        let voters = engine_list(&self.votes)?;
        let folder = match &self.store {
            Some(url) => self.merge(&Store::open(url)?)?,
            None => Folder::open(&self.out.out)?,
        };
        ask_for_votes(&voters, &Settings::default(), &folder, &())?;
        let contents = load(&folder)?;
        let Some(format) = self.format else { return conclude(&folder, &contents, None) };
        let report = report_on(&contents, &folder);
        terminal::print(&match format {
            Format::Text => report.text(terminal::has_color()),
            Format::Html => report.html(),
            Format::Md => report.markdown(),
            Format::Json => report.json(),
            Format::Junit => report.junit(),
        })?;
        Ok(Exit::of(&contents, None))
    }

    fn merge(&self, store: &Store) -> Result<Folder> {
        let folder = Folder::create(&self.out.out)?;
        let mut skipped = store.pull(&folder)?;
        if self.with_corpus {
            skipped.extend(store.pull_corpus(&folder)?);
        }
        skipped.iter().for_each(|error| terminal::warn(&format!("skipped: {error}")));
        merge_diagnoses(&folder)?;
        Ok(folder)
    }
}

pub fn load(folder: &Folder) -> Result<Contents> {
    let contents = folder.contents()?;
    contents
        .damaged
        .iter()
        .chain(&contents.warnings)
        .for_each(|error| terminal::warn(&format!("skipped: {error}")));
    Ok(contents)
}

/// With the text of the lines that it names, where their files are at hand.
pub fn report_on<'a>(contents: &'a Contents, folder: &Folder) -> ladle_reports::Report<'a> {
    let read = |file: &str| {
        // A record may come from anywhere, and must not bring a secret or a device into a report.
        SOURCE_EXTENSIONS.split(' ').find(|it| file.ends_with(&format!(".{it}")))?;
        let path = Some(crate::project::current().root.join(file)).filter(|path| path.is_file())?;
        std::fs::read_to_string(path).ok()
    };
    ladle_reports::Report::of(contents, folder.path()).with_source(read)
}

/// Writes `report.json` and `report.html`, and returns the page's path.
pub fn write_files(folder: &Folder, report: &ladle_reports::Report<'_>) -> Result<PathBuf> {
    folder.write_file("report.json", report.json())?;
    Ok(folder.write_file("report.html", report.html())?)
}

/// Writes the report's files, prints its summary, and judges the runs of `batch`.
pub fn conclude(folder: &Folder, contents: &Contents, batch: Option<&str>) -> Result<Exit> {
    summarize(folder, contents, batch, write_files(folder, &report_on(contents, folder)))
}

/// The rest of [`conclude`], given what has come of writing the `page`.
pub fn summarize(
    folder: &Folder,
    contents: &Contents,
    batch: Option<&str>,
    page: Result<PathBuf>,
) -> Result<Exit> {
    let report = report_on(contents, folder);
    let is_replay = |run: &Run| Some(&*run.batch) == batch && run.command == "replay";
    terminal::print(&match contents.runs.iter().any(is_replay) {
        true => report.replay_summary(terminal::has_color()),
        false => report.summary(terminal::has_color()),
    })?;
    terminal::note(&format!("Report: {}", page?.display()));
    Ok(Exit::of(contents, batch))
}
