//! Asking whether a case tells the standard from an edit.

use std::sync::LazyLock;

use ladle_parser::{Dump, Edit, Edition, Limits};
use ladle_records::Case;
use ladle_sources::suite::{TreeTest, write_dat};

use crate::error::Error;
use crate::known::{edits_of, known_differences};
use crate::promote::listed_errors;
use crate::shrink::{Oracle, shrink};
use ladle_engines::guard;
use ladle_engines::ours::Ours;

pub(super) struct Tester {
    ours: Ours,
    /// The case whose tree by the standard is in `expected`.
    latest: Option<Case>,
    expected: Dump,
    actual: Dump,
}

impl Tester {
    pub(super) fn new(edition: Edition) -> Self {
        let ours = Ours::new(edition.rules(), Limits::default());
        Self { ours, latest: None, expected: Dump::default(), actual: Dump::default() }
    }

    /// Those that could change the parse of `case`.
    pub(super) fn basic_edits(&mut self, case: &Case) -> Vec<Edit> {
        let listed =
            self.ours.prepare(case).ok().map(|()| self.ours.parser.basic_edits(&case.data));
        listed.and_then(Result::ok).unwrap_or_default()
    }

    /// The basic edits, and those of the known differences.
    pub(super) fn edits_to_catch(&mut self, case: &Case) -> Vec<Edit> {
        static KNOWN: LazyLock<Vec<Edit>> = LazyLock::new(|| {
            known_differences()
                .iter()
                .filter(|entry| !entry.edits.is_empty())
                .flat_map(edits_of)
                .collect()
        });
        let mut edits = self.basic_edits(case);
        let further = Vec::from_iter(KNOWN.iter().filter(|edit| !edits.contains(edit)));
        edits.extend(further);
        edits
    }

    /// Makes `expected` the tree of `case`, and says whether there is one.
    fn expect(&mut self, case: &Case) -> bool {
        if self.latest.as_ref() != Some(case) {
            let parsed = self.ours.parse_only(case).map(|tree| tree.dump_into(&mut self.expected));
            self.latest = parsed.is_ok().then(|| case.clone());
        }
        self.latest.is_some()
    }

    /// Whether a parser with `edit` builds another tree for `case`, or none.
    pub(super) fn catches(&mut self, case: &Case, edit: Edit) -> bool {
        if !self.expect(case) {
            return false;
        }
        let Self { ours, actual, .. } = self;
        ours.parser.options.edits.push(edit);
        let parsed = guard::catch(|| ours.parse_only(case).map(|tree| tree.dump_into(actual)));
        ours.parser.options.edits.clear();
        parsed.flatten().is_err() || self.actual != self.expected
    }

    /// Whether `case` catches `edit`, and may stand in the suite.
    pub(super) fn is_witness(&mut self, case: &Case, edit: Edit) -> bool {
        self.catches(case, edit) && self.plain_tree(case).is_some()
    }

    /// `case`, a witness of `edit`, made small and plain.
    pub(super) fn shrink(&mut self, case: &Case, edit: Edit) -> Result<Case, Error> {
        Ok(shrink(case, 0, &mut Witnessing { tester: self, edit })?.case)
    }

    /// The test of `case`, unless some runner of .dat files could read it in another way.
    pub(super) fn plain_test(&mut self, case: &Case) -> Option<TreeTest> {
        let mut test = self.plain_tree(case)?;
        test.errors = listed_errors(&mut self.ours, case);
        let with_scripting = Case { scripting: true, ..case.clone() };
        let other = self.plain_tree(&with_scripting).filter(|_| !case.scripting);
        if other.is_some_and(|other| other.document == test.document)
            && listed_errors(&mut self.ours, &with_scripting) == test.errors
        {
            test.scripting = None;
        }
        Some(test)
    }

    fn plain_tree(&mut self, case: &Case) -> Option<TreeTest> {
        let Case { data, chunks, .. } = case;
        // A decoder drops a byte order mark, and a .dat file cannot say whether shadow roots attach.
        let depends_on_runner =
            data.starts_with('\u{FEFF}') || data.to_ascii_lowercase().contains("shadowroot");
        if depends_on_runner || !chunks.is_empty() || !self.expect(case) {
            return None;
        }
        let breaks_a_row = |text: &str| ["\n\n", "\n|", "\n#"].iter().any(|one| text.contains(one));
        if data.split('\n').any(|line| line.starts_with('#'))
            || self.expected.rows().any(|row| breaks_a_row(row.text))
        {
            return None;
        }
        let test = TreeTest { document: Some(self.expected.to_string()), ..case.clone().into() };
        let text = write_dat(std::slice::from_ref(&test));
        (!text.lines().any(|line| line.starts_with('#') && line.ends_with("-json"))).then_some(test)
    }
}

struct Witnessing<'a> {
    tester: &'a mut Tester,
    edit: Edit,
}

impl Oracle for Witnessing<'_> {
    fn batch_size(&self) -> usize {
        1
    }

    /// The edit is known, so the trees may change their shape.
    fn fails(&mut self, cases: &[Case]) -> Result<Vec<Option<u64>>, Error> {
        Ok(cases.iter().map(|case| self.tester.is_witness(case, self.edit).then_some(0)).collect())
    }

    fn knows_the_cause(&self) -> bool {
        true
    }

    fn is_out_of_time(&self) -> bool {
        false
    }
}
