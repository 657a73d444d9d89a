//! Keeps the drawings in the docs equal to what the library draws.

use std::path::Path;

use ladle_legacy::LegacyParser;

use crate::{S, parse};

#[test]
fn the_drawings_in_the_docs_are_current() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/img");
    for &parser in LegacyParser::ALL {
        let path = folder.join(format!("tag-soup-{}.svg", parser.name()));
        let drawing = parse(parser, S).to_svg();
        if std::env::var_os("LADLE_REDRAW").is_some() {
            std::fs::write(&path, &drawing).unwrap();
        }
        let committed = std::fs::read_to_string(&path).unwrap_or_default();
        assert!(
            committed.lines().eq(drawing.lines()),
            "{} is out of date: run this test with LADLE_REDRAW=1",
            path.display()
        );
    }
}
