//! Ladle's reports, as pure functions of its records.
//!
//! ```
//! use ladle_records::{Contents, Status};
//! use ladle_reports::Report;
//!
//! let contents = Contents::default(); // or `Folder::open("ladle-out")?.contents()?`
//! let report = Report::of(&contents, "ladle-out");
//! assert_eq!(report.count_bugs(Status::New), 0);
//! assert!(report.summary(false).contains("No findings"));
//! ```

mod bug;
mod bug_report;
mod entry;
mod evidence;
mod excerpt;
mod group;
mod harm;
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
mod titles;
mod totals;
mod trees;

pub use report::Report;
pub use text::{visible, visible_lines};
