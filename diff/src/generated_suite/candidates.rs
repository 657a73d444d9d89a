//! The inputs that the search tries: every token in every place first, then the fuzzer's.

use ladle_records::Case;

use crate::generate::sweep::{tags, tags_in_frames};
use crate::generate::vocabulary::*;
use crate::generate::{Entropy, next_case};
use crate::markup::hash;

/// Listing the edits of an input takes time for each byte, and long ones show little more.
const LONGEST: usize = 160;

/// What can make a parser's state show in its tree.
#[rustfmt::skip]
pub(super) const ENDINGS: &[&str] = &[
    "x", " ", "\n", "<!---->", "<x>", "<frameset>", "<td>", "<tr>", "<col>", "</p>", "</b>x",
    "<form>", "<p><table>", "<meta>", "</table>x", "</template>x", "</x>x", "x\">x'>x", "</script>x",
];

const CONTEXTS: &[&str] = &["div", "select", "form", "svg svg", "svg desc", "math mi"];

pub(super) struct Candidates {
    listed: std::vec::IntoIter<Case>,
    entropy: Entropy,
}

impl Candidates {
    pub(super) fn new() -> Self {
        let mut swept = [tokens_in_places(), names(), characters_in_states()].concat();
        // The search loses patience with an edit, so its first tries must differ.
        swept.sort_by_cached_key(|case| hash(&case.data));
        let known = ladle_corpus::cases().into_iter().map(without_chunks);
        Self { listed: Vec::from_iter(known.chain(swept)).into_iter(), entropy: Entropy::new(&[]) }
    }

    /// It may be a mutation of one of the `witnesses`.
    pub(super) fn next(&mut self, witnesses: &[Case]) -> Case {
        self.listed.next().unwrap_or_else(|| {
            let mut case = Case::default();
            self.entropy.with(|source| next_case(source, witnesses, &mut case));
            case.data.truncate(case.data.floor_char_boundary(LONGEST));
            without_chunks(case)
        })
    }
}

fn without_chunks(case: Case) -> Case {
    Case { chunks: Vec::new(), ..case }
}

fn tokens_in_places() -> Vec<Case> {
    let tags = tags(&[RARE]).into_iter();
    let others =
        ["", "x", " ", "\0", "\0\0", "<!---->", "<!DOCTYPE>", "<html a>", "<input type=hidden>"];
    let tokens = tags.flat_map(|tag| [format!("<{tag}>"), format!("</{tag}>")]);
    let mut cases = Vec::new();
    for token in tokens.chain(others.map(String::from)) {
        let openings = OPENINGS.iter().chain(&["", "<table><x>", "<p><b></p><table>"]);
        cases.extend(openings.map(|opening| Case::new([opening, &*token].concat())));
        let contexts = CONTEXTS.iter().chain(TABLE).chain(&SKELETON[..4]);
        cases.extend(contexts.map(|&context| Case::fragment(&token, context)));
    }
    cases
}

/// Each name that a list or a table of the standard might hold.
fn names() -> Vec<Case> {
    let mut cases: Vec<Case> = tags_in_frames(&[]).map(Case::new).collect();
    for tag in tags(&[]) {
        for scripting in [false, true] {
            cases.push(Case {
                scripting,
                ..Case::fragment("&lt<!--<x>--><td><x>", tag.to_lowercase())
            });
            cases.push(Case { scripting, ..Case::new(format!("x<{tag}>&lt<x>")) });
        }
    }
    let attributes =
        FOREIGN_ATTRIBUTES.iter().map(|name| format!("<svg {name}></svg><math {name}>"));
    let elements = SVG_MIXED_CASE.iter().map(|name| format!("<svg><{name}>"));
    let doctypes = PUBLIC_IDS.iter().flat_map(|public| {
        let system = SYSTEM_IDS.iter().map(|id| format!(" \"{id}\"")).chain([String::new()]);
        system.map(move |system| format!("<!DOCTYPE html PUBLIC \"{public}\"{system}><p><table>"))
    });
    cases.extend(attributes.chain(elements).chain(doctypes).map(Case::new));
    cases
}

/// Each sample cut short, and with each kind of character put in, at each place.
fn characters_in_states() -> Vec<Case> {
    let mut cases = Vec::new();
    for sample in TOKENIZER_TOURS {
        for (before, after) in (0..sample.len()).map(|at| sample.split_at(at)) {
            cases.push(Case::new(before));
            let characters = "\0\t\n\x0C Zz0!\"#&'-/;<=>?]_~".chars();
            cases.extend(characters.map(|c| Case::new(format!("{before}{c}{after}"))));
        }
    }
    cases
}
