//! What a witness needs, as a pattern that longer cases can hold, and can be rid of.

use std::ops::Range;

use ladle_records::Case;

use crate::markup::{ANY_NAME, hash, name_range, pieces};

/// A tag, a kind of other markup, or an odd character.
struct Mark {
    key: u64,
    /// What to remove to be rid of it.
    range: Range<usize>,
}

/// The marks of a case, in order. Plain text has none.
#[derive(Default)]
pub(crate) struct Marks {
    all: Vec<Mark>,
    /// A bit for each key, which rules most patterns out at once.
    bits: u128,
    context: Option<String>,
}

impl Marks {
    pub(crate) fn of(case: &Case) -> Self {
        let mut all = Vec::new();
        for range in pieces(&case.data) {
            let piece = &case.data[range.clone()];
            let name = name_range(piece);
            let key = match &name {
                Some(name) if piece[name.clone()] == *ANY_NAME => None,
                Some(name) => Some(&piece[..name.end]),
                None if piece.starts_with("<!") => declaration(piece),
                None => piece.starts_with('<').then(|| piece.get(..2).unwrap_or("<")),
            };
            let mark =
                |key: &str| Mark { key: hash(key.to_ascii_lowercase()), range: range.clone() };
            all.extend(key.map(mark));
            let inside = name.map(|name| range.start + name.end..range.end - 1);
            if let Some(inside) = inside.filter(|inside| piece.ends_with('>') && !inside.is_empty())
            {
                all.push(Mark { key: hash(("inside", piece.ends_with("/>"))), range: inside });
            }
            for (at, c) in piece.char_indices().filter(|&(_, c)| is_odd(c)) {
                let next = piece[at + c.len_utf8()..].chars().next().filter(|_| c == '&');
                let sort = next.map(|next| (next == '#', next.is_ascii_alphabetic()));
                let start = range.start + at;
                all.push(Mark { key: hash((c, sort)), range: start..start + c.len_utf8() });
            }
        }
        let bits = all.iter().fold(0, |bits, mark| bits | bit(mark.key));
        Self { all, bits, context: case.context.clone() }
    }
}

/// How a piece that starts with `<!` begins. A bogus comment such as `<!do` is no doctype.
fn declaration(piece: &str) -> Option<&str> {
    let begins = |word: &str| piece.get(..word.len()).filter(|own| own.eq_ignore_ascii_case(word));
    begins("<!doctype").or(begins("<![CDATA[")).or(piece.get(..3)).or(Some("<!"))
}

fn is_odd(c: char) -> bool {
    c == '&' || c.is_control() || !c.is_ascii()
}

fn bit(key: u64) -> u128 {
    1 << (key % 128)
}

/// The marks of a witness, in order, and its context.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pattern {
    keys: Vec<u64>,
    bits: u128,
    context: Option<String>,
    is_unbroken: bool,
}

impl Pattern {
    pub(crate) fn of(witness: &Case) -> Self {
        let Marks { all, bits, context } = Marks::of(witness);
        Self { keys: all.iter().map(|mark| mark.key).collect(), bits, context, is_unbroken: false }
    }

    /// With `is_unbroken`, a case holds it only if no other mark stands between its own.
    pub(crate) fn unbroken(self, is_unbroken: bool) -> Self {
        Self { is_unbroken, ..self }
    }

    /// Whether every case holds it.
    pub(crate) fn is_empty(&self) -> bool {
        self.keys.is_empty() && self.context.is_none()
    }

    pub(crate) fn is_in(&self, marks: &Marks) -> bool {
        let context_fits = match (&self.context, &marks.context) {
            // The plainest name stands for any, in the namespace that goes before it.
            (Some(own), Some(other)) => match own.strip_suffix(ANY_NAME) {
                Some(namespace @ ("" | "svg " | "math ")) => other.starts_with(namespace),
                _ => own == other,
            },
            (own, _) => own.is_none(),
        };
        marks.bits & self.bits == self.bits
            && context_fits
            && (self.keys.is_empty() || self.ends(marks).next().is_some())
    }

