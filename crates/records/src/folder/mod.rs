//! The output folder.

mod diagnoses;
mod findings;
mod rename;

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::record::{EXTENSION, key};
use crate::writer::{Durability, Writer};
use crate::{
    Case, Contents, Error, Finding, Record, Records, Run, StoredFinding, StoredRun, Triage, Verdict,
};

pub use rename::Renamed;

const TRIAGE: &str = "triage.txt";

/// An output folder. Threads and processes may share one; readers never wait.
#[derive(Clone, Debug)]
pub struct Folder {
    path: PathBuf,
}

/// The records of one type.
#[derive(Debug)]
pub struct Loaded<R> {
    /// Those that could be read, in the order of their names.
    pub records: Vec<R>,
    /// Why each of the others could not.
    pub skipped: Vec<Error>,
}

impl Folder {
    /// Opens the folder for a run, making it if need be.
    ///
    /// Fails now, not at the end of the run, if it cannot be written or its triage file is broken.
    pub fn create(path: impl Into<PathBuf>) -> Result<Self, Error> {
        let path = path.into();
        fs::create_dir_all(&path).map_err(Error::io("create the output folder", &path))?;
        Writer::lock(&path)?;
        for name in [Finding::FOLDER, Run::FOLDER, Case::FOLDER] {
            let folder = path.join(name);
            fs::create_dir_all(&folder).map_err(Error::io("create", &folder))?;
        }
        let folder = Self { path };
        folder.triage()?;
        Ok(folder)
    }

    /// Opens a folder that a run has made. Writes nothing.
    pub fn open(path: impl Into<PathBuf>) -> Result<Self, Error> {
        let path = path.into();
        fs::read_dir(&path).map_err(Error::io("open the output folder", &path))?;
        if path.join(Finding::FOLDER).is_dir() || path.join(Run::FOLDER).is_dir() {
            Ok(Self { path })
        } else {
            Err(Error::NotAnOutputFolder { path })
        }
    }

    /// The path as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Stores a run over any earlier one with its id.
    pub fn put_run(&self, run: &Run) -> Result<(), Error> {
        self.store(&Writer::lock(&self.path)?, run, Durability::Synced)
    }

    /// Stores a run with its details over any earlier one with its id.
    pub fn put_stored_run(&self, run: &StoredRun) -> Result<(), Error> {
        self.store(&Writer::lock(&self.path)?, run, Durability::Synced)
    }

    /// Adds a case to the corpus, and says whether it was new.
    pub fn add_case(&self, case: &Case) -> Result<bool, Error> {
        let writer = Writer::lock(&self.path)?;
        match self.get::<Case>(&case.name()) {
            Ok(Some(_)) => Ok(false),
            Ok(None) | Err(Error::Corrupt { .. }) => {
                self.store(&writer, case, Durability::Cached)?;
                Ok(true)
            }
            Err(error) => Err(error),
        }
    }

    /// Removes a case from the corpus, if it is there.
    pub fn remove_case(&self, case: &Case) -> Result<(), Error> {
        let path = self.path.join(case.key());
        found(fs::remove_file(&path).map_err(Error::io("remove", &path))).map(drop)
    }

    /// The corpus.
    pub fn corpus(&self) -> Result<Loaded<Case>, Error> {
        self.all()
    }

    /// The findings, runs and verdicts. Corrupt records are skipped; a newer format is an error.
    pub fn load(&self) -> Result<Records, Error> {
        Ok(self.contents()?.records)
    }

    /// What [`load`](Self::load) gives, with the details and the diagnoses.
    pub fn contents(&self) -> Result<Contents, Error> {
        let triage = self.triage()?;
        // Findings come before diagnoses, since writers store them the other way round.
        let (findings, runs) = (self.all::<StoredFinding>()?, self.all::<StoredRun>()?);
        let diagnoses = self.all()?;
        let warnings = triage.overruled(&self.triage_path());
        let skipped = [findings.skipped, runs.skipped, diagnoses.skipped, warnings];
        let skipped = skipped.into_iter().flatten().collect();
        let mut contents = Contents::from(Records { triage, skipped, ..Records::default() });
        findings.records.into_iter().for_each(|finding| contents.add_finding(finding));
        runs.records.into_iter().for_each(|run| contents.add_run(run));
        diagnoses.records.into_iter().for_each(|diagnosis| contents.add_diagnosis(diagnosis));
        Ok(contents)
    }

    /// Every record of one type. Corrupt ones are skipped; a newer format is an error.
    pub fn all<R: Record>(&self) -> Result<Loaded<R>, Error> {
        let (mut records, mut skipped) = (Vec::new(), Vec::new());
        for name in self.names::<R>()? {
            match self.get(&name) {
                // None if another process has pruned it meanwhile.
                Ok(record) => records.extend(record),
                Err(error @ Error::NewerFormat { .. }) => return Err(error),
                Err(error) => skipped.push(error),
            }
        }
        Ok(Loaded { records, skipped })
    }

