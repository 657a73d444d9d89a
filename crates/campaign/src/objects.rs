//! What a store needs of a folder or a bucket.

/// Why an operation did not succeed.
#[derive(Debug)]
pub(crate) enum Failure {
    /// Trying again will not help.
    Refused(String),
    Unreachable(String),
}

/// Whole entries by key. A key's parts are separated by `/`.
pub(crate) trait Objects: Send + Sync {
    /// A reader sees all of the entry or none.
    fn put(&self, key: &str, bytes: &[u8]) -> Result<(), Failure>;

    fn get(&self, key: &str) -> Result<Option<Vec<u8>>, Failure>;

    fn delete(&self, key: &str) -> Result<(), Failure>;

    /// The keys under `folder`, in any order. Those up to `after` may be left out.
    fn list(&self, folder: &str, after: Option<&str>) -> Result<Vec<String>, Failure>;
}
