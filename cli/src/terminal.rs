//! Writing to the terminal, where a user's text must stay text.

use std::io::{self, IsTerminal, Write};

use ladle_reports::visible_lines;

/// Whether results may be coloured.
pub fn has_color() -> bool {
    let variable = |name| std::env::var_os(name).filter(|value| !value.is_empty());
    io::stdout().is_terminal()
        && variable("NO_COLOR").is_none()
        && variable("TERM").is_none_or(|term| term != "dumb")
}

/// Writes a result that is already safe to show, and ends its last line.
pub fn print(text: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes())?;
    if !text.ends_with('\n') {
        out.write_all(b"\n")?;
    }
    out.flush()
}

/// Writes a result that may hold any character.
pub fn print_visible(text: &str) -> io::Result<()> {
    print(&visible_lines(text))
}

/// Writes a line to standard error, if that is still open.
pub fn note(text: &str) {
    let _ = writeln!(io::stderr(), "{}", visible_lines(text));
}

pub fn warn(text: &str) {
    note(&format!("ladle: {text}"));
}

/// Standard output for a document: exact in a pipe or a file, and made visible on a terminal.
pub struct DocumentOutput {
    out: io::BufWriter<io::StdoutLock<'static>>,
    is_terminal: bool,
}

impl DocumentOutput {
    pub fn new() -> Self {
        Self {
            out: io::BufWriter::new(io::stdout().lock()),
            is_terminal: io::stdout().is_terminal(),
        }
    }

    pub fn line(&mut self, text: impl std::fmt::Display) -> io::Result<()> {
        match self.is_terminal {
            true => writeln!(self.out, "{}", visible_lines(&text.to_string())),
            false => writeln!(self.out, "{text}"),
        }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
