//! A project folder whose engine is the faulty one, and the faults that several tests use.

use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs};

use serde_json::Value;

use crate::engine::{Effect, Fault, Parser};

/// An edit, and a page that shows it.
pub const SEARCH: (&str, &str) = ("lacks.special.search", "<em><search>b</em>c");
pub const TEMPLATE: (&str, &str) =
    ("lacks.table-scope.template", "<table><td><template><td></table>x");

/// Enough for the first pinned blocks.
pub const FEW_RUNS: &str = "fuzz --runs 256 --seed 1";
/// Many cases in those blocks hold it.
pub const EARLY_TAG: &str = "<x";

/// A wrong tree that no edit describes.
pub fn renames(tag: &str, name: &str) -> Fault {
    Effect::InTree(format!("(?m)<{tag}>$"), format!("<{name}>")).on(&format!("<{tag}"))
}

pub fn panics(message: &str) -> Fault {
    Effect::Panic(message.into()).on("<keygen")
}

pub fn segfault() -> Effect {
    Effect::Death("Segmentation fault at tree.c:120".into())
}

pub fn unescapes(escape: &str, character: char) -> Fault {
    Effect::Unescaped(escape.into(), character).always()
}

pub fn serializer() -> Parser {
    Parser::default().can("html")
}

/// Its `ladle.toml` names the engine `mine`.
pub struct Project(tempfile::TempDir);

pub struct Ran {
    pub status: i32,
    /// Standard error, and then standard output.
    pub output: String,
}

impl Ran {
    #[track_caller]
    pub fn ends_with(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}", self.output);
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.output.contains(text), "{text:?} is not in:\n{}", self.output);
        self
    }
}

/// A `ladle` that is ended when the test is.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

impl Project {
    pub fn new(parser: impl Into<Parser>) -> Self {
        Self::with_settings(parser, "")
    }

    pub fn with_settings(parser: impl Into<Parser>, settings: &str) -> Self {
        let project = Self(tempfile::tempdir().unwrap());
        project.write("ladle.toml", &format!("{settings}\n[engines]\n{}", engine_line("mine")));
        project.change(parser);
        project
    }

    /// One whose parser has the bugs that `page` shows, each with a verdict.
    #[track_caller]
    pub fn triaged(parser: impl Into<Parser>, page: &str) -> Self {
        let project = Self::new(parser);
        project.diff(page, "").ends_with(1);
        project.triage();
        project
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub fn change(&self, parser: impl Into<Parser>) {
        self.write("mine.json", &serde_json::to_string(&parser.into()).unwrap());
    }

    pub fn mend(&self) {
        self.change(Parser::default());
    }

    /// Makes `parser` the baseline of all later runs.
    pub fn set_baseline(&self, parser: impl Into<Parser>) {
        self.write("old.json", &serde_json::to_string(&parser.into()).unwrap());
        let (settings, old) = (self.read("ladle.toml"), engine_line("old"));
        self.write("ladle.toml", &format!("baseline = 'old'\n{settings}{old}"));
    }

    /// `words` are split at spaces.
    pub fn command(&self, words: &str) -> Command {
        let ladle = env::var_os("LADLE").unwrap_or(env!("CARGO_BIN_EXE_ladle").into());
        let mut command = Command::new(ladle);
        command.args(words.split_whitespace()).current_dir(self.0.path()).stdin(Stdio::null());
        let takes_jobs = ["fuzz", "diff", "replay"].iter().any(|name| words.starts_with(name));
        if takes_jobs && !words.contains("--jobs") {
            command.args(["--jobs", "1"]);
        }
        command.env("FAULTY", env::current_exe().unwrap());
        command
    }

    pub fn run(&self, words: &str) -> Ran {
        self.run_in(".", words)
    }

    pub fn run_in(&self, folder: &str, words: &str) -> Ran {
        let output = self.command(words).current_dir(self.path(folder)).output().unwrap();
        let text = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
        Ran { status: output.status.code().unwrap(), output: text }
    }

    pub fn diff(&self, page: &str, options: &str) -> Ran {
        self.write("page.html", page);
        self.run(&format!("diff page.html {options}"))
    }

    #[track_caller]
    pub fn triage(&self) {
        self.run("triage --all").ends_with(0);
    }

    /// Runs `words` and triages, until the run passes.
    #[track_caller]
    pub fn settle(&self, words: &str) {
        for _ in 0..4 {
            if self.run(words).status == 0 {
                return;
            }
            self.triage();
        }
        self.run(words).ends_with(0);
    }

    /// The bugs with this status in the report.
    pub fn bugs(&self, status: &str) -> Vec<Value> {
        let report: Value = serde_json::from_str(&self.read("ladle-out/report.json")).unwrap();
        let all = report["bugs"].as_array().unwrap().iter();
        all.filter(|bug| bug["status"] == status).cloned().collect()
    }

    /// The ids of those bugs, with spaces between them.
    pub fn ids(&self, status: &str) -> String {
        Vec::from_iter(self.bugs(status).iter().map(|bug| bug["id"].as_str().unwrap())).join(" ")
    }

    pub fn answers(&self) -> String {
        self.read("ladle-out/answers.txt")
    }

    /// Empties the output folder but for these files.
    pub fn keep_only(&self, names: &[&str]) {
        let kept = Vec::from_iter(names.iter().map(|name| format!("ladle-out/{name}")));
        let texts = Vec::from_iter(kept.iter().map(|name| self.read(name)));
        fs::remove_dir_all(self.path("ladle-out")).unwrap();
        kept.iter().zip(texts).for_each(|(name, text)| self.write(name, &text));
    }
}

fn engine_line(name: &str) -> String {
    format!("{name} = 'cmd:exec \"$FAULTY\" --as-engine {name}.json'\n")
}

#[track_caller]
pub fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < Duration::from_secs(120), "still waiting until {what}");
        std::thread::sleep(Duration::from_millis(20));
    }
}
