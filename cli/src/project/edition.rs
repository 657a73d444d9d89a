//! Asks a project's parser which edition of the standard it follows, once, for `ladle.toml`.
//!
//! The answer is written down, since asking at every run would excuse a return to older rules.

use std::{fs, process};

use anyhow::{Context, Result};
use ladle_diff::suites::{Checker, Grade};
use ladle_engines::EngineName;
use ladle_parser::{Edition, Options, parse_with};
use ladle_records::Case;
use ladle_sources::suite::{Suite, TreeTest};

use super::{NAME, Project};
use crate::terminal;

/// What stands in `ladle.toml` until the parser has answered.
pub const UNASKED: &str =
    "# The first run that can start the parser asks it, and writes the answer here.\n";
/// The line after that.
pub const UNSET: &str = "# edition = \"2023\"\n";

/// Each edition, with content that it parses otherwise than the one before it in this list.
/// Every parser must get the first right.
const QUESTIONS: [(Edition, &str); 3] = [
    (Edition::Living, "<p>x</p>"),
    (Edition::Of2025, "<?t d?>"),
    (Edition::Of2023, "<select><b>x</b></select>"),
];

/// What the commands of `project` are like. If that is still open, and `running` has them all,
/// they are asked now.
pub fn settle(project: &Project, running: &[EngineName]) -> Result<Option<EngineName>> {
    let text = fs::read_to_string(NAME).unwrap_or_default();
    let are_running = project.against.iter().all(|engine| running.contains(engine));
    // Git may have given the file other line ends.
    let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
    let open = [UNASKED, UNSET].concat().replace('\n', line_end);
    if project.like.is_some() || !are_running || !text.contains(&open) {
        return Ok(project.like.clone());
    }
    // One edition holds for them all, so it must be the newest.
    let ages: Option<Vec<usize>> = project.against.iter().map(age).collect();
    let Some(age) = ages.into_iter().flatten().min() else { return Ok(None) };
    let edition = Some(QUESTIONS[age].0).filter(|&edition| edition != Edition::Living);
    let (line, name) = match edition.map(Edition::name) {
        Some(year) => (format!("edition = \"{year}\"\n"), format!("the edition of {year}")),
        None => (UNSET.into(), "the living standard".into()),
    };
    replace(&text.replace(&open, &line.replace('\n', line_end)))
        .with_context(|| format!("cannot write to {NAME} that the parser follows {name}"))?;
    terminal::note(&format!("Asked the parser: it is held to {name}, as {NAME} now says."));
    Ok(edition.map(EngineName::Edition))
}

/// The last of the [`QUESTIONS`] up to which `engine` builds each edition's very tree.
/// None if it cannot be asked.
fn age(engine: &EngineName) -> Option<usize> {
    let tests = QUESTIONS.map(|(edition, content)| {
        let case = Case::new(format!("<html><head></head><body>{content}</body></html>"));
        let mut options = Options::default();
        options.rules = edition.rules();
        let tree = parse_with(&case.data, options).expect("it is within the limits");
        TreeTest { document: Some(tree.dump().to_string()), ..case.into() }
    });
    let answers = Checker::start(engine).ok()?.check(&Suite::Tree(tests.into())).ok()?;
    answers.iter().take_while(|answer| answer.grade == Grade::Passed).count().checked_sub(1)
}

/// Other shards of a campaign may be reading the file.
fn replace(text: &str) -> std::io::Result<()> {
    let path = fs::canonicalize(NAME)?;
    let draft = path.with_extension(format!("toml.{}", process::id()));
    fs::write(&draft, text)?;
    fs::rename(draft, path)
}
