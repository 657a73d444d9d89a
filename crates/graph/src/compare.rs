//! One input under many engines, grouped by who agrees.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::fmt::{self, Display};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use ladle_parser::{Dump, QuirksMode};

use crate::escape::{excerpt, markup, visible};
use crate::svg::Drawable;
use crate::{Graph, View};

const MAX_INPUT_CHARS: usize = 2000;
/// Deeper rows give their depth as a number, which keeps the output linear.
const MAX_INDENT: usize = 60;
/// A longer dump starts folded.
const MAX_OPEN_ROWS: usize = 60;
const STYLE: &str = include_str!("compare.css");

/// The results of several engines for one input.
#[derive(Clone, Debug)]
pub struct Comparison {
    input: String,
    /// How it was parsed, in words.
    options: String,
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
    /// The modes that the document can be in. Empty if no engine tells.
    modes: Vec<QuirksMode>,
    /// The engines that do not tell.
    silent: Vec<String>,
    /// A hash of the links, if they are not those of the tree that the dump shows.
    shape: Option<u64>,
    /// The first engine's, as is the drawing.
    violations: Vec<String>,
    drawable: Drawable,
    notes: Vec<String>,
}

impl Group {
    /// `quirks mode (not told by ie6)`.
    fn mode(&self) -> Option<String> {
        let modes = Vec::from_iter(self.modes.iter().map(|mode| mode.as_str())).join(" or ");
        let silent =
            (!self.silent.is_empty()).then(|| format!(" (not told by {})", self.silent.join(", ")));
        (!modes.is_empty()).then(|| format!("{modes} mode{}", silent.unwrap_or_default()))
    }

    /// Its rows between those that it begins and ends with as `other` does.
    fn rows_unlike(&self, other: &Self) -> Range<usize> {
        let [own, other] = [&self.dump, &other.dump];
        let head = own.rows().zip(other.rows()).take_while(|(a, b)| a == b).count();
        let is_shared = |back: &usize| own.row(own.len() - back) == other.row(other.len() - back);
        let tail = (1..=own.len().min(other.len()) - head).take_while(is_shared).count();
        head..own.len() - tail
    }

    /// Writes the dump, each row on one line, as `write` gives it from its number and its text.
    fn write_rows(
        &self,
        f: &mut fmt::Formatter<'_>,
        write: impl Fn(usize, &str) -> String,
    ) -> fmt::Result {
        let margin = format!("| {}", "  ".repeat(MAX_INDENT));
        for (number, row) in self.dump.rows().enumerate() {
            f.write_str(&margin[..2 + 2 * row.depth.min(MAX_INDENT)])?;
            if row.depth > MAX_INDENT {
                write!(f, "({}) ", row.depth)?;
            }
            writeln!(f, "{}", write(number, row.text))?;
        }
        Ok(())
    }

