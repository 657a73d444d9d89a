//! <https://html.spec.whatwg.org/multipage/parsing.html#changing-the-encoding-while-parsing>

use memchr::memmem;

use super::meta::Meta;
use super::prescan::{read_meta, starts_meta};
use super::{Charset, is_utf16};
use crate::tokenizer::Token;
use crate::{Observer, Parser, Rule, State};

/// The encoding to which the tree builder would change while it parses `text`.
pub(super) fn changed_encoding(text: &str, current: Charset) -> Option<Charset> {
    if is_utf16(current) || !may_declare_another(text.as_bytes(), current) {
        return None;
    }
    first_declaration(text).filter(|&declared| declared != current)
}

fn first_declaration(text: &str) -> Option<Charset> {
    let mut first = FirstDeclaration(None);
    // What was met before a limit stands. The limit is for the real parse to report.
    let _ = Parser::default().parse_observed(text, &mut first);
    first.0
}

/// Whether anything that looks like a `meta` tag, wherever it stands, might dissent.
///
/// Nearly all pages have no such thing, and are spared a parse.
fn may_declare_another(bytes: &[u8], current: Charset) -> bool {
    // Two searches that seldom stop are quicker than one that stops at every tag.
    let found = memmem::find_iter(bytes, b"<m").chain(memmem::find_iter(bytes, b"<M"));
    let mut starts: Vec<usize> = found.filter(|&at| starts_meta(&bytes[at..])).collect();
    starts.sort_unstable();
    let mut next = bytes.len();
    starts.into_iter().rev().any(|start| {
        // Stopping at the next tag keeps this linear when tags overlap.
        let tag = &bytes[start..std::mem::replace(&mut next, start)];
        read_meta(tag).is_none_or(|meta| {
            meta.has_references() || meta.for_tree_builder().is_some_and(|c| c != current)
        })
    })
}

/// The first declaration makes the encoding certain, so later ones do not count.
struct FirstDeclaration(Option<Charset>);

impl Observer for FirstDeclaration {
    fn rule(&mut self, rule: Rule, state: State<'_>) {
        if rule == Rule::InHeadMeta
            && self.0.is_none()
            && let Token::StartTag { attributes, .. } = state.token()
        {
            let pairs = attributes.map(|a| (a.name.as_bytes(), a.value.as_bytes()));
            self.0 = Meta::from_iter(pairs).for_tree_builder();
        }
    }
}

#[cfg(test)]
mod tests {
    use encoding_rs::UTF_8;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    const PIECES: [&str; 20] = [
        "<meta ",
        "<META/",
        "<meta charset=gbk>",
        "charset=",
        "charset=gbk",
        "charset=utf-8",
        "http-equiv=content-type ",
        "content=",
        "&#103;bk",
        "'",
        "\"",
        ">",
        ">",
        " ",
        "/",
        "=",
        "\r",
        "<!--",
        "<title>",
        "é",
    ];

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn sparing_the_parse_never_changes_the_answer(
            pieces in prop::collection::vec(prop::sample::select(&PIECES[..]), 0..10),
        ) {
            let text = pieces.concat();
            let parsed = first_declaration(&text).filter(|&declared| declared != UTF_8);
            prop_assert_eq!(changed_encoding(&text, UTF_8), parsed);
            if let Some(declared) = parsed {
                prop_assert_eq!(crate::encoding::decode(text.as_bytes(), None).encoding.0, declared);
            }
        }
    }
}
