//! A finding as Markdown for the engine's issue tracker.

use ladle_records::{Finding, Kind};

use crate::Report;
use crate::evidence::{VOTES_CAVEAT, camps, facts};
use crate::excerpt::Excerpt;
use crate::group::Entry;
use crate::markup::{block, code, fact_list, text};
use crate::shell::reproduce;
use crate::text::{is_hidden, json, put};
use crate::trees::{Limit, Trees};

impl Report<'_> {
    /// A bug report in Markdown, ready to paste.
    pub fn bug_report(&self, finding: &Finding) -> String {
        let entry = Entry::new(finding, self.records, &self.totals);
        let mut out = format!("## {}\n\n", self.bug_title(finding));
        out += "Input:\n\n";
        out += &block("text", &Excerpt::new(finding, usize::MAX).marked());
        if finding.case.data.contains(is_hidden) {
            out += "It holds invisible characters. As a JSON string:\n\n";
            out += &block("json", &json(&finding.case.data, false, &[]));
        }
        out += &fact_list(&facts(&entry), Limit::FULL);
        let trees = Trees::shown(finding, Limit::FULL);
        if !trees.pairs.is_empty() {
            out += "Trees, in the html5lib test format:\n\n";
            out += &block("diff", &trees.unified_text());
        }
        let camps = camps(finding);
        for camp in &camps {
            put!(out, "- {}: {}\n", camp.label, code(&camp.engines));
        }
        if !camps.is_empty() {
            put!(out, "\n{VOTES_CAVEAT}\n\n");
        }
        // `ladle parse` runs no check, so it could not show that one fails.
        if finding.check.is_none() {
            out += "To reproduce:\n\n";
            out += &block("sh", &reproduce(finding));
        }
        put!(out, "Found by Ladle as finding {}.\n", code(&finding.id));
        out
    }

    fn bug_title(&self, finding: &Finding) -> String {
        let vote = finding.evidence.votes.iter().find(|vote| vote.engine == finding.against);
        let engine = match vote {
            Some(vote) => format!("{} {}", vote.engine, vote.version),
            None => self.totals.versioned(&finding.against),
        };
        let what = match finding.kind {
            Kind::Divergence => "parses differently from Ladle",
            Kind::Invariant => "breaks an invariant",
            Kind::Panic => "crashes",
            Kind::Timeout => "does not finish",
        };
        let mut title = format!("{} {what}", text(engine.trim_end()));
        if !finding.trigger.mode.is_empty() {
            let token = match Excerpt::new(finding, 40).token.as_str() {
                "" => "the end of the file".to_owned(),
                token => code(token),
            };
            put!(title, " at {token} in the \"{}\" insertion mode", text(&finding.trigger.mode));
        }
        title
    }
}
