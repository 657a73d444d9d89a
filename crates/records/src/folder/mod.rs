//! The output folder.

mod diagnoses;
mod findings;
mod rename;
mod verdicts;

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::record::{EXTENSION, key};
use crate::writer::{Durability, Writer};
use crate::{Answers, Case, Contents, Diagnosis, Error, Finding, Record, Run, Triage};
pub use rename::Renamed;
pub use verdicts::Subject;

const TRIAGE: &str = "triage.txt";
const ANSWERS: &str = "answers.txt";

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
    /// Fails now, not at the end of the run, if it cannot be written or a file in it is broken.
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
        folder.answers()?;
        Ok(folder)
    }

    /// Opens a folder that a run has made, or what a repository keeps of one. Writes nothing.
    pub fn open(path: impl Into<PathBuf>) -> Result<Self, Error> {
        let path = path.into();
        fs::read_dir(&path).map_err(Error::io("open the output folder", &path))?;
        if [Finding::FOLDER, Run::FOLDER, TRIAGE, ANSWERS].iter().any(|one| path.join(one).exists())
        {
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

    /// All that it holds but the corpus and the answers. A newer format is an error.
    pub fn contents(&self) -> Result<Contents, Error> {
        let triage = self.triage()?;
        // Findings come before diagnoses, since writers store them the other way round.
        let (findings, runs) = (self.all::<Finding>()?, self.all::<Run>()?);
        let diagnoses = self.all()?;
        let mut contents = Contents {
            findings: findings.records,
            runs: runs.records,
            damaged: findings.skipped.into_iter().chain(diagnoses.skipped).collect(),
            warnings: runs
                .skipped
                .into_iter()
                .chain(triage.overruled(&self.triage_path()))
                .collect(),
            triage,
            ..Contents::default()
        };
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

    /// Where the verdicts are kept.
    pub fn triage_path(&self) -> PathBuf {
        self.path.join(TRIAGE)
    }

    /// The verdicts; none if there is no triage file.
    pub fn triage(&self) -> Result<Triage, Error> {
        let path = self.triage_path();
        Triage::decode(&path, &read(&path)?.unwrap_or_default())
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
        self.rewrite_shared(writer, TRIAGE, &before, &triage.to_string())
    }

    /// What the engines have answered before; nothing if there is no such file.
    pub fn answers(&self) -> Result<Answers, Error> {
        let path = self.path.join(ANSWERS);
        Answers::decode(&path, &read(&path)?.unwrap_or_default())
    }

    /// Changes the recorded answers in one step, which no other writer can come between.
    pub fn edit_answers(&self, edit: impl FnOnce(&mut Answers)) -> Result<(), Error> {
        self.rewrite_answers(&Writer::lock(&self.path)?, edit)
    }

    fn rewrite_answers(
        &self,
        writer: &Writer,
        edit: impl FnOnce(&mut Answers),
    ) -> Result<(), Error> {
        let mut answers = self.answers()?;
        let before = answers.to_string();
        edit(&mut answers);
        self.rewrite_shared(writer, ANSWERS, &before, &answers.to_string())
    }

    /// Writes a file that a team may keep in its repository, and link to from here.
    fn rewrite_shared(
        &self,
        writer: &Writer,
        name: &str,
        before: &str,
        text: &str,
    ) -> Result<(), Error> {
        if text == before {
            return Ok(());
        }
        let link = self.path.join(name);
        let path = fs::read_link(&link).map_or(link, |target| self.path.join(target));
        writer.write(&path, text.as_bytes(), Durability::Synced)
    }

    /// Copies all but the corpus to a new folder, in which a run then changes nothing here.
    pub fn copy_to(&self, path: impl Into<PathBuf>) -> Result<Self, Error> {
        let copy = Self::create(path)?;
        let mut files = vec![TRIAGE.to_owned(), ANSWERS.to_owned()];
        files.extend(self.names::<Finding>()?.iter().map(|name| key::<Finding>(name)));
        files.extend(self.names::<Diagnosis>()?.iter().map(|name| key::<Diagnosis>(name)));
        files.extend(self.names::<Run>()?.iter().map(|name| key::<Run>(name)));
        let writer = Writer::lock(&copy.path)?;
        for file in files {
            if let Some(bytes) = read(&self.path.join(&file))? {
                writer.write(&copy.path.join(file), &bytes, Durability::Cached)?;
            }
        }
        Ok(copy)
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
