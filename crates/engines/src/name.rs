//! Choosing an engine by name.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use ladle_legacy::LegacyParser;
use ladle_parser::{Edition, Limits};

use super::browser::Browser;
use super::command::Program;
use super::html5ever::Html5ever;
use super::legacy::Legacy;
use super::linked::Linked;
use super::ours::Ours;
use super::xml::XmlEngine;
use super::{Engine, EngineError, StopSignal};

const NO_COMMAND: &str = "give a command after \"cmd:\"";

/// An engine, as the command line names it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum EngineName {
    /// Our parser: `ladle`, `2025` or `2023`.
    Edition(Edition),
    /// `html5ever`
    Html5ever,
    /// `xml`
    Xml,
    /// `chromium` or `firefox`.
    Browser(Browser),
    /// A historical parser.
    Legacy(LegacyParser),
    /// `cmd:COMMAND`
    Command(String),
    /// `NAME=cmd:COMMAND`. It is displayed and recorded by its name alone. See [`Self::named`].
    Named {
        /// What the ids of its findings derive from.
        name: String,
        /// What starts it.
        command: String,
        /// The same parser in this process, which then runs in place of the command.
        linked: Option<Linked>,
    },
}

impl EngineName {
    /// Our parser, by the living standard.
    pub const LADLE: Self = Self::Edition(Edition::Living);

    /// Every engine that has a fixed name.
    pub fn all() -> Vec<Self> {
        let editions = Edition::ALL.iter().copied().map(Self::Edition);
        let browsers = [Browser::Chromium, Browser::Firefox].map(Self::Browser);
        let legacy = LegacyParser::ALL.iter().copied().map(Self::Legacy);
        editions.chain([Self::Html5ever, Self::Xml]).chain(browsers).chain(legacy).collect()
    }

    /// A command under a name of its own.
    pub fn named(name: &str, command: &str) -> Result<Self, EngineError> {
        let reason = if !is_word(name) {
            "a name starts with a letter or a digit, and has only those and . _ -"
        } else if Self::all().iter().any(|known| known.to_string() == name) {
            "that is the name of one of Ladle's engines; choose another"
        } else if command.trim().is_empty() {
            NO_COMMAND
        } else {
            let (name, command) = (name.into(), command.trim().into());
            return Ok(Self::Named { name, command, linked: None });
        };
        Err(EngineError { engine: name.into(), reason: reason.into() })
    }

    /// A named parser that is linked into this process. `command` serves it to others.
    pub fn linked(name: &str, command: &str, parser: Linked) -> Result<Self, EngineError> {
        let mut engine = Self::named(name, command)?;
        if let Self::Named { linked, .. } = &mut engine {
            *linked = Some(parser);
        }
        Ok(engine)
    }

    /// The shell command, if it is one.
    pub fn command(&self) -> Option<&str> {
        match self {
            Self::Command(command) | Self::Named { command, .. } => Some(command),
            _ => None,
        }
    }

    /// The text that parses as this engine, for the command line of another process.
    pub fn to_argument(&self) -> String {
        match self {
            Self::Named { name, command, .. } => format!("{name}=cmd:{command}"),
            _ => self.to_string(),
        }
    }

    /// As [`str::parse`], where each of `named` can also be chosen by its name alone.
    pub fn parse_among(text: &str, named: &[Self]) -> Result<Self, EngineError> {
        let error = |reason: String| EngineError { engine: text.to_owned(), reason };
        if let Some(command) = text.strip_prefix("cmd:").map(str::trim) {
            let is_given = !command.is_empty();
            return is_given.then(|| Self::Command(command.into())).ok_or(error(NO_COMMAND.into()));
        }
        if let Some((name, command)) = text.split_once("=cmd:") {
            return Self::named(name, command);
        }
        let all = [named, &Self::all()].concat();
        all.iter().find(|known| known.to_string() == text).cloned().ok_or_else(|| {
            let names: Vec<String> = all.iter().map(Self::to_string).collect();
            let names = names.join(", ");
            error(format!(
                "unknown engine; choose from {names}, or cmd:COMMAND, or NAME=cmd:COMMAND"
            ))
        })
    }

    /// Reads names that are separated by commas. A command may hold commas too: it goes on
    /// until what follows one is another engine's name.
    /// `named` is as in [`parse_among`](Self::parse_among).
    pub fn parse_list_among(list: &str, named: &[Self]) -> Result<Vec<Self>, EngineError> {
        let (mut names, mut is_in_command) = (Vec::new(), false);
        for part in list.split(',') {
            match (Self::parse_among(part.trim(), named), names.last_mut()) {
                (Ok(name), _) => {
                    is_in_command = part.contains("cmd:");
                    names.push(name);
                }
                (Err(_), Some(Self::Command(command) | Self::Named { command, .. }))
                    if is_in_command =>
                {
                    command.extend([",", part])
                }
                (Err(error), _) => return Err(error),
            }
        }
        Ok(names)
    }

