//! Lines of our own parser, for its maintainer. An observer tells which rules run and which errors
//! arise, and the source tells where each is named, so the parser needs no instrumentation.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use ladle_engines::ours::Ours;
use ladle_engines::{Lines, guard};
use ladle_parser::{ErrorCode, Limits, Observer, ParseError, Rule, Rules, State};
use ladle_records::{Case, Panic, Place};
use regex_lite::Regex;

use crate::checkout::checkout;

/// The folders that hold the standard's algorithms.
const FOLDERS: [&str; 4] =
    ["tokenizer", "tree_builder", "tree_builder/modes", "tree_builder/selectedcontent"];

static CHECKOUT: LazyLock<Option<PathBuf>> = LazyLock::new(checkout);

/// By a name such as `Rule::InHeadMeta`, the lines that have it. Empty if the source is not at hand.
static MENTIONS: LazyLock<HashMap<String, Vec<Place>>> =
    LazyLock::new(|| CHECKOUT.as_deref().map(mentions).unwrap_or_default());

fn mentions(root: &Path) -> HashMap<String, Vec<Place>> {
    let name = Regex::new(r"\b(Rule|ErrorCode)::\w+").expect("it is valid");
    let folders = FOLDERS.iter().flat_map(|it| fs::read_dir(root.join("parser/src").join(it)));
    let mut all: HashMap<_, Vec<_>> = HashMap::new();
    for path in folders.flatten().flatten().map(|entry| entry.path()) {
        let source = fs::read_to_string(&path).unwrap_or_default();
        let code = source.lines().take_while(|&text| text != "#[cfg(test)]").zip(1..);
        for (text, line) in code.filter(|(text, _)| text.contains("::")) {
            for found in name.find_iter(text) {
                let place = Place { file: path.to_string_lossy().into(), line };
                all.entry(found.as_str().into()).or_default().push(place);
            }
        }
    }
    all
}

#[derive(Default)]
struct Seen {
    rules: HashSet<Rule>,
    errors: HashSet<ErrorCode>,
}

impl Observer for Seen {
    fn rule(&mut self, rule: Rule, _: State<'_>) {
        self.rules.insert(rule);
    }

    fn wants_errors(&self) -> bool {
        true
    }

    fn error(&mut self, error: ParseError) {
        self.errors.insert(error.code);
    }
}

/// The lines at which our parser takes up a rule or reports an error, in parsing `case`.
pub(super) fn own_lines(case: &Case, limits: Limits) -> Option<Lines> {
    let mut seen = Seen::default();
    // What ran before a panic or a limit has still run.
    let _ = guard::catch(|| Ours::new(Rules::default(), limits).observe(case, &mut seen).is_ok());
    let rules = seen.rules.iter().map(|rule| format!("Rule::{rule:?}"));
    let names = rules.chain(seen.errors.iter().map(|code| format!("ErrorCode::{code:?}")));
    let mut places = Vec::from_iter(names.filter_map(|name| MENTIONS.get(&name)).flatten());
    places.sort();
    places.dedup();
    let mut lines = Lines::new();
    places.iter().for_each(|it| lines.entry(it.file.clone()).or_default().push(it.line));
    (!lines.is_empty()).then_some(lines)
}

/// Where a panic of ours arose, if that is in Ladle's source.
pub(super) fn own_place(panic: &Panic) -> Option<Place> {
    let (file, line) = panic.file_and_line()?;
    let file = CHECKOUT.as_ref()?.join(file);
    let place = Place { file: file.to_string_lossy().into(), line };
    file.exists().then_some(place)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text_at(file: &str, line: u32) -> String {
        fs::read_to_string(file).unwrap().lines().nth(line as usize - 1).unwrap().into()
    }

    #[test]
    fn the_lines_are_those_of_the_rules_and_errors_of_the_case() {
        let ran = |data| {
            let lines = own_lines(&Case::new(data), Limits::default()).unwrap();
            let texts =
                lines.iter().flat_map(|(file, all)| all.iter().map(|&it| text_at(file, it)));
            String::from_iter(texts)
        };
        for name in ["Rule::AdoptionFurthestBlock", "ErrorCode::EofInComment"] {
            assert!(ran("<b><p></b><!--").contains(name), "{name}");
            assert!(!ran("<b><p>").contains(name), "{name}");
        }
    }

    #[test]
    fn a_panic_has_a_place_only_in_our_source() {
        let place = own_place(&Panic::read("no at parser/src/lib.rs:3")).unwrap();
        assert!(place.file.ends_with("/parser/src/lib.rs") && place.line == 3, "{place:?}");
        assert_eq!(own_place(&Panic::read("no at core/src/option.rs:3")), None);
    }
}
