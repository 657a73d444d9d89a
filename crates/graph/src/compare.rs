//! One input under many engines, grouped by who agrees.

use std::cmp::Reverse;

use crate::Graph;
use crate::escape::{excerpt, markup, visible};

const MAX_INPUT_CHARS: usize = 2000;
/// Deeper rows give their depth as a number, which keeps the output linear.
const MAX_INDENT: usize = 60;
const STYLE: &str = "\
body{font:15px/1.45 system-ui,sans-serif;margin:0 auto;padding:1rem 1.5rem;max-width:110rem;\
color:#111827;background:#f6f7f9}\
h1{font-size:1.4rem}h2{font-size:1.1rem;margin:0}\
main{display:flex;flex-wrap:wrap;gap:1rem;align-items:flex-start}\
section{background:#fff;border:1px solid #d1d5db;border-radius:6px;padding:1rem;min-width:0}\
section>:not(figure){width:0;min-width:max(100%,16rem);box-sizing:border-box}\
figure{margin:0;overflow:auto;max-height:90vh}svg{zoom:.88}\
pre,li{font:13px/1.45 monospace;white-space:pre-wrap;overflow-wrap:anywhere}\
body>pre{background:#fff;border:1px solid #d1d5db;border-radius:6px;padding:.7rem}\
p{margin:.2rem 0}ul{padding-left:1.2rem}summary{cursor:pointer}.broken{color:#c4161c}";

/// The results of several engines for one input.
#[derive(Clone, Debug)]
pub struct Comparison {
    input: String,
    groups: Vec<Group>,
    /// Each engine that gave no result, with the reason.
    absent: Vec<(String, String)>,
}

#[derive(Clone, Debug)]
struct Group {
    engines: Vec<String>,
    /// The first engine's result.
    graph: Graph,
    notes: Vec<String>,
}

impl Group {
    fn add(&mut self, engine: String, notes: &[String]) {
        let notes = notes.iter().map(|note| format!("{engine}: {note}"));
        self.notes.extend(notes);
        self.engines.push(engine);
    }

    /// The dump, each row on one line.
    fn rows(&self) -> Vec<String> {
        let dump = self.graph.to_dump();
        let rows = dump.rows().map(|row| {
            let indent = "  ".repeat(row.depth.min(MAX_INDENT));
            match visible(row.text) {
                text if row.depth > MAX_INDENT => format!("| {indent}({}) {text}", row.depth),
                text => format!("| {indent}{text}"),
            }
        });
        rows.collect()
    }

    fn violations(&self) -> Vec<String> {
        let violations = self.graph.violations();
        violations.iter().map(ToString::to_string).collect()
    }

    fn to_html(&self) -> String {
        let violations = self.violations();
        let mut html = format!("<section><h2>{}</h2>", markup(&self.engines.join(", ")));
        html += match violations.len() {
            0 => "<p>A tree</p>\n",
            _ => "<p class=\"broken\">Not a tree</p>\n",
        };
        html += &format!("<figure>{}</figure>\n", self.graph.draw(&self.notes));
        if !violations.is_empty() {
            let (count, list) = (violations.len(), list(&violations));
            html += &format!("<details><summary>Violations ({count})</summary>{list}</details>\n");
        }
        let dump = preformatted(self.rows().iter().map(String::as_str));
        html + &format!("<details><summary>Dump</summary>{dump}</details></section>\n")
    }
}

impl Comparison {
    /// Groups the results: each is an engine's name with its graph, or with the reason that it
    /// has none. Larger groups come first; otherwise the order is kept.
    pub fn new(
        input: &str,
        results: impl IntoIterator<Item = (String, Result<Graph, String>)>,
    ) -> Self {
        let mut groups: Vec<Group> = Vec::new();
        let mut absent = Vec::new();
        for (engine, result) in results {
            let graph = match result {
                Ok(graph) => graph,
                Err(reason) => {
                    absent.push((engine, reason));
                    continue;
                }
            };
            let graph_notes = graph.notes();
            let found = groups.iter().position(|g| g.graph.agrees_with(&graph));
            let index = found.unwrap_or_else(|| {
                groups.push(Group { engines: Vec::new(), graph, notes: Vec::new() });
                groups.len() - 1
            });
            groups[index].add(engine, &graph_notes);
        }
        groups.sort_by_key(|group| Reverse(group.engines.len()));
        Self { input: input.into(), groups, absent }
    }

    /// The names of the engines in each group that agrees.
    pub fn groups(&self) -> impl ExactSizeIterator<Item = &[String]> {
        self.groups.iter().map(|group| group.engines.as_slice())
    }

    fn summary(&self) -> String {
        let counted = |count: usize, noun: &str| match count {
            1 => format!("1 {noun}"),
            _ => format!("{count} {noun}s"),
        };
        let engines = self.groups().map(<[String]>::len).sum::<usize>() + self.absent.len();
        let results = counted(self.groups.len(), "distinct result");
        format!("{}, {results}", counted(engines, "engine"))
    }

    fn reasons(&self) -> Vec<String> {
        let line = |(engine, reason): &(String, String)| format!("{engine}: {reason}");
        self.absent.iter().map(line).collect()
    }

    /// Each group's dump and violations, for a terminal.
    pub fn to_text(&self) -> String {
        let input = excerpt(&self.input, MAX_INPUT_CHARS);
        let mut lines = vec![format!("Input: {input}"), self.summary()];
        for group in &self.groups {
            lines.extend([String::new(), format!("== {}", group.engines.join(", "))]);
            lines.extend(group.rows());
            lines.extend(group.notes.iter().map(|note| format!("note: {note}")));
            lines.extend(group.violations().iter().map(|v| format!("breaks {v}")));
        }
        if !self.absent.is_empty() {
            lines.extend([String::new(), "No result:".into()]);
            lines.extend(self.reasons());
        }
        lines.iter().map(|line| visible(line) + "\n").collect()
    }

    /// A page with each group's drawing. It has no script and loads nothing.
    pub fn to_html(&self) -> String {
        let (summary, input) = (self.summary(), preformatted(self.input.split('\n')));
        let mut html = format!(
            "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n\
             <title>Ladle: {summary}</title>\n<style>{STYLE}</style></head>\n\
             <body><h1>{summary}</h1>\n{input}\n<main>\n"
        );
        html.extend(self.groups.iter().map(Group::to_html));
        if !self.absent.is_empty() {
            let reasons = list(&self.reasons());
            html += &format!("<section><h2>No result</h2>{reasons}</section>\n");
        }
        html + "</main></body></html>\n"
    }
}

fn list(items: &[String]) -> String {
    let item = |item: &String| format!("<li>{}</li>", markup(item));
    format!("<ul>{}</ul>", items.iter().map(item).collect::<String>())
}

fn preformatted<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let lines: Vec<_> = lines.map(markup).collect();
    // A parser drops the first newline of a `pre`.
    format!("<pre>\n{}</pre>", lines.join("\n"))
}
