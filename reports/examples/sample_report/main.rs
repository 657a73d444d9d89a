//! Prints a report of made-up findings: `sample_report COUNT|hostile FORMAT`.

mod sample;

use std::env;
use std::error::Error;

use ladle_reports::Report;
use sample::HOSTILE;

const USAGE: &str = "usage: sample_report COUNT|hostile html|md|json|junit|summary|show";

fn main() -> Result<(), Box<dyn Error>> {
    let [_, what, format] = &env::args().collect::<Vec<_>>()[..] else {
        return Err(USAGE.into());
    };
    let (records, out) = match what.as_str() {
        // No path holds a NUL.
        "hostile" => (sample::filled_with(HOSTILE), HOSTILE.replace('\0', "")),
        count => (sample::records(count.parse()?), "ladle-out".into()),
    };
    let report = Report::new(&records, out);
    let text = match format.as_str() {
        "html" => report.html(),
        "md" => report.markdown(),
        "json" => report.json(),
        "junit" => report.junit(),
        "summary" => report.summary(false),
        "show" => report.show(records.findings.first().ok_or("no findings")?, false),
        _ => return Err(USAGE.into()),
    };
    print!("{text}");
    Ok(())
}
