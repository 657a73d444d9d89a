//! The form in which cargo-fuzz holds a case: an optional header line, then the HTML.
//!
//! ```text
//! #ladle;context=svg desc;scripting;chunks=3,7
//! <b>x
//! ```

use ladle_parser::Context;
use ladle_records::Case;

/// What the header line starts with.
pub const MAGIC: &str = "#ladle;";

/// The bytes that [`decode`] turns back into `case`.
///
/// That holds for every valid case: its chunks are character boundaries in order, and its context
/// is a name that a start tag can have, in lower case unless it follows `svg ` or `math `.
pub fn encode(case: &Case) -> Vec<u8> {
    let mut fields = Vec::new();
    if let Some(context) = &case.context {
        // The separator and the escape are legal in a tag name.
        let context = context.replace('%', "%25").replace(';', "%3B");
        fields.push(format!("context={}", context.replace('\n', "")));
    }
    if case.scripting {
        fields.push("scripting".to_owned());
    }
    if !case.chunks.is_empty() {
        let offsets: Vec<String> = case.chunks.iter().map(usize::to_string).collect();
        fields.push(format!("chunks={}", offsets.join(",")));
    }
    if fields.is_empty() && !case.data.starts_with(MAGIC) {
        return case.data.clone().into_bytes();
    }
    format!("{MAGIC}{}\n{}", fields.join(";"), case.data).into_bytes()
}

/// The case that `bytes` stand for. Any bytes do: what is not understood in a header is dropped.
pub fn decode(bytes: &[u8]) -> Case {
    let text = String::from_utf8_lossy(bytes);
    let Some(rest) = text.strip_prefix(MAGIC) else {
        return Case::new(text);
    };
    let (header, data) = rest.split_once('\n').unwrap_or((rest, ""));
    let mut case = Case::new(data);
    for field in header.trim_end_matches('\r').split(';') {
        match field.split_once('=') {
            Some(("context", context)) => case.context = valid_context(context),
            Some(("chunks", offsets)) => case.chunks = valid_chunks(offsets, data),
            None if field == "scripting" => case.scripting = true,
            _ => {}
        }
    }
    case
}

fn valid_context(field: &str) -> Option<String> {
    let context = field.replace("%3B", ";").replace("%25", "%");
    Some(context.parse::<Context>().ok()?.to_string())
}

/// The offsets at which `data` can be split, in order.
fn valid_chunks(field: &str, data: &str) -> Vec<usize> {
    let offsets = field.split(',').filter_map(|offset| offset.parse().ok());
    let mut offsets: Vec<usize> = offsets.filter(|&at| data.is_char_boundary(at)).collect();
    offsets.sort_unstable();
    offsets
}

/// Whether libFuzzer could have given this name to an artifact or a corpus entry.
pub(crate) fn is_fuzzer_name(name: &str) -> bool {
    let kinds = ["crash-", "timeout-", "oom-", "leak-", "slow-unit-", "minimized-from-"];
    let is_hash = name.len() == 40 && name.bytes().all(|byte| byte.is_ascii_hexdigit());
    is_hash || (!name.contains('.') && kinds.iter().any(|kind| name.starts_with(kind)))
}
