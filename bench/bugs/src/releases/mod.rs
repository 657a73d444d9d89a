//! Old releases of html5ever, as they were published.

mod builder;
#[macro_use]
mod sink;

use std::time::Duration;

use ladle_engines::html5ever::Html5ever;
use ladle_engines::parse_one;
use ladle_records::Case;

use crate::subject::{Answer, catch};

pub struct Release {
    pub version: &'static str,
    pub parse: fn(&Case) -> Answer,
}

/// Oldest first. Each has the fixes for the bugs whose last bad release is the one before.
pub const ALL: &[Release] = &[
    Release { version: "0.26.0", parse: |case| catch(|| v26::parse(case)) },
    Release { version: "0.29.1", parse: |case| catch(|| v29::parse(case)) },
    Release { version: "0.36.1", parse: |case| catch(|| v36::parse(case)) },
    Release { version: "0.37.1", parse: |case| catch(|| v37::parse(case)) },
    Release { version: "0.38.0", parse: |case| catch(|| v38::parse(case)) },
    Release { version: "0.39.0", parse: |case| catch(|| v39::parse(case)) },
    Release { version: "built-in", parse: built_in },
];

/// The release with this version, and the next.
pub fn with_next(version: &str) -> Option<(&'static Release, &'static Release)> {
    ALL.iter().zip(&ALL[1..]).find(|(old, _)| old.version == version)
}

fn built_in(case: &Case) -> Answer {
    parse_one(&mut Html5ever::default(), case, Duration::MAX).map_err(|error| error.to_string())?
}

mod v26 {
    release!(html5ever_26, [&mut], copies: false, {});
}

mod v29 {
    release!(html5ever_29, [&], copies: false, { type ElemName<'a> = ExpandedName<'a>; });
}

mod v36 {
    release!(html5ever_36, [&], copies: false, flag: scripting, {
        type ElemName<'a> = ExpandedName<'a>;
    });
}

mod v37 {
    release!(html5ever_37, [&], copies: true, flag: scripting, {
        type ElemName<'a> = ExpandedName<'a>;

        fn clone_subtree(&self, node: &Handle) -> Handle {
            Handle { id: self.0.borrow_mut().copy(node.id), ..node.clone() }
        }
    });
}

mod v38 {
    release!(html5ever_38, [&], copies: false, flag: scripting, {
        type ElemName<'a> = ExpandedName<'a>;
    });
}

mod v39 {
    release!(html5ever_39, [&], copies: false, flag: scripting, {
        type ElemName<'a> = ExpandedName<'a>;
    });
}
