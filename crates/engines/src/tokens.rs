//! What running a tokenizer without its tree builder needs.

use ladle_parser::tokenizer::TextState;
use ladle_sources::suite::Token;

/// Stands in for tree construction, so that both tokenizers are put into the same states.
#[derive(Default)]
pub struct Steering {
    /// Whether `<![CDATA[` opens a section.
    pub allows_cdata: bool,
}

impl Steering {
    /// The state that the tokenizer must switch to after `token`.
    pub fn after(&mut self, token: &Token) -> Option<TextState> {
        match token {
            Token::StartTag { name, .. } => match name.as_str() {
                "title" | "textarea" => return Some(TextState::Rcdata),
                "style" | "xmp" | "iframe" | "noembed" | "noframes" => {
                    return Some(TextState::Rawtext);
                }
                "script" => return Some(TextState::ScriptData),
                "plaintext" => return Some(TextState::Plaintext),
                "svg" | "math" => self.allows_cdata = true,
                _ => {}
            },
            Token::EndTag(name) if name == "svg" || name == "math" => self.allows_cdata = false,
            _ => {}
        }
        None
    }
}

/// Adds characters, joined to those before them.
pub fn push_text(tokens: &mut Vec<Token>, text: &str) {
    match tokens.last_mut() {
        Some(Token::Characters(earlier)) => earlier.push_str(text),
        _ if text.is_empty() => {}
        _ => tokens.push(Token::Characters(text.into())),
    }
}
