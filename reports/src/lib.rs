//! Ladle's reports, as pure functions of its records.
//!
//! ```
//! use ladle_records::Contents;
//! use ladle_reports::Report;
//!
//! let contents = Contents::default(); // or `Folder::open("ladle-out")?.contents()?`
//! let report = Report::of(&contents, "ladle-out");
//! assert!(report.summary(false).contains("No bugs"));
//! ```

#![recursion_limit = "256"]

mod bug;
mod bug_report;
mod bug_words;
mod comparison;
mod entry;
mod evidence;
mod excerpt;
mod group;
mod html;
mod input;
mod json;
mod junit;
mod markdown;
mod markup;
mod outcome;
mod page_data;
mod report;
mod shell;
mod show;
mod summary;
mod symptom;
mod terminal;
mod text;
mod totals;
mod tree_difference;
mod trees;

pub use report::Report;
pub use text::{visible, visible_lines};
