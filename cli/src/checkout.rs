//! Keeping an installed `ladle` from judging by its own parser where the user is changing another.

use std::{env, fs};

use anyhow::{Result, bail};

use crate::fingerprint;

/// Fails in a checkout of Ladle whose parser is not the one in this program.
pub fn require_its_parser() -> Result<()> {
    let here = env::current_dir().unwrap_or_default();
    let is_checkout = |folder: &&std::path::Path| {
        let manifest = fs::read_to_string(folder.join("parser/Cargo.toml"));
        manifest.is_ok_and(|manifest| manifest.contains("name = \"ladle-parser\""))
    };
    match here.ancestors().find(is_checkout) {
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
