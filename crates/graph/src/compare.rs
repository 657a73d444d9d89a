//! One input under many engines, grouped by who agrees.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::fmt::{self, Display};
use std::hash::{DefaultHasher, Hash, Hasher};

use ladle_parser::Dump;

use crate::escape::{excerpt, markup, visible};
use crate::svg::Drawable;
use crate::{Graph, View};

const MAX_INPUT_CHARS: usize = 2000;
/// Deeper rows give their depth as a number, which keeps the output linear.
const MAX_INDENT: usize = 60;
const STYLE: &str = include_str!("compare.css");

/// The results of several engines for one input.
#[derive(Clone, Debug)]
pub struct Comparison {
    input: String,
    groups: Vec<Group>,
    /// Each engine that gave no result, with the reason.
    absent: Vec<(String, String)>,
    /// By engine.
    descriptions: HashMap<String, String>,
}

/// It keeps no whole graph, which is ten times the size of a dump.
#[derive(Clone, Debug)]
struct Group {
    engines: Vec<String>,
    dump: Dump,
    /// A hash of the links, if they are not those of the tree that the dump shows.
    shape: Option<u64>,
    /// The first engine's, as is the drawing.
    violations: Vec<String>,
    drawable: Drawable,
    notes: Vec<String>,
}

impl Group {
    /// Writes the dump, each row on one line and with its text passed through `escape`.
    fn write_rows(&self, f: &mut fmt::Formatter<'_>, escape: fn(&str) -> String) -> fmt::Result {
        let margin = format!("| {}", "  ".repeat(MAX_INDENT));
        for row in self.dump.rows() {
            f.write_str(&margin[..2 + 2 * row.depth.min(MAX_INDENT)])?;
            if row.depth > MAX_INDENT {
                write!(f, "({}) ", row.depth)?;
            }
            writeln!(f, "{}", escape(row.text))?;
        }
        Ok(())
    }

    fn write_text(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "\n== {}", visible(&self.engines.join(", ")))?;
        self.write_rows(f, visible)?;
        self.notes.iter().try_for_each(|note| writeln!(f, "note: {}", visible(note)))?;
        self.violations.iter().try_for_each(|broken| writeln!(f, "breaks {}", visible(broken)))
    }

    fn write_html(&self, f: &mut fmt::Formatter<'_>, about: &str) -> fmt::Result {
        write!(f, "<section><h2>{}</h2>{about}", markup(&self.engines.join(", ")))?;
        f.write_str(match self.violations.len() {
            0 => "<p>A tree</p>\n",
            _ => "<p class=\"broken\">Not a tree</p>\n",
        })?;
        writeln!(f, "<figure>{}</figure>", self.drawable.draw(&self.notes))?;
        if !self.violations.is_empty() {
            let (count, list) = (self.violations.len(), list(&self.violations));
            writeln!(f, "<details><summary>Violations ({count})</summary>{list}</details>")?;
        }
        f.write_str("<details><summary>Dump</summary><pre>\n")?;
        self.write_rows(f, markup)?;
        f.write_str("</pre></details></section>\n")
    }
}

impl Comparison {
    /// Groups the results: each is an engine's name with its graph, or with the reason that it
    /// has none. Larger groups come first; otherwise the order is kept.
    pub fn new(
        input: &str,
        results: impl IntoIterator<Item = (String, Result<Graph, String>)>,
    ) -> Self {
        let mut comparison = Self {
            input: input.into(),
            groups: Vec::new(),
            absent: Vec::new(),
            descriptions: HashMap::new(),
        };
        for (engine, result) in results {
            match result {
                Ok(graph) => comparison.add_graph(engine, &graph),
                Err(reason) => comparison.add_absent(engine, reason),
            }
        }
        comparison
    }

    /// Adds an engine's result.
    pub fn add_graph(&mut self, engine: String, graph: &Graph) {
        let shape = (!graph.violations().is_empty()).then(|| {
            let mut hasher = DefaultHasher::new();
            graph.shape().for_each(|links| links.hash(&mut hasher));
            hasher.finish()
        });
        let notes = graph.notes().iter().map(|note| format!("{engine}: {note}")).collect();
        self.add(engine, Cow::Owned(graph.to_dump()), shape, notes, Some(graph));
    }

