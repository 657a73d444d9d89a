//! How inputs are read.

use ladle_parser::Limits;
use ladle_parser::encoding::Encoding;
use ladle_records::Shard;

/// How to read inputs.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The encoding of every page that has no BOM, whatever it or its HTTP header declares.
    pub encoding: Option<Encoding>,
    /// The most bytes that a page or a .dat file may have, once decompressed.
    pub size_limit: u64,
    /// Which part of the files to read.
    pub shard: Shard,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            encoding: None,
            size_limit: Limits::default().input_bytes as u64,
            shard: Shard::default(),
        }
    }
}
