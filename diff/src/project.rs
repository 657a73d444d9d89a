//! `ladle.toml`, read and checked.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::ops::Range;
use std::path::{Path, PathBuf};

use ladle_parser::Edition;
use serde::Deserialize;
use toml::Spanned;

use crate::comparisons::parse_compare_list;
use crate::error::Error;
use ladle_engines::{EngineError, EngineName};

pub const NAME: &str = "ladle.toml";

/// What the file says. Each field is what a flag means when it is not given.
#[derive(Debug, Default)]
pub struct Project {
    /// The folder that holds the file, as a path from the current one; empty if it is that.
    pub root: PathBuf,
    /// The commands that have names.
    pub engines: Vec<EngineName>,
    /// The shell command that builds each engine that has one.
    pub builds: Vec<(EngineName, String)>,
    pub against: Vec<EngineName>,
    /// The edition or engine whose known differences the commands have.
    pub like: Option<EngineName>,
    pub baseline: Option<EngineName>,
    pub compare: Vec<&'static str>,
    pub out: Option<PathBuf>,
    pub promote_to: Option<PathBuf>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct Written {
    against: Option<Spanned<OneOrMany>>,
    edition: Option<Spanned<TextOrYear>>,
    like: Option<Spanned<String>>,
    baseline: Option<Spanned<String>>,
    compare: Option<Spanned<OneOrMany>>,
    out: Option<Spanned<String>>,
    promote_to: Option<Spanned<String>>,
    #[serde(default)]
    engines: BTreeMap<Spanned<String>, Spanned<String>>,
    #[serde(default)]
    build: BTreeMap<Spanned<String>, String>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a name, or a list of names")]
enum OneOrMany {
    One(String),
    Many(Vec<String>),
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected an edition, such as \"2023\"")]
enum TextOrYear {
    Text(String),
    Year(u16),
}

/// The bytes of the file that are wrong, and why.
type Mistake = (Range<usize>, String);

impl Project {
    /// The project in the current folder, or else in the nearest above it; an empty one if there is
    /// no file. An error names the line.
    pub fn load() -> Result<Self, Error> {
        let here = std::env::current_dir().map_err(Error::file("the current folder"))?;
        for (height, folder) in here.ancestors().enumerate() {
            let root = PathBuf::from_iter(std::iter::repeat_n("..", height));
            match std::fs::read(folder.join(NAME)) {
                Ok(bytes) => return Self::parse(&bytes, root),
                Err(error) if error.kind() == ErrorKind::NotFound => {}
                Err(error) => return Err(Error::File(root.join(NAME), error)),
            }
        }
        Ok(Self::default())
    }

    fn parse(bytes: &[u8], root: PathBuf) -> Result<Self, Error> {
        let not_utf8 = |at: usize| (at..at, "the text is not UTF-8; save the file as UTF-8".into());
        let text = str::from_utf8(bytes).map_err(|error| not_utf8(error.valid_up_to()));
        text.and_then(|text| Self::from_text(text, &root)).map_err(|(span, why)| {
            let line = 1 + bytes.iter().take(span.start).filter(|&&byte| byte == b'\n').count();
            Error::Refused(format!("{}:{line}: {why}", root.join(NAME).display()))
        })
    }

    fn from_text(text: &str, root: &Path) -> Result<Self, Mistake> {
        let written: Written = toml::from_str(text)
            .map_err(|error| (error.span().unwrap_or_default(), error.message().to_owned()))?;
        let mut project = Self { root: root.into(), ..Self::default() };
        let mut engines: Vec<_> = written.engines.into_iter().collect();
        engines.sort_by_key(|(name, _)| name.span().start);
        for (name, command) in engines {
            project.engines.push(check(name, |name| named_engine(&name, command.get_ref(), root))?);
        }
        for (name, command) in written.build {
            let engine = check(name, |name| {
                let engine = project.engines.iter().find(|engine| engine.to_string() == name);
                engine.cloned().ok_or_else(|| format!("[engines] has no {name} to build"))
            })?;
            project.builds.push((engine, command));
        }
        let find = |name: &str| project.engine(name).map_err(|error| error.to_string());
        let baseline = written.baseline.map(|name| check(name, |name| find(&name))).transpose()?;
        let against = match written.against {
            Some(names) => check(names, |names| match names {
                OneOrMany::One(name) => Ok(vec![find(&name)?]),
                OneOrMany::Many(names) if names.is_empty() => {
                    Err("name at least one engine".into())
                }
                OneOrMany::Many(names) => names.iter().map(|name| find(name)).collect(),
            })?,
            None => {
                project.engines.iter().filter(|&e| Some(e) != baseline.as_ref()).cloned().collect()
            }
        };
        let edition = written.edition.map(|name| {
            check(name, |name| match name {
                TextOrYear::Text(name) => edition(&name),
                TextOrYear::Year(year) => edition(&year.to_string()),
            })
        });
        let like = match (edition.transpose()?, written.like) {
            (Some(_), Some(like)) => Err((like.span(), "give edition or like, not both".into())),
            (None, Some(like)) => check(like, |name| find(&name)).map(Some),
            (edition, None) => Ok(edition.map(EngineName::Edition)),
        };
        let compare = written.compare.map(|names| {
            check(names, |names| match names {
                OneOrMany::One(list) => parse_compare_list(&list),
                OneOrMany::Many(names) if names.is_empty() => Ok(Vec::new()),
                OneOrMany::Many(names) => parse_compare_list(&names.join(",")),
            })
        });
        Ok(Self {
            compare: compare.transpose()?.unwrap_or_default(),
            against,
            baseline,
            like: like?,
            out: Some(
                root.join(written.out.map(folder).transpose()?.unwrap_or("ladle-out".into())),
            ),
            promote_to: Some(root.join(
                written.promote_to.map(folder).transpose()?.unwrap_or("corpus/regressions".into()),
            )),
            ..project
        })
    }

    /// The engine that `name` stands for, here or on any command line.
    pub fn engine(&self, name: &str) -> Result<EngineName, EngineError> {
        EngineName::parse_among(name, &self.engines)
    }
}

pub fn edition(name: &str) -> Result<Edition, String> {
    let names: Vec<&str> = Edition::ALL.iter().map(|edition| edition.name()).collect();
    Edition::from_name(name).ok_or_else(|| format!("choose from {}", names.join(", ")))
}

fn check<T, U>(value: Spanned<T>, read: impl FnOnce(T) -> Result<U, String>) -> Result<U, Mistake> {
    let span = value.span();
    read(value.into_inner()).map_err(|why| (span, why))
}

/// The command runs in `root`, wherever Ladle is started.
fn named_engine(name: &str, command: &str, root: &Path) -> Result<EngineName, String> {
    let is_here = root.as_os_str().is_empty() || command.trim() == "cmd:";
    let go_there = if is_here { String::new() } else { format!("cd {} || exit; ", root.display()) };
    match command.strip_prefix("cmd:") {
        Some(command) => {
            EngineName::named(name, &(go_there + command)).map_err(|error| error.to_string())
        }
        // A line that was added at the end of the file falls into the table.
        None if ["against", "edition", "like", "baseline", "compare", "out", "promote-to"]
            .contains(&name) =>
        {
            Err(format!("move {name} above the line [engines]"))
        }
        None => Err(format!("engine {name}: write its command as \"cmd:{command}\"")),
    }
}

fn folder(path: Spanned<String>) -> Result<PathBuf, Mistake> {
    check(path, |path| if path.is_empty() { Err("name a folder".into()) } else { Ok(path.into()) })
}
