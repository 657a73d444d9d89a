//! Ladle's reports, as pure functions of its records.
//!
//! ```
//! use ladle_records::{Records, Status};
//! use ladle_reports::Report;
//!
//! let records = Records::default(); // or `Folder::open("ladle-out")?.load()?`
//! let report = Report::new(&records, "ladle-out");
//! assert_eq!(report.count(Status::New), 0);
//! assert!(report.summary(false).contains("No findings"));
//! ```

mod bug_report;
mod evidence;
mod excerpt;
mod group;
mod html;
mod json;
mod junit;
mod markdown;
mod markup;
mod page_data;
mod report;
mod shell;
mod show;
mod summary;
mod terminal;
mod text;
mod totals;
mod trees;

pub use report::Report;
pub use text::{visible, visible_lines};
