//! A folder or an S3 prefix, as blocking reads and writes of whole entries.

use std::sync::Arc;
use std::{env, fmt, fs, io};

use futures_util::{StreamExt, TryStreamExt, stream};
use object_store::local::LocalFileSystem;
use object_store::path::Path;
use object_store::{ObjectStore, ObjectStoreExt};
use tokio::runtime::{self, Runtime};

use crate::address::Address;
use crate::aws::{Settings, few_retries, many_retries};
use crate::http::{Connector, Refusal, chain};
use crate::shared::Shared;
use crate::{Error, Traffic};

const PARALLEL_READS: usize = 16;

type Objects = Arc<dyn ObjectStore>;

/// Where the shards of a campaign meet. Clones share their connections and counts.
#[derive(Clone)]
pub struct Store {
    url: String,
    objects: Objects,
    /// The same objects, through a client that outlasts a short outage.
    patient_objects: Objects,
    prefix: Path,
    runtime: Arc<Runtime>,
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
        Self::open_with(url, variables)
    }

    /// Like [`open`](Self::open), with these variables in place of the environment's.
    pub fn open_with(
        url: &str,
        variables: impl IntoIterator<Item = (String, String)>,
    ) -> Result<Self, Error> {
        let traffic = Shared::default();
        let address = Address::parse(url)?;
        let is_folder = matches!(address, Address::Folder(_));
        let (objects, patient_objects, prefix, secrets) = match address {
            Address::Folder(path) => {
                fs::read_dir(&path).map_err(|cause| cannot_open(url, cause))?;
                let folder = LocalFileSystem::new_with_prefix(path);
                let folder = folder.map_err(|cause| cannot_open(url, cause))?;
                let folder: Objects = Arc::new(folder.with_fsync(true));
                (Arc::clone(&folder), folder, Path::ROOT, Vec::new())
            }
            Address::S3 { bucket, prefix } => {
                let settings = Settings::new(variables);
                let secrets = settings.secrets();
                let connector = Connector(Shared::clone(&traffic));
                let builder = settings.builder(&bucket)?.with_http_connector(connector);
                let build = |retries| match builder.clone().with_retry(retries).build() {
                    Ok(s3) => Ok(Arc::new(s3) as Objects),
                    Err(cause) => Err(cannot_open(url, describe(&cause, &secrets))),
                };
                (build(few_retries())?, build(many_retries())?, prefix, secrets)
            }
        };
        let runtime = runtime::Builder::new_current_thread().enable_all().build();
        Ok(Self {
            url: url.to_owned(),
            objects,
            patient_objects,
            prefix,
            runtime: Arc::new(runtime.map_err(|cause| cannot_open(url, cause))?),
            traffic,
            is_folder,
            secrets,
        })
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
        self.count(|traffic| {
            traffic.puts += 1;
            traffic.bytes_sent += bytes.len() as u64;
        });
        let path = self.path(key);
        let result = self.runtime.block_on(self.objects.put(&path, bytes.into()));
        result.map(drop).map_err(|error| match error {
            object_store::Error::NotFound { .. } if !self.is_folder => {
                self.refused("the bucket does not exist (HTTP 404)")
            }
            _ => self.failure(&error),
        })
    }

    pub(crate) fn delete(&self, key: &str) -> Result<(), Error> {
        self.count(|traffic| traffic.deletes += 1);
        let result = self.runtime.block_on(self.objects.delete(&self.path(key)));
        result.map_err(|error| self.failure(&error))
    }

    /// The content of an entry, if it is there.
    pub(crate) fn get(&self, key: &str) -> Result<Option<Vec<u8>>, Error> {
        self.runtime.block_on(self.fetch(key))
    }

    /// Reads several entries at a time, and hands each in turn to `take`.
    pub(crate) fn get_each<'k>(
        &self,
        keys: impl IntoIterator<Item = &'k str>,
        mut take: impl FnMut(&'k str, Option<Vec<u8>>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut entries = stream::iter(keys)
            .map(|key| async move { (key, self.fetch(key).await) })
            .buffered(PARALLEL_READS);
        while let Some((key, bytes)) = self.runtime.block_on(entries.next()) {
            take(key, bytes?)?;
        }
        Ok(())
    }

    /// The sorted keys under `folder`; with `after`, only those that sort after that key.
    pub(crate) fn list(&self, folder: &str, after: Option<&str>) -> Result<Vec<String>, Error> {
        self.count(|traffic| traffic.lists += 1);
        let folder = self.path(folder);
        let entries: Result<Vec<_>, _> = self.runtime.block_on(async {
            let listing = match after {
                Some(key) => (self.objects).list_with_offset(Some(&folder), &self.path(key)),
                None => self.objects.list(Some(&folder)),
            };
            listing.try_collect().await
        });
        let mut keys: Vec<String> = (entries.map_err(|error| self.failure(&error))?.iter())
            .filter_map(|entry| entry.location.prefix_match(&self.prefix))
            .map(|parts| Path::from_iter(parts).into())
            .collect();
        keys.sort_unstable();
        Ok(keys)
    }

    /// How messages name an entry.
    pub(crate) fn locate(&self, key: &str) -> std::path::PathBuf {
        format!("{}/{key}", self.url.trim_end_matches('/')).into()
    }

    async fn fetch(&self, key: &str) -> Result<Option<Vec<u8>>, Error> {
        self.count(|traffic| traffic.gets += 1);
        match async { self.objects.get(&self.path(key)).await?.bytes().await }.await {
            Ok(bytes) => {
                self.count(|traffic| traffic.bytes_received += bytes.len() as u64);
                Ok(Some(bytes.into()))
            }
            Err(object_store::Error::NotFound { .. }) => Ok(None),
            Err(error) => Err(self.failure(&error)),
        }
    }

    fn path(&self, key: &str) -> Path {
        // Listed keys are escaped already, and must not be escaped again.
        let key = Path::parse(key).unwrap_or_else(|_| key.into());
        self.prefix.parts().chain(key.parts()).collect()
    }

    /// The traffic of S3 is counted where its requests are made.
    fn count(&self, add: impl FnOnce(&mut Traffic)) {
        if self.is_folder {
            add(&mut self.traffic.lock());
        }
    }

    fn failure(&self, error: &object_store::Error) -> Error {
        if let Some(refusal) = chain(error).find_map(|e| e.downcast_ref::<Refusal>()) {
            return self.refused(refusal);
        }
        let cause = describe(error, &self.secrets);
        let forbids = |cause: &io::Error| {
            use io::ErrorKind::{PermissionDenied, ReadOnlyFilesystem};
            matches!(cause.kind(), PermissionDenied | ReadOnlyFilesystem)
        };
        if self.is_folder && chain(error).filter_map(|e| e.downcast_ref()).any(forbids) {
            return self.refused(cause);
        }
        let store = self.to_string();
        Error::Unreachable { store, cause }
    }

    fn refused(&self, cause: impl ToString) -> Error {
        let (store, cause) = (self.to_string(), cause.to_string());
        Error::Refused { store, cause }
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

/// The first cause, which says the most, with any secret masked.
fn describe(error: &object_store::Error, secrets: &[String]) -> String {
    let cause = chain(error).last().unwrap_or(error).to_string();
    (secrets.iter()).fold(cause, |text, secret| text.replace(secret, "***"))
}
