//! The parsers that hold the bugs, and ours, which they are compared with.

use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::time::Duration;

use ladle_diff::Settings;
use ladle_engines::tree::{Quirks, Tree};
use ladle_engines::{Abilities, Ability, Engine};
use ladle_parser::{Deviation, Edit, QuirksMode};
use ladle_planted::faults::{NAMES, activate};
use ladle_records::Case;

use crate::{Result, releases};

/// The copy of our parser, with no fault on.
pub const NO_FAULT: &str = "none";

/// A tree, or why there is none.
pub type Answer = Result<Tree, String>;

/// It is told whether to attach shadow roots.
pub type Parser = Box<dyn Fn(&Case, bool) -> Answer>;

/// The parser for a release's version, for the id of one of our deviations, or for the indexes of
/// planted faults with commas between them. The faults stay on for good.
pub fn start(name: &str) -> Result<Parser> {
    if let Some((release, _)) = releases::with_next(name) {
        return Ok(Box::new(move |case, _| (release.parse)(case)));
    }
    if let Some(deviation) = Deviation::from_id(name) {
        return Ok(Box::new(move |case, _| edited(case, &[deviation.into()])));
    }
    for index in name.split(',').filter(|_| name != NO_FAULT) {
        let fault = index.parse().ok().filter(|&fault| fault < NAMES.len());
        activate(fault.ok_or_else(|| format!("{index:?} is no release, deviation or fault"))?);
    }
    Ok(Box::new(planted))
}

/// Whether the subject with this name is the copy of our parser.
pub fn is_planted(name: &str) -> bool {
    releases::with_next(name).is_none() && Deviation::from_id(name).is_none()
}

/// What a served subject makes of `case`.
pub fn ask(
    engine: &mut dyn Engine,
    case: &Case,
    shadow_roots: bool,
    limit: Duration,
) -> Result<Answer> {
    let asked = Abilities::from_iter(shadow_roots.then_some(Ability::ShadowRoots));
    Ok(engine.answer(case, asked, limit)?.tree().cloned().ok_or_else(|| "no tree".into()))
}

/// Two failures count as the same.
pub fn agree(a: &Answer, b: &Answer) -> bool {
    match (a, b) {
        (Ok(a), Ok(b)) => a.agrees_with(b) && a.violations == b.violations,
        _ => a.is_err() == b.is_err(),
    }
}

macro_rules! parser {
    ($(#[$doc:meta])* $name:ident, $parser:ident $(, $edits:ident)?) => {
        $(#[$doc])*
        pub fn $name(case: &Case, shadow_roots: bool $(, $edits: &[Edit])?) -> Answer {
            let mut options = $parser::Options::default().with_scripting(case.scripting);
            options.shadow_roots = shadow_roots;
            $(options.edits = $edits.to_vec();)?
            let limits = Settings::fuzzing_limits();
            (options.limits.nodes, options.limits.search_steps) = (limits.nodes, limits.search_steps);
            let context = case.context.as_deref().map(str::parse).transpose();
            options.context = context.map_err(|error| format!("{error}"))?;
            catch(|| {
                let document = $parser::parse_with(&case.data, options).map_err(|e| e.to_string())?;
                let mut tree = Tree::default();
                document.dump().rows().for_each(|row| tree.dump.push_row(row.depth, &[row.text]));
                if case.context.is_none() {
                    tree.quirks = Quirks::Is(match document.quirks_mode() {
                        $parser::QuirksMode::Quirks => QuirksMode::Quirks,
                        $parser::QuirksMode::LimitedQuirks => QuirksMode::LimitedQuirks,
                        $parser::QuirksMode::NoQuirks => QuirksMode::NoQuirks,
                    });
                }
                Ok(tree)
            })?
        }
    };
}

/// Our parser as it is.
pub fn ours(case: &Case) -> Answer {
    edited(case, &[])
}

pub fn edited(case: &Case, edits: &[Edit]) -> Answer {
    standard(case, false, edits)
}

parser!(
    /// Our parser under `edits`.
    standard,
    ladle_parser,
    edits
);
parser!(
    /// The copy, with the faults that this process has switched on, if any.
    planted,
    ladle_planted
);

thread_local! {
    /// Some while a parser runs.
    static PANIC: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Turns a panic into its message and place, by which Ladle tells panics apart.
pub fn catch<T>(parse: impl FnOnce() -> T) -> Result<T, String> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let earlier = panic::take_hook();
        panic::set_hook(Box::new(move |info| match (PANIC.take(), info.location()) {
            (Some(_), Some(at)) => {
                let text = info.payload_as_str().unwrap_or_default();
                PANIC.set(Some(format!("{text} at {}:{}", at.file(), at.line())));
            }
            _ => earlier(info),
        }));
    });
    PANIC.set(Some(String::new()));
    let result = panic::catch_unwind(AssertUnwindSafe(parse));
    let message = PANIC.take();
    result.map_err(|_| message.unwrap_or_default())
}
