//! The reductions that make a case smaller: repeats, tokens, then attributes and text, then options.

use std::ops::Range;

use ladle_records::Case;

use super::reduction::Reduction;
use super::repeats::outside_repeats;
use super::shrinker::{Shapes, Shrinker};
use crate::error::Error;
use crate::markup::{ANY_NAME, name_range, pieces};

/// With more pieces than this, the reductions that are tried at every place cost too much.
const FEW_PIECES: usize = 48;

impl Shrinker<'_> {
    /// Cuts off the end, by bisection, so that what is kept is the first place that fails.
    pub(super) fn truncate(&mut self) -> Result<(), Error> {
        let starts: Vec<usize> = pieces(&self.case.data).map(|piece| piece.start).collect();
        let (mut low, mut high) = (1, starts.len());
        while low < high {
            let middle = low.midpoint(high);
            let reduction = Reduction::replace(starts[middle]..self.case.data.len(), "");
            match self.first(Shapes::Any, [reduction])? {
                Some(_) => high = middle,
                None => low = middle + 1,
            }
        }
        Ok(())
    }

    /// Runs every pass until none helps, and says whether any did.
    pub(super) fn reduce(&mut self) -> Result<bool, Error> {
        let start = self.case.clone();
        loop {
            let before = self.case.clone();
            self.shrink_repeats()?;
            self.remove_units(|data| pieces(data).collect())?;
            self.exhaust(Shapes::Any, plainer_options)?;
            // A context and a tag go through different rules, so each may have a bug of its own.
            if self.oracle.knows_the_cause() {
                self.exhaust(Shapes::Any, context_as_tag)?;
            }
            if pieces(&self.case.data).count() <= FEW_PIECES {
                self.exhaust(Shapes::Any, runs_of_pieces)?;
                self.exhaust(Shapes::Any, plainer_markup)?;
                self.exhaust(Shapes::Any, plainer_pieces)?;
                self.exhaust(Shapes::Any, plainer_references)?;
                self.exhaust(Shapes::Any, plainer_name_endings)?;
            }
            self.remove_units(words)?;
            self.remove_units(characters)?;
            if self.case == before && before.data.len() <= 256 {
                self.exhaust(Shapes::Any, pairs_of_pieces)?;
                self.exhaust(Shapes::Any, plainer_characters)?;
            }
            if self.case == before {
                return Ok(self.case != start);
            }
        }
    }

    /// Removes runs of units: halves first, single ones last.
    fn remove_units(&mut self, units_of: fn(&str) -> Vec<Range<usize>>) -> Result<(), Error> {
        let mut units = outside_repeats(&self.case, units_of(&self.case.data));
        let mut size = units.len();
        while size > 0 && !self.is_spent() {
            let mut from = 0;
            while let Some(index) = self.first(
                Shapes::Any,
                units[from.min(units.len())..]
                    .chunks(size)
                    .map(|run| Reduction::remove(joined(run))),
            )? {
                from += index * size;
                units = outside_repeats(&self.case, units_of(&self.case.data));
            }
            size = if size == 1 { 0 } else { size.min(units.len()).div_ceil(2) };
        }
        Ok(())
    }
}

/// `ranges`, with those that touch made one.
fn joined(ranges: &[Range<usize>]) -> impl Iterator<Item = Range<usize>> {
    ranges.chunk_by(|a, b| a.end == b.start).map(|run| run[0].start..run[run.len() - 1].end)
}

/// A `<` before anything else is text.
fn begins_markup(piece: &str) -> bool {
    matches!(piece.as_bytes(), [b'<', b'!' | b'/' | b'?' | b'a'..=b'z' | b'A'..=b'Z', ..])
}

/// The parts of `data` that may be edited freely: all but the brackets and names of tags.
fn insides(data: &str) -> impl Iterator<Item = Range<usize>> {
    pieces(data).map(|range| {
        let piece = &data[range.clone()];
        let is_markup = begins_markup(piece) && piece.ends_with('>');
        let start = name_range(piece).map_or(usize::from(is_markup), |name| name.end);
        range.start + start..range.end - usize::from(is_markup)
    })
}

/// Attributes and words, each with the whitespace before it.
fn words(data: &str) -> Vec<Range<usize>> {
    let mut words = Vec::new();
    for inside in insides(data) {
        let mut start = inside.start;
        for word in data.as_bytes()[inside].chunk_by(|_, next| !next.is_ascii_whitespace()) {
            words.push(start..start + word.len());
            start += word.len();
        }
    }
    words
}

/// The characters that may be edited freely, each with its offset.
fn inner_characters(data: &str) -> impl Iterator<Item = (Range<usize>, char)> {
    insides(data).flat_map(|inside| {
        let start = inside.start;
        data[inside].char_indices().map(move |(at, c)| (start + at..start + at + c.len_utf8(), c))
    })
}

fn characters(data: &str) -> Vec<Range<usize>> {
    let markup: Vec<_> = pieces(data).filter(|piece| begins_markup(&data[piece.clone()])).collect();
    // Words that run together still parse, but no longer read well.
    let parts_words = |range: &Range<usize>, c: char| {
        let piece = markup.get(markup.partition_point(|piece| piece.end <= range.start));
        let is_word = |next: char| !next.is_ascii_whitespace() && next != '>';
        (c.is_ascii_whitespace() || c == '/')
            && piece.is_some_and(|piece| {
                let after_name =
                    name_range(&data[piece.clone()]).map(|name| piece.start + name.end);
                piece.start < range.start && (c != '/' || after_name == Some(range.start))
            })
            && data[range.end..].starts_with(is_word)
    };
    let free = inner_characters(data).filter(|(range, c)| !parts_words(range, *c));
    free.map(|(range, _)| range).collect()
}

