//! Each item that the released docs and targets show. Never edit it: it must go on compiling, and
//! so must `released_init_rust.rs`, which is what `ladle init rust` wrote then.

#![no_main]

use ladle_fuzz::{Case, QuirksMode, TreeWriter};

ladle_fuzz::parser!(name: "my-parser", package: "soup", parse: parse);

fn parse(case: &Case, tree: &mut TreeWriter) -> Result<(), String> {
    let (data, context): (&String, &Option<String>) = (&case.data, &case.context);
    if case.scripting || context.is_some() {
        return Err("only plain documents".into());
    }
    for mode in [QuirksMode::Quirks, QuirksMode::LimitedQuirks, QuirksMode::NoQuirks] {
        tree.quirks_mode(mode);
    }
    tree.doctype("html", "", "");
    tree.comment(data);
    tree.processing_instruction("target", data);
    tree.element("http://www.w3.org/1999/xhtml", "template", [("", "id", "a")], |tree| {
        tree.template_contents(|tree| tree.text("x"));
    });
    Ok(())
}
