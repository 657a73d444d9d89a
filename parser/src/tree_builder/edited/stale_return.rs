//! The line feeds that Chromium drops, as if they came right after an earlier CR.

/// How much of this has been seen: in a tag, a space or a slash, a CR, any more whitespace, and
/// one other character. Quotes and raw text are not understood.
#[derive(Clone, Copy, Default)]
pub(crate) enum StaleReturn {
    #[default]
    Text,
    Tag,
    Space,
    MoreSpace,
    Return,
    Whole {
        has_left_tag: bool,
    },
}

impl StaleReturn {
    /// The next chunk of the input, without those line feeds.
    #[cold]
    pub(crate) fn filter(&mut self, chunk: &str) -> String {
        let keeps = |&c: &char| {
            let is_dropped = c == '\n' && matches!(self, Self::Whole { .. });
            *self = self.after(c);
            !is_dropped
        };
        chunk.chars().filter(keeps).collect()
    }

    fn after(self, c: char) -> Self {
        match (self, c) {
            (Self::Text | Self::Whole { has_left_tag: true }, '<') => Self::Tag,
            (Self::Text | Self::Whole { has_left_tag: true }, _) => Self::Text,
            (Self::Whole { .. }, '\n') => Self::Tag,
            (Self::Space, '\r') => Self::Return,
            (Self::Return, _) if c.is_ascii_whitespace() => Self::Return,
            (Self::Return, _) => Self::Whole { has_left_tag: c == '>' },
            (_, '>') => Self::Text,
            (Self::Space | Self::MoreSpace, _) if c.is_ascii_whitespace() => Self::MoreSpace,
            _ if c == '/' || c.is_ascii_whitespace() => Self::Space,
            _ => Self::Tag,
        }
    }
}
