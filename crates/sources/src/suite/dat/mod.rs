//! Tree construction suites.

mod read;
mod section;
mod test;
mod write;

pub(super) use read::parse;
pub use test::TreeTest;
pub use write::write_dat;