    /// The marks that complete it.
    fn ends<'a>(&'a self, marks: &'a Marks) -> impl Iterator<Item = &'a Mark> {
        let (last, earlier) =
            self.keys.split_last().map_or((None, &[][..]), |(l, e)| (Some(*l), e));
        let mut met = 0;
        marks.all.iter().enumerate().filter_map(move |(index, mark)| {
            let follows = || marks.all[index - met..index].iter().map(|one| &one.key).eq(earlier);
            let ends = met == earlier.len() && Some(mark.key) == last;
            let ends = ends && (!self.is_unbroken || follows());
            met += usize::from(earlier.get(met) == Some(&mark.key));
            ends.then_some(mark)
        })
    }
}

pub(crate) fn holds_any(case: &Case, patterns: &[Pattern]) -> bool {
    !patterns.is_empty() && {
        let marks = Marks::of(case);
        patterns.iter().any(|pattern| pattern.is_in(&marks))
    }
}

/// Removes from `case` the last mark of each of `patterns` that it holds, and says whether any went.
pub(crate) fn remove_patterns<'a>(
    case: &mut Case,
    patterns: impl Iterator<Item = &'a Pattern> + Clone,
) -> bool {
    // What is left on the two sides of a gap can form a pattern anew, though not for long.
    const MOST_REMOVALS: usize = 64;
    for removals in 0..MOST_REMOVALS {
        let marks = Marks::of(case);
        let mut held = patterns.clone().filter(|one| !one.is_empty() && one.is_in(&marks));
        match held.next() {
            None => return removals > 0,
            Some(pattern) if pattern.keys.is_empty() => case.context = None,
            Some(pattern) => remove(case, pattern.ends(&marks).map(|mark| mark.range.clone())),
        }
    }
    true
}

/// Removes `ranges`, which are in order. Line feeds inside them stay, so that lines keep their numbers.
pub(crate) fn remove(case: &mut Case, ranges: impl IntoIterator<Item = Range<usize>>) {
    let (mut kept, mut from) = (String::with_capacity(case.data.len()), 0);
    for range in ranges {
        // Two marks of one tag have one key only if their hashes collide.
        if range.start < from {
            continue;
        }
        kept.push_str(&case.data[from..range.start]);
        kept.extend(case.data[range.clone()].matches('\n').filter(|_| range.len() > 1));
        from = range.end;
    }
    case.data = kept + &case.data[from..];
    case.chunks.clear();
}

#[cfg(test)]
mod tests {
    use super::*;

    fn holds(data: &str, witness: &str) -> bool {
        Pattern::of(&Case::new(witness)).is_in(&Marks::of(&Case::new(data)))
    }

    #[test]
    fn order_count_and_kind_matter_and_what_stands_between_does_not() {
        assert!(holds("a<TABLE id=1><p>&amp;<table>", "<table><x>&lt<table>"));
        assert!(!holds("<table>", "<table><table>") && !holds("</p><svg>", "<svg></p>"));
        assert!(!holds("<svg><p>", "<svg></p>") && !holds("&lt", "&#65") && !holds("<a>", "<a b>"));
    }

    #[test]
    fn the_plainest_context_stands_for_any_in_its_namespace() {
        let within = |context: &str| Case { context: Some(context.into()), ..Case::new("</p>") };
        let fits = |own, other| Pattern::of(&within(own)).is_in(&Marks::of(&within(other)));
        assert!(fits("x", "td") && fits("x", "svg g") && fits("svg x", "svg g"));
        assert!(!fits("svg x", "math mi") && !fits("svg x", "td") && !fits("svg g", "svg x"));
    }

    #[test]
    fn a_bogus_comment_is_no_doctype_and_no_cdata_section() {
        assert!(!holds("<!DOCTYPE html>", "<!do") && !holds("<![CDATA[a]]>", "<![C"));
        assert!(holds("<!DOCTYPE html>", "<!doctype") && holds("<!d>", "<!do"));
    }

    #[test]
    fn a_nul_is_no_attribute() {
        assert!(!holds("<a b>", "\0") && !holds("\0", "<x b>"));
    }

    #[test]
    fn an_unbroken_pattern_spares_what_has_other_tags_between() {
        let pattern = Pattern::of(&Case::new("<table><table>")).unbroken(true);
        let mut case = Case::new("<table><td><table><table>x");
        assert!(remove_patterns(&mut case, [&pattern].into_iter()));
        assert_eq!(case.data, "<table><td><table>x");
    }
}
