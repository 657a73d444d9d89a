//! Making cases: one generator and one mutator, for the built-in fuzzer and for cargo-fuzz.

mod cases;
mod contexts;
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

pub use cases::{generate, mutate, next_case};
pub use contexts::any_context;
pub(crate) use dice::Dice;
pub use dice::Entropy;
pub(crate) use variation::vary;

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
