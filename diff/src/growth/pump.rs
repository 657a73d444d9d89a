//! An input of any size: a prefix, a unit that is repeated, and a suffix.

use ladle_engines::{Abilities, Ability};
use ladle_parser::tokenizer::Token;
use ladle_parser::{Change, Document, LimitExceeded, Observer, Parser, State};
use ladle_records::Case;

use crate::markup;
use ladle_engines::guard;

/// In a unit, this stands for the number of the repetition.
const COUNTER: &str = "{n}";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Pump {
    pub(super) prefix: String,
    pub(super) unit: String,
    pub(super) suffix: String,
    /// Whether each unit comes as a piece of its own.
    pub(super) is_in_pieces: bool,
}

/// What grows with the count in our parser. A literal reading of the standard walks each of the
/// first four again and again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dimension {
    /// The searches for `<template for>` and `selectedcontent`, which are not linear in ours either.
    Searches,
    Attributes,
    FormattingList,
    Depth,
    TokenLength,
    Tokens,
}

impl Dimension {
    pub(super) fn words(self) -> &'static str {
        match self {
            Self::Searches => "the searches for `<template for>` and `selectedcontent`",
            Self::Attributes => "the attributes of one element",
            Self::FormattingList => "the list of active formatting elements",
            Self::Depth => "the depth of nesting",
            Self::TokenLength => "the length of one token",
            Self::Tokens => "the number of tokens",
        }
    }
}

impl Pump {
    pub(super) fn new(prefix: &str, unit: &str, suffix: &str) -> Self {
        Self {
            prefix: prefix.into(),
            unit: unit.into(),
            suffix: suffix.into(),
            is_in_pieces: false,
        }
    }

    /// A finding's case holds the unit once, between its first two `chunks`. If it comes in pieces,
    /// the second is there twice.
    pub(super) fn to_case(&self) -> Case {
        let (start, end) = (self.prefix.len(), self.prefix.len() + self.unit.len());
        let chunks = [start, end].into_iter().chain(self.is_in_pieces.then_some(end)).collect();
        Case { chunks, ..Case::new([&*self.prefix, &self.unit, &self.suffix].concat()) }
    }

    pub(super) fn from_case(Case { data, chunks, .. }: &Case) -> Option<Self> {
        let ([start, end] | [start, end, _]) = chunks[..] else { return None };
        let whole = Self::new(data.get(..start)?, data.get(start..end)?, data.get(end..)?);
        Some(Self { is_in_pieces: chunks.len() == 3, ..whole })
    }

    pub(super) fn input(&self, count: usize) -> Case {
        let (mut case, is_counted) = (Case::new(&self.prefix), self.unit.contains(COUNTER));
        for number in 0..count {
            case.chunks.extend((self.is_in_pieces && number > 0).then_some(case.data.len()));
            match is_counted {
                true => case.data += &self.unit.replace(COUNTER, &number.to_string()),
                false => case.data += &self.unit,
            }
        }
        case.data += &self.suffix;
        case
    }

    /// What an engine needs in order to be timed on it.
    pub(super) fn asks(&self) -> Abilities {
        match self.is_in_pieces {
            true => Abilities::of(&[Ability::Discard, Ability::Pieces]),
            false => Abilities::of(&[Ability::Discard]),
        }
    }

    /// A shell command that prints [`input`](Self::input).
    pub(super) fn generator(&self, count: usize) -> String {
        let [prefix, unit, suffix] = [&self.prefix, &self.unit, &self.suffix]
            .map(|text| serde_json::Value::from(text.as_str()).to_string().replace('\'', "\\x27"));
        let units = match self.unit.contains(COUNTER) {
            true => {
                format!("\"\".join({unit}.replace(\"{COUNTER}\", str(n)) for n in range({count}))")
            }
            false => format!("{unit} * {count}"),
        };
        let parts = [prefix, units, suffix].into_iter().filter(|part| part != "\"\"");
        format!("python3 -c 'print({}, end=\"\")'", Vec::from_iter(parts).join(" + "))
    }

    /// Each token of the unit: a tag by its name, and anything else as it is written.
    pub(super) fn tokens(&self) -> Vec<&str> {
        let pieces = markup::pieces(&self.unit).map(|piece| &self.unit[piece]);
        pieces.map(|piece| markup::name(piece).unwrap_or(piece)).collect()
    }

    /// What grows, the most telling first. None if the tree itself grows faster than the input.
    pub(super) fn dimensions(&self) -> Option<Vec<Dimension>> {
        const COUNT: usize = 32;
        let (small, large) = (self.sizes(COUNT)?, self.sizes(2 * COUNT)?);
        let order = [
            Dimension::Attributes,
            Dimension::FormattingList,
            Dimension::Depth,
            Dimension::TokenLength,
        ];
        let grows = |at: &usize| large.most[*at] >= small.most[*at] + COUNT / 2;
        let growing = (0..order.len()).filter(grows).map(|at| order[at]);
        (2 * large.nodes <= 5 * small.nodes).then(|| growing.chain([Dimension::Tokens]).collect())
    }

    /// Whether our parser needs more than a step of searching for each byte.
    pub(super) fn needs_searches(&self) -> bool {
        let (input, mut parser) = (self.input(2048).data, Parser::default());
        parser.options.limits.search_steps = input.len() as u64;
        let parsed = guard::catch(|| parser.parse(&input).map(drop));
        matches!(parsed, Ok(Err(LimitExceeded::SearchSteps(_))))
    }

    fn sizes(&self, count: usize) -> Option<Sizes> {
        let (input, mut parser, mut sizes) =
            (self.input(count).data, Parser::default(), Sizes::default());
        parser.options.limits.nodes = 1000 * count;
        let observer: &mut dyn Observer = &mut sizes;
        let nodes =
            guard::catch(|| parser.parse_observed(&input, observer).map(|d| d.nodes().len()));
        Some(Sizes { nodes: nodes.ok()?.ok()?, ..sizes })
    }
}

#[derive(Default)]
struct Sizes {
    nodes: usize,
    /// Of attributes, formatting elements since a marker, open elements, and bytes in a token.
    most: [usize; 4],
}

impl Observer for Sizes {
    fn token_done(&mut self, state: State<'_>) {
        let attributes = match state.token() {
            Token::StartTag { attributes, .. } => attributes.len(),
            _ => 0,
        };
        let since_marker = |count, entry: Option<_>| entry.map_or(0, |_| count + 1);
        let formatting = state.formatting_elements().fold(0, since_marker);
        let now = [attributes, formatting, state.open_elements().count(), state.span().len()];
        self.most.iter_mut().zip(now).for_each(|(most, now)| *most = now.max(*most));
    }

    fn change(&mut self, change: Change, document: &Document) {
        if let Change::AttributesAdded(node) = change
            && let Some(element) = document.node(node).as_element()
        {
            self.most[0] = self.most[0].max(element.attributes().len());
        }
    }
}
