//! Your parser as a cargo-fuzz target, and behind Ladle's line protocol. Write `parse`.

#![no_main]

use ladle_fuzz::{Case, TreeWriter};

ladle_fuzz::parser!(name: "my-parser", package: "soup", parse: parse);

/// Parses `case.data` with the flag `case.scripting`. If there is a `case.context`, such as `td` or
/// `svg desc`, it is a fragment in that element. Then gives `tree` each child of the result:
///
///     tree.doctype("html", "", "");
///     tree.element("http://www.w3.org/1999/xhtml", "p", [("", "id", "a")], |tree| tree.text("x"));
///
/// There are also `comment`, `processing_instruction`, `template_contents` and `quirks_mode`.
/// An error says why the parser cannot be asked this case. A panic is a finding.
fn parse(_case: &Case, _tree: &mut TreeWriter) -> Result<(), String> {
    Err("the function `parse` is not written yet".into())
}
