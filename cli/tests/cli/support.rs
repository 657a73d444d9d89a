use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;

pub const LADLE: &str = env!("CARGO_BIN_EXE_ladle");

/// A folder to run the program in.
pub struct Desk(tempfile::TempDir);

pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    #[track_caller]
    pub fn expect(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}\n{}", self.stdout, self.stderr);
        self
    }
}

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    /// `words` are split at spaces, and each of `more` is one argument.
    pub fn command(&self, words: &str, more: &[&str]) -> Command {
        let mut command = Command::new(LADLE);
        command.args(words.split(' ')).args(more).current_dir(self.0.path()).env("LADLE", LADLE);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, words: &str) -> Ran {
        self.feed(words, &[], "")
    }

    pub fn feed(&self, words: &str, more: &[&str], input: &str) -> Ran {
        let mut child = self.command(words, more).spawn().unwrap();
        // It may have refused its arguments and gone.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran { status: output.status.code().unwrap(), stdout, stderr }
    }

    pub fn report(&self, out: &str) -> Value {
        serde_json::from_slice(&fs::read(self.path(out).join("report.json")).unwrap()).unwrap()
    }

    /// The findings in `out`'s report, each with its group's fields.
    pub fn findings(&self, out: &str) -> Vec<Value> {
        let mut all = Vec::new();
        for group in self.report(out)["groups"].as_array().unwrap() {
            for mut finding in group["findings"].as_array().unwrap().iter().cloned() {
                for field in ["kind", "against", "mode", "token_class"] {
                    finding[field] = group[field].clone();
                }
                all.push(finding);
            }
        }
        all
    }

    /// The words that replay the findings alone, which spares a slow engine the pinned cases.
    pub fn replay(&self) -> String {
        let findings = self.findings("ladle-out");
        findings.iter().fold("replay".into(), |words: String, one| words + " " + text(one, "id"))
    }

    pub fn bugs(&self, out: &str) -> Vec<Value> {
        self.report(out)["bugs"].as_array().unwrap().clone()
    }

    /// Writes a script that serves our parser with these edits.
    pub fn write_engine(&self, name: &str, edits: &[&str]) {
        let flags: String = edits.iter().map(|edit| format!(" --edit {edit}")).collect();
        self.write(name, format!("exec \"$LADLE\" serve{flags}\n"));
    }

    /// The one finding in the default folder.
    #[track_caller]
    pub fn finding(&self) -> Value {
        let mut findings = self.findings("ladle-out");
        assert_eq!(findings.len(), 1, "{findings:#?}");
        findings.remove(0)
    }

    pub fn count_files(&self, folder: &str) -> usize {
        fs::read_dir(self.path(folder)).map_or(0, Iterator::count)
    }
}

pub fn text<'a>(value: &'a Value, field: &str) -> &'a str {
    value[field].as_str().unwrap()
}

/// An engine with a fault: it is `parser`, once the sed script `edit` has changed each request.
pub fn faulty(parser: &str, edit: &str) -> String {
    format!("cmd:sed -u '{edit}' | \"$LADLE\" serve --parser {parser}")
}

pub fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < Duration::from_secs(120), "still waiting until {what}");
        std::thread::sleep(Duration::from_millis(20));
    }
}
