//! Keeping an installed `ladle` from judging by its own parser where the user is changing another.

use std::env;

use anyhow::{Result, bail};
use ladle_diff::checkout::holds_package;

use crate::fingerprint;

/// Fails in a checkout of Ladle whose parser is not the one in this program.
pub fn require_its_parser() -> Result<()> {
    let here = env::current_dir().unwrap_or_default();
    match here.ancestors().find(|folder| holds_package(folder, "parser")) {
        Some(root)
            if fingerprint::of(&root.join("parser/src")) != env!("LADLE_PARSER_FINGERPRINT") =>
        {
            bail!(
                "the parser in {} is not the one that this program was built with, so nothing that it \
             says would be about your code; put `cargo run --release --` in the place of `ladle`",
                root.display()
            )
        }
        _ => Ok(()),
    }
}
