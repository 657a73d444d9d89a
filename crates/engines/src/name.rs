//! Choosing an engine by name.

use std::fmt;
use std::path::Path;
use std::str::FromStr;
use std::time::Duration;

use ladle_graph::Graph;
use ladle_legacy::LegacyParser;
use ladle_parser::{Edition, Limits};
use ladle_records::Case;

use super::browser::Browser;
use super::command::Program;
use super::html5ever::Html5ever;
use super::isolated::Isolated;
use super::legacy::Legacy;
use super::ours::Ours;
use super::xml::XmlEngine;
use super::{Engine, EngineError, StopSignal, parse_one};

/// An engine, as the command line names it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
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

    /// Reads names that are separated by commas. A command may hold commas too: it goes on
    /// until what follows one is another engine's name.
    pub fn parse_list(list: &str) -> Result<Vec<Self>, EngineError> {
        let mut names = Vec::new();
        for part in list.split(',') {
            match (part.trim().parse(), names.last_mut()) {
                (Ok(name), _) => names.push(name),
                (Err(_), Some(Self::Command(command))) => command.extend([",", part]),
                (Err(error), _) => return Err(error),
            }
        }
        Ok(names)
    }

    /// Whether it runs inside this process.
    pub fn is_built_in(&self) -> bool {
        !matches!(self, Self::Browser(_) | Self::Command(_))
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
    #[doc(hidden)]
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
        };
        Ok(match ladle.filter(|_| self.is_built_in()) {
            Some(ladle) => {
                Box::new(Isolated::start(self.to_string(), engine, ladle, limits, stop)?)
            }
            None => engine,
        })
    }

    /// The result for `case` of `engine`, which was started from this name, with every link.
    /// The inner error says why there is none.
    pub fn graph(
        &self,
        engine: &mut dyn Engine,
        case: &Case,
        limit: Duration,
    ) -> Result<Result<Graph, String>, EngineError> {
        Ok(match self {
            Self::Legacy(parser) => Legacy(*parser, Limits::default())
                .graph(case)
                .map_err(|why| format!("unsupported: {why}")),
            _ => parse_one(engine, case, limit)?.map(|tree| Graph::from_dump(&tree.dump)),
        })
    }
}

impl FromStr for EngineName {
    type Err = EngineError;

    fn from_str(name: &str) -> Result<Self, EngineError> {
        let error = |reason: String| EngineError { engine: name.to_owned(), reason };
        match name.strip_prefix("cmd:").map(str::trim) {
            Some("") => Err(error("give a command after \"cmd:\"".into())),
            Some(command) => Ok(Self::Command(command.to_owned())),
            None => {
                Self::all().into_iter().find(|known| known.to_string() == name).ok_or_else(|| {
                    let names: Vec<String> = Self::all().iter().map(Self::to_string).collect();
                    error(format!(
                        "unknown engine; choose from {}, or cmd:COMMAND",
                        names.join(", ")
                    ))
                })
            }
        }
    }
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
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_command_in_a_list_keeps_its_commas() {
        let names = EngineName::parse_list("2023,cmd:run --tags a,b,html5ever").unwrap();
        let names: Vec<String> = names.iter().map(EngineName::to_string).collect();
        assert_eq!(names, ["2023", "cmd:run --tags a,b", "html5ever"]);
    }

    #[test]
    fn an_unknown_name_lists_the_valid_ones() {
        let message = EngineName::parse_list("xml,netscape").unwrap_err().to_string();
        assert!(message.contains("netscape") && message.contains("opera7"), "{message}");
    }
}
