//! Telling a mistake in an adapter's dump from a bug in its parser.
//!
//! Each plain document has rows that its dump must hold, and the rows that known slips put in
//! their place. A slip is certain only if no tree, however wrong, is printed like that.

use std::fmt;
use std::time::Duration;

use ladle_parser::Dump;
use ladle_records::Case;

use crate::{Abilities, Engine, EngineError, Outcome};

/// Who is to blame for a wrong dump of a plain document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blame {
    /// The adapter prints the tree wrongly.
    Dump,
    /// The adapter may print it wrongly, or the parser may lack the feature.
    Either,
    /// It is the sound dump of another tree.
    Parser,
}

/// A plain document that an engine got wrong. `Display` may print any character.
#[derive(Clone, Debug)]
pub struct Remark {
    /// Who is to blame.
    pub blame: Blame,
    advice: &'static str,
    data: String,
    expected: &'static str,
    got: Dump,
}

struct Sample {
    /// The content of the body, or with a doctype what precedes the root.
    markup: &'static str,
    context: Option<&'static str>,
    /// Rows of the dump, indented from the first. Any further entry is right too.
    /// CR stands for a line feed within a row.
    right: &'static [&'static str],
    slips: &'static [Slip],
}

/// Who is to blame, the forms that the rows take, and the rule that they break.
type Slip = (Blame, &'static [&'static str], &'static str);

const fn sample(
    markup: &'static str,
    right: &'static [&'static str],
    slips: &'static [Slip],
) -> Sample {
    Sample { markup, context: None, right, slips }
}

const INDENTATION: &str = "a row starts with \"| \" and two spaces for each ancestor, \
                           and the document has no row";

#[rustfmt::skip]
const SAMPLES: &[Sample] = &[
    sample("<p>x</p>", &["<body>\n  <p>\n    \"x\""], &[
        (Blame::Dump, &["<BODY>\n  <P>"], "an element has its local name, which for HTML is in lower case"),
        (Blame::Dump, &["<p>\n  x", "<p>\n  'x'"], "text stands between double quotes"),
        (Blame::Dump, &["<html p>", "<html:p>", "<xhtml p>"], "an HTML element has no designator"),
        (Blame::Dump, &["<p>\n  \"x\"\n</p>"], "an element has one row, and no end tag"),
    ]),
    sample("<p b=2 c=3 a=1></p>", &["<p>\n  a=\"1\"\n  b=\"2\"\n  c=\"3\""], &[
        (Blame::Dump, &["b=\"2\"\na=\"1\"", "c=\"3\"\na=\"1\"", "c=\"3\"\nb=\"2\""], "attributes are sorted by name"),
        (Blame::Dump, &["<p>\na=\"1\"", "<p>\n    a=\"1\"", "<p a=\"1\" b=\"2\" c=\"3\">", "<p b=\"2\" c=\"3\" a=\"1\">"],
            "each attribute has a row of its own, one level below its element"),
        (Blame::Dump, &["a=1", "a='1'", "a = \"1\""], "an attribute is written name=\"value\""),
        (Blame::Either, &["<p>"], "an element's attributes follow it"),
    ]),
    sample("<p>a\"\nb\\</p>", &["\"a\"\rb\\\""], &[
        (Blame::Dump, &["\"a\\\"\\nb\\\\\"", "\"a\"\\nb\\\"", "\"a\"\\nb\\\\\"", "\"a\\\"\rb\\\"", "\"a&quot;\rb\\\""],
            "nothing in a dump is escaped, not even a line feed"),
        (Blame::Dump, &["\"a\"\r| b\\\"", "\"a\"\nb\\\""], "the later lines of a text have no margin"),
    ]),
    sample("<p>é</p>", &["\"é\""], &[
        (Blame::Either, &["\"Ã©\"", "\"?\"", "\"??\"", "\"\u{FFFD}\"", "\"\u{FFFD}\u{FFFD}\"", "\"\\u00e9\""],
            "requests and replies are UTF-8, and the data is already decoded"),
    ]),
    sample("<p> a&lt;b </p>", &["\" a<b \""], &[
        (Blame::Either, &["\"a<b\""], "text keeps its white space"),
        (Blame::Either, &["\" a&lt;b \""], "nothing in a dump is escaped"),
        (Blame::Either, &["\" a\"\n\"<\"\n\"b \"", "\" a\"\n\"<b \""], "adjacent text is joined into one row"),
    ]),
    sample("<p>a</x>b</p>", &["\"ab\""], &[
        (Blame::Either, &["\"a\"\n\"b\""], "adjacent text is joined into one row"),
    ]),
    sample("<!--x-->", &["<!-- x -->"], &[
        (Blame::Dump, &["<!--x-->"], "a comment has a space on each side of its data"),
    ]),
    // Editions before the living one make a comment of it.
    sample("<?t d?>", &["<?t d?>", "<!-- ?t d? -->"], &[
        (Blame::Dump, &["<?t d>"], "a processing instruction ends with ?>"),
    ]),
    sample("<!DOCTYPE html>", &["<!DOCTYPE html>"], &[
        (Blame::Dump, &["<!DOCTYPE html \"\" \"\">", "<!doctype html>"],
            "a doctype is written <!DOCTYPE name>, with its identifiers only if one is not empty"),
    ]),
    sample("<!DOCTYPE html PUBLIC \"p\" \"s\">", &["<!DOCTYPE html \"p\" \"s\">"], &[
        (Blame::Either, &["<!DOCTYPE html>", "<!DOCTYPE html PUBLIC \"p\" \"s\">"],
            "a doctype's identifiers follow its name, with no keyword"),
    ]),
    sample("<template><p></p></template>", &["<template>\n  content\n    <p>"], &[
        (Blame::Dump, &["#document-fragment", "#content", "<content>", "<template>\n  content\n  <p>", "<template>\ncontent"],
            "a template's contents stand below a row `content`, one level below the template"),
        (Blame::Either, &["<template>"], "a template's contents stand below a row `content`"),
    ]),
    sample("<svg><g></g></svg>", &["<svg svg>\n  <svg g>"], &[
        (Blame::Dump, &["<svg:g>", "<{http://www.w3.org/2000/svg}g>", "<http://www.w3.org/2000/svg g>"],
            "a foreign element is written <svg name> or <math name>"),
        (Blame::Either, &["<svg>"], "a foreign element is written <svg name> or <math name>"),
    ]),
    sample("<svg xlink:href=u></svg>", &["xlink href=\"u\""], &[
        (Blame::Dump, &["xlink xlink:href=\"u\""], "an attribute's designator is followed by its local name"),
        (Blame::Either, &["xlink:href=\"u\"", "href=\"u\""], "an attribute in a namespace is written xlink href=\"…\""),
    ]),
    Sample { markup: "<td>x</td>", context: Some("tr"), right: &["<td>\n  \"x\""], slips: &[
        (Blame::Either, &["<html>", "<tr>"],
            "the dump of a fragment holds only its children; an adapter that cannot take a context answers \"unsupported\""),
    ] },
];

