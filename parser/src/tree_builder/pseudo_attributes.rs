//! Reading a processing instruction's data as
//! [pseudo-attributes](https://www.w3.org/TR/xml-stylesheet/#NT-PseudoAtts).

use foldhash::HashSet;

const WHITESPACE: [char; 4] = [' ', '\t', '\n', '\r'];

/// The value of `wanted`. Data with a fault anywhere has no attributes at all.
pub(crate) fn pseudo_attribute(data: &str, wanted: &str) -> Option<String> {
    let (mut names, mut found) = (HashSet::default(), None);
    let mut rest = data.trim_matches(WHITESPACE);
    while !rest.is_empty() {
        let (name, after) = rest.split_once('=')?;
        let (name, after) =
            (name.trim_end_matches(WHITESPACE), after.trim_start_matches(WHITESPACE));
        let quote = after.chars().next().filter(|c| matches!(c, '"' | '\''))?;
        let (value, after) = after[1..].split_once(quote)?;
        let value = decode(value)?;
        rest = after.trim_start_matches(WHITESPACE);
        let is_separated = after.is_empty() || rest.len() < after.len();
        if !is_name(name) || !names.insert(name) || !is_separated {
            return None;
        }
        if name == wanted {
            found = Some(value);
        }
    }
    found
}

fn decode(value: &str) -> Option<String> {
    if value.contains(|c| c == '<' || !is_char(c)) {
        return None;
    }
    let mut parts = value.split('&');
    let mut decoded = parts.next()?.to_owned();
    for part in parts {
        let (reference, text) = part.split_once(';')?;
        decoded.push(match reference {
            "amp" => '&',
            "lt" => '<',
            "gt" => '>',
            "quot" => '"',
            "apos" => '\'',
            _ => numeric_reference(reference.strip_prefix('#')?)?,
        });
        decoded.push_str(text);
    }
    Some(decoded)
}

fn numeric_reference(number: &str) -> Option<char> {
    let (digits, radix) = number.strip_prefix('x').map_or((number, 10), |hex| (hex, 16));
    let code = u32::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))?;
    char::from_u32(code).filter(|&c| is_char(c))
}

/// <https://www.w3.org/TR/xml/#NT-Char>
fn is_char(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

/// <https://www.w3.org/TR/xml/#NT-Name>
fn is_name(name: &str) -> bool {
    let starts = |c: char| {
        matches!(c, ':' | 'A'..='Z' | '_' | 'a'..='z' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}'
            | '\u{F8}'..='\u{2FF}' | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}'
            | '\u{200C}'..='\u{200D}' | '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}'
            | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
            | '\u{10000}'..='\u{EFFFF}')
    };
    let continues = |c: char| {
        starts(c)
            || matches!(c, '-' | '.' | '0'..='9' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
    };
    name.starts_with(starts) && name.chars().all(continues)
}

#[cfg(test)]
mod tests {
    use super::pseudo_attribute;

    #[test]
    fn reads_quoted_values_and_references() {
        let name = pseudo_attribute("a='1'\tname = \"x&amp;&#x41;&#66;'\" ", "name");
        assert_eq!(name.as_deref(), Some("x&AB'"));
    }

    #[test]
    fn any_fault_voids_all() {
        let faults =
            [" a=1", " a", " name='y'", "a=''", " a='<'", " a='&nbsp;'", " a='&#0;'", " 1=''"];
        for fault in faults.into_iter().chain([" a='\x05'", " a='\u{FFFE}'", " \x0C"]) {
            assert_eq!(pseudo_attribute(&format!("name='x'{fault}"), "name"), None, "{fault}");
        }
    }
}
