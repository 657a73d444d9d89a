//! What a finding does to a user's document, in one sentence and as a rank.

use ladle_records::Kind;
use serde::Serialize;

use crate::comparison::Comparison;
use crate::entry::{Blame, Entry};
use crate::excerpt::Excerpt;
use crate::input::short_form;
use crate::text::{clip_title, ticked, visible};
use crate::tree_difference::describe;

/// The most characters in a symptom.
const LONGEST: usize = 100;

/// The worst comes first. `report.json` has fewer names, which scripts rely on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Harm {
    Crash,
    Hang,
    #[serde(rename = "other")]
    TextAsMarkup,
    #[serde(rename = "broken-invariant")]
    Slow,
    BrokenInvariant,
    #[serde(rename = "other")]
    MisreadBytes,
    LostContent,
    #[serde(rename = "lost-content")]
    ChangedText,
    MovedContent,
    Other,
}

impl Harm {
    pub fn words(self) -> Option<&'static str> {
        Some(match self {
            Self::Crash => "crashes",
            Self::Hang => "hangs",
            Self::TextAsMarkup => "writes text as markup",
            Self::Slow => "is slow",
            Self::BrokenInvariant => "breaks an invariant",
            Self::MisreadBytes => "misreads bytes",
            Self::LostContent => "loses content",
            Self::ChangedText => "changes text",
            Self::MovedContent => "moves content",
            Self::Other => return None,
        })
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Symptom {
    pub harm: Harm,
    /// Code is between backticks.
    pub text: String,
}

impl Entry<'_> {
    pub fn symptom(&self) -> Symptom {
        let finding = self.finding;
        let mut lines = finding.message.iter().flat_map(|message| message.lines());
        // A comparison beyond trees says what it saw in a first line that starts with "It".
        let seen = lines.clone().next().and_then(|line| line.strip_prefix("It "));
        let seen = seen.filter(|_| finding.check.is_some() && self.blame != Blame::Ladle);
        // Of a known difference it gives only the id.
        let seen = seen.filter(|_| finding.causes.is_empty());
        let quoted = lines.nth(usize::from(seen.is_some())).map(|line| ticked(line, LONGEST));
        let quoted = quoted.map_or(String::new(), |line| format!(": {line}"));
        let (harm, text) = match (finding.kind, seen, finding.theirs.strip_prefix("unsupported: "))
        {
            (Kind::Panic, ..) => (Harm::Crash, format!("The parser fails{quoted}")),
            (Kind::Timeout, ..) => {
                let input = short_form(finding).map(|text| visible(&text).into_owned());
                let input =
                    input.unwrap_or_else(|| ticked(&Excerpt::new(finding, 24).text(), LONGEST));
                (Harm::Hang, format!("The parser hangs on {input}"))
            }
            (_, _, Some(why)) => {
                (Harm::Other, format!("The parser refuses the input: {}", ticked(why, LONGEST)))
            }
            (_, Some(seen), _) => {
                (self.harm_beyond_trees(), format!("{} {seen}", Comparison::of(finding).subject))
            }
            (Kind::Invariant, ..) if finding.check.as_deref() == Some("growth") => {
                (Harm::Slow, "The parser takes more than linear time".into())
            }
            (Kind::Invariant, ..) => {
                let check = ticked(finding.check.as_deref().unwrap_or("(unnamed)"), 30);
                (Harm::BrokenInvariant, format!("The check {check} fails{quoted}"))
            }
            (Kind::Divergence, ..) if finding.check.is_some() => {
                (self.harm_beyond_trees(), self.in_trees().1)
            }
            (Kind::Divergence, ..) => self.in_trees(),
        };
        Symptom { harm, text: clip_title(&text, LONGEST) }
    }

    fn in_trees(&self) -> (Harm, String) {
        let [right, wrong] = self.answers();
        if let Some([right, wrong]) = self.modes().filter(|_| right == wrong) {
            let [right, wrong] = [right, wrong].map(|mode| ticked(mode, 20));
            return (Harm::Other, format!("The document's mode is {wrong}, not {right}"));
        }
        let root = if self.finding.case.context.is_some() { "fragment" } else { "document" };
        let (harm, text) = describe(right, wrong, &format!("the {root}"));
        // The tag at which the parsers part may leave no trace of its own in the tree.
        let token = self.finding.token();
        let name = token.split([' ', '>']).next().unwrap_or_default();
        let is_news = name.starts_with('<') && token.len() < 24 && !text.contains(&name[1..]);
        let text = if is_news { format!("After {}, {text}", ticked(token, 24)) } else { text };
        let first = text.ceil_char_boundary(1);
        (harm, text[..first].to_uppercase() + &text[first..])
    }

    fn harm_beyond_trees(&self) -> Harm {
        let [right, wrong] = self.answers();
        match self.finding.check.as_deref() {
            Some("serializer") if leaves_markup_open(right, wrong) => Harm::TextAsMarkup,
            Some("growth") => Harm::Slow,
            Some("encoding") => Harm::MisreadBytes,
            _ => describe(right, wrong, "").0,
        }
    }
}

/// Whether `wrong` first differs by a bare character that begins or ends markup in its place.
fn leaves_markup_open(right: &str, wrong: &str) -> bool {
    let shared = right.bytes().zip(wrong.bytes()).take_while(|(a, b)| a == b).count();
    let (before, right) = right.split_at(right.floor_char_boundary(shared));
    let wrong = &wrong[before.len()..];
    if before.rfind('<') > before.rfind('>') {
        return right.starts_with("&quot;") && wrong.starts_with('"');
    }
    // An end tag that comes too early is another fault, and so is `&#38;`.
    let is_end_tag = wrong.starts_with("</") && !right.starts_with("&lt;/");
    right.starts_with("&lt;") && wrong.starts_with('<') && !is_end_tag
        || before.ends_with('&') && right.starts_with("amp;") && !wrong.starts_with('#')
}
