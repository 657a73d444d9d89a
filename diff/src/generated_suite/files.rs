//! A suite as a folder: `PART.dat`, beside it `PART.tsv` with a row for each case, and `suite.txt`.

use std::fs;
use std::path::{Path, PathBuf};

use ladle_parser::Edition;
use ladle_sources::suite::{Suite, TreeTest, write_dat};

use super::{GeneratedSuite, NOSCRIPT_FRAGMENTS, SuiteCase};
use crate::error::Error;

const INDEX: &str = "suite.txt";
const HEADING: &str = "# Written by `ladle suite`.";
const COLUMNS: &str = "line\tid\tmistake\tedit\tconfirmed by";

impl GeneratedSuite {
    /// Reads the suite in `folder`. None if no suite was written there.
    pub fn read(folder: &Path) -> Result<Option<Self>, Error> {
        let Some(Index { edition, edits_hash, parts }) = Index::read(folder)? else {
            return Ok(None);
        };
        let mut cases = Vec::new();
        for part in parts {
            let [dat, tsv] = files_of(folder, &part);
            let table = fs::read_to_string(&tsv).map_err(Error::file(&tsv))?;
            let rows: Vec<&str> = table.lines().skip(1).collect();
            let tests = match Suite::read(&dat)? {
                Suite::Tree(tests) if tests.len() == rows.len() => tests,
                _ => return Err(damaged(&tsv, "its rows are not the cases of the .dat file")),
            };
            for (test, row) in tests.into_iter().zip(rows) {
                // An editor may have trimmed the empty columns at the end.
                let mut columns = row.split('\t').skip(2).map(String::from);
                let [mistake, edit, confirmed_by] =
                    [(); 3].map(|()| columns.next().unwrap_or_default());
                cases.push(SuiteCase { part: part.clone(), test, mistake, edit, confirmed_by });
            }
        }
        Ok(Some(Self { edition, cases, edits_hash }))
    }

    /// Writes it to `folder`, in place of an earlier suite. It overwrites no other file.
    pub fn write(&self, folder: &Path) -> Result<(), Error> {
        let earlier = Index::read(folder)?.map_or(Vec::new(), |index| index.parts);
        let parts: Vec<&[SuiteCase]> = self.cases.chunk_by(|a, b| a.part == b.part).collect();
        let names: Vec<&String> = parts.iter().map(|cases| &cases[0].part).collect();
        let new = names.iter().filter(|name| !earlier.contains(name));
        if let Some(path) = new.flat_map(|name| files_of(folder, name)).find(|path| path.exists()) {
            let path = path.display();
            return Err(Error::Refused(format!(
                "{path} is not from `ladle suite`; give another folder"
            )));
        }
        fs::create_dir_all(folder).map_err(Error::file(folder))?;
        let write = |path: &Path, text: String| {
            let made = path.parent().map_or(Ok(()), fs::create_dir_all);
            made.and_then(|()| fs::write(path, text)).map_err(Error::file(path))
        };
        for cases in parts {
            let [dat, tsv] = files_of(folder, &cases[0].part);
            let tests: Vec<TreeTest> = cases.iter().map(|case| case.test.clone()).collect();
            write(&dat, write_dat(&tests))?;
            write(&tsv, table(cases))?;
        }
        let listed = String::from_iter(names.iter().map(|name| format!("part {name}\n")));
        let (edition, hash) = (self.edition.name(), &self.edits_hash);
        write(
            &folder.join(INDEX),
            format!("{HEADING}\nedition {edition}\nedits {hash}\n{listed}"),
        )?;
        let gone = earlier.iter().filter(|name| !names.contains(name));
        gone.flat_map(|name| files_of(folder, name))
            .try_for_each(|path| fs::remove_file(&path).map_err(Error::file(&path)))
    }
}

fn table(cases: &[SuiteCase]) -> String {
    let (mut table, mut line) = (format!("{COLUMNS}\n"), 1);
    for case @ SuiteCase { test, mistake, edit, confirmed_by, .. } in cases {
        table += &format!("{line}\t{}\t{mistake}\t{edit}\t{confirmed_by}\n", case.id());
        line += write_dat(std::slice::from_ref(test)).matches('\n').count() + 1;
    }
    table
}

fn files_of(folder: &Path, part: &str) -> [PathBuf; 2] {
    ["dat", "tsv"].map(|extension| folder.join(format!("{part}.{extension}")))
}

fn damaged(path: &Path, why: &str) -> Error {
    Error::Refused(format!("{}: {why}; delete the suite and write it again", path.display()))
}

struct Index {
    edition: Edition,
    edits_hash: String,
    parts: Vec<String>,
}

impl Index {
    fn read(folder: &Path) -> Result<Option<Self>, Error> {
        let path = folder.join(INDEX);
        if !path.exists() {
            return Ok(None);
        }
        let text = fs::read_to_string(&path).map_err(Error::file(&path))?;
        let values = |key: &'static str| {
            text.lines().filter_map(move |line| line.trim_end().strip_prefix(key))
        };
        let edition = values("edition ").next().and_then(Edition::from_name);
        let Some((edition, hash)) = edition.zip(values("edits ").next()) else {
            return Err(damaged(&path, "it lacks the edition or the hash of the edits"));
        };
        let parts: Vec<String> = values("part ").map(String::from).collect();
        if parts.iter().any(|part| part.contains(['/', '\\']) && part != NOSCRIPT_FRAGMENTS) {
            return Err(damaged(&path, "a part is no file of this folder"));
        }
        Ok(Some(Self { edition, edits_hash: hash.into(), parts }))
    }
}
