use std::collections::BTreeMap;
use std::ops::Not;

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
    /// What the context has beyond its name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub context_state: Option<Box<ContextState>>,
}

/// The surroundings of a fragment's context element.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default)]
pub struct ContextState {
    /// The mode of its document: `quirks`, `limited-quirks`, or by default `no-quirks`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub quirks: Option<String>,
    /// Whether it has a `form` ancestor.
    #[serde(skip_serializing_if = "Not::not")]
    pub in_form: bool,
    /// Its attributes.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub attributes: BTreeMap<String, String>,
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
        let (context, chunks) = (self.context.as_deref().unwrap_or(""), chunks.join(","));
        let state = self.context_state.iter().flat_map(serde_json::to_string).next();
        let parts = [&*self.data, context, if self.scripting { "on" } else { "off" }, &chunks];
        content_id(&Vec::from_iter(parts.into_iter().chain(state.as_deref())))
    }
}
