//! Shrinking a long repeat as one thing, so that a limit is found in a few tries.

use std::ops::Range;

use ladle_records::{Case, Repeat};

use super::reduction::Reduction;
use super::shrinker::{Shapes, Shrinker};
use crate::error::Error;
use crate::markup::{ANY_NAME, pieces};

impl Shrinker<'_> {
    /// Brings each repeat down to the fewest and plainest copies that fail.
    pub(super) fn shrink_repeats(&mut self) -> Result<(), Error> {
        // From the last on, so that the others stay where they are.
        for mut repeat in self.case.repeats().into_iter().rev() {
            let is_exact = repeat.exact_unit(&self.case.data).is_some();
            repeat.count = self.fewest(repeat, |kept, count| kept..count)?;
            if !is_exact {
                self.fewest(repeat, |kept, count| 0..count - kept)?;
            }
        }
        self.exhaust(Shapes::Any, plainer_repeats).map(drop)
    }

    /// Bisects the count, and returns it. `dropped` gives the copies that go so that some are kept.
    fn fewest(
        &mut self,
        repeat: Repeat,
        dropped: fn(usize, usize) -> Range<usize>,
    ) -> Result<usize, Error> {
        let (mut low, mut count) = (0, repeat.count);
        // Most repeats do not matter, or have been shrunk before.
        let mut first_tries = [0, count.saturating_sub(1)].into_iter();
        while low < count {
            let kept = first_tries.next().unwrap_or(low.midpoint(count));
            let reduction = Reduction::remove([repeat.copies(dropped(kept, count))]);
            match self.first(Shapes::Any, [reduction])? {
                Some(_) => count = kept,
                None => low = kept + 1,
            }
        }
        Ok(count)
    }
}

/// Letters in place of the copies that only take up room, or a smaller unit in every copy.
fn plainer_repeats(case: &Case) -> Vec<Reduction> {
    let mut reductions = Vec::new();
    for repeat in case.repeats() {
        let Some(unit) = repeat.exact_unit(&case.data).filter(|&unit| unit != ANY_NAME) else {
            continue;
        };
        // A parser counts bytes, UTF-16 or characters. The last copies may be at a buffer's edge.
        let mut lengths = vec![unit.len(), unit.encode_utf16().count(), unit.chars().count()];
        lengths.dedup();
        for padded in [repeat.count, repeat.count - 2] {
            reductions.extend(lengths.iter().map(|length| {
                Reduction::replace(repeat.copies(0..padded), &ANY_NAME.repeat(padded * length))
            }));
        }
        let words = unit.match_indices(' ').map(|(start, _)| {
            let length = unit[start + 1..].find([' ', '>']);
            start..length.map_or(unit.len(), |length| start + 1 + length)
        });
        for part in pieces(unit).chain(words).filter(|part| part.len() < unit.len()) {
            let smaller = [&unit[..part.start], &unit[part.end..]].concat();
            reductions.push(Reduction::replace(repeat.range(), &smaller.repeat(repeat.count)));
        }
    }
    reductions
}

/// Those of `units` that lie in no repeat. Every copy would cost a try, with the same result.
pub(super) fn outside_repeats(case: &Case, mut units: Vec<Range<usize>>) -> Vec<Range<usize>> {
    let repeats = case.repeats();
    units.retain(|unit| {
        let next = repeats.get(repeats.partition_point(|repeat| repeat.range().end < unit.end));
        next.is_none_or(|repeat| unit.start < repeat.start)
    });
    units
}

#[cfg(test)]
mod tests {
    use super::super::{Oracle, shrink};
    use super::*;

    struct Counted<F>(F, usize);

    impl<F: Fn(&str) -> bool> Oracle for Counted<F> {
        fn batch_size(&self) -> usize {
            1
        }

        fn fails(&mut self, cases: &[Case]) -> Result<Vec<Option<u64>>, Error> {
            self.1 += cases.len();
            Ok(cases.iter().map(|case| self.0(&case.data).then_some(0)).collect())
        }

        fn is_out_of_time(&self) -> bool {
            false
        }
    }

    fn shrunk(data: String, fails: impl Fn(&str) -> bool) -> String {
        let mut oracle = Counted(fails, 0);
        let case = shrink(&Case::new(data), 0, &mut oracle).unwrap().case;
        assert!(oracle.1 < 250, "{} tries", oracle.1);
        case.short_form().unwrap_or(case.data)
    }

    #[test]
    fn a_limit_is_shrunk_to_its_threshold() {
        let data = format!("a<a b=\"{}\">c", "é".repeat(60_000));
        let is_cut =
            |data: &str| data.split(['"', '>']).nth(1).is_some_and(|it| it.chars().count() > 2048);
        assert_eq!(shrunk(data, is_cut), "`<x \"`, `x` 2049 times, `>`");
        let is_deep = |data: &str| data.matches("<span").count() > 512;
        assert_eq!(shrunk("<span a=b>c".repeat(2100), is_deep), "`<span>` 513 times");
    }

    #[test]
    fn numbered_copies_go_from_both_ends() {
        let data = format!("<x{}>", String::from_iter((1000..3100).map(|n| format!(" a{n}"))));
        let has_many = |data: &str| data.matches(" a").count() > 256;
        assert_eq!(shrunk(data.clone(), has_many), "`<x`, 257 like ` a1000` up to ` a1256`, `>`");
        assert_eq!(shrunk(data, |data| data.contains(" a2345")), "<x a2345>");
    }

    #[test]
    fn what_leads_up_to_the_edge_of_a_buffer_becomes_letters() {
        let fails = |data: &str| data.get(24_575..24_577) == Some("&l");
        let form = shrunk(format!("xxxxx{}", "&lt;\r\n".repeat(20_000)), fails);
        assert_eq!(form, "`x` 24569 times, `&lt;\r\n&l`");
    }
}
