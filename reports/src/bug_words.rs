//! A bug, worded once for every format. In titles, code is between backticks.

use ladle_parser::Edit;
use ladle_records::{Place, StandardChange, Status};

use crate::bug::BugEntry;
use crate::comparison::Comparison;
use crate::entry::{Blame, verdict_words};
use crate::evidence::{Fact, cause_title, fact, requirement};
use crate::excerpt::{Excerpt, with_spaces};
use crate::input::options;
use crate::text::{clip, clip_title, counted, date, plain, web_link};

const LONGEST_TITLE: usize = 140;

impl BugEntry<'_> {
    /// Its diagnosis, or else what was seen. It blames only whom the verdict allows.
    pub fn title(&self) -> String {
        let diagnosed = self.bug.diagnosis.as_ref().filter(|_| self.blame() != Blame::Ladle);
        let edits: Option<Vec<Edit>> = self.edits().map(|id| id.parse().ok()).collect();
        // One title for all parts is better only if it leaves none of them out.
        let of_parts = edits.filter(|_| diagnosed.is_some() && self.bug.parts.len() > 1);
        let of_parts =
            of_parts.map(|all| Edit::title_of_all(&all)).filter(|title| !title.ends_with(" more)"));
        let what = match (diagnosed.filter(|one| !one.title.is_empty()), &self.symptom) {
            (Some(one), _) => of_parts.as_ref().unwrap_or(&one.title).clone(),
            (None, Some(symptom)) => symptom.text.clone(),
            (None, None) => Vec::from_iter(self.edits()).join(", "),
        };
        let title = match self.blame() {
            Blame::Engine => what,
            Blame::Ladle => format!("In Ladle: {what}"),
            Blame::Nobody => format!("{} and Ladle differ: {what}", self.engine),
        };
        let more = match self.bug.parts.len() {
            parts @ 2.. if of_parts.is_none() => {
                format!(", and {}", counted(parts - 1, "related fault"))
            }
            _ => String::new(),
        };
        clip_title(title.trim_end_matches('.'), LONGEST_TITLE - more.len()) + &more
    }

    /// The title for scripts, whose first words tell whether it is a diagnosis.
    pub fn plain_title(&self) -> String {
        let sort = match Vec::from_iter(self.causes.iter().map(|cause| cause_title(cause))) {
            _ if self.bug.diagnosis.is_some() => String::new(),
            _ if self.is_improvement() => "Better than the baseline: ".into(),
            causes if causes.is_empty() => "Undiagnosed: ".into(),
            causes => format!("Known difference: {}: ", causes.join(", ")),
        };
        clip(&(sort + &plain(&self.title())), LONGEST_TITLE - 1).into_owned()
    }

    /// What happens on the finding that is shown, unless the title says that.
    pub fn subtitle(&self) -> Option<&str> {
        Some(self.symptom.as_ref()?.text.as_str()).filter(|text| !self.title().contains(text))
    }

    /// Short words on its harm and its history, each true of the finding that is shown.
    pub fn labels(&self) -> Vec<String> {
        let Self { bug, engine, .. } = self;
        let is_undiagnosed = bug.diagnosis.is_none() && self.causes.is_empty();
        let words = [
            bug.regression.then_some("regression"),
            self.change().map(|change| change.as_str()),
            self.harm().words().filter(|_| self.blame() != Blame::Nobody),
            self.lead().is_some_and(|lead| lead.finding.flaky).then_some("flaky"),
            is_undiagnosed.then_some("undiagnosed"),
        ];
        let mut labels = Vec::from_iter(words.into_iter().flatten().map(String::from));
        labels.extend((bug.pages > 0).then(|| format!("changes {}", counted(bug.pages, "page"))));
        labels.extend(self.causes.iter().map(|cause| cause_title(cause)));
        let change = self.standard_change.iter().filter(|_| self.causes.is_empty());
        labels.extend(change.map(|one| format!("change in the standard, {}", one.date)));
        let browsers = self.lead().into_iter().flat_map(|lead| lead.browsers_with_engine());
        labels.extend(browsers.map(|browser| format!("{browser} agrees with {engine}")));
        labels.extend(self.decision.map(|decision| verdict_words(decision.verdict, engine)));
        labels.extend(self.fixed_by.map(|run| {
            let version = run.engines.get(&bug.against).filter(|tally| !tally.version.is_empty());
            let version = version.map_or(String::new(), |tally| format!(" in {}", tally.version));
            format!("found fixed on {}{version}", date(run.started))
        }));
        labels
    }

    /// `parse5, moves content, changes 3 pages`.
    pub fn circumstances(&self) -> String {
        [vec![self.bug.against.clone()], self.labels()].concat().join(", ")
    }

    /// `4,100 hits in 31 findings; confirmed on 212 fresh cases`.
    pub fn support(&self) -> String {
        let mut support = counted(self.entries.len(), "finding");
        // The cases of known differences are counted together, which takes one parse.
        if self.bug.status != Status::Known {
            support += &format!(" from {}", counted(self.bug.hits, "hit"));
        }
        match self.bug.confirmed {
            0 => support,
            n => format!("{support}; confirmed on {}", counted(n, "fresh case")),
        }
    }

    /// The place in the standard: that of the diagnosis, a cause, the comparison or the trigger.
    pub fn link(&self) -> Option<&str> {
        let diagnosed = self.bug.diagnosis.iter().map(|diagnosis| &*diagnosis.link);
        let known = self.causes.iter().map(|cause| &*cause.link);
        let lead = self.lead().map(|lead| lead.finding);
        let compared = lead.and_then(|lead| Some(Comparison::of(lead).rule?.0));
        let rules = lead.into_iter().flat_map(|lead| &lead.evidence.rules).rev();
        diagnosed
            .chain(known)
            .chain(compared)
            .chain(rules.map(|rule| &*rule.link))
            .find_map(web_link)
    }

    /// What the standard requires there, to be read offline.
    pub fn requirement(&self) -> Option<String> {
        let own = self.bug.parts.iter().take(1).flat_map(|part| &part.edits);
        let edit = own.filter_map(|id| id.parse::<Edit>().ok()).next();
        edit.map(Edit::requirement).or_else(|| requirement(self.lead()?.finding).map(String::from))
    }

    /// The likeliest lines of the engine's source, each with its text if that is at hand.
    pub fn lines(&self) -> impl Iterator<Item = (&Place, Option<&str>)> {
        let lines = self.bug.lines.iter().filter(|_| self.blame() != Blame::Ladle);
        lines.zip(0..).map(|(place, at)| (place, self.source.get(at).and_then(Option::as_deref)))
    }

    /// What is known of the bug as a whole, besides the finding that is shown.
    pub fn facts(&self) -> Vec<Fact<'_>> {
        let mut facts =
            Vec::from_iter(self.bug.parts.iter().skip(1).map(|part| fact("Related", &part.title)));
        facts.extend(self.causes.iter().map(|cause| fact("Reason", &cause.reason)));
        let link = self.link();
        let text = self.requirement().or(link.map(String::from));
        facts.extend(text.map(|text| Fact { link, ..fact("Standard", text) }));
        facts.extend(self.standard_change.iter().map(|change| fact("Changed", changed(change))));
        facts.extend(self.lines().map(|(Place { file, line }, text)| {
            fact("Line", format!("{file}:{line}  {}", text.unwrap_or_default()).trim_end())
        }));
        let shown = self.lead().map(|lead| &lead.finding.case);
        if let Some(case) = self.witness().filter(|case| Some(*case) != shown) {
            let entry = self.smallest().filter(|entry| entry.finding.case == *case);
            let input = entry.map(|entry| Excerpt::new(entry.finding, 60).text());
            let options = options(case, entry.and_then(|entry| entry.finding.check.as_deref()));
            let mut text = input.unwrap_or_else(|| with_spaces(&case.data));
            text.extend(options.map(|options| format!(" ({options})")));
            text.extend(entry.map(|entry| format!(": {}", plain(&entry.symptom().text))));
            facts.push(fact("Smallest", text));
        }
        facts
    }
}

fn changed(StandardChange { date, edition }: &StandardChange) -> String {
    let when = if date.is_empty() { String::new() } else { format!("on {date}; ") };
    let edition = edition.iter().map(|name| format!(", as --edition {name} does"));
    format!("{when}the engine follows the earlier text{}", String::from_iter(edition))
}
