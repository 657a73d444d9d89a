//! Text that stays text in Markdown.

use crate::evidence::Fact;
use crate::text::{clip, put, replace, title_parts, visible, visible_lines};
use crate::trees::Limit;

/// For the middle of a line, a heading or a table cell.
pub(crate) fn text(raw: &str) -> String {
    let escape = |out: &mut String, c: char| match c {
        '<' => out.push_str("&lt;"),
        '&' => out.push_str("&amp;"),
        _ => out.extend(['\\', c]),
    };
    replace(&visible(raw), |c| "<&\\`*_[]|~#$".contains(c), escape).into_owned()
}

/// A bug's title, whose code is between backticks.
pub(crate) fn title(raw: &str) -> String {
    let part = |(is_code, part)| if is_code { code(part) } else { text(part) };
    title_parts(raw).into_iter().map(part).collect()
}

/// A code span, in which hosts also leave mentions and addresses alone. Not for table cells.
pub(crate) fn code(raw: &str) -> String {
    let raw = visible(raw);
    let ticks = backticks(&raw, 1);
    let padded = raw.is_empty() || raw.starts_with(['`', ' ']) || raw.ends_with(['`', ' ']);
    let pad = if padded { " " } else { "" };
    format!("{ticks}{pad}{raw}{pad}{ticks}")
}

/// A fenced block, with a blank line after it.
pub(crate) fn block(language: &str, raw: &str) -> String {
    let fence = backticks(raw, 3);
    format!("{fence}{language}\n{}\n{fence}\n\n", visible_lines(raw))
}

/// A list, with a blank line after it.
pub(crate) fn fact_list(facts: &[Fact], limit: Limit) -> String {
    let mut out = String::new();
    for fact in facts {
        let write = if ["Standard", "Related"].contains(&fact.label) { title } else { code };
        put!(out, "- {}: {}", fact.label, write(&clip(&fact.text, 4 * limit.columns)));
        if let Some(link) = fact.link {
            put!(out, " ([standard](<{link}>))");
        }
        out.push('\n');
    }
    if !facts.is_empty() {
        out.push('\n');
    }
    out
}

/// More backticks than any run in `raw`.
fn backticks(raw: &str, least: usize) -> String {
    let longest = raw.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}
