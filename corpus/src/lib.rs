//! The seeds, regression cases and known differences that are built into Ladle.

mod aspects;

use std::collections::BTreeMap;
use std::sync::LazyLock;

use include_dir::{Dir, DirEntry, File, include_dir};
use ladle_records::{Case, Cause, CauseKind};
use ladle_sources::suite::{Suite, TreeTest};
use serde::Deserialize;
use serde::de::DeserializeOwned;

pub use aspects::{KnownAspect, Needs, known_aspects};

static SEEDS: Dir = include_dir!("$CARGO_MANIFEST_DIR/seeds");
/// The other regression cases are not built in, so that a new one rebuilds nothing.
static REPORTED: Dir = Dir::new(
    "",
    &[DirEntry::File(File::new("reported.dat", include_bytes!("../regressions/reported.dat")))],
);
static SUITE: Dir = include_dir!("$CARGO_MANIFEST_DIR/suite");
static KNOWN: Dir = include_dir!("$CARGO_MANIFEST_DIR/known");

/// The dictionary for libFuzzer.
pub const DICTIONARY: &str = include_str!("../html.dict");

fn files(folder: &'static Dir, extension: &str) -> Vec<&'static File<'static>> {
    let wanted = |file: &&File| file.path().extension().is_some_and(|found| found == extension);
    let mut files: Vec<_> = folder.files().filter(wanted).collect();
    files.sort_by_key(|file| file.path());
    files
}

/// The seeds, the reported cases and the witnesses, which every run starts from.
pub fn cases() -> Vec<Case> {
    let witnesses = known_differences().iter().filter_map(|entry| entry.witness.clone());
    cases_in(&SEEDS).chain(cases_in(&REPORTED)).chain(witnesses).collect()
}

/// The inputs of the generated suite, shortest first. Each is there for a mistake of its own.
#[doc(hidden)]
pub fn suite_cases() -> Vec<Case> {
    let mut cases: Vec<Case> = cases_in(&SUITE).chain(SUITE.dirs().flat_map(cases_in)).collect();
    cases.sort_by_key(|case| case.data.len());
    cases
}

fn cases_in(folder: &'static Dir) -> impl Iterator<Item = Case> {
    // A broken file fails the regression tests by name; it need not stop a run as well.
    let tests = |file: &File| match Suite::parse(file.path(), file.contents()) {
        Ok(Suite::Tree(tests)) => tests,
        _ => Vec::new(),
    };
    files(folder, "dat").into_iter().flat_map(tests).map(|test: TreeTest| test.case())
}

/// A difference between Ladle and other engines that has been decided by the standard.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct KnownDifference {
    /// The name of its file.
    #[serde(skip)]
    pub id: String,
    /// The ids of the parser's edits that mimic it. If there are none, `id` is that of the
    /// parser's deviation that does.
    #[serde(default)]
    pub edits: Vec<String>,
    /// Whether it is a bug.
    pub kind: CauseKind,
    /// The day on which the standard changed.
    pub date: Option<String>,
    /// What the engines do, and what the standard says.
    pub reason: String,
    /// The URL of the place in the standard.
    pub link: String,
    /// Whether the engines do this only on some of the inputs where the deviation does.
    #[serde(default)]
    pub sometimes: bool,
    /// The engines that have it, each with the version in which it was seen.
    #[serde(default)]
    pub engines: BTreeMap<String, String>,
    /// A case that shows it. None if no tree can.
    pub witness: Option<Case>,
}

impl KnownDifference {
    /// How a finding names it.
    pub fn cause(&self) -> Cause {
        Cause {
            id: self.id.clone(),
            kind: self.kind,
            date: self.date.clone(),
            reason: one_line(&self.reason),
            link: self.link.clone(),
        }
    }
}

/// Every known difference, in the order of their ids.
pub fn known_differences() -> &'static [KnownDifference] {
    static ALL: LazyLock<Vec<KnownDifference>> = LazyLock::new(|| {
        entries(&KNOWN).map(|(id, entry)| KnownDifference { id, ..entry }).collect()
    });
    &ALL
}

/// The TOML files in `folder`, each with its name.
fn entries<T: DeserializeOwned>(folder: &'static Dir) -> impl Iterator<Item = (String, T)> {
    files(folder, "toml").into_iter().map(|file| {
        let path = file.path();
        let entry = toml::from_slice(file.contents())
            .unwrap_or_else(|error| panic!("corpus/known/{}: {error}", path.display()));
        (path.file_stem().unwrap_or_default().display().to_string(), entry)
    })
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::KnownDifference;

    #[test]
    fn an_entry_may_name_edits() {
        let entry = "kind = 'bug'\nlink = ''\nreason = ''\n";
        let read = |text: &str| toml::from_str::<KnownDifference>(text).unwrap().edits;
        assert!(read(entry).is_empty());
        assert_eq!(read(&format!("{entry}edits = ['lacks.special.p']")), ["lacks.special.p"]);
    }
}
