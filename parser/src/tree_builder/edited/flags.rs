//! The state that only an edited parse has.

use super::stale_return::StaleReturn;

#[derive(Clone, Copy, Default)]
pub(crate) struct EditedFlags {
    /// How many more times the token may be handed to a mode's rules.
    pub(super) rounds_left: usize,
    /// How many parts were running when an edit enabled foster parenting.
    pub(super) fostering_depth: Option<usize>,
    /// Whether an edit has left only the rules for foreign content in force.
    pub(super) ignores_html_content: bool,
    pub(super) stale_return: StaleReturn,
    pub(super) has_had_token: bool,
    /// Whether a U+FEFF is dropped if the next token starts with one.
    pub(super) drops_bom: bool,
    pub(super) closes_form_again: bool,
}
