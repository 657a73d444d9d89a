//! Writing to the terminal, where a user's text must stay text.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};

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
    let mut out = Output::stdout();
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

/// A buffered stream whose reader may leave, as `head` does. That is no error: what follows is
/// dropped, and the command goes on to the exit status that it would have had.
pub struct Output {
    /// None once the reader has left.
    out: Option<BufWriter<Box<dyn Write>>>,
    makes_visible: bool,
}

impl Output {
    /// Standard output, for text that is already safe to show.
    pub fn stdout() -> Self {
        Self::new(io::stdout(), false)
    }

    /// Standard output for a document: exact in a pipe or a file, and made visible on a terminal.
    pub fn document() -> Self {
        Self::new(io::stdout(), io::stdout().is_terminal())
    }

    /// Standard error, for many lines that are already safe to show.
    pub fn stderr() -> Self {
        Self::new(io::stderr(), false)
    }

    fn new(out: impl Write + 'static, makes_visible: bool) -> Self {
        Self { out: Some(BufWriter::with_capacity(64 << 10, Box::new(out))), makes_visible }
    }

    /// Whether there is still a point in making output.
    pub fn is_read(&self) -> bool {
        self.out.is_some()
    }

    pub fn line(&mut self, text: impl Display) -> io::Result<()> {
        if self.is_read() { writeln!(self, "{text}") } else { Ok(()) }
    }

    fn attempt(&mut self, act: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        match self.out.as_mut().map(|out| act(out)) {
            Some(Err(error)) if error.kind() == ErrorKind::BrokenPipe => {
                self.out = None;
                Ok(())
            }
            result => result.unwrap_or(Ok(())),
        }
    }
}

impl Write for Output {
    /// Callers write whole characters.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.makes_visible {
            true => self.attempt(|out| {
                out.write_all(visible_lines(&String::from_utf8_lossy(bytes)).as_bytes())
            }),
            false => self.attempt(|out| out.write_all(bytes)),
        }?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(|out| out.flush())
    }
}