/// Asks `engine` for a few plain documents, and says what is wrong with its answers. It stops at
/// a crash or a timeout, which the run will report.
pub fn check_adapter(engine: &mut dyn Engine, limit: Duration) -> Result<Vec<Remark>, EngineError> {
    let mut remarks: Vec<Remark> = Vec::new();
    for sample in SAMPLES {
        let (case, mut has_failed) = (sample.case(), false);
        engine.ask(std::slice::from_ref(&case), Abilities::NONE, limit, &mut |_, outcome| {
            match outcome {
                Outcome::Tree(tree) => {
                    let remark = sample.judge(&case, &tree.dump);
                    remarks.extend(
                        remark.filter(|new| remarks.iter().all(|old| old.advice != new.advice)),
                    );
                }
                Outcome::Unsupported(_) => {}
                Outcome::Panic(_) | Outcome::Timeout => has_failed = true,
            }
        })?;
        // A slip in the simplest document would be mistaken for something else in the others.
        let is_basic =
            |remark: &Remark| remark.blame == Blame::Dump && remark.expected == SAMPLES[0].right[0];
        if has_failed || remarks.iter().any(is_basic) {
            break;
        }
    }
    Ok(remarks)
}

impl Sample {
    fn case(&self) -> Case {
        let page = |prolog, body| format!("{prolog}<html><head></head><body>{body}</body></html>");
        match self.context {
            Some(context) => Case::fragment(self.markup, context),
            None if self.markup.starts_with("<!DOCTYPE") => Case::new(page(self.markup, "")),
            None => Case::new(page("", self.markup)),
        }
    }

    fn judge(&self, case: &Case, dump: &Dump) -> Option<Remark> {
        let printed = format!("\n{dump}\n");
        // The children of a fragment have no ancestor in its dump.
        let depths = if self.context.is_some() { 0..1 } else { 0..6 };
        let holds_any = |forms: &[&str]| {
            forms.iter().any(|form| depths.clone().any(|depth| holds(&printed, form, depth)))
        };
        let slip = self.slips.iter().find(|(_, forms, _)| holds_any(forms));
        let (blame, advice) = match slip {
            _ if is_misindented(dump) => (Blame::Dump, INDENTATION),
            Some(&(Blame::Dump, _, advice)) => (Blame::Dump, advice),
            _ if holds_any(self.right) => return None,
            Some(&(blame, _, advice)) => (blame, advice),
            None => (Blame::Parser, ""),
        };
        let (data, got) = (case.data.clone(), dump.clone());
        Some(Remark { blame, advice, data, expected: self.right[0], got })
    }
}

/// Whether `printed` has the rows of `form`, the first of them at `depth`.
fn holds(printed: &str, form: &str, depth: usize) -> bool {
    let margin = format!("\n| {}", "  ".repeat(depth));
    let rows = form.replace('\n', &margin).replace('\r', "\n");
    printed.contains(&format!("{margin}{rows}\n"))
}

/// No tree has a row that is two levels below the one before, or at half a level.
fn is_misindented(dump: &Dump) -> bool {
    let mut deepest = 0;
    dump.rows().any(|row| {
        let is_too_deep = row.depth > std::mem::replace(&mut deepest, row.depth + 1);
        is_too_deep || row.text.starts_with([' ', '\t']) || row.text == "#document"
    })
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { advice, data, expected, got, .. } = self;
        match self.blame {
            Blame::Dump => write!(f, "a mistake in the dump, not in the parser: {advice}"),
            Blame::Either => {
                write!(f, "a mistake in the dump, unless the parser lacks this: {advice}")
            }
            Blame::Parser => {
                write!(f, "a bug in the parser, it seems: a plain document has another tree")
            }
        }?;
        write!(f, "\n  input: {data:?}\n  expected among the rows:")?;
        expected.split(['\n', '\r']).try_for_each(|line| write!(f, "\n    {line}"))?;
        write!(f, "\n  got:")?;
        let got = got.to_string();
        got[..got.floor_char_boundary(1000)].lines().try_for_each(|line| write!(f, "\n    {line}"))
    }
}
