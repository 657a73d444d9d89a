//! Our parser behind the line protocol, with the faults that a file describes.

use std::fs::{self, File};
use std::io::{self, BufRead, Write};
use std::time::Duration;

use ladle_engines::ours::Ours;
use ladle_engines::protocol::serve_in_full;
use ladle_engines::tree::Tree;
use ladle_engines::{Abilities, Answer, Each, Engine, EngineError};
use ladle_parser::{Dump, Edition, Limits, Rules};
use ladle_records::Case;
use regex_lite::{Captures, Regex};
use serde::{Deserialize, Serialize};

/// A description of the parser under test. The default has no fault, and builds trees alone.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Parser {
    pub edition: Option<String>,
    pub edits: Vec<String>,
    /// The abilities that it lists.
    pub can: Vec<String>,
    pub faults: Vec<Fault>,
    /// The file to which the last fault adds a [`LogEntry`] for each answer that it changes.
    pub log: Option<String>,
}

impl Parser {
    pub fn with_edits(ids: &[&str]) -> Self {
        Self { edits: ids.iter().map(|&id| id.into()).collect(), ..Self::default() }
    }

    pub fn can(mut self, ability: &str) -> Self {
        self.can.push(ability.into());
        self
    }

    pub fn and(mut self, fault: Fault) -> Self {
        self.faults.push(fault);
        self
    }
}

impl From<Fault> for Parser {
    fn from(fault: Fault) -> Self {
        Self::default().and(fault)
    }
}

/// An effect, on the requests that meet all the conditions.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Fault {
    effect: Effect,
    conditions: Vec<Condition>,
}

