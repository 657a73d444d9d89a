//! What tells one panic from another, on any machine and in any version of the parser.

/// A panic's message, read.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Panic {
    /// The name of its file and what it says, without numbers, folders or stack frames.
    pub key: String,
    /// The `FILE:LINE` at which it arose, if it says.
    pub place: Option<String>,
}

impl Panic {
    /// Reads a message in the manner of any common language.
    pub fn read(message: &str) -> Self {
        // Rust's message ends with the place. A stack trace starts with it.
        let last = message.rsplit_once(" at ").and_then(|(_, rest)| place_in(rest));
        let has_trace = message.matches(" at ").nth(1).is_some() && !message.contains(".rs:");
        let place = last.filter(|_| !has_trace).or_else(|| place_in(message));
        // The frames depend on the way to the fault. Nearly every language indents them.
        let lines = message.lines().filter(|line| !line.starts_with([' ', '\t']));
        let words = place.into_iter().chain(lines.flat_map(str::split_whitespace));
        let words = words.map(|word| without_numbers(word.rsplit('/').next().unwrap_or(word)));
        Self { key: Vec::from_iter(words).join(" "), place: place.map(String::from) }
    }

    /// The two parts of its `place`.
    pub fn file_and_line(&self) -> Option<(&str, u32)> {
        let (file, line) = self.place.as_ref()?.rsplit_once(':')?;
        Some((file, line.parse().ok()?))
    }

    /// Whether the engine's process was lost, which costs a restart.
    pub fn has_ended_the_process(&self) -> bool {
        self.key.contains("the process ")
    }
}

/// The first word of `text` that has the form `FILE:LINE`.
fn place_in(text: &str) -> Option<&str> {
    const SOURCES: &str = "c cc cpp cs go h java js cjs mjs kt php py rb rs swift ts";
    text.split(|c: char| c.is_whitespace() || "()\"',".contains(c)).find_map(|word| {
        let (file, rest) = word.rsplit_once('.')?;
        let (extension, rest) = rest.split_once(':')?;
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        let is_place = digits > 0 && SOURCES.split(' ').any(|known| known == extension);
        is_place.then(|| &word[..file.len() + extension.len() + 2 + digits])
    })
}

/// A number is what begins with a digit, so that an address goes whole and `h1` stays.
fn without_numbers(word: &str) -> String {
    let runs = word.split_inclusive(|c: char| !c.is_alphanumeric());
    let kept = runs.map(|run| match run.starts_with(|c: char| c.is_ascii_digit()) {
        true => run.trim_start_matches(char::is_alphanumeric),
        false => run,
    });
    kept.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_goes_by_its_file_and_its_words() {
        let key = |message| Panic::read(message).key;
        assert_eq!(
            key("index 7 at 0x7ffe1a at /a/p.rs:7"),
            key("index 12 at 0xb4 at /b/c/p.rs:90")
        );
        assert_ne!(key("not implemented at p.c:7"), key("use after free at p.c:7"));
        assert_ne!(key("no at p.c:7"), key("no at q.c:7"));
        let trace = |caller| format!("no\n at pop (/p/a.js:7:3)\n at {caller} (/p/b.js:1:1)");
        assert_eq!(Panic::read(&trace("run")), Panic::read(&trace("step")));
        assert_eq!(Panic::read(&trace("run")).place.unwrap(), "/p/a.js:7");
        assert_eq!(Panic::read("E at o.T.pop(T.java:12)").place.unwrap(), "T.java:12");
        assert_eq!(Panic::read("stuck at <b>").place, None);
    }
}
