//! What an engine can be asked beyond a plain tree.

/// An entry of `can` in the line protocol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ability {
    /// It serializes its tree.
    Html,
    /// It takes its input in pieces, which end at a case's `chunks`.
    Pieces,
    /// It takes bytes, and finds their encoding. A case holds each as the character of that number.
    Bytes,
    /// It tells where each element's start tag begins.
    Positions,
    /// It lists the parse errors that the standard names.
    Errors,
    /// It attaches declarative shadow roots.
    ShadowRoots,
    /// It parses without printing the tree.
    Discard,
    /// It takes a case's `context_state`.
    ContextState,
    /// It tells which lines of its source a case runs.
    Lines,
}

impl Ability {
    /// Every ability, with its name in the protocol.
    const NAMED: [(Self, &str); 9] = [
        (Self::Html, "html"),
        (Self::Pieces, "pieces"),
        (Self::Bytes, "bytes"),
        (Self::Positions, "positions"),
        (Self::Errors, "errors"),
        (Self::ShadowRoots, "shadow_roots"),
        (Self::Discard, "discard"),
        (Self::ContextState, "context_state"),
        (Self::Lines, "lines"),
    ];

    /// Its name in the protocol.
    pub fn name(self) -> &'static str {
        Self::NAMED[self as usize].1
    }

    /// Why an engine that lacks it gives no answer.
    pub fn lack(self) -> String {
        format!("it does not list \"{}\" in \"can\"", self.name())
    }
}

/// A set of abilities: those that an engine has, or that a request uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Abilities(u16);

impl Abilities {
    /// What a plain request uses.
    pub const NONE: Self = Self(0);
    /// Every ability.
    pub const ALL: Self = Self((1 << Ability::NAMED.len()) - 1);
    /// Those that a request names in `want`.
    pub(crate) const WANTED: Self =
        Self::of(&[Ability::Html, Ability::Positions, Ability::Errors, Ability::Lines]);

    /// The set of these.
    pub const fn of(abilities: &[Ability]) -> Self {
        match abilities {
            [] => Self::NONE,
            [first, rest @ ..] => Self::of(rest).with(*first),
        }
    }

    /// This set, and `ability`.
    pub const fn with(self, ability: Ability) -> Self {
        Self(self.0 | 1 << ability as u16)
    }

    /// This set, less `ability`.
    pub const fn without(self, ability: Ability) -> Self {
        Self(self.0 & !(1 << ability as u16))
    }

    /// Whether `ability` is in it.
    pub fn has(self, ability: Ability) -> bool {
        self.0 & 1 << ability as u16 != 0
    }

    /// Its members, in the order of the protocol.
    pub fn iter(self) -> impl Iterator<Item = Ability> {
        Ability::NAMED.into_iter().map(|named| named.0).filter(move |&one| self.has(one))
    }

    /// Its first member that `can` lacks.
    pub fn beyond(self, can: Self) -> Option<Ability> {
        Self(self.0 & !can.0).iter().next()
    }
}

impl FromIterator<Ability> for Abilities {
    fn from_iter<T: IntoIterator<Item = Ability>>(abilities: T) -> Self {
        abilities.into_iter().fold(Self::NONE, Self::with)
    }
}
