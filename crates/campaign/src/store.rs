//! A folder or an S3 prefix, as blocking reads and writes of whole entries.

use std::collections::VecDeque;
use std::sync::Arc;
use std::{env, fmt, fs, panic, thread};

use ureq::Proxy;

use crate::address::Address;
use crate::files::Files;
use crate::objects::{Failure, Objects};
use crate::s3::{Bucket, Settings};
use crate::shared::Shared;
use crate::{Error, Traffic};

pub(crate) const PARALLEL_READS: usize = 16;

/// Where the shards of a campaign meet. Clones share their connections and counts.
#[derive(Clone)]
pub struct Store {
    url: String,
    objects: Arc<dyn Objects>,
    /// The same objects, through a client that outlasts a short outage.
    patient_objects: Arc<dyn Objects>,
    traffic: Shared<Traffic>,
    is_folder: bool,
    secrets: Vec<String>,
}

impl Store {
    /// Like [`open`](Self::open), but makes a missing folder. It never makes a bucket.
    pub fn create(url: &str) -> Result<Self, Error> {
        if let Address::Folder(path) = Address::parse(url)? {
            fs::create_dir_all(path).map_err(|cause| cannot_open(url, cause))?;
        }
        Self::open(url)
    }

    /// Opens a path, `file:///PATH` or `s3://BUCKET/PREFIX`, with the environment's AWS settings.
    /// Makes no request.
    pub fn open(url: &str) -> Result<Self, Error> {
        let variables = env::vars_os().filter_map(|(name, value)| {
            Some((name.into_string().ok()?, value.into_string().ok()?))
        });
        Self::connect(url, variables, Proxy::try_from_env())
    }

    /// Like [`open`](Self::open), with these variables in place of the environment's, and no proxy.
    pub fn open_with(
        url: &str,
        variables: impl IntoIterator<Item = (String, String)>,
    ) -> Result<Self, Error> {
        Self::connect(url, variables, None)
    }

    fn connect(
        url: &str,
        variables: impl IntoIterator<Item = (String, String)>,
        proxy: Option<Proxy>,
    ) -> Result<Self, Error> {
        let traffic = Shared::default();
        let address = Address::parse(url)?;
        let is_folder = matches!(address, Address::Folder(_));
        let ([objects, patient_objects], secrets): ([Arc<dyn Objects>; 2], _) = match address {
            Address::Folder(root) => {
                fs::read_dir(&root).map_err(|cause| cannot_open(url, cause))?;
                let root = root.canonicalize().map_err(|cause| cannot_open(url, cause))?;
                let files = Arc::new(Files { root, traffic: traffic.clone() });
                ([files.clone(), files], Vec::new())
            }
            Address::S3 { bucket, prefix } => {
                let settings = Settings::new(variables, proxy)?;
                let bucket = Bucket::new(&bucket, prefix, &settings, traffic.clone())?;
                let patient = bucket.patient();
                ([Arc::new(bucket), Arc::new(patient)], settings.secrets())
            }
        };
        Ok(Self { url: url.to_owned(), objects, patient_objects, traffic, is_folder, secrets })
    }

    /// The requests and bytes so far.
    pub fn traffic(&self) -> Traffic {
        *self.traffic.lock()
    }

    /// This store, with each request tried again for longer.
    pub(crate) fn patient(&self) -> Self {
        Self { objects: Arc::clone(&self.patient_objects), ..self.clone() }
    }

    /// Writes, lists and reads the empty entry `key`, since only a request shows that its kind is
    /// allowed.
    pub(crate) fn check_permissions(&self, key: &str) -> Result<(), Error> {
        self.put(key, Vec::new())?;
        if !self.is_folder {
            self.list(key, None)?;
            self.get(key)?;
        }
        Ok(())
    }

    /// Writes an entry as a whole.
    pub(crate) fn put(&self, key: &str, bytes: Vec<u8>) -> Result<(), Error> {
        self.objects.put(key, &bytes).map_err(|failure| self.error(failure))
    }

    pub(crate) fn delete(&self, key: &str) -> Result<(), Error> {
        self.objects.delete(key).map_err(|failure| self.error(failure))
    }

    /// The content of an entry, if it is there.
    pub(crate) fn get(&self, key: &str) -> Result<Option<Vec<u8>>, Error> {
        self.objects.get(key).map_err(|failure| self.error(failure))
    }

    /// Reads several entries at a time, and hands each in turn to `take`.
    pub(crate) fn get_each<'k>(
        &self,
        keys: impl IntoIterator<Item = &'k str>,
        mut take: impl FnMut(&'k str, Option<Vec<u8>>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        thread::scope(|scope| {
            let mut reads = keys.into_iter().map(|key| (key, scope.spawn(|| self.get(key))));
            let mut running: VecDeque<_> = reads.by_ref().take(PARALLEL_READS).collect();
            while let Some((key, read)) = running.pop_front() {
                take(key, read.join().unwrap_or_else(|cause| panic::resume_unwind(cause))?)?;
                running.extend(reads.next());
            }
            Ok(())
        })
    }

    /// The sorted keys under `folder`; with `after`, only those that sort after that key.
    pub(crate) fn list(&self, folder: &str, after: Option<&str>) -> Result<Vec<String>, Error> {
        let mut keys = self.objects.list(folder, after).map_err(|failure| self.error(failure))?;
        keys.retain(|key| Some(key.as_str()) > after);
        keys.sort_unstable();
        Ok(keys)
    }

    /// How messages name an entry.
    pub(crate) fn locate(&self, key: &str) -> std::path::PathBuf {
        format!("{}/{key}", self.url.trim_end_matches('/')).into()
    }

    fn error(&self, failure: Failure) -> Error {
        let store = self.to_string();
        let mask =
            |cause| self.secrets.iter().fold(cause, |text: String, it| text.replace(it, "***"));
        match failure {
            Failure::Refused(cause) => Error::Refused { store, cause: mask(cause) },
            Failure::Unreachable(cause) => Error::Unreachable { store, cause: mask(cause) },
        }
    }
}

/// The URL as it was given.
impl fmt::Display for Store {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.url)
    }
}

impl fmt::Debug for Store {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Store").field(&self.url).finish()
    }
}

fn cannot_open(url: &str, cause: impl fmt::Display) -> Error {
    Error::Setting(format!("cannot open the store {url}: {cause}"))
}
