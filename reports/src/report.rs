use std::path::Path;

use ladle_records::{Records, Status};

use crate::group::{Entry, Group, group};
use crate::shell::Commands;
use crate::text::{counted, number};
use crate::totals::Totals;

/// Records grouped and summed, ready to be written in any format.
///
/// The same records give the same bytes, whatever their order.
#[derive(Debug)]
pub struct Report<'a> {
    pub(crate) records: &'a Records,
    pub(crate) groups: Vec<Group<'a>>,
    pub(crate) totals: Totals<'a>,
    pub(crate) commands: Commands,
}

impl<'a> Report<'a> {
    /// `out` is the output folder, for the commands that reports offer. It is not read.
    pub fn new(records: &'a Records, out: impl AsRef<Path>) -> Self {
        let totals = Totals::new(&records.runs);
        Self {
            records,
            groups: group(records, &totals),
            totals,
            commands: Commands::new(out.as_ref()),
        }
    }

    /// The number of findings with this status.
    pub fn count(&self, status: Status) -> usize {
        self.entries().filter(|e| e.status == status).count()
    }

    /// The number of new findings that the latest batch of runs was the first to find.
    pub fn new_since_last_run(&self) -> usize {
        self.entries().filter(|e| e.is_news()).count()
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = &Entry<'a>> {
        self.groups.iter().flat_map(|group| &group.entries)
    }

    /// The groups whose most urgent finding has this status.
    pub(crate) fn groups_with(&self, status: Status) -> Vec<&Group<'a>> {
        self.groups.iter().filter(|g| g.status() == status).collect()
    }

    /// The outcome in one sentence.
    pub(crate) fn headline(&self) -> String {
        let (new, news) = (self.count(Status::New), self.new_since_last_run());
        if self.groups.is_empty() {
            return "No findings".into();
        } else if new == 0 {
            return "Nothing new".into();
        }
        let groups = counted(self.groups_with(Status::New).len(), "group");
        let headline = format!("{} in {groups}", counted(new, "new finding"));
        match news {
            _ if news == new || self.totals.runs.is_empty() => headline,
            0 => format!("{headline}, none from the latest run"),
            _ => format!("{headline}, {} from the latest run", number(news as u64)),
        }
    }

    /// The effort, and the findings that need no attention.
    pub(crate) fn overview(&self) -> String {
        let Totals { inputs, runs, .. } = &self.totals;
        let (inputs, runs) = (counted(*inputs, "input"), counted(runs.len(), "run"));
        let mut parts = vec![format!("{inputs} in {runs}")];
        for status in [Status::Triaged, Status::Known, Status::Fixed] {
            match self.count(status) {
                0 => {}
                n => parts.push(counted(n, &format!("{} finding", status.as_str()))),
            }
        }
        parts.join(", ")
    }

    /// How many rules were reached, if any run measured that.
    pub(crate) fn coverage(&self) -> Option<String> {
        let all = self.totals.rules.len();
        let reached = all - self.totals.rules_not_reached().len();
        (all > 0).then(|| format!("{reached} of {} reached", counted(all, "rule")))
    }
}
