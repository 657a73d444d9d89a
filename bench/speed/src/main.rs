//! Times Ladle's parser beside html5ever, lexbor and turbohtml. Start it with `bench/speed/run`.

mod engine;
mod lexbor;
mod probe;
mod report;
#[path = "../../../parser/tests/api/shapes.rs"]
mod shapes;
mod soup;
mod turbohtml;

use std::process::ExitCode;

use report::{PARTS, Report};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const USAGE: &str = "usage: bench/speed/run [--quick] [--only pages|bytes|soup|memory|peers|shapes|refusal]... FOLDER";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let result = match arguments.as_slice() {
        [probe::FLAG, rest @ ..] => probe::serve(rest).map(|()| ExitCode::SUCCESS),
        _ => run(&arguments),
    };
    result.unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::from(2)
    })
}

fn run(arguments: &[&str]) -> Result<ExitCode> {
    let (mut report, mut parts) = (Report::default(), Vec::new());
    let mut arguments = arguments.iter().copied();
    while let Some(argument) = arguments.next() {
        match argument {
            "--quick" => report.quick = true,
            "--only" => {
                let name = arguments.next();
                parts.push(PARTS.into_iter().find(|part| Some(part.0) == name).ok_or(USAGE)?);
            }
            _ if argument.starts_with('-') || !report.folder.is_empty() => return Err(USAGE.into()),
            folder => report.folder = folder.to_owned(),
        }
    }
    if parts.is_empty() {
        parts.extend(PARTS);
    }
    let needs_pages = parts.iter().any(|part| matches!(part.0, "pages" | "bytes" | "memory"));
    if needs_pages && report.folder.is_empty() && !report.quick {
        return Err(format!("name a folder of pages\n{USAGE}").into());
    }
    for (_, part) in parts {
        part(&mut report)?;
        println!();
    }
    Ok(ExitCode::from(u8::from(report.misses > 0)))
}
