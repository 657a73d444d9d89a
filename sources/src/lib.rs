//! Reads cases from files, folders, .dat suites and WARC crawls.
