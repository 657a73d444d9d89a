//! Telling which of a release's bugs a case shows.
//!
//! A case shows a bug if the release and the next one differ on it, and agree once the bug's
//! trigger is taken out. Triggers are matched against `CONTEXT|DATA`.

use std::fmt;

use ladle_records::Case;
use regex_lite::Regex;

use crate::releases;
use crate::subject::{Answer, agree};

#[derive(Clone)]
pub struct Signature {
    pub version: &'static str,
    pub name: &'static str,
    /// Text that every match holds, in lower case. It spares most cases the slow search.
    clue: &'static str,
    trigger: Regex,
    antidote: &'static str,
    /// What else must hold, of the case and the two releases' answers.
    symptom: fn(&Case, &Answer, &Answer) -> bool,
}

/// The release, name, clue, trigger and antidote of each bug.
#[rustfmt::skip]
const TABLE: &[[&str; 5]] = &[
    ["0.26.0", "`<search>` does not close `p`", "<search", r"(<p\b.*)<search", "$1<x"],
    ["0.26.0", "`</search>` is no block end tag", "</search", "</search", "</x"],
    ["0.26.0", "`<hr>` is dropped in `select`", "<hr", r"(select.*)<hr", "$1<x"],
    ["0.26.0", "`</p>` stays in foreign content", "</p", r"((?:svg|math).*)</p\b", "$1</x"],
    ["0.26.0", "`</br>` stays in foreign content", "</br", r"((?:svg|math).*)</br", "$1</x"],
    ["0.26.0", "No breakout in a fragment", "<",
        r"^(?:[^|]+\|(.*<(?:svg|math).*<[a-z])|(?:svg|math) [^|]*\|([^/]*<[a-z][^/]*$))", "|$1$2"],
    ["0.26.0", "`xml:base` gets a namespace", "xml:base", "xml:base", "x"],
    ["0.26.0", "CRLF hides a doctype's keyword", "<!doctype",
        r"(<!doctype[^>]*)\r\n(\s*(?:public|system))", "$1\n$2"],
    ["0.26.0", "CRLF after `=` swallows a character", "\r\n", r"(=\s*)\r\n", "$1\n"],
    ["0.26.0", "CR is lost after `&`", "&\r", r"&\r", "&\n"],
    ["0.26.0", "CRLF is doubled after an unmatched name", "\r\n", r"(&[a-z0-9]+)\r\n", "$1\n"],
    ["0.26.0", "CR is lost after a named reference", "\r",
        r"(&[a-z0-9]+;?)\r([^\n]|$)", "$1\n$2"],
    ["0.29.1", "A `shadowrootmode` template is lost", "shadowrootmode", "shadowrootmode", "x"],
    ["0.36.1", "`select` drops ordinary elements", "<select", r"<select\b", "<x"],
    ["0.36.1", "A `select` context has the old mode", "select|", r"^select\|", "div|"],
    ["0.37.1", COPY, "<selectedcontent", "selectedcontent", "x"],
    ["0.37.1", MOVE, "<selectedcontent", "selectedcontent", "x"],
    ["0.37.1", "Panic after encoding declarations", "charset", "charset", "x"],
    ["0.38.0", "No reconstruction before `<svg>`", "<svg", "<svg", "<x"],
    ["0.38.0", "No reconstruction before `<math>`", "<math", "<math", "<x"],
    ["0.39.0", "Panic when `content` ends in `charset`", "charset", "charset", "x"],
];

// These two share their trigger, and only the trees tell them apart.
const COPY: &str = "A `selectedcontent` outside `select` is filled";
const MOVE: &str = "A `selectedcontent`'s children move to the document";

pub fn all() -> Vec<Signature> {
    let signature = |&[version, name, clue, trigger, antidote]: &[&'static str; 5]| Signature {
        version,
        name,
        clue,
        trigger: Regex::new(&format!("(?is){trigger}")).expect("the table's patterns are valid"),
        antidote,
        symptom: match name {
            COPY => |case, old, new| {
                !text_of(case).to_ascii_lowercase().replace("selected", "").contains("select")
                    && rows(old, usize::MAX) > rows(new, usize::MAX)
            },
            MOVE => |_, old, new| rows(old, 0) > rows(new, 0),
            _ if name.starts_with("Panic") => |_, old, _| old.is_err(),
            _ => |_, old, _| old.is_ok(),
        },
    };
    TABLE.iter().map(signature).collect()
}

/// How many rows lie no deeper than `depth`.
fn rows(answer: &Answer, depth: usize) -> usize {
    answer.iter().flat_map(|tree| tree.dump.rows()).filter(|row| row.depth <= depth).count()
}

fn text_of(case: &Case) -> String {
    [case.context.as_deref().unwrap_or(""), "|", &case.data].concat()
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.version, self.name)
    }
}

impl Signature {
    /// Whether `case` has the trigger and the symptom, if perhaps with other bugs.
    fn may_be_in(&self, case: &Case) -> bool {
        let text = text_of(case);
        if !text.to_ascii_lowercase().contains(self.clue) || !self.trigger.is_match(&text) {
            return false;
        }
        let (before, after) = self.answers(case);
        !agree(&before, &after) && (self.symptom)(case, &before, &after)
    }

    /// Whether this bug, and no other, makes the releases differ on `case`.
    pub fn is_shown_by(&self, case: &Case) -> bool {
        self.may_be_in(case) && {
            let (before, after) = self.answers(&self.cure(case));
            agree(&before, &after)
        }
    }

    /// Those of the last release with the bug, and of the next.
    pub fn answers(&self, case: &Case) -> (Answer, Answer) {
        let (old, new) = releases::with_next(self.version).expect("the release is linked");
        ((old.parse)(case), (new.parse)(case))
    }

    fn cure(&self, case: &Case) -> Case {
        let text = text_of(case);
        let cured = self.trigger.replace_all(&text, self.antidote);
        let (context, data) = cured.split_once('|').expect("every antidote keeps the bar");
        let context = (!context.is_empty()).then(|| context.into());
        Case { context, scripting: case.scripting, ..Case::new(data) }
    }
}
