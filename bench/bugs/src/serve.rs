//! Serving a subject by the line protocol. Unlike `ladle serve`, each reply has the quirks mode.

use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::time::{Duration, SystemTime};

use ladle_engines::tree::{Quirks, Violation};
use ladle_engines::{Engine, EngineName, Lines};
use ladle_parser::Limits;
use ladle_records::Case;
use serde::{Deserialize, Serialize};

use crate::{Result, subject};

#[derive(Serialize)]
#[serde(untagged)]
enum Reply {
    Tree { tree: String, quirks: Option<&'static str>, violations: Vec<Violation> },
    Error { error: String },
    Unsupported { unsupported: &'static str },
}

#[derive(Serialize)]
struct WholeReply {
    #[serde(skip_serializing_if = "Option::is_none")]
    can: Option<&'static [&'static str]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lines: Option<Lines>,
    #[serde(flatten)]
    reply: Reply,
}

#[derive(Deserialize)]
struct Request {
    data: String,
    context: Option<String>,
    #[serde(default)]
    scripting: bool,
    #[serde(default)]
    shadow_roots: bool,
    #[serde(default)]
    want: Vec<String>,
}

impl From<subject::Answer> for Reply {
    fn from(answer: subject::Answer) -> Self {
        match answer {
            Ok(tree) => Self::Tree {
                tree: tree.dump.to_string(),
                quirks: (tree.quirks != Quirks::Unknown).then(|| tree.quirks.as_str()),
                violations: tree.violations,
            },
            Err(error) => Self::Error { error },
        }
    }
}

/// The engine that runs [`serve`] in a child, for a run that lasts `limit`.
pub fn engine(subject: &str, limit: Duration) -> Result<EngineName> {
    let program = std::env::current_exe()?.to_string_lossy().replace('\'', r"'\''");
    let end = (SystemTime::UNIX_EPOCH.elapsed()? + limit).as_secs() + 1;
    // A fault may loop and allocate for as long as it is let.
    Ok(EngineName::Command(format!("ulimit -v 2000000; exec '{program}' serve {subject} {end}")))
}

/// Starts [`serve`] in a child, for questions outside a run.
pub fn start(subject: &str) -> Result<Box<dyn Engine>> {
    Ok(engine(subject, Duration::from_secs(86_400))?.start(Limits::default())?)
}

/// A server that starts after `end`, in seconds since 1970, parses nothing. The fuzzer restarts it
/// after each hang, and would otherwise spend minutes past its limit on a block of hanging cases.
pub fn serve(name: &str, end: u64) -> Result<()> {
    let is_over = SystemTime::UNIX_EPOCH.elapsed()?.as_secs() >= end;
    let parse = subject::start(name)?;
    let mut input = BufReader::with_capacity(64 << 10, io::stdin());
    let mut output = BufWriter::with_capacity(64 << 10, io::stdout().lock());
    let mut can = subject::is_planted(name).then_some(&["shadow_roots", "lines"][..]);
    let mut line = String::new();
    while input.read_line(&mut line)? > 0 {
        let Request { data, context, scripting, shadow_roots, want } = serde_json::from_str(&line)?;
        let case = Case { context, scripting, ..Case::new(data) };
        // A fault that broke these would stop the run before it recorded anything.
        let is_probe = case.data.ends_with("probe</body></html>");
        let wants_lines = want.iter().any(|name| name == "lines");
        wants_lines.then(ladle_planted::lines::take);
        let reply = match (is_probe, is_over) {
            (true, _) => subject::ours(&case).into(),
            (false, false) => parse(&case, shadow_roots).into(),
            (false, true) => Reply::Unsupported { unsupported: "the time is up" },
        };
        let lines = wants_lines.then(ladle_planted::lines::take);
        serde_json::to_writer(&mut output, &WholeReply { can: can.take(), lines, reply })?;
        output.write_all(b"\n")?;
        if !input.buffer().contains(&b'\n') {
            output.flush()?;
        }
        line.clear();
    }
    Ok(())
}