    /// Adds the result of an engine that gives only a dump.
    pub fn add_dump(&mut self, engine: String, dump: &Dump) {
        self.add(engine, Cow::Borrowed(dump), None, Vec::new(), None);
    }

    /// Adds an engine that gave no result.
    pub fn add_absent(&mut self, engine: String, reason: String) {
        self.absent.push((engine, reason));
    }

    /// Says on the page what an engine is, where its name may mislead.
    pub fn describe(&mut self, engine: String, description: String) {
        self.descriptions.insert(engine, description);
    }

    /// A paragraph for each of `engines` that has a description.
    fn about<'a>(&self, engines: impl IntoIterator<Item = &'a String>) -> String {
        let described =
            engines.into_iter().filter_map(|name| self.descriptions.get_key_value(name));
        let paragraph = |(name, text): (&String, &String)| {
            format!("<p class=\"about\"><b>{}</b> is {}.</p>", markup(name), markup(text))
        };
        described.map(paragraph).collect()
    }

    fn add(
        &mut self,
        engine: String,
        dump: Cow<'_, Dump>,
        shape: Option<u64>,
        notes: Vec<String>,
        graph: Option<&Graph>,
    ) {
        if let Some(group) = self.groups.iter_mut().find(|g| g.shape == shape && g.dump == *dump) {
            group.engines.push(engine);
            group.notes.extend(notes);
            return;
        }
        let view = graph.map_or_else(|| View::from(&*dump), View::from);
        let violations = view.violations().iter().map(ToString::to_string).collect();
        let drawable = Drawable::of(&view);
        drop(view);
        let (engines, dump) = (vec![engine], dump.into_owned());
        self.groups.push(Group { engines, dump, shape, violations, drawable, notes });
    }

    fn largest_first(&self) -> impl ExactSizeIterator<Item = &Group> {
        let mut groups: Vec<&Group> = self.groups.iter().collect();
        groups.sort_by_key(|group| Reverse(group.engines.len()));
        groups.into_iter()
    }

    /// The names of the engines in each group that agrees.
    pub fn groups(&self) -> impl ExactSizeIterator<Item = &[String]> {
        self.largest_first().map(|group| group.engines.as_slice())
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
        self.text().to_string()
    }

    /// What [`to_text`](Self::to_text) gives, to be written piece by piece.
    pub fn text(&self) -> impl Display {
        fmt::from_fn(|f| {
            writeln!(f, "Input: {}\n{}", excerpt(&self.input, MAX_INPUT_CHARS), self.summary())?;
            self.largest_first().try_for_each(|group| group.write_text(f))?;
            if !self.absent.is_empty() {
                writeln!(f, "\nNo result:")?;
            }
            self.reasons().iter().try_for_each(|reason| writeln!(f, "{}", visible(reason)))
        })
    }

    /// A page with each group's drawing. It has no script and loads nothing.
    pub fn to_html(&self) -> String {
        self.html().to_string()
    }

    /// What [`to_html`](Self::to_html) gives, to be written piece by piece.
    pub fn html(&self) -> impl Display {
        fmt::from_fn(|f| {
            let summary = self.summary();
            write!(
                f,
                "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n\
                 <meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n\
                 <title>Ladle: {summary}</title>\n<style>{STYLE}</style></head>\n\
                 <body><h1>{summary}</h1>\n<pre>"
            )?;
            // A parser drops the first newline of a `pre`.
            self.input.split('\n').try_for_each(|line| write!(f, "\n{}", markup(line)))?;
            f.write_str("</pre>\n<main>\n")?;
            self.largest_first()
                .try_for_each(|group| group.write_html(f, &self.about(&group.engines)))?;
            if !self.absent.is_empty() {
                let about = self.about(self.absent.iter().map(|(engine, _)| engine));
                writeln!(
                    f,
                    "<section><h2>No result</h2>{about}{}</section>",
                    list(&self.reasons())
                )?;
            }
            f.write_str("</main></body></html>\n")
        })
    }
}

fn list(items: &[String]) -> String {
    let item = |item: &String| format!("<li>{}</li>", markup(item));
    format!("<ul>{}</ul>", items.iter().map(item).collect::<String>())
}