fn plainer_options(case: &Case) -> Vec<Reduction> {
    let mut reductions = Vec::new();
    if !case.chunks.is_empty() {
        let singles = (0..case.chunks.len()).map(|index| index..index + 1);
        let ranges = std::iter::once(0..case.chunks.len()).chain(singles);
        reductions.extend(
            ranges.map(|dropped_chunks| Reduction { dropped_chunks, ..Reduction::default() }),
        );
    }
    if case.scripting {
        reductions.push(Reduction { scripting_off: true, ..Reduction::default() });
    }
    if case.context.is_some() {
        reductions.extend(["", "<body>"].map(as_document));
    }
    // Most rules treat both foreign namespaces alike, and one bug should be one finding.
    if let Some(name) = case.context.as_deref().and_then(|context| context.strip_prefix("math ")) {
        reductions
            .push(Reduction { context: Some(Some(format!("svg {name}"))), ..Reduction::default() });
    }
    reductions
}

/// A document may need the context as a tag to fail in the same way.
fn context_as_tag(case: &Case) -> Vec<Reduction> {
    let Some(context) = &case.context else { return Vec::new() };
    let tags: String = context.split(' ').map(|name| format!("<{name}>")).collect();
    vec![as_document(&tags), as_document(&format!("<table>{tags}"))]
}

fn as_document(start: &str) -> Reduction {
    Reduction { context: Some(None), ..Reduction::replace(0..0, start) }
}

/// Two or three pieces in a row, such as an element with its content.
fn runs_of_pieces(case: &Case) -> Vec<Reduction> {
    let all: Vec<_> = pieces(&case.data).collect();
    all.windows(3).chain(all.windows(2)).map(|run| Reduction::remove(joined(run))).collect()
}

/// Two pieces that only go together, such as a start tag and its end tag.
fn pairs_of_pieces(case: &Case) -> Vec<Reduction> {
    let all: Vec<_> = pieces(&case.data).take(12).collect();
    let pairs = all.iter().enumerate().flat_map(|(index, first)| {
        all.iter().skip(index + 2).map(|second| [first.clone(), second.clone()])
    });
    pairs.map(Reduction::remove).collect()
}

/// A tag with nothing after its name, and markup in lower case and with the fewest quotes.
fn plainer_markup(case: &Case) -> Vec<Reduction> {
    let mut reductions = Vec::new();
    for range in pieces(&case.data).filter(|range| case.data[range.clone()].starts_with('<')) {
        let piece = &case.data[range.clone()];
        let bare = name_range(piece).map(|name| format!("{}>", &piece[..name.end]));
        let plainer =
            [piece.to_ascii_lowercase(), piece.replace('\'', "\""), piece.replace('"', "")];
        let changed = bare.iter().chain(&plainer).filter(|plainer| *plainer != piece);
        reductions.extend(changed.map(|plainer| Reduction::replace(range.clone(), plainer)));
    }
    reductions
}

/// A piece that only has to be some text, or some element.
fn plainer_pieces(case: &Case) -> Vec<Reduction> {
    let plainest = [ANY_NAME.to_owned(), format!("<{ANY_NAME}>")];
    let mut reductions = Vec::new();
    for range in pieces(&case.data) {
        let piece = &case.data[range.clone()];
        let choices = if piece.starts_with('<') { &plainest[..] } else { &plainest[..1] };
        let lower = choices.iter().take_while(|choice| *choice != piece);
        reductions.extend(lower.map(|choice| Reduction::replace(range.clone(), choice)));
    }
    reductions
}

/// A character reference that only has to be some named one, or some numeric one.
fn plainer_references(case: &Case) -> Vec<Reduction> {
    let plainer = |(at, _): (usize, &str)| {
        let rest = &case.data[at + 1..];
        let is_numeric = rest.starts_with('#');
        let name = rest.bytes().skip(is_numeric.into()).take_while(u8::is_ascii_alphanumeric);
        let (length, plain) = (name.count(), if is_numeric { "65" } else { "lt" });
        let start = at + 1 + usize::from(is_numeric);
        (length > plain.len()).then(|| Reduction::replace(start..start + length, plain))
    };
    case.data.match_indices('&').filter_map(plainer).collect()
}

/// A tag's name that only has to go on after its first letters, as in `</title&lt>`.
fn plainer_name_endings(case: &Case) -> Vec<Reduction> {
    let plainer = |piece: Range<usize>| {
        let name = name_range(&case.data[piece.clone()])?;
        let name = piece.start + name.start..piece.start + name.end;
        let odd = case.data[name.clone()].find(|c: char| !c.is_ascii_alphanumeric() && c != '-')?;
        Some(Reduction::replace(name.start + odd..name.end, ANY_NAME))
    };
    pieces(&case.data).filter_map(plainer).collect()
}

/// A character that only has to be some letter, some digit, some whitespace, or anything but a letter.
fn plainer_characters(case: &Case) -> Vec<Reduction> {
    let plainer = |(range, c): (Range<usize>, char)| {
        let choices: &[&str] = match c {
            _ if c.is_ascii_whitespace() => &[" "],
            _ if c.is_ascii_digit() => &[ANY_NAME, "0", "1"],
            _ if c.is_ascii_graphic() => &[ANY_NAME],
            _ => &[ANY_NAME, "~"],
        };
        let plainer = choices.iter().take_while(move |plain| !plain.starts_with(c));
        plainer.map(move |plain| Reduction::replace(range.clone(), plain))
    };
    inner_characters(&case.data).flat_map(plainer).collect()
}
