//! What a case holds for the comparisons that send more than its text.

use crate::{Case, Finding};

impl Case {
    /// A document of bytes that come in these pieces. Each byte is held as the character of that
    /// number, as "isomorphic decode" has it.
    pub fn of_bytes<'a>(pieces: impl IntoIterator<Item = &'a [u8]>) -> Self {
        let as_text = |piece: &[u8]| String::from_iter(piece.iter().copied().map(char::from));
        Self::of_pieces(pieces.into_iter().map(as_text))
    }

    /// A document that comes in these pieces.
    pub fn of_pieces(pieces: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut case = Self::default();
        for piece in pieces.into_iter().filter(|piece| !piece.as_ref().is_empty()) {
            case.chunks.extend((!case.data.is_empty()).then_some(case.data.len()));
            case.data.push_str(piece.as_ref());
        }
        case
    }

    /// Its data, cut at its `chunks`. No piece is empty.
    pub fn pieces(&self) -> impl Iterator<Item = &str> {
        let mut from = 0;
        let ends = self.chunks.iter().copied().chain([self.data.len()]);
        let pieces = ends.map(move |to| {
            let to = self.data.floor_char_boundary(to).max(from);
            &self.data[std::mem::replace(&mut from, to)..to]
        });
        pieces.filter(|piece| !piece.is_empty())
    }

    /// What [`of_bytes`](Self::of_bytes) was given. None if a character stands for no byte.
    pub fn byte_pieces(&self) -> Option<Vec<Vec<u8>>> {
        self.pieces().map(|piece| piece.chars().map(|c| u8::try_from(c).ok()).collect()).collect()
    }
}

impl Finding {
    /// The stored `check` of a finding whose case has declarative shadow roots on.
    pub const SHADOW_ROOTS: &str = "shadow-roots";

    /// Whether its case has declarative shadow roots on.
    pub fn shadow_roots(&self) -> bool {
        self.check.as_deref() == Some(Self::SHADOW_ROOTS)
    }

    /// The pieces of bytes that were sent, if it compares encodings.
    pub fn bytes(&self) -> Option<Vec<Vec<u8>>> {
        self.case.byte_pieces().filter(|_| self.check.as_deref() == Some("encoding"))
    }
}
