//! The html5lib dump, held without its indentation.

use std::fmt;

use crate::{AttributeNamespace, Namespace};

/// A tree as the rows of its html5lib dump.
///
/// The printed form is quadratic in depth; this one is linear, so it is what gets compared.
/// `Display` prints it, with no final newline.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Dump {
    text: String,
    rows: Vec<RowEnd>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct RowEnd {
    depth: usize,
    end: usize,
}

/// One node or attribute of a [`Dump`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Row<'a> {
    /// Zero for a child of the root.
    pub depth: usize,
    /// What follows the indentation. It may hold newlines.
    pub text: &'a str,
}

impl Dump {
    /// Reads a printed dump. A line that does not start with `| ` continues the row before.
    ///
    /// Returns `None` if the first line is no row. Printing the result gives `printed` back.
    pub fn parse(printed: &str) -> Option<Self> {
        let mut dump = Self::default();
        if !printed.is_empty() {
            for row in printed.strip_prefix("| ")?.split("\n| ") {
                let depth = (row.len() - row.trim_start_matches(' ').len()) / 2;
                dump.push_row(depth, &[&row[depth * 2..]]);
            }
        }
        Some(dump)
    }

    /// Removes every row and keeps the memory.
    pub fn clear(&mut self) {
        self.text.clear();
        self.rows.clear();
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether there is no row.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The length in bytes of the printed form, give or take the final newline.
    pub fn printed_len(&self) -> usize {
        let margins: usize = self.rows.iter().map(|row| 3 + 2 * row.depth).sum();
        self.text.len() + margins
    }

    /// The row at `index`.
    pub fn row(&self, index: usize) -> Option<Row<'_>> {
        (index < self.len()).then(|| self.row_at(index))
    }

    /// The rows in tree order.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'_>> + ExactSizeIterator {
        (0..self.len()).map(|index| self.row_at(index))
    }

    fn row_at(&self, index: usize) -> Row<'_> {
        let start = index.checked_sub(1).map_or(0, |i| self.rows[i].end);
        let RowEnd { depth, end } = self.rows[index];
        let text = &self.text[start..end];
        Row { depth, text }
    }

    /// Adds a row made of `parts`.
    #[inline(always)]
    pub fn push_row(&mut self, depth: usize, parts: &[&str]) {
        for part in parts {
            self.text.push_str(part);
        }
        let end = self.text.len();
        self.rows.push(RowEnd { depth, end });
    }

    /// Adds an element with its attributes, each a namespace, a local name and a value.
    #[inline]
    pub fn push_element<'a>(
        &mut self,
        depth: usize,
        namespace: Namespace,
        name: &str,
        attributes: impl ExactSizeIterator<Item = (Option<AttributeNamespace>, &'a str, &'a str)>,
    ) {
        match namespace {
            Namespace::Html => self.push_row(depth, &["<", name, ">"]),
            _ => self.push_row(depth, &["<", namespace.designator(), name, ">"]),
        }
        let count = attributes.len();
        let attributes = attributes.map(|(namespace, name, value)| {
            let designator = namespace.map_or("", AttributeNamespace::designator);
            [designator, name, "=\"", value, "\""]
        });
        if count < 2 {
            return attributes.for_each(|parts| self.push_row(depth + 1, &parts));
        }
        let mut sorted: Vec<_> = attributes.collect();
        let key = |parts: &[&'a str; 5]| parts[0].encode_utf16().chain(parts[1].encode_utf16());
        sorted.sort_by(|a, b| key(a).cmp(key(b)));
        for parts in sorted {
            self.push_row(depth + 1, &parts);
        }
    }

    /// Adds a text node.
    #[inline]
    pub fn push_text(&mut self, depth: usize, data: &str) {
        self.push_row(depth, &["\"", data, "\""]);
    }

    /// Adds a comment.
    pub fn push_comment(&mut self, depth: usize, data: &str) {
        self.push_row(depth, &["<!-- ", data, " -->"]);
    }

    /// Adds a processing instruction.
    pub fn push_processing_instruction(&mut self, depth: usize, target: &str, data: &str) {
        self.push_row(depth, &["<?", target, " ", data, "?>"]);
    }

    /// Adds a doctype.
    pub fn push_doctype(&mut self, depth: usize, name: &str, public_id: &str, system_id: &str) {
        if public_id.is_empty() && system_id.is_empty() {
            self.push_row(depth, &["<!DOCTYPE ", name, ">"]);
        } else {
            let ids = format!(" \"{public_id}\" \"{system_id}\"");
            self.push_row(depth, &["<!DOCTYPE ", name, &ids, ">"]);
        }
    }

    /// Adds the row under which a template's contents stand.
    pub fn push_template_contents(&mut self, depth: usize) {
        self.push_row(depth, &["content"]);
    }
}

impl fmt::Display for Dump {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut margin = String::from("\n| ");
        for (index, row) in self.rows().enumerate() {
            let width = 3 + 2 * row.depth;
            while margin.len() < width {
                margin.push_str("  ");
            }
            f.write_str(&margin[usize::from(index == 0)..width])?;
            f.write_str(row.text)?;
        }
        Ok(())
    }
}
