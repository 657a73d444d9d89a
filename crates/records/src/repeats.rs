//! The long repeats in a case, by which a large one is shrunk and shown.

use std::ops::Range;

use crate::Case;

const LONGEST_UNIT: usize = 64;
/// Less than this is read as easily as its short form.
const FEWEST_COPIES: usize = 16;
const FEWEST_BYTES: usize = 64;

/// Copies of one unit in a row. They may differ in their digits, as numbered attributes do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repeat {
    /// The offset of the first copy.
    pub start: usize,
    /// The bytes in one copy.
    pub unit: usize,
    /// How many copies there are.
    pub count: usize,
}

impl Repeat {
    /// Where the copies with these numbers stand.
    pub fn copies(&self, numbers: Range<usize>) -> Range<usize> {
        self.start + numbers.start * self.unit..self.start + numbers.end * self.unit
    }

    /// Where all of it stands.
    pub fn range(&self) -> Range<usize> {
        self.copies(0..self.count)
    }

    /// Its unit in `data`, if all copies are the same.
    pub fn exact_unit<'a>(&self, data: &'a str) -> Option<&'a str> {
        let is_exact = data[self.copies(1..self.count)] == data[self.copies(0..self.count - 1)];
        is_exact.then(|| &data[self.copies(0..1)])
    }

    /// The longest with a `unit` of this length that goes through `at`, and begins at `from` or later.
    fn through(data: &str, from: usize, at: usize, unit: usize) -> Option<Self> {
        let bytes = data.as_bytes();
        // Digits alone, as in a reference, count only if they are equal.
        let is_numbered = !bytes.get(at..at + unit)?.iter().all(u8::is_ascii_digit);
        let recurs = |&index: &usize| {
            let pair = [bytes[index], bytes[index + unit]];
            pair[0] == pair[1] || (is_numbered && pair.iter().all(u8::is_ascii_digit))
        };
        let ahead = (at..bytes.len() - unit).take_while(recurs).count();
        if ahead < unit {
            return None;
        }
        let first = data.ceil_char_boundary(at - (from..at).rev().take_while(recurs).count());
        let end = data.floor_char_boundary(at + ahead + unit).max(first);
        // What is left over may go to either side, and a unit reads best from the start of a token.
        let starts = first..=first + (end - first) % unit;
        let rank =
            |&start: &usize| b"<& ".iter().position(|&byte| byte == bytes[start]).unwrap_or(3);
        let start = starts.filter(|&start| data.is_char_boundary(start)).min_by_key(rank)?;
        let count = (end - start) / unit;
        let repeat = Self { start, unit, count };
        let is_long = count >= FEWEST_COPIES && count * unit >= FEWEST_BYTES;
        (is_long && data.is_char_boundary(repeat.range().end)).then_some(repeat)
    }
}

impl Case {
    /// The long repeats in its data, in order and apart from each other.
    pub fn repeats(&self) -> Vec<Repeat> {
        let (mut repeats, mut from) = (Vec::new(), 0);
        // Each repeat holds such a place with two copies after it.
        for at in (0..self.data.len()).step_by(FEWEST_BYTES / 4) {
            let mut units = (1..=LONGEST_UNIT).filter(|_| at >= from);
            if let Some(repeat) = units.find_map(|unit| Repeat::through(&self.data, from, at, unit))
            {
                from = repeat.range().end;
                repeats.push(repeat);
            }
        }
        repeats
    }

    /// Its data in words, with the markup between backticks: "`<p>`, `<span>` 513 times, `x`".
    /// None if it has no long repeat.
    pub fn short_form(&self) -> Option<String> {
        let code =
            |range: Range<usize>| (!range.is_empty()).then(|| format!("`{}`", &self.data[range]));
        let (mut parts, mut from) = (Vec::new(), 0);
        for repeat in self.repeats() {
            let count = repeat.count;
            let [first, last] =
                [0..1, count - 1..count].map(|copy| &self.data[repeat.copies(copy)]);
            parts.extend(code(from..repeat.start));
            parts.push(match repeat.exact_unit(&self.data) {
                Some(unit) => format!("`{unit}` {count} times"),
                None => format!("{count} like `{first}` up to `{last}`"),
            });
            from = repeat.range().end;
        }
        parts.extend(code(from..self.data.len()));
        (from > 0).then(|| parts.join(", "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn short(parts: &[(&str, usize)]) -> Option<String> {
        Case::new(String::from_iter(parts.iter().map(|(unit, count)| unit.repeat(*count))))
            .short_form()
    }

    #[test]
    fn a_repeat_is_named_by_its_unit_and_count() {
        assert_eq!(short(&[("<span>", 513)]).unwrap(), "`<span>` 513 times");
        let nested = short(&[("<p>", 1), ("<span>", 16), ("<b>", 1)]);
        assert_eq!(nested.unwrap(), "`<p>`, `<span>` 16 times, `<b>`");
        let two = short(&[("é", 100), ("&#", 1), ("0", 64), ("65;", 1)]);
        assert_eq!(two.unwrap(), "`é` 100 times, `&#`, `0` 64 times, `65;`");
        assert_eq!(short(&[("<span>", 15), ("x", 63)]), None);
    }

    #[test]
    fn copies_may_be_numbered() {
        let attributes: String = (1000..1300).map(|number| format!(" a{number}")).collect();
        let form = short(&[("<p", 1), (&attributes, 1), (">", 1)]);
        assert_eq!(form.unwrap(), "`<p`, 300 like ` a1000` up to ` a1299`, `>`");
    }

    #[test]
    fn every_repeat_is_found_at_every_offset_and_cuts_no_character() {
        for unit in ["x", "é", "\r\n😀", "<i a=b c=\"d\"></i>", "\u{2060}\u{20A0}"] {
            for offset in 0..40 {
                let count = FEWEST_COPIES.max(FEWEST_BYTES.div_ceil(unit.len()));
                let data = ["©".repeat(offset / 2), "-".repeat(offset % 2), unit.repeat(count)];
                let case = Case::new(data.concat() + "è");
                let found = Repeat { start: offset, unit: unit.len(), count };
                assert_eq!(case.repeats(), [found], "{case:?}");
            }
        }
    }
}
