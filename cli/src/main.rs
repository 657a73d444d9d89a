//! The `ladle` program: arguments, progress and exit codes.

mod checkout;
mod commands;
mod exit;
mod fingerprint;
mod options;
mod progress;
mod project;
mod terminal;
mod watch;

use std::io::{self, ErrorKind};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};
use ladle_engines::EngineName;

use commands::Command;
use exit::Exit;

const ENDING: &str = "\
Engines: ladle, 2025, 2023, 2007, html5ever, xml, chromium, firefox, cmarkup, ie6, tasman,
mozilla, safari, opera7, and cmd:COMMAND for a program that speaks the line protocol.
NAME=cmd:COMMAND gives it a name, as does ladle.toml, which also holds defaults for the flags.

Exit status: 0 nothing new, 1 new findings or failed checks, 2 bad usage or input, or a run
that shows too little to pass.

Example:
  ladle fuzz --time 30s";

/// An HTML parser, and the fuzzer that tries to prove it or any other parser wrong
#[derive(Parser)]
#[command(name = "ladle", after_help = ENDING)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

fn interface() -> clap::Command {
    project::apply(Arguments::command().version(version()))
}

/// Ours, and then that of each engine that is built in and has its own.
fn version() -> String {
    let mut lines = vec![ladle_diff::VERSION.to_owned()];
    for name in [EngineName::Html5ever, EngineName::Xml] {
        let engine = name.start(Default::default());
        lines.extend(engine.map(|engine| format!("{name} {}", engine.version())));
    }
    lines.join("\n")
}

/// Help is given, and `init` speaks for itself, even beside a broken `ladle.toml`.
fn needs_project() -> bool {
    match interface().try_get_matches() {
        Ok(matches) => !matches!(matches.subcommand_name(), Some("init" | "completions")),
        Err(error) => error.use_stderr(),
    }
}

fn main() -> ExitCode {
    if let Err(error) = project::load()
        && needs_project()
    {
        terminal::warn(&error.to_string());
        return ExitCode::from(Exit::BadInput as u8);
    }
    let matches = interface().get_matches();
    let arguments = Arguments::from_arg_matches(&matches);
    let command = arguments.unwrap_or_else(|error| error.exit()).command;
    let is_server = matches!(command, Command::Serve(_));
    let ran = project::build::named_engines(&matches).and_then(|()| command.run());
    let exit = ran.unwrap_or_else(|error| {
        // A server is done when its client leaves. Other commands write through `terminal`.
        let is_closed_pipe = |error: &io::Error| error.kind() == ErrorKind::BrokenPipe;
        if is_server && error.downcast_ref().is_some_and(is_closed_pipe) {
            return Exit::NothingNew;
        }
        terminal::warn(&error.to_string());
        Exit::BadInput
    });
    ExitCode::from(exit as u8)
}
