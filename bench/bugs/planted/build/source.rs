//! Editing a file by spans, so that every line keeps its number.

use std::ops::Range;

use syn::spanned::Spanned;

pub struct Source<'a> {
    text: &'a str,
    /// What replaces each range, and its rank among the edits that start at one place.
    edits: Vec<(Range<usize>, isize, String)>,
}

pub fn range(node: &impl Spanned) -> Range<usize> {
    node.span().byte_range()
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, edits: Vec::new() }
    }

    /// The original text, on one line.
    pub fn slice(&self, range: Range<usize>) -> String {
        self.slice_without(range, &[])
    }

    /// The same, but for `cuts`, which are in order.
    pub fn slice_without(&self, range: Range<usize>, cuts: &[Range<usize>]) -> String {
        let starts = [range.start].into_iter().chain(cuts.iter().map(|cut| cut.end));
        let ends = cuts.iter().map(|cut| cut.start).chain([range.end]);
        let text: String = starts.zip(ends).map(|(start, end)| &self.text[start..end]).collect();
        let lines = text.lines().map(str::trim).filter(|line| !line.starts_with("//"));
        lines.collect::<Vec<_>>().join(" ").replace(" .", ".")
    }

    pub fn text(&self, node: &impl Spanned) -> String {
        self.slice(range(node))
    }

    /// Puts text around `range`. Of two calls for nested ranges, the outer one must come first.
    pub fn wrap(&mut self, range: Range<usize>, before: &str, after: &str) {
        let rank = self.edits.len() as isize + 1;
        self.edits.push((range.start..range.start, rank, before.into()));
        self.edits.push((range.end..range.end, -rank, after.into()));
    }

    pub fn replace(&mut self, range: Range<usize>, text: &str) {
        self.edits.push((range, isize::MAX, text.into()));
    }

    pub fn finish(mut self) -> String {
        self.edits.sort_by_key(|(range, rank, _)| (range.start, *rank));
        let (mut edited, mut copied) = (String::new(), 0);
        for (range, _, text) in &self.edits {
            edited.extend([&self.text[copied..range.start], text]);
            copied = range.end;
        }
        edited + &self.text[copied..]
    }
}
