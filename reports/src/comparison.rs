//! What each comparison asks of a parser, in words.

use ladle_records::Finding;

#[derive(Clone, Copy)]
pub(crate) struct Comparison {
    /// What a symptom speaks of.
    pub subject: &'static str,
    /// What the two answers are.
    pub answer: &'static str,
    /// What to do besides parsing.
    pub step: &'static str,
    /// The place in the standard, and what it requires.
    pub rule: Option<(&'static str, &'static str)>,
}

macro_rules! rule {
    ($place:literal, $requirement:literal) => {
        Some((concat!("https://html.spec.whatwg.org/multipage/", $place), $requirement))
    };
}

const TREES: Comparison =
    Comparison { subject: "The parser", answer: "tree", step: "", rule: None };

const SERIALIZER: Comparison = Comparison {
    subject: "The serializer",
    answer: "markup",
    step: "Then serialize the result.",
    rule: rule!(
        "parsing.html#serialising-html-fragments",
        "Text is escaped unless its parent is a raw text element of HTML. Attribute values always are, and only the void elements of HTML have no end tag."
    ),
};

impl Comparison {
    #[rustfmt::skip]
    pub fn of(finding: &Finding) -> Self {
        let (answer, step, rule) = match finding.check.as_deref().unwrap_or_default() {
            "serializer" => return SERIALIZER,
            "round-trip" => return Self { answer: "tree", step: "Then serialize the result, and parse that markup in the same way.", ..SERIALIZER },
            "pieces" => ("tree", "", rule!("parsing.html#the-input-byte-stream", "The input is one stream of characters, so the tree does not depend on where its pieces or buffers end.")),
            "encoding" => ("encoding and tree", "Let the parser find the encoding.", rule!("parsing.html#determining-the-character-encoding", "A byte order mark decides the encoding. Otherwise the first usable declaration does, and a `meta` that the tree builder meets can still change a guess.")),
            "positions" => ("offsets", "Then list the UTF-8 offset of each element's start tag.", None),
            "errors" => ("errors", "Then list the parse errors.", rule!("parsing.html#parse-errors", "A parser that reports errors must report each one that the standard names, and none where it names none.")),
            "growth" => ("time", "Then time it against shorter inputs of the same kind.", None),
            "tokens" => ("tokens", "Compare what the tokenizer emits.", rule!("parsing.html#tokenization", "Each state has one branch for each character, and that decides the tokens.")),
            Finding::SHADOW_ROOTS => ("tree", "Allow declarative shadow roots.", rule!("parsing.html#parsing-main-inhead", "A `template` with a valid `shadowrootmode` becomes the shadow root of its parent, if that can be a host and has none yet.")),
            _ => return TREES,
        };
        Self { answer, step, rule, ..TREES }
    }
}
