use serde::{Deserialize, Serialize};

use crate::content_id;

/// An input with its options.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Case {
    /// The decoded text.
    pub data: String,
    /// The fragment context as a .dat file writes it (`td`, `svg desc`), or none for a document.
    #[serde(default)]
    pub context: Option<String>,
    /// The scripting flag.
    #[serde(default)]
    pub scripting: bool,
    /// Byte offsets at which the chunking check splits `data`. Engines get the whole input.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub chunks: Vec<usize>,
}

impl Case {
    /// A document with scripting off.
    pub fn new(data: impl Into<String>) -> Self {
        Self { data: data.into(), ..Self::default() }
    }

    /// A fragment with scripting off.
    pub fn fragment(data: impl Into<String>, context: impl Into<String>) -> Self {
        Self { context: Some(context.into()), ..Self::new(data) }
    }

    /// The name of this case in a corpus.
    pub fn id(&self) -> String {
        let chunks: Vec<String> = self.chunks.iter().map(usize::to_string).collect();
        content_id(&[
            &self.data,
            self.context.as_deref().unwrap_or(""),
            if self.scripting { "on" } else { "off" },
            &chunks.join(","),
        ])
    }
}