    /// The sorted [names](Record::name) of the records of one type, without reading them.
    pub fn names<R: Record>(&self) -> Result<Vec<String>, Error> {
        let folder = self.path.join(R::FOLDER);
        let listing = fs::read_dir(&folder).and_then(Iterator::collect::<io::Result<Vec<_>>>);
        let entries = found(listing.map_err(Error::io("list", &folder)))?.unwrap_or_default();
        let name_of = |entry: &fs::DirEntry| {
            let file = entry.file_name().into_string().ok()?;
            let name = file.strip_suffix(EXTENSION)?.strip_suffix('.')?;
            (!name.starts_with('.')).then(|| name.to_owned())
        };
        let mut names: Vec<String> = entries.iter().filter_map(name_of).collect();
        names.sort_unstable();
        Ok(names)
    }

    /// The record with this [name](Record::name), if there is one.
    pub fn get<R: Record>(&self, name: &str) -> Result<Option<R>, Error> {
        let path = self.path.join(key::<R>(name));
        read(&path)?.map(|bytes| R::decode(&path, &bytes)).transpose()
    }

    /// The one finding whose id starts with `id`.
    pub fn find(&self, id: &str) -> Result<Finding, Error> {
        let prefix = id.to_ascii_lowercase();
        let fits = |name: &str| !prefix.is_empty() && name.starts_with(&prefix);
        let mut matches = self.names::<Finding>()?;
        matches.retain(|name| fits(name));
        let id = id.to_owned();
        if matches.len() > 1 {
            return Err(Error::AmbiguousId { id, matches });
        }
        if let Some(name) = matches.first()
            && let Some(finding) = self.get(name)?
        {
            return Ok(finding);
        }
        let all = self.all::<Finding>()?.records.into_iter();
        let findings: Vec<String> = all.filter(|f| fits(&f.group_id())).map(|f| f.id).collect();
        Err(if findings.is_empty() {
            let path = self.path.clone();
            Error::NoSuchFinding { path, id }
        } else {
            Error::GroupId { id, findings }
        })
    }

    /// Where the verdicts are kept.
    pub fn triage_path(&self) -> PathBuf {
        self.path.join(TRIAGE)
    }

    /// The verdicts; none if there is no triage file.
    pub fn triage(&self) -> Result<Triage, Error> {
        let path = self.triage_path();
        Triage::decode(&path, &read(&path)?.unwrap_or_default())
    }

    /// Records a verdict. Without a note, the finding keeps the one that it has.
    pub fn set_verdict(
        &self,
        finding: &Finding,
        verdict: Verdict,
        note: Option<&str>,
    ) -> Result<(), Error> {
        self.edit_triage(|triage| triage.set(finding, verdict, note))
    }

    /// Changes the triage file in one step, which no other writer can come between.
    pub fn edit_triage(&self, edit: impl FnOnce(&mut Triage)) -> Result<(), Error> {
        self.rewrite_triage(&Writer::lock(&self.path)?, edit)
    }

    /// Leaves the file alone if `edit` changes nothing.
    fn rewrite_triage(&self, writer: &Writer, edit: impl FnOnce(&mut Triage)) -> Result<(), Error> {
        let mut triage = self.triage()?;
        let before = triage.to_string();
        edit(&mut triage);
        let text = triage.to_string();
        if text == before {
            return Ok(());
        }
        // A team may keep the file in its repository and link to it from here.
        let link = self.triage_path();
        let path = fs::read_link(&link).map_or(link, |target| self.path.join(target));
        writer.write(&path, text.as_bytes(), Durability::Synced)
    }

    /// Writes a file such as `report.json` atomically, and returns its path.
    pub fn write_file(&self, name: &str, content: impl AsRef<[u8]>) -> Result<PathBuf, Error> {
        let path = self.path.join(name);
        Writer::lock(&self.path)?.write(&path, content.as_ref(), Durability::Synced)?;
        Ok(path)
    }

    /// None for a corrupt record too, which the next write replaces.
    fn get_sound<R: Record>(&self, name: &str) -> Result<Option<R>, Error> {
        match self.get(name) {
            Err(Error::Corrupt { .. }) => Ok(None),
            other => other,
        }
    }

    fn store<R: Record>(
        &self,
        writer: &Writer,
        record: &R,
        durability: Durability,
    ) -> Result<(), Error> {
        let path = self.path.join(record.key());
        match record.flaw() {
            Some(cause) => Err(Error::Corrupt { path, cause }),
            None => writer.write(&path, &record.encode(), durability),
        }
    }
}

fn read(path: &Path) -> Result<Option<Vec<u8>>, Error> {
    found(fs::read(path).map_err(Error::io("read", path)))
}

/// Turns "no such file" into `None`.
fn found<T>(result: Result<T, Error>) -> Result<Option<T>, Error> {
    match result {
        Err(error) if error.is_not_found() => Ok(None),
        other => other.map(Some),
    }
}
