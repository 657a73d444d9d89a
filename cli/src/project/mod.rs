//! The project in the current folder: its `ladle.toml` gives the flags their defaults.

pub mod build;
pub mod contact;
pub mod edition;
pub mod fuzz_crate;
#[cfg(test)]
mod origin;
pub mod templates;

use std::ffi::OsString;
use std::sync::OnceLock;

use anyhow::Result;
use clap::{Arg, Command};
pub use ladle_diff::project::{NAME, Project};
use ladle_engines::EngineName;

static CURRENT: OnceLock<Project> = OnceLock::new();

/// Reads `ladle.toml`, if there is one.
pub fn load() -> Result<()> {
    _ = CURRENT.set(Project::load()?);
    Ok(())
}

/// An empty project if none was loaded.
pub fn current() -> &'static Project {
    CURRENT.get_or_init(Project::default)
}

/// Gives every command's flags the project's values and engines.
pub fn apply(interface: Command) -> Command {
    interface.mut_subcommands(|command| {
        let name = command.get_name().to_owned();
        command.mut_args(|flag| apply_to_flag(current(), &name, flag))
    })
}

fn apply_to_flag(project: &'static Project, command: &str, flag: Arg) -> Arg {
    let spelled = |engine: &EngineName| OsString::from(engine.to_argument());
    let one_engine = |name: &str| project.engine(name);
    let defaults: Vec<OsString> = match (command, flag.get_long().unwrap_or_default()) {
        (_, "parser" | "like") => return flag.value_parser(one_engine),
        (_, "baseline") => {
            let default = project.baseline.as_ref().map(spelled);
            return flag.value_parser(one_engine).default_values(default);
        }
        // Any engine that has findings may be needed.
        ("replay", "against") => {
            project.against.iter().chain(&project.engines).map(spelled).collect()
        }
        (_, "against") => project.against.iter().map(spelled).collect(),
        (_, "compare") => project.compare.iter().map(OsString::from).collect(),
        (_, "out") => project.out.iter().map(OsString::from).collect(),
        ("suite", "edition") => match project.like {
            Some(EngineName::Edition(edition)) => vec![edition.name().into()],
            _ => Vec::new(),
        },
        ("promote", "to") => project.promote_to.iter().map(OsString::from).collect(),
        _ => Vec::new(),
    };
    if defaults.is_empty() { flag } else { flag.default_values(defaults) }
}
