//! The encoding label in a `meta` element's `content`.

/// <https://html.spec.whatwg.org/multipage/urls-and-fetching.html#algorithm-for-extracting-a-character-encoding-from-a-meta-element>
pub(crate) fn in_content(mut content: &[u8]) -> Option<&[u8]> {
    const WORD: &[u8] = b"charset";
    let value = loop {
        let mut words = content.windows(WORD.len());
        let at = words.position(|word| word.eq_ignore_ascii_case(WORD))?;
        content = content[at + WORD.len()..].trim_ascii_start();
        if let Some(value) = content.strip_prefix(b"=") {
            break value.trim_ascii_start();
        }
    };
    match value {
        [quote @ (b'"' | b'\''), rest @ ..] => Some(&rest[..memchr::memchr(*quote, rest)?]),
        _ => value.split(|&byte| byte == b';' || byte.is_ascii_whitespace()).next(),
    }
}
