//! Ladle's reports, as pure functions of its records.
