//! How a target that runs by itself ends: with a summary, an artifact for each new bug, and the
//! status by which libFuzzer tells of a crash.

use std::fs;
use std::path::{Path, PathBuf};

use ladle_records::{Case, Contents, Exit, Finding, Status};
use ladle_sources::artifact;

use crate::error::Error;

/// libFuzzer's own status for a crash.
pub(super) const NEW_BUGS: i32 = 77;
/// An error, or a run that is no all-clear.
pub(super) const INCONCLUSIVE: i32 = 2;
const SHOWN_BYTES: usize = 200;

/// Gives the status, and what to print. `prefix` goes before the name of each artifact.
pub(super) fn conclude(
    exit: &Exit,
    contents: &Contents,
    out: &Path,
    prefix: &str,
) -> Result<(i32, String), Error> {
    let count = match exit {
        Exit::Passed => return Ok((0, "ladle: no new bugs".into())),
        Exit::Inconclusive(why) => {
            return Ok((INCONCLUSIVE, format!("ladle: {}", why.escape_debug())));
        }
        Exit::NewBugs(count) => count,
    };
    let mut lines = vec![format!("\nladle: new bugs: {count}")];
    for bug in contents.bugs().iter().filter(|bug| bug.status == Status::New) {
        let Some(finding) = contents.findings_of(bug).into_iter().find(|it| !it.fixed) else {
            continue;
        };
        let path = PathBuf::from(format!("{prefix}crash-{}", bug.id));
        fs::write(&path, artifact::encode(&finding.case)).map_err(Error::file(&path))?;
        lines.push(format!(
            "\n{} {}\n{}",
            bug.id,
            what(finding).escape_debug(),
            shown(&finding.case)
        ));
        // ClusterFuzzLite finds an artifact by these words of libFuzzer's.
        lines.push(format!("artifact_prefix='{prefix}'; Test unit written to {}", path.display()));
    }
    lines.push(format!("\nSee `ladle report --out {}`\n", out.display()));
    Ok((NEW_BUGS, lines.join("\n")))
}

pub(super) fn what(finding: &Finding) -> String {
    let message = finding.message.as_deref().unwrap_or("the trees differ");
    format!("{} against {}: {message}", finding.kind.as_str(), finding.against)
}

pub(super) fn shown(case: &Case) -> String {
    let html = match case.short_form().filter(|_| case.data.len() > SHOWN_BYTES) {
        Some(words) => words.escape_debug().to_string(),
        None => format!("{:?}", case.data),
    };
    let context = case.context.iter().map(|context| format!("\nContext: {context:?}"));
    format!("HTML: {html}{}", String::from_iter(context))
}