impl Fault {
    pub fn when(mut self, condition: Condition) -> Self {
        self.conditions.push(condition);
        self
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Condition {
    /// The input holds this text.
    Holds(String),
    /// It is a fragment in this element.
    Context(String),
    /// This process has been given an earlier input with this text.
    After(String),
    /// The request uses the ability with this name.
    Asks(String),
    /// It is the request with this number in its process, counted from 1.
    Number(usize),
    /// The length of the input is no multiple of this.
    LengthIsNoMultipleOf(usize),
    /// No process has yet met the conditions before this one.
    Once,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Effect {
    /// It replies with this error.
    Panic(String),
    /// It prints this message, and ends.
    Death(String),
    Delay(Duration),
    Refusal,
    /// It replaces each match of a regular expression in the printed tree.
    InTree(String, String),
    /// It serializes this character of a text without its escape.
    Unescaped(String, char),
    /// It serializes attributes backwards.
    ReversedAttributes,
    /// It adds something to what was asked for beside the tree, or else a comment to the tree.
    WrongAnswer,
    /// It answers as if it had no edits.
    RightAnswer,
}

impl Effect {
    pub const HANG: Self = Self::Delay(Duration::from_secs(60));

    pub fn always(self) -> Fault {
        Fault { effect: self, conditions: Vec::new() }
    }

    /// On inputs that hold `text`.
    pub fn on(self, text: &str) -> Fault {
        self.always().when(Condition::Holds(text.into()))
    }

    fn apply(&self, case: &Case, asked: Abilities, mut tree: Tree) -> Answer {
        let details = &mut tree.details;
        match self {
            Self::Panic(message) => return Answer::Panic(message.clone()),
            Self::Refusal => return Answer::Unsupported("parse returned Err".into()),
            Self::Death(_) | Self::Delay(_) => return Answer::Timeout,
            Self::InTree(pattern, replacement) => {
                let printed = tree.dump.to_string();
                let changed = Regex::new(pattern).unwrap().replace_all(&printed, replacement);
                tree.dump = Dump::parse(&changed).unwrap();
            }
            Self::Unescaped(escape, character) => {
                let unescape = |(number, part): (usize, &str)| match number % 2 {
                    0 => part.replace(escape, &character.to_string()),
                    _ => part.to_owned(),
                };
                for html in details.html.iter_mut() {
                    *html = Vec::from_iter(html.split('"').enumerate().map(unescape)).join("\"");
                }
            }
            Self::ReversedAttributes => {
                details.html = details.html.as_deref().map(with_reversed_attributes);
            }
            Self::RightAnswer => tree = right_answer(case, asked),
            Self::WrongAnswer => {
                details.html.iter_mut().for_each(|html| html.push_str("<!--wrong-->"));
                details.encoding.iter_mut().for_each(|name| *name = "x-mac-cyrillic".into());
                details.errors.iter_mut().for_each(|all| all.push("eof-in-cdata".into()));
                let positions = details.positions.iter_mut().flatten().flatten();
                positions.for_each(|offset| *offset += 1);
                if *details == Default::default() {
                    tree.dump.push_comment(0, "wrong");
                }
            }
        }
        Answer::Tree(tree.into())
    }
}

fn right_answer(case: &Case, asked: Abilities) -> Tree {
    let mut tree = Tree::default();
    Ours::default().build(case, asked, &mut tree).unwrap();
    tree
}

fn with_reversed_attributes(html: &str) -> String {
    let (run, one) = (Regex::new(r#"( \w+="[^"]*")+"#).unwrap(), Regex::new(r#" \w+="[^"]*""#));
    let one = one.unwrap();
    let reverse = |run: &Captures<'_>| {
        let attributes = Vec::from_iter(one.find_iter(&run[0]).map(|found| found.as_str()));
        String::from_iter(attributes.into_iter().rev())
    };
    run.replace_all(html, reverse).into()
}

/// A request whose answer a fault has changed.
#[derive(Debug, Serialize, Deserialize)]
pub struct LogEntry {
    pub case: Case,
    /// Whether the tree was the standard's until then.
    pub had_right_tree: bool,
}

/// The file that [`Condition::Once`] leaves.
pub const HAS_HAPPENED: &str = "has-happened";

struct FaultyEngine {
    parser: Parser,
    ours: Ours,
    requests: usize,
    /// The texts of [`Condition::After`] that earlier inputs have held.
    seen: Vec<String>,
}

/// Answers requests as the [`Parser`] in `file`.
pub fn serve(file: &str) -> io::Result<()> {
    let parser: Parser = serde_json::from_slice(&fs::read(file)?)?;
    let edition = parser.edition.as_deref().map(|name| Edition::from_name(name).unwrap());
    let mut ours = Ours::new(edition.map_or(Rules::default(), Edition::rules), Limits::default());
    ours.parser.options.edits = parser.edits.iter().map(|id| id.parse().unwrap()).collect();
    let mut engine = FaultyEngine { parser, ours, requests: 0, seen: Vec::new() };
    // A line at a time, so that a death loses no earlier reply.
    let mut lines = io::stdin().lock().lines();
    lines.try_for_each(|line| serve_in_full(&mut engine, line?.as_bytes(), io::stdout().lock()))
}

impl FaultyEngine {
    fn meets(&self, condition: &Condition, case: &Case, asked: Abilities) -> bool {
        match condition {
            Condition::Holds(text) => case.data.contains(text),
            Condition::Context(name) => case.context.as_ref() == Some(name),
            Condition::After(text) => self.seen.contains(text),
            Condition::Asks(name) => asked.iter().any(|ability| ability.name() == name),
            Condition::Number(number) => self.requests == *number,
            Condition::LengthIsNoMultipleOf(step) => !case.data.len().is_multiple_of(*step),
            Condition::Once => File::create_new(HAS_HAPPENED).is_ok(),
        }
    }

    fn faulty_answer(&self, case: &Case, asked: Abilities, mut answer: Answer) -> Answer {
        for (index, Fault { effect, conditions }) in self.parser.faults.iter().enumerate() {
            let is_due = || conditions.iter().all(|it| self.meets(it, case, asked));
            let Some(before) = answer.tree().filter(|_| is_due()).cloned() else { continue };
            let after = effect.apply(case, asked, before.clone());
            let is_same = |it: &Tree| it.agrees_with(&before) && it.details == before.details;
            if let Some(log) = &self.parser.log
                && index + 1 == self.parser.faults.len()
                && !after.tree().is_some_and(is_same)
            {
                add_to_log(log, case, asked, &before);
            }
            match effect {
                Effect::Delay(time) => std::thread::sleep(*time),
                Effect::Death(message) => {
                    eprintln!("{message}");
                    std::process::exit(134);
                }
                _ => answer = after,
            }
        }
        answer
    }
}

fn add_to_log(file: &str, case: &Case, asked: Abilities, before: &Tree) {
    let had_right_tree = right_answer(case, asked).agrees_with(before);
    let entry = LogEntry { case: case.clone(), had_right_tree };
    let line = serde_json::to_string(&entry).unwrap() + "\n";
    let mut file = File::options().create(true).append(true).open(file).unwrap();
    file.write_all(line.as_bytes()).unwrap();
}

impl Engine for FaultyEngine {
    fn version(&self) -> String {
        "1.2.3".into()
    }

    fn can(&self) -> Abilities {
        let is_listed = |name: &str| self.parser.can.iter().any(|own| own == name);
        Abilities::ALL.iter().filter(|ability| is_listed(ability.name())).collect()
    }

    fn ask(
        &mut self,
        cases: &[Case],
        asked: Abilities,
        _: Duration,
        each: Each<'_>,
    ) -> Result<(), EngineError> {
        for (index, case) in cases.iter().enumerate() {
            let mut tree = Tree::default();
            let built = self.ours.build(case, asked, &mut tree);
            let answer = built.map_or_else(Answer::Unsupported, |()| Answer::Tree(tree.into()));
            // These requests only tell `ladle` that the replies are in step.
            if case.data.contains("probe</body>") {
                each(index, answer.as_outcome());
                continue;
            }
            self.requests += 1;
            each(index, self.faulty_answer(case, asked, answer).as_outcome());
            for condition in self.parser.faults.iter().flat_map(|fault| &fault.conditions) {
                if let Condition::After(text) = condition
                    && case.data.contains(text)
                    && !self.seen.contains(text)
                {
                    self.seen.push(text.clone());
                }
            }
        }
        Ok(())
    }
}
