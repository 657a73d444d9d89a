//! Runs Ladle on many machines.
//!
//! A shard is an ordinary run that writes to a local [`Folder`](ladle_records::Folder). A
//! [`Syncer`] publishes that folder to a [`Store`], and [`Store::pull`] merges what all shards
//! have published. [`SlurmCampaign`] starts the shards on a cluster.
//!
//! ```
//! use ladle_campaign::{Store, SyncOptions, Syncer};
//! use ladle_records::{Folder, Run};
//!
//! # let root = tempfile::tempdir()?;
//! # let [url, out, merged] = ["store", "out", "all"].map(|name| root.path().join(name));
//! # let url = url.to_str().unwrap();
//! let store = Store::create(url)?;
//! let folder = Folder::create(out)?;
//! let options = SyncOptions { shard: "0/4".parse()?, ..SyncOptions::default() };
//! let syncer = Syncer::start(&store, &folder, options, |line| eprintln!("{line}"))?;
//! folder.put_run(&Run { id: "first".into(), inputs: 100, ..Run::default() })?;
//! syncer.finish()?;
//!
//! let merged = Folder::create(merged)?;
//! store.pull(&merged)?;
//! assert_eq!(merged.contents()?.runs[0].inputs, 100);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod address;
mod batch;
mod copies;
mod entry;
mod error;
mod exchange;
mod files;
mod objects;
mod peers;
mod pull;
mod results;
mod s3;
mod shared;
mod slurm;
mod store;
mod syncer;
mod traffic;

pub use error::Error;
pub use ladle_records::Shard;
pub use slurm::{SlurmCampaign, SlurmJobs, SlurmSchedule};
pub use store::Store;
pub use syncer::{SyncOptions, Syncer};
pub use traffic::Traffic;