    /// Whether it is built in or linked.
    pub fn runs_in_process(&self) -> bool {
        self.is_built_in() || matches!(self, Self::Named { linked: Some(_), .. })
    }

    /// Whether it is part of Ladle, and so runs inside this process.
    pub fn is_built_in(&self) -> bool {
        !matches!(self, Self::Browser(_) | Self::Command(_) | Self::Named { .. })
    }

    /// Starts it. `limits` apply to the built-in parsers, `xml` aside.
    pub fn start(&self, limits: Limits) -> Result<Box<dyn Engine>, EngineError> {
        self.start_until(&StopSignal::default(), None, limits)
    }

    /// Starts it so that no hang or stack overflow can take this process along: a built-in
    /// engine runs as a child, `ladle serve`, where `ladle` is the program at this path.
    pub fn start_isolated(
        &self,
        ladle: &Path,
        limits: Limits,
    ) -> Result<Box<dyn Engine>, EngineError> {
        self.start_until(&StopSignal::default(), Some(ladle), limits)
    }

    /// Starts it, isolated if `ladle` is given, for use until `stop` is raised.
    pub fn start_until(
        &self,
        stop: &StopSignal,
        ladle: Option<&Path>,
        limits: Limits,
    ) -> Result<Box<dyn Engine>, EngineError> {
        let engine: Box<dyn Engine> = match self {
            Self::Edition(edition) => Box::new(Ours::new(edition.rules(), limits)),
            Self::Html5ever => Box::new(Html5ever::with_limits(limits)),
            Self::Xml => Box::new(XmlEngine),
            Self::Browser(browser) => Box::new(browser.start_until(stop)?),
            Self::Legacy(parser) => Box::new(Legacy(*parser, limits)),
            Self::Command(command) => Box::new(Program::shell(command).start_until(stop)?),
            Self::Named { linked: Some(parser), .. } => Box::new(parser.start()),
            Self::Named { name, command, .. } => {
                Box::new(Program::new(name, "/bin/sh", ["-c", command]).start_until(stop)?)
            }
        };
        let Some(ladle) = ladle.filter(|_| self.is_built_in()) else { return Ok(engine) };
        let arguments = [
            "serve".to_owned(),
            format!("--parser={self}"),
            format!("--max-input={}", limits.input_bytes),
            format!("--max-nodes={}", limits.nodes),
            format!("--max-work={}", limits.search_steps),
        ];
        Ok(Box::new(
            Program::new(self.to_string(), ladle, arguments).with_rows().start_until(stop)?,
        ))
    }
}

impl FromStr for EngineName {
    type Err = EngineError;

    fn from_str(name: &str) -> Result<Self, EngineError> {
        Self::parse_among(name, &[])
    }
}

fn is_word(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphanumeric())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte))
}

impl fmt::Display for EngineName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Edition(edition) => edition.name(),
            Self::Html5ever => "html5ever",
            Self::Xml => "xml",
            Self::Browser(browser) => browser.name(),
            Self::Legacy(parser) => parser.name(),
            Self::Command(command) => return write!(f, "cmd:{command}"),
            Self::Named { name, .. } => name,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_command_in_a_list_keeps_its_commas() {
        let names = EngineName::parse_list_among("2023,cmd:run --tags a,b,html5ever", &[]).unwrap();
        let names: Vec<String> = names.iter().map(EngineName::to_string).collect();
        assert_eq!(names, ["2023", "cmd:run --tags a,b", "html5ever"]);
    }

    #[test]
    fn a_named_command_shows_its_name_and_is_passed_on_whole() {
        let names =
            EngineName::parse_list_among("a=cmd:run x=cmd:y,z,xml,b.1=cmd: go", &[]).unwrap();
        assert_eq!(
            names.iter().map(EngineName::to_string).collect::<Vec<_>>(),
            ["a", "xml", "b.1"]
        );
        assert_eq!(names[0].command(), Some("run x=cmd:y,z"));
        let passed: Vec<String> = names.iter().map(EngineName::to_argument).collect();
        assert_eq!(EngineName::parse_list_among(&passed.join(","), &[]).unwrap(), names);
        assert_eq!(EngineName::parse_list_among("a,xml,b.1", &names[..]).unwrap(), names);
        for wrong in ["a,typo", "xml=cmd:run", "c=cmd:", "-c=cmd:run", "c d=cmd:run", "c=xml"] {
            assert!(EngineName::parse_list_among(wrong, &names).is_err(), "{wrong}");
        }
    }

    #[test]
    fn an_unknown_name_lists_the_valid_ones() {
        let message = EngineName::parse_list_among("xml,netscape", &[]).unwrap_err().to_string();
        assert!(message.contains("netscape") && message.contains("opera7"), "{message}");
    }
}
