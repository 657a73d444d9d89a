//! Commands to paste into a shell. Whatever they hold stays one word of data.

use std::path::Path;

use ladle_records::{Finding, Verdict};

use crate::text::{is_hidden, put, replace};

const DEFAULT_OUT: &str = "ladle-out";

/// The commands that act on one output folder.
#[derive(Debug)]
pub(crate) struct Commands {
    /// ` --out DIR`, or nothing for the default folder.
    pub out: String,
}

impl Commands {
    pub fn new(out: &Path) -> Self {
        let out = if out == Path::new(DEFAULT_OUT) {
            String::new()
        } else {
            option("out", out.as_os_str().as_encoded_bytes())
        };
        Self { out }
    }

    /// `ladle show ID` or `ladle promote ID`.
    pub fn on(&self, command: &str, id: &str) -> String {
        format!("ladle {command} {}{}", quote(id.as_bytes()), self.out)
    }

    pub fn triage(&self, id: &str, verdict: Verdict) -> String {
        format!("{} --verdict {}", self.on("triage", id), verdict.as_str())
    }
}

/// Prints the other engine's tree, without the output folder.
pub(crate) fn reproduce(finding: &Finding) -> String {
    let case = &finding.case;
    let octal = |out: &mut String, c: char| {
        for byte in c.encode_utf8(&mut [0; 4]).bytes() {
            put!(out, "\\0{byte:03o}");
        }
    };
    let data = replace(&case.data, |c| c == '\\' || is_hidden(c), octal);
    let mut command = format!("printf %b {} | ladle parse", quote(data.as_bytes()));
    command += &option("parser", finding.against.as_bytes());
    if let Some(context) = &case.context {
        command += &option("context", context.as_bytes());
    }
    if case.scripting {
        command += " --scripting";
    }
    if !case.data.is_ascii() {
        command += " --encoding utf-8";
    }
    command
}

fn option(name: &str, value: &[u8]) -> String {
    let separator = if value.starts_with(b"-") { '=' } else { ' ' };
    format!(" --{name}{separator}{}", quote(value))
}

fn quote(word: &[u8]) -> String {
    let bare = |byte: &u8| byte.is_ascii_alphanumeric() || b"_-./:,+".contains(byte);
    match str::from_utf8(word) {
        Ok(text) if !text.is_empty() && word.iter().all(bare) => text.to_owned(),
        Ok(text) if !text.contains(is_hidden) => format!("'{}'", text.replace('\'', r"'\''")),
        _ => {
            let escape = |byte: &u8| match bare(byte) {
                true => char::from(*byte).to_string(),
                false => format!("\\{byte:03o}"),
            };
            format!("$'{}'", word.iter().map(escape).collect::<String>())
        }
    }
}

#[cfg(test)]
mod tests {
    use ladle_records::Case;

    use super::*;

    #[test]
    fn a_folder_is_one_word() {
        let out = |path: &str| Commands::new(Path::new(path)).out;
        assert_eq!(out("ladle-out"), "");
        assert_eq!(out("/tmp/a.b"), " --out /tmp/a.b");
        assert_eq!(out("-x"), " --out=-x");
        assert_eq!(out("it's $(x)"), r" --out 'it'\''s $(x)'");
        assert_eq!(out("a\n'1"), r" --out $'a\012\0471'");
    }

    #[cfg(unix)]
    #[test]
    fn a_shell_pipes_the_exact_input() {
        let finding = Finding {
            case: Case::new("-n %s \\c \\0 it's `a` $b \"é\"\x001\r\n\u{202e}\n"),
            ..Finding::default()
        };
        let script = format!("ladle() {{ cat; }}; {}", reproduce(&finding));
        let output = std::process::Command::new("sh").args(["-c", &script]).output();
        assert_eq!(output.unwrap().stdout, finding.case.data.as_bytes());
    }
}
