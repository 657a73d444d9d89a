//! Turning a finding into a regression test.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use ladle_parser::{Limits, Rules};
use ladle_records::{Case, ContextState, Finding, Kind, Verdict};
use ladle_sources::suite::{TreeTest, write_dat};

use crate::comparisons::{self, GROWTH, TREES};
use crate::error::Error;
use crate::excerpt::is_cut;
use crate::trace::placed_errors;
use ladle_engines::ours::Ours;
use ladle_engines::{EngineName, guard, parse_one};

/// The `#check` of a test whose parser only has to answer, with no panic and in time.
pub const ANSWERS: &str = "no-panic";

/// What a `#check` says: a name, and for two of them an argument.
pub(crate) struct Check<'a> {
    pub(crate) name: &'a str,
    /// From `no-panic within 300ms`.
    pub(crate) limit: Option<Duration>,
    /// From `context-state {"in_form": true}`.
    pub(crate) context_state: Option<Box<ContextState>>,
}

impl<'a> Check<'a> {
    /// None if it has an argument that cannot be read.
    pub(crate) fn read(text: &'a str) -> Option<Self> {
        let (name, argument) = text.split_once(' ').unwrap_or((text, ""));
        let milliseconds =
            argument.strip_prefix("within ").and_then(|it| it.strip_suffix("ms")?.parse().ok());
        let (limit, context_state) =
            (milliseconds.map(Duration::from_millis), serde_json::from_str(argument).ok());
        (argument.is_empty() || limit.is_some() || context_state.is_some()).then_some(Self {
            name,
            limit,
            context_state,
        })
    }
}

/// Whose tree a test expects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Ladle's.
    Ours,
    /// The other engine's.
    Theirs,
}

impl Side {
    /// The side that `verdict` calls right, if it calls either so.
    pub fn called_right(verdict: Verdict) -> Option<Self> {
        match verdict {
            Verdict::OurBug => Some(Self::Theirs),
            Verdict::TheirBug => Some(Self::Ours),
            _ => None,
        }
    }
}

/// Writes `finding` to a .dat file in `folder`. Returns its path, and the test in it.
pub fn promote(finding: &Finding, side: Side, folder: &Path) -> Result<(PathBuf, TreeTest), Error> {
    let (path, mut tests) = promote_all(&finding.id, &[(finding, side)], folder)?;
    Ok((path, tests.remove(0)))
}

/// Writes the findings of the bug with this `id` to one .dat file in `folder`, each expecting the
/// side beside it. Returns its path, and a test for each finding.
pub fn promote_all(
    id: &str,
    findings: &[(&Finding, Side)],
    folder: &Path,
) -> Result<(PathBuf, Vec<TreeTest>), Error> {
    let tests = findings.iter().map(|(finding, side)| test_for(finding, *side));
    let tests = tests.collect::<Result<Vec<_>, _>>()?;
    let path = folder.join(format!("{id}.dat"));
    fs::create_dir_all(folder).map_err(Error::file(folder))?;
    fs::write(&path, write_dat(&tests)).map_err(Error::file(&path))?;
    Ok((path, tests))
}

fn test_for(finding: &Finding, side: Side) -> Result<TreeTest, Error> {
    let case = &finding.case;
    let mut test = TreeTest::from(case.clone());
    // The flag steers `noscript` alone, and a case that names neither runs with both.
    let names = [case.data.as_str(), case.context.as_deref().unwrap_or_default()];
    if !case.scripting && !names.iter().any(|text| text.to_ascii_lowercase().contains("noscript")) {
        test.scripting = None;
    }
    if comparisons::of_finding(finding) != TREES || finding.check.as_deref() == Some(GROWTH) {
        return test_beyond_trees(finding, side);
    }
    test.check = match (finding.kind, finding.time_limit()) {
        (Kind::Timeout, Some(limit)) => {
            Some(format!("{ANSWERS} within {}ms", limit.as_millis().max(1)))
        }
        (Kind::Panic | Kind::Timeout, _) => Some(ANSWERS.into()),
        _ => finding.check.clone(),
    };
    if test.check.is_some() && (finding.against == "ladle" || finding.kind == Kind::Divergence) {
        // No tree of ours can be trusted here, and parsing the case may not be safe.
        return Ok(test);
    }
    let (our_tree, errors) = parse(case)?;
    test.errors = errors;
    test.document = Some(match side {
        Side::Ours if is_cut(&finding.ours) => our_tree,
        Side::Ours => finding.ours.clone(),
        Side::Theirs if finding.kind != Kind::Divergence => return Err(no_answer(finding)),
        Side::Theirs if is_cut(&finding.theirs) => their_tree(finding)?,
        Side::Theirs => finding.theirs.clone(),
    });
    test.quirks_mode = finding.quirks.clone().map(|(ours, theirs)| match side {
        Side::Ours => ours,
        Side::Theirs => theirs,
    });
    Ok(test)
}

/// A test that repeats a comparison beyond trees. Without an expected answer, it expects ours.
fn test_beyond_trees(finding: &Finding, side: Side) -> Result<TreeTest, Error> {
    let answer = if side == Side::Ours { &finding.ours } else { &finding.theirs };
    let is_whole = finding.kind == Kind::Divergence && !is_cut(answer);
    if side == Side::Theirs && !is_whole {
        return Err(no_answer(finding));
    }
    let state = finding.case.context_state.iter().flat_map(serde_json::to_string);
    let check = Vec::from_iter(finding.check.iter().cloned().chain(state)).join(" ");
    let (check, document) = (Some(check), is_whole.then(|| answer.clone()));
    Ok(TreeTest { check, document, ..TreeTest::from(finding.case.clone()) })
}

/// A record holds only a part of a large tree, so the engine is asked again, unless it is a command.
fn their_tree(finding: &Finding) -> Result<String, Error> {
    let name = EngineName::all().into_iter().find(|name| name.to_string() == finding.against);
    let mut engine = name.ok_or_else(|| no_answer(finding))?.start(Limits::default())?;
    let tree = parse_one(&mut *engine, &finding.case, Duration::from_secs(60))?;
    Ok(tree.map_err(Error::Refused)?.dump.to_string())
}

fn no_answer(Finding { id, against, .. }: &Finding) -> Error {
    Error::Refused(format!(
        "finding {id} holds no whole tree from {against} to expect; use --expect ours"
    ))
}

/// Our dump, and our parse errors.
fn parse(case: &Case) -> Result<(String, Vec<String>), Error> {
    let mut ours = Ours::new(Rules::default(), Limits::default());
    let parsed = guard::catch(|| ours.parse_only(case).map(|document| document.dump()));
    let dump = parsed.flatten().map_err(Error::Refused)?;
    Ok((dump.to_string(), listed_errors(&mut ours, case)))
}

/// The parse errors as a .dat file lists them.
pub(crate) fn listed_errors(ours: &mut Ours, case: &Case) -> Vec<String> {
    let errors = placed_errors(ours, case);
    errors.map(|((line, column), code)| format!("({line},{column}): {code}")).collect()
}