    fn write_text(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "\n== {}", visible(&self.engines.join(", ")))?;
        self.write_rows(f, |_, text| visible(text))?;
        self.mode().iter().try_for_each(|mode| writeln!(f, "in {}", visible(mode)))?;
        self.notes.iter().try_for_each(|note| writeln!(f, "note: {}", visible(note)))?;
        self.violations.iter().try_for_each(|broken| writeln!(f, "breaks {}", visible(broken)))
    }

    /// Marks where it differs from `other`.
    fn write_html(
        &self,
        f: &mut fmt::Formatter<'_>,
        about: &str,
        other: Option<&Self>,
    ) -> fmt::Result {
        write!(f, "<section><h2>{}</h2>{about}", markup(&self.engines.join(", ")))?;
        f.write_str(match self.violations.len() {
            0 => "<p>A tree</p>\n",
            _ => "<p class=\"broken\">Not a tree</p>\n",
        })?;
        self.mode().iter().try_for_each(|mode| writeln!(f, "<p>In {}</p>", markup(mode)))?;
        let unlike = other.map_or(0..0, |other| self.rows_unlike(other));
        if let Some(other) = other {
            let place = match self.dump == other.dump {
                false => format!("from row {}", unlike.start + 1),
                true if self.shape == other.shape => "only in its mode".into(),
                true => "in its links".into(),
            };
            writeln!(f, "<p>Differs from {} {place}</p>", markup(&other.engines[0]))?;
        }
        let open = if other.is_some() && self.dump.len() <= MAX_OPEN_ROWS { " open" } else { "" };
        writeln!(f, "<details{open}><summary>Dump</summary><pre>")?;
        self.write_rows(f, |number, text| match unlike.contains(&number) {
            true => format!("<mark>{}</mark>", markup(text)),
            false => markup(text),
        })?;
        writeln!(f, "</pre></details>\n<figure>{}</figure>", self.drawable.draw(&self.notes))?;
        if !self.violations.is_empty() {
            let (count, list) = (self.violations.len(), list(&self.violations));
            writeln!(f, "<details><summary>Violations ({count})</summary>{list}</details>")?;
        }
        f.write_str("</section>\n")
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
            options: String::new(),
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

    /// Says how the input was parsed: in this context, if it is a fragment, and with this flag.
    pub fn set_options(&mut self, context: Option<&str>, scripting: bool) {
        let what = context.map_or("document".into(), |context| format!("fragment in {context}"));
        self.options =
            format!("Parsed as a {what}, with scripting {}", if scripting { "on" } else { "off" });
    }

    /// Adds an engine's result.
    pub fn add_graph(&mut self, engine: String, graph: &Graph) {
        let shape = (!graph.violations().is_empty()).then(|| {
            let mut hasher = DefaultHasher::new();
            graph.shape().for_each(|links| links.hash(&mut hasher));
            hasher.finish()
        });
        let notes = graph.notes().iter().map(|note| format!("{engine}: {note}")).collect();
        self.add(engine, Cow::Owned(graph.to_dump()), &[], shape, notes, Some(graph));
    }

    /// Adds the result of an engine that gives only a dump, with the modes that its document can be
    /// in. If it does not tell, there are none.
    pub fn add_dump(&mut self, engine: String, dump: &Dump, modes: &[QuirksMode]) {
        self.add(engine, Cow::Borrowed(dump), modes, None, Vec::new(), None);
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
        modes: &[QuirksMode],
        shape: Option<u64>,
        notes: Vec<String>,
        graph: Option<&Graph>,
    ) {
        let silent = Vec::from_iter(modes.is_empty().then(|| engine.clone()));
        let allows = |mode: &QuirksMode| modes.is_empty() || modes.contains(mode);
        let fits = |group: &&mut Group| {
            group.shape == shape
                && group.dump == *dump
                && (group.modes.is_empty() || group.modes.iter().any(allows))
        };
        if let Some(group) = self.groups.iter_mut().find(fits) {
            if group.modes.is_empty() {
                group.modes = modes.into();
            }
            group.modes.retain(allows);
            group.silent.extend(silent);
            group.engines.push(engine);
            group.notes.extend(notes);
            return;
        }
        let view = graph.map_or_else(|| View::from(&*dump), View::from);
        let violations = view.violations().iter().map(ToString::to_string).collect();
        let drawable = Drawable::of(&view);
        drop(view);
        let (engines, dump, modes) = (vec![engine], dump.into_owned(), modes.into());
        self.groups.push(Group {
            engines,
            dump,
            modes,
            silent,
            shape,
            violations,
            drawable,
            notes,
        });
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
            writeln!(f, "Input: {}", excerpt(&self.input, MAX_INPUT_CHARS))?;
            if !self.options.is_empty() {
                writeln!(f, "{}", visible(&self.options))?;
            }
            writeln!(f, "{}", self.summary())?;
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
            writeln!(f, "</pre>\n<p id=\"options\">{}</p>\n<main>", markup(&self.options))?;
            // Each is held against the largest, and that against the next.
            let groups = Vec::from_iter(self.largest_first());
            for (at, group) in groups.iter().enumerate() {
                let other = groups.get(usize::from(at == 0)).copied();
                group.write_html(f, &self.about(&group.engines), other)?;
            }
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
