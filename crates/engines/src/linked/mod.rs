//! A Rust parser that is linked into this process, as one function from a case to a tree.

mod writer;

use std::time::Duration;

use ladle_records::Case;

use crate::command::{CommandEngine, Program};
use crate::tree::Tree;
use crate::{Abilities, Ability, Each, Engine, EngineError, Lines, parse_each};
pub use writer::TreeWriter;

/// Parses a case and writes its tree. An error says why the parser cannot be asked this, and
/// counts as "unsupported". A panic is a finding.
pub type Parse = fn(&Case, &mut TreeWriter) -> Result<(), String>;

/// Calls a function, and gives the lines of the parser's source that it ran.
pub type Trace = fn(&mut dyn FnMut()) -> Lines;

/// How a linked parser tells the lines that a case runs.
#[derive(Clone, Debug)]
pub enum LineSource {
    /// This process is instrumented.
    Own(Trace),
    /// This program has the same parser, and is started when lines are first wanted.
    Other(Program),
}

/// A parser's function, with its version.
#[derive(Clone, Debug)]
pub struct Linked {
    version: String,
    parse: Parse,
    lines: Option<LineSource>,
}

impl Linked {
    /// `version` goes into the records.
    pub fn new(version: impl Into<String>, parse: Parse) -> Self {
        Self { version: version.into(), parse, lines: None }
    }

    /// Lets it tell its lines.
    pub fn with_lines(self, source: LineSource) -> Self {
        Self { lines: Some(source), ..self }
    }

    /// The parser as an engine.
    pub fn start(&self) -> impl Engine + use<> {
        let (tree, writer, other) = Default::default();
        Started { linked: self.clone(), tree, writer, other }
    }
}

impl PartialEq for Linked {
    fn eq(&self, other: &Self) -> bool {
        self.version == other.version && std::ptr::fn_addr_eq(self.parse, other.parse)
    }
}

impl Eq for Linked {}

struct Started {
    linked: Linked,
    tree: Tree,
    writer: TreeWriter,
    other: Option<CommandEngine>,
}

impl Engine for Started {
    fn version(&self) -> String {
        self.linked.version.clone()
    }

    fn can(&self) -> Abilities {
        self.linked.lines.iter().map(|_| Ability::Lines).collect()
    }

    fn lines(&mut self, case: &Case, asked: Abilities, limit: Duration) -> Option<Lines> {
        match self.linked.lines.as_ref()? {
            &LineSource::Own(trace) => {
                let mut parse = || drop(self.answer(case, asked, limit));
                // What the parser builds on first use is no part of this case.
                parse();
                Some(trace(&mut parse))
            }
            LineSource::Other(program) => {
                self.other = self.other.take().or_else(|| program.clone().start().ok());
                self.other.as_mut()?.lines(case, asked, limit)
            }
        }
    }

    fn ask(
        &mut self,
        cases: &[Case],
        _: Abilities,
        _: Duration,
        each: Each<'_>,
    ) -> Result<(), EngineError> {
        parse_each(cases, &mut self.tree, each, |case, tree| {
            self.writer.clear();
            (self.linked.parse)(case, &mut self.writer)?;
            self.writer.finish(case.context.is_some(), tree);
            Ok(())
        });
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use ladle_parser::QuirksMode;

    use super::*;
    use crate::parse_one;
    use crate::tree::Quirks;

    const HTML: &str = "http://www.w3.org/1999/xhtml";

    fn parse(case: &Case, tree: &mut TreeWriter) -> Result<(), String> {
        tree.quirks_mode(QuirksMode::Quirks);
        tree.doctype("html", "p", "");
        tree.element(HTML, "template", [("", "b", "1"), ("", "a", "2")], |tree| {
            tree.template_contents(|tree| {
                tree.text("x");
                assert_ne!(case.data, "panic");
                tree.text("y");
            });
            tree.text("z");
        });
        let attributes = [("http://www.w3.org/1999/xlink", "href", "u"), ("urn:a", "b", "")];
        tree.element("http://www.w3.org/2000/svg", "g", attributes, |tree| tree.comment("c"));
        tree.element("", "p", [], |tree| tree.processing_instruction("t", "d"));
        tree.text("end");
        if case.scripting { Err("no scripting".into()) } else { Ok(()) }
    }

    #[test]
    fn serves_its_lines_with_a_tree_and_with_a_panic() {
        let trace: Trace = |work| {
            work();
            Lines::from([("p.rs".to_owned(), vec![3, 4])])
        };
        let mut engine = Linked::new("1", parse).with_lines(LineSource::Own(trace)).start();
        for (data, field) in [("", "tree"), ("panic", "error")] {
            let request = serde_json::json!({"data": data, "want": ["lines"]}).to_string();
            let mut reply = Vec::new();
            crate::protocol::serve_in_full(&mut engine, request.as_bytes(), &mut reply).unwrap();
            let reply: serde_json::Value = serde_json::from_slice(&reply).unwrap();
            assert!(reply[field].is_string(), "{reply}");
            assert_eq!(reply["can"], serde_json::json!(["lines"]));
            assert_eq!(reply["lines"], serde_json::json!({"p.rs": [3, 4]}));
        }
    }

    #[test]
    fn writes_the_dump_and_keeps_nothing_of_a_case_that_failed() {
        let mut engine = Linked::new("1", parse).start();
        let mut ask = |case| parse_one(&mut engine, &case, Duration::MAX).unwrap();
        assert!(ask(Case::new("panic")).unwrap_err().starts_with("panic: "));
        let refusal = ask(Case { scripting: true, ..Case::default() }).unwrap_err();
        assert_eq!(refusal, "unsupported: no scripting");
        let tree = ask(Case::new("")).unwrap();
        let expected = r#"| <!DOCTYPE html "p" "">
| <template>
|   a="2"
|   b="1"
|   content
|     "xy"
|   "z"
| <svg g>
|   xlink href="u"
|   {urn:a}b=""
|   <!-- c -->
| <{}p>
|   <?t d?>
| "end""#;
        assert_eq!(tree.dump.to_string(), expected);
        assert_eq!(tree.quirks, Quirks::Is(QuirksMode::Quirks));
        assert_eq!(ask(Case::fragment("", "p")).unwrap().quirks, Quirks::Unknown);

        let mut reply = Vec::new();
        crate::protocol::serve_in_full(&mut engine, &b"{\"data\":\"\"}"[..], &mut reply).unwrap();
        let reply: serde_json::Value = serde_json::from_slice(&reply).unwrap();
        assert_eq!(
            [&reply["tree"], &reply["quirks"], &reply["version"]],
            [expected, "quirks", "1"]
        );
    }
}
