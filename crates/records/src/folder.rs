//! The output folder.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::record::{EXTENSION, key};
use crate::writer::{Durability, Writer};
use crate::{Case, Error, Finding, Record, Records, Run, Triage, Verdict};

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

    /// Stores a finding unless it is there already, and says whether it was new.
    ///
    /// It is new again, and replaces the stored one, if that was fixed or corrupt, or was known
    /// while this one is not. Otherwise the stored one only takes over `known` and `causes`.
    pub fn put_finding(&self, finding: &Finding) -> Result<bool, Error> {
        let writer = Writer::lock(&self.path)?;
        let stored = match self.get::<Finding>(&finding.name()) {
            Err(Error::Corrupt { .. }) => None,
            other => other?,
        };
        let reopens = |old: &Finding| !finding.fixed && (old.fixed || old.known && !finding.known);
        let Some(mut stored) = stored.filter(|old| !reopens(old)) else {
            self.store(&writer, finding, Durability::Synced)?;
            return Ok(true);
        };
        if (stored.known, &stored.causes) != (finding.known, &finding.causes) {
            stored.known = finding.known;
            stored.causes.clone_from(&finding.causes);
            self.store(&writer, &stored, Durability::Synced)?;
        }
        Ok(false)
    }

    /// Stores a finding over any earlier one with its id, as a replay or added votes require.
    pub fn replace_finding(&self, finding: &Finding) -> Result<(), Error> {
        self.store(&Writer::lock(&self.path)?, finding, Durability::Synced)
    }

    /// Stores a run over any earlier one with its id.
    pub fn put_run(&self, run: &Run) -> Result<(), Error> {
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
        let triage = self.triage()?;
        let (findings, runs) = (self.all()?, self.all()?);
        let mut skipped = findings.skipped;
        skipped.extend(runs.skipped);
        skipped.extend(triage.overruled(&self.triage_path()));
        Ok(Records { findings: findings.records, runs: runs.records, triage, skipped })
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
        let writer = Writer::lock(&self.path)?;
        let mut triage = self.triage()?;
        triage.set(finding, verdict, note);
        // A team may keep the file in its repository and link to it from here.
        let link = self.triage_path();
        let path = fs::read_link(&link).map_or(link, |target| self.path.join(target));
        writer.write(&path, triage.to_string().as_bytes(), Durability::Synced)
    }

    /// Writes a file such as `report.json` atomically, and returns its path.
    pub fn write_file(&self, name: &str, content: impl AsRef<[u8]>) -> Result<PathBuf, Error> {
        let path = self.path.join(name);
        Writer::lock(&self.path)?.write(&path, content.as_ref(), Durability::Synced)?;
        Ok(path)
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
