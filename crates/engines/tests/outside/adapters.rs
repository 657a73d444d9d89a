//! The adapters that ship with Ladle. `adapters/check.sh` installs their parsers.

use ladle_engines::Engine;
use ladle_engines::command::{CommandEngine, Program};
use ladle_records::Case;

use crate::support::*;

fn start(command: &str) -> CommandEngine {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../adapters");
    Program::shell(&format!("cd '{folder}' && {command}")).start().unwrap()
}

fn assert_common_behaviour(engine: &mut dyn Engine) {
    let transitional = "<!DOCTYPE html PUBLIC '-//W3C//DTD XHTML 1.0 Transitional//EN'>";
    assert_eq!(quirks(engine, Case::new(transitional)), "limited-quirks");
    assert_eq!(quirks(engine, Case::new("")), "quirks");

    let case = Case::fragment("<noscript><b>", "div");
    assert_eq!(answer(engine, case.clone()), "| <noscript>\n|   <b>");
    assert_eq!(answer(engine, scripted(case)), "| <noscript>\n|   \"<b>\"");

    let deep = answer(engine, Case::fragment("<span>".repeat(2000), "div"));
    assert_eq!(deep.lines().count(), 2000);
}

#[test]
#[ignore = "needs node and parse5: run adapters/check.sh"]
fn parse5() {
    let engine = &mut start("node parse5/adapter.mjs");
    assert_eq!(engine.version(), "parse5 8.1.1");
    for (case, expected) in examples() {
        assert_eq!(answer(engine, case), expected);
    }
    assert_common_behaviour(engine);
}

#[test]
#[ignore = "needs python and html5lib: run adapters/check.sh"]
fn html5lib() {
    let engine = &mut start(".venv/bin/python html5lib/adapter.py");
    assert_eq!(engine.version(), "html5lib 1.1");
    for (case, expected) in examples() {
        let context = case.context.clone().unwrap_or_default();
        let has_template = context == "template" || case.data.contains("<template");
        let answer = answer(engine, case);
        if context.contains(' ') {
            assert!(answer.starts_with("unsupported: "), "{answer}");
        } else if has_template {
            // This release predates the element, and the adapter must not hide that.
            assert_ne!(answer, expected);
        } else {
            assert_eq!(answer, expected);
        }
    }
    assert_common_behaviour(engine);
}
