//! Making cases: one generator and one mutator, for the built-in fuzzer and for cargo-fuzz.

mod dice;
pub(crate) mod large;
mod mutate;
pub(crate) mod sweep;
mod variation;
pub(crate) mod vocabulary;
mod writer;

use std::fmt::Write;

use arbitrary::{Arbitrary, Unstructured};
use ladle_records::Case;

pub(crate) use dice::Dice;
pub use dice::Entropy;
pub(crate) use variation::vary;
use writer::{Writer, any_tag};

/// Cases stop growing at about this many bytes.
pub(crate) const LONGEST: usize = 1024;

/// A generated case, for use with `arbitrary`.
#[derive(Clone, Debug)]
pub struct Soup(pub Case);

impl<'a> Arbitrary<'a> for Soup {
    fn arbitrary(source: &mut Unstructured<'a>) -> arbitrary::Result<Self> {
        let mut case = Case::default();
        generate(source, &mut case);
        Ok(Self(case))
    }
}

/// Overwrites `case` with a new one. Any bytes will do.
pub fn generate(source: &mut Unstructured<'_>, case: &mut Case) {
    let dice = &mut Dice(source);
    case.data.clear();
    let context = dice.one_in(5).then(|| context_parts(dice));
    Writer::new(dice, &mut case.data).document(context.map(|[_, name]| name));
    // Parsers change their ways once a stack outgrows its first room.
    if dice.one_in(64) {
        let parents = dice.pick(&["<x>", "<div>"]).repeat(dice.below(70));
        case.data.insert_str(0, &parents);
    }
    if dice.one_in(8) {
        mutate::edit_characters(dice, &mut case.data);
    }
    case.scripting = dice.one_in(4);
    case.context = context.map(join_context);
    choose_chunks(dice, case);
}

/// Changes `case` a little, perhaps with pieces of `other`.
pub fn mutate(source: &mut Unstructured<'_>, case: &mut Case, other: &Case) {
    let dice = &mut Dice(source);
    for _ in 0..dice.pick(&[1, 1, 2, 2, 3, 4]) {
        mutate::once(dice, case, other);
    }
    case.data.truncate(case.data.floor_char_boundary(LONGEST));
    choose_chunks(dice, case);
}

/// Overwrites `case` with a new one, or with a mutation of an entry of `corpus`.
pub fn next_case(source: &mut Unstructured<'_>, corpus: &[Case], case: &mut Case) {
    let mut dice = Dice(source);
    if corpus.is_empty() || dice.one_in(2) {
        return generate(source, case);
    }
    let (parent, other) = (&corpus[dice.below(corpus.len())], &corpus[dice.below(corpus.len())]);
    case.data.clone_from(&parent.data);
    case.context.clone_from(&parent.context);
    case.scripting = parent.scripting;
    mutate(source, case, other);
}

/// Any fragment context.
pub fn any_context(source: &mut Unstructured<'_>) -> String {
    context(&mut Dice(source))
}

fn context(dice: &mut Dice<'_, '_>) -> String {
    join_context(context_parts(dice))
}

fn join_context(parts @ [prefix, name]: [&str; 2]) -> String {
    if prefix.is_empty() { name.to_ascii_lowercase() } else { parts.concat() }
}

/// The namespace's prefix, and the name.
fn context_parts(dice: &mut Dice<'_, '_>) -> [&'static str; 2] {
    const STEERING: &[&str] =
        &["div", "select", "html", "head", "body", "frameset", "form", "template"];
    match dice.below(16) {
        0 => ["svg ", dice.pick(vocabulary::SVG)],
        1 => ["math ", dice.pick(vocabulary::MATHML)],
        2 if dice.one_in(2) => ["svg ", dice.pick(STEERING)],
        2 => [dice.pick(&["svg ", "math "]), any_tag(dice)],
        3..=5 => ["", dice.pick(vocabulary::TABLE)],
        6..=9 => ["", dice.pick(STEERING)],
        10 | 11 => ["", dice.pick(vocabulary::RAW_TEXT)],
        _ => ["", any_tag(dice)],
    }
}

fn choose_chunks(dice: &mut Dice<'_, '_>, case: &mut Case) {
    case.chunks.clear();
    if dice.one_in(64) {
        let cuts = (0..=dice.below(4))
            .map(|_| case.data.floor_char_boundary(dice.below(case.data.len() + 1)));
        case.chunks.extend(cuts);
        case.chunks.sort_unstable();
        case.chunks.dedup();
    }
}

/// The vocabulary, in the form of a libFuzzer dictionary. `corpus/html.dict` is a copy.
pub fn dictionary() -> String {
    use vocabulary::*;
    let tags = FAMILIES.iter().copied().flatten();
    let mut words: Vec<String> =
        tags.clone().flat_map(|tag| [format!("<{tag}>"), format!("</{tag}>")]).collect();
    let attributes = tags.flat_map(|tag| steering_attributes(tag)).chain(FOREIGN_ATTRIBUTES);
    words.extend(attributes.map(|attribute| format!(" {attribute}")));
    words.extend(
        [REFERENCES, ODD_MARKUP, MARKERS, &["<!DOCTYPE html", " PUBLIC ", " SYSTEM "]]
            .concat()
            .into_iter()
            .map(String::from),
    );
    words.sort();
    words.dedup();
    let mut dictionary = String::from(
        "# Written from diff/src/generate/vocabulary.rs; a test keeps the two alike.\n",
    );
    for word in words {
        let _ = writeln!(dictionary, "\"{}\"", word.replace('"', "\\\""));
    }
    dictionary
}
