//! Prints a report of made-up findings, or of an output folder, for work on the reports.

mod sample;
mod sample_bugs;

use std::env;
use std::error::Error;

use ladle_reports::Report;
use sample::HOSTILE;

const USAGE: &str = "usage: sample_report COUNT|morning|hostile|./FOLDER html|md|json|junit|summary|text|replay|show";

fn main() -> Result<(), Box<dyn Error>> {
    let [_, what, format] = &env::args().collect::<Vec<_>>()[..] else {
        return Err(USAGE.into());
    };
    let (contents, out) = match what.as_str() {
        // No path holds a NUL.
        "hostile" => (sample_bugs::filled_with(HOSTILE), HOSTILE.replace('\0', "")),
        "morning" => (sample_bugs::morning(), "ladle-out".into()),
        dir if dir.contains('/') => (ladle_records::Folder::open(dir)?.contents()?, dir.into()),
        count => (sample::records(count.parse()?), "ladle-out".into()),
    };
    let report = Report::of(&contents, out);
    let text = match format.as_str() {
        "html" => report.html(),
        "md" => report.markdown(),
        "json" => report.json(),
        "junit" => report.junit(),
        "summary" => report.summary(false),
        "text" => report.text(false),
        "replay" => report.replay_summary(false),
        "show" => report.show(contents.findings.first().ok_or("no findings")?, false),
        _ => return Err(USAGE.into()),
    };
    print!("{text}");
    Ok(())
}
