//! `report.html`: the overview and the bugs as plain HTML, and a script for the rest.

use askama::Template;
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use sha2::{Digest, Sha256};

use crate::report::Report;
use crate::text::{json, visible};

const STYLE: &str = concat!(
    include_str!("../page/base.css"),
    include_str!("../page/heatmap.css"),
    include_str!("../page/list.css"),
    include_str!("../page/detail.css"),
);

const SCRIPT: &str = concat!(
    include_str!("../page/dom.js"),
    include_str!("../page/data.js"),
    include_str!("../page/storage.js"),
    include_str!("../page/view.js"),
    include_str!("../page/heatmap.js"),
    include_str!("../page/list.js"),
    include_str!("../page/stepper.js"),
    include_str!("../page/commands.js"),
    include_str!("../page/marks.js"),
    include_str!("../page/progress.js"),
    include_str!("../page/detail.js"),
    include_str!("../page/keys.js"),
    include_str!("../page/main.js"),
);

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    report: &'a Report<'a>,
    policy: String,
    style: String,
    script: String,
    data: String,
}

impl Report<'_> {
    /// The text of `report.html`: one file that loads nothing.
    pub fn html(&self) -> String {
        // Browsers hash the text after normalising newlines, which a checkout may have changed.
        let [style, script] = [STYLE, SCRIPT].map(|text| text.replace("\r\n", "\n"));
        let page = Page {
            report: self,
            policy: policy(&style, &script),
            style,
            script,
            // Without `<`, nothing can end the script element or open a comment in it.
            data: json(&self.page_data(), false, &['<']),
        };
        page.to_string()
    }
}

/// Allows the page's own style and script, and nothing else.
fn policy(style: &str, script: &str) -> String {
    let [style, script] = [style, script].map(|text| BASE64_STANDARD.encode(Sha256::digest(text)));
    format!(
        "default-src 'none'; style-src 'sha256-{style}'; script-src 'sha256-{script}'; \
         img-src data:; base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'"
    )
}
