use std::path::PathBuf;

/// Why a campaign could not go on. Each message is complete, and holds no secret.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages show what the fields hold")]
pub enum Error {
    /// An option or an AWS setting is wrong or missing.
    #[error("{0}")]
    Setting(String),
    /// The store said no, and trying again will not help.
    #[error("the store {store} refused: {cause}")]
    Refused { store: String, cause: String },
    /// The store may answer later.
    #[error("cannot reach the store {store}: {cause}")]
    Unreachable { store: String, cause: String },
    /// No shard has published there.
    #[error("the store {store} holds no results: check its address, and the shards' logs")]
    Empty { store: String },
    /// The last sync failed.
    #[error(
        "{cause}; the results are safe in {}, and the next shard run with that --out publishes them",
        folder.display()
    )]
    Unpublished { folder: PathBuf, cause: Box<Error> },
    /// Slurm did not take the campaign.
    #[error("cannot submit the campaign: {0}")]
    Submit(String),
    /// A record or the local folder is at fault.
    #[error(transparent)]
    Records(#[from] ladle_records::Error),
}
