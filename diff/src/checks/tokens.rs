//! Our tokenizer alone, against html5ever's.

use ladle_engines::tokens::{Steering, push_text};
use ladle_parser::tokenizer::{self, Tokenizer};
use ladle_parser::{Deviation, Rules};
use ladle_sources::suite::Token;

use ladle_engines::html5ever;

/// Every token up to the end of file. `after` sees each that is not text.
pub(crate) fn collect(
    tokenizer: &mut Tokenizer,
    mut after: impl FnMut(&Token, &mut Tokenizer),
) -> Vec<Token> {
    let mut tokens = Vec::new();
    loop {
        let token = match tokenizer.next_token().0 {
            tokenizer::Token::Doctype { name, public_id, system_id, force_quirks } => {
                let [name, public_id, system_id] =
                    [name, public_id, system_id].map(|part| part.map(String::from));
                Token::Doctype { name, public_id, system_id, force_quirks }
            }
            tokenizer::Token::StartTag { name, attributes, self_closing } => {
                let attributes = attributes.map(|a| (a.name.into(), a.value.into())).collect();
                Token::StartTag { name: name.into(), attributes, self_closing }
            }
            tokenizer::Token::EndTag { name } => Token::EndTag(name.into()),
            tokenizer::Token::Comment(data) => Token::Comment(data.into()),
            tokenizer::Token::ProcessingInstruction { target, data } => {
                Token::ProcessingInstruction { target: target.into(), data: data.into() }
            }
            tokenizer::Token::Text(text) => {
                push_text(&mut tokens, text);
                continue;
            }
            _ => return tokens,
        };
        after(&token, tokenizer);
        tokens.push(token);
    }
}

/// Describes the first token of `data` on which the two differ.
pub(crate) fn compare(data: &str) -> Option<String> {
    let rules = Rules::default().with(Deviation::NoProcessingInstructions);
    let mut steering = Steering::default();
    let ours = collect(&mut Tokenizer::new(data, rules).ok()?, |token, tokenizer| {
        if let Some(state) = steering.after(token) {
            tokenizer.switch_to(state);
        }
        tokenizer.allow_cdata(steering.allows_cdata);
    });
    difference(&ours, &html5ever::tokens::tokenize(data))
}

fn difference(ours: &[Token], theirs: &[Token]) -> Option<String> {
    let index = (0..ours.len().max(theirs.len())).find(|&i| ours.get(i) != theirs.get(i))?;
    Some(format!(
        "token {index} is {:?} for us and {:?} for html5ever",
        ours.get(index),
        theirs.get(index)
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_in_every_text_state_and_fires_on_a_missing_token() {
        assert_eq!(
            compare(
                "<a b=&lt>\0<title>&amp;</title><script><!--<script></script>--></script><svg><![CDATA[x]]>"
            ),
            None
        );
        let tokens = [Token::EndTag("a".into())];
        assert!(difference(&tokens, &[]).unwrap().starts_with("token 0 is Some(EndTag"));
    }
}
