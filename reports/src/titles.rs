//! What findings, groups and causes are called.

use ladle_records::{Cause, CauseKind, Finding, Kind};

/// `divergence from html5ever`, `panic in ladle`.
pub(crate) fn failure(finding: &Finding) -> String {
    let what = match finding.kind {
        Kind::Divergence => "divergence from",
        Kind::Invariant => "broken invariant in",
        Kind::Panic => "panic in",
        Kind::Timeout => "timeout in",
    };
    format!("{what} {}", finding.against)
}

/// `in body / formatting end tag`.
pub(crate) fn place(finding: &Finding) -> String {
    let parts = [&finding.trigger.mode, &finding.trigger.token_class];
    let parts: Vec<&str> =
        parts.into_iter().map(String::as_str).filter(|p| !p.is_empty()).collect();
    if parts.is_empty() {
        return "no trigger".into();
    }
    parts.join(" / ")
}

pub(crate) fn title(finding: &Finding) -> String {
    format!("{}: {}", place(finding), failure(finding))
}

/// `change in the standard, 2026-03-02`, `bug` or `by design`.
fn cause_label(cause: &Cause) -> String {
    match (cause.kind, &cause.date) {
        (CauseKind::StandardChange, Some(date)) => format!("change in the standard, {date}"),
        (CauseKind::StandardChange, None) => "change in the standard".into(),
        (CauseKind::Bug, _) => "bug".into(),
        (CauseKind::Design, _) => "by design".into(),
    }
}

pub(crate) fn cause_title(cause: &Cause) -> String {
    format!("{} ({})", cause.id, cause_label(cause))
}
