//! From bytes to a tree. A case holds each byte as the character of that number, and its `chunks`
//! are the cuts.

use std::ops::Range;

use ladle_engines::tree::Tree;
use ladle_engines::{Abilities, Ability};
use ladle_parser::encoding::{Decoded, Source, decode};
use ladle_records::Case;

use super::comparison::{Comparison, Difference, Expected};
use crate::excerpt;
use crate::generate::Dice;
use crate::markup;

/// Stands for any encoding. No parser guesses it, so it shows whether a declaration was read.
const ANY_ENCODING: &str = "IBM866";

pub(super) struct Encodings;

impl Comparison for Encodings {
    fn name(&self) -> &'static str {
        "encoding"
    }

    fn asks(&self) -> Abilities {
        Abilities::of(&[Ability::Bytes])
    }

    fn aim(&self, dice: &mut Dice<'_, '_>, case: &mut Case) {
        *case = super::encoding_cases::case(dice);
    }

    fn large(&self, _: &[u64], number: u64) -> Option<Case> {
        super::encoding_cases::large(number)
    }

    fn cases_for(&self, _: &Case, bytes: Option<&[u8]>) -> Vec<Case> {
        Vec::from_iter(bytes.map(|bytes| Case::of_bytes([bytes])))
    }

    fn is_decided(&self, case: &Case) -> bool {
        case.byte_pieces().is_some_and(|all| decode(&all.concat(), None).source != Source::Default)
    }

    /// The decoded text, cut at the same places: a fault of that is not one of encodings.
    fn plain_case(&self, case: &Case) -> Case {
        let pieces = case.byte_pieces().unwrap_or_default();
        let bytes = pieces.concat();
        let Decoded { text, encoding, .. } = decode(&bytes, None);
        let mut end = 0;
        let cuts = pieces.iter().map(|piece| {
            end += piece.len();
            let head = decode(&bytes[..end], Some(encoding)).text;
            head.bytes().zip(text.bytes()).take_while(|(a, b)| a == b).count()
        });
        let decoded = Case { chunks: cuts.collect(), data: text.into(), ..case.clone() };
        Case { chunks: Case::of_pieces(decoded.pieces()).chunks, ..decoded }
    }

    fn difference(&self, case: &Case, ours: Expected<'_>, theirs: &Tree) -> Option<Difference> {
        let Some(given) = &theirs.details.encoding else {
            return Some(Difference::new("gives no `encoding` for `bytes`"));
        };
        let pieces = case.byte_pieces()?;
        let bytes = pieces.concat();
        let decoded = decode(&bytes, None);
        let (name, declaration) = (decoded.encoding.name(), declaration(&bytes, decoded.source));
        let is_named = given.eq_ignore_ascii_case(name);
        let is_any = name == ANY_ENCODING || labels(&case.data).next().is_none();
        let title = match &decoded.text {
            _ if is_named && ours.answer.agrees_with(theirs) => return None,
            text if is_named && text.contains('\u{FEFF}') => "mishandles U+FEFF in the text".into(),
            _ if !is_named && has_charset_elsewhere(&case.data) => {
                "takes the encoding from an element that is no `meta`".into()
            }
            _ if pieces.len() > 1 => "reads bytes differently when they come in pieces".into(),
            _ if !is_named && (is_any || decoded.source == Source::Bom) => {
                format!("does not follow {declaration}")
            }
            _ if !is_named => format!("does not take a label for {name}"),
            text if text.contains('\u{FFFD}') => "decodes malformed bytes differently".into(),
            text if text.is_ascii() && !bytes.contains(&0x1B) => {
                format!("does not follow {declaration}")
            }
            _ => format!(
                "decodes {} differently",
                name.trim_end_matches("BE").trim_end_matches("LE")
            ),
        };
        let shown = pieces.iter().map(|piece| format!("\"{}\"", piece.escape_ascii()));
        let detail =
            (bytes.len() <= 200).then(|| format!("Bytes: {}", Vec::from_iter(shown).join(", ")));
        Some(Difference::new(title).in_class("bytes").with_detail(detail))
    }

    fn describe(&self, answer: &Tree) -> Option<String> {
        let [tree, _] = excerpt::dumps(Some(answer), None);
        let name = answer.details.encoding.as_deref().unwrap_or("(no encoding)");
        (!excerpt::is_cut(&tree)).then(|| format!("{name}\n{tree}"))
    }

    /// With the label that decides changed to that of any encoding.
    fn plainer(&self, case: &Case) -> Vec<Case> {
        let relabel = |(label, width): (Range<usize>, usize)| {
            let any = format!("{:width$}", ANY_ENCODING.to_ascii_lowercase());
            let mut case = case.clone();
            for cut in case.chunks.iter_mut().filter(|cut| **cut > label.start) {
                *cut = (*cut).max(label.end) - label.len() + any.len();
            }
            case.data.replace_range(label, &any);
            case
        };
        let is_any = |case: &Case| {
            let bytes = case.byte_pieces().unwrap_or_default().concat();
            decode(&bytes, None).encoding.name() == ANY_ENCODING
        };
        // Spaces keep the length, where that is what puts a `meta` past the prescan.
        let widths = |label: Range<usize>| [0, label.len()].map(|width| (label.clone(), width));
        labels(&case.data).take(4).flat_map(widths).map(relabel).filter(is_any).take(2).collect()
    }
}

/// What the encoding of `bytes` depends on, once they are shrunk.
fn declaration(bytes: &[u8], source: Source) -> &'static str {
    let is_xml = [&b"<?xml"[..], b"<\0?\0", b"\0<\0?"].iter().any(|start| bytes.starts_with(start));
    match source {
        Source::Bom => "a byte order mark",
        _ if is_xml => "an XML declaration",
        Source::LateMeta => "a `meta` that only the tree builder meets",
        _ => "a `meta` in the first 1,024 bytes",
    }
}

/// Whether a tag that shares its rule with `meta` has a `charset`.
fn has_charset_elsewhere(data: &str) -> bool {
    let mut tags = markup::pieces(data).map(|piece| &data[piece]);
    tags.any(|tag| {
        matches!(markup::name(tag), Some("link" | "base" | "basefont" | "bgsound"))
            && tag.contains("charset")
    })
}

/// Where things that look like labels stand.
fn labels(data: &str) -> impl Iterator<Item = Range<usize>> {
    let lower = data.to_ascii_lowercase();
    let words = ["charset", "encoding"].into_iter().flat_map(|word| lower.match_indices(word));
    let ends: Vec<usize> = words.map(|(at, word)| at + word.len()).collect();
    ends.into_iter().filter_map(|end| {
        let label = data[end..].trim_start_matches([' ', '\t', '\n', '=', '"', '\'']);
        let rest =
            label.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "-_:.".contains(c));
        (rest.len() < label.len()).then_some(data.len() - label.len()..data.len() - rest.len())
    })
}
