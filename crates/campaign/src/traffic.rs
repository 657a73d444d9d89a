use std::fmt;

/// What has been asked of a store. For S3 these are HTTP requests, with retries and each page of
/// a listing, and the bytes of their bodies. For a folder they are operations and files' bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Traffic {
    /// Entries read.
    pub gets: u64,
    /// Entries written.
    pub puts: u64,
    /// Listings.
    pub lists: u64,
    /// Entries removed.
    pub deletes: u64,
    /// Bytes to the store.
    pub bytes_sent: u64,
    /// Bytes from the store.
    pub bytes_received: u64,
}

impl Traffic {
    /// The requests of all kinds.
    pub fn requests(&self) -> u64 {
        self.gets + self.puts + self.lists + self.deletes
    }
}

impl fmt::Display for Traffic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} requests ({} get, {} put, {} list, {} delete), {} bytes sent, {} received",
            self.requests(),
            self.gets,
            self.puts,
            self.lists,
            self.deletes,
            self.bytes_sent,
            self.bytes_received
        )
    }
}
