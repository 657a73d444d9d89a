//! Expected trees as they are printed in a suite.

use std::borrow::Cow;

/// Puts each element's attributes in the order in which a dump prints them.
///
/// A dump that is in that order already comes back unchanged.
pub fn sort_attributes(dump: &str) -> Cow<'_, str> {
    let original = nodes(dump);
    let mut sorted = original.clone();
    for (index, element) in original.iter().enumerate() {
        if !element.is_element() {
            continue;
        }
        let after = &mut sorted[index + 1..];
        let belongs = |node: &&Node| node.margin == element.margin + 2 && node.name().is_some();
        let run = &after[..after.iter().take_while(belongs).count()];
        // Text such as `"a="b"` looks like an attribute, but can only come last.
        let last = run.iter().rposition(|node| !node.text().starts_with('"'));
        let key = |node: &Node| -> Vec<u16> { node.name().unwrap_or("").encode_utf16().collect() };
        after[..last.map_or(0, |last| last + 1)].sort_by_cached_key(key);
    }
    if sorted == original {
        return dump.into();
    }
    let printed: Vec<&str> = sorted.iter().map(|node| node.printed).collect();
    printed.join("\n").into()
}

/// The first thing that keeps `dump` from being a tree, and how many lines precede it.
pub(super) fn find_flaw(dump: &str) -> Option<(usize, &'static str)> {
    const NO_BAR: &str = "a line of the tree must start with \"| \"";
    if !dump.is_empty() && !dump.starts_with("| ") {
        return Some((0, NO_BAR));
    }
    let mut line = 0;
    for node in nodes(dump) {
        if node.printed.contains('\n') && node.closer().is_none() {
            return Some((line + 1, NO_BAR));
        }
        if node.is_open() || node.text().is_empty() {
            return Some((line, "this node is cut off, or stray text follows it"));
        }
        line += node.printed.split('\n').count();
    }
    None
}

/// A node or attribute, with all the lines that it spans.
#[derive(Clone, Copy, PartialEq)]
struct Node<'a> {
    printed: &'a str,
    /// The width of the bar and the indentation.
    margin: usize,
    /// The first line, without the margin.
    head: &'a str,
}

fn nodes(dump: &str) -> Vec<Node<'_>> {
    let mut nodes: Vec<Node> = Vec::new();
    let mut end = 0;
    for line in dump.split_inclusive('\n') {
        let start = end;
        end += line.len();
        let line = if end < dump.len() { &line[..line.len() - 1] } else { line };
        match nodes.last_mut() {
            Some(node)
                if !line.starts_with("| ") || (node.is_open() && node.closer().is_some()) =>
            {
                node.printed = &dump[start - 1 - node.printed.len()..start + line.len()];
            }
            _ => {
                let head = line.strip_prefix('|').unwrap_or(line);
                let head = head.trim_start_matches(' ');
                nodes.push(Node { printed: line, margin: line.len() - head.len(), head });
            }
        }
    }
    nodes
}

impl<'a> Node<'a> {
    fn text(&self) -> &'a str {
        &self.printed[self.margin..]
    }

    fn is_element(&self) -> bool {
        let text = self.text();
        text.starts_with('<') && text.ends_with('>') && !text[1..].starts_with(['!', '?'])
    }

    /// The name, if this can be an attribute. Only a name's first character can be `=`.
    fn name(&self) -> Option<&'a str> {
        let (end, _) = self.head.match_indices("=\"").find(|&(at, _)| at > 0)?;
        self.text().ends_with('"').then(|| &self.head[..end])
    }

    /// For a kind of node that can span lines: the length of its opener, and what closes it.
    fn closer(&self) -> Option<(usize, &'static str)> {
        let head = self.head;
        let attribute = head.find("=\"").map(|at| (at + 2, "\""));
        if head.starts_with('"') {
            Some((1, "\""))
        } else if head.starts_with("<!-- ") {
            Some((4, "-->"))
        } else if head.starts_with("<!DOCTYPE ") || is_instruction(head) {
            Some((2, ">"))
        } else if self.is_element() && !self.printed.contains('\n') {
            None
        } else {
            attribute
        }
    }

    fn is_open(&self) -> bool {
        match self.closer() {
            Some((opener, closer)) => !self.text()[opener..].ends_with(closer),
            None => self.head.starts_with('<') && !self.head.ends_with('>'),
        }
    }
}

/// An attribute's name can start with `<?` too, but holds no space.
fn is_instruction(head: &str) -> bool {
    let target = head.split(' ').next().unwrap_or(head);
    target.starts_with("<?") && !target.contains("=\"")
}
