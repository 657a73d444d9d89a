//! The ids and seeds of runs.

use std::hash::{BuildHasher, RandomState};
use std::time::SystemTime;

use ladle_records::content_id;
use serde::{Deserialize, Serialize};

/// A number that no other run is likely to have.
pub fn fresh_seed() -> u64 {
    // Short enough to type, and exact in a JSON number.
    RandomState::new().hash_one((SystemTime::now(), std::process::id())) >> 20
}

pub(crate) fn now_in_milliseconds() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_millis() as u64)
}

/// What names a run. See [`ladle_records::Run`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Identity {
    pub(crate) command: String,
    pub(crate) id: String,
    pub(crate) batch: String,
    pub(crate) seed: Option<u64>,
}

impl Identity {
    pub(crate) fn unique(command: &str) -> Self {
        let id = content_id(&[&fresh_seed().to_string(), &fresh_seed().to_string()]);
        Self { command: command.into(), batch: id.clone(), id, seed: None }
    }

    /// The same whenever the shard with this `index` of the campaign `description` runs.
    pub(crate) fn of_shard(command: &str, description: &str, index: usize) -> Self {
        let batch = content_id(&[command, description]);
        let id = content_id(&[&batch, &index.to_string()]);
        Self { command: command.into(), id, batch, seed: None }
    }
}
