//! Reproducing another engine's tree with our parser's deviations.

use ladle_parser::{Edition, Limits, Rules};
use ladle_records::Case;

use crate::engines::EngineName;
use crate::engines::ours::Ours;
use crate::tree::Tree;
use crate::{Settings, guard, known};

/// Deviations that may account for an engine's trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Explanation {
    pub(crate) rules: Rules,
    /// Whether the engine is known to have them. If not, they only label a finding.
    pub(crate) excuses: bool,
}

impl Explanation {
    /// Those to try for `engine`, in order.
    pub(crate) fn all_for(engine: &EngineName, settings: &Settings) -> Vec<Self> {
        let model = match (engine, &settings.like) {
            (EngineName::Command(_), Some(like)) => like,
            _ => engine,
        };
        let known = |rules| Self { rules, excuses: !settings.no_known };
        match model {
            EngineName::Edition(edition) => vec![known(edition.rules())],
            EngineName::Command(_) => {
                let earlier = Edition::ALL.iter().map(|edition| edition.rules());
                let earlier = earlier.filter(|rules| !rules.is_living());
                earlier.map(|rules| Self { rules, excuses: false }).collect()
            }
            _ => known::variants_of(&model.to_string()).into_iter().map(known).collect(),
        }
    }
}

/// Our parser, run under other rules.
pub(crate) struct Mimic {
    ours: Ours,
    tree: Tree,
}

impl Mimic {
    pub(crate) fn new(limits: Limits) -> Self {
        Self { ours: Ours::new(Rules::default(), limits), tree: Tree::default() }
    }

    /// Our tree under `rules`, unless the parser refuses or panics.
    pub(crate) fn tree(&mut self, case: &Case, rules: Rules) -> Option<&Tree> {
        guard::catch(|| self.ours.build(case, rules, &mut self.tree)).ok()?.ok()?;
        Some(&self.tree)
    }

    pub(crate) fn reproduces(&mut self, case: &Case, rules: Rules, theirs: &Tree) -> bool {
        self.tree(case, rules).is_some_and(|tree| tree.agrees_with(theirs))
    }

    /// The first of `explanations` that reproduces `theirs`.
    pub(crate) fn explain(
        &mut self,
        case: &Case,
        explanations: &[Explanation],
        theirs: &Tree,
    ) -> Option<Explanation> {
        let mut possible = explanations.iter().copied().filter(|one| !one.rules.is_living());
        possible.find(|one| self.reproduces(case, one.rules, theirs))
    }

    /// What is left of `rules` without each deviation that `theirs` can do without.
    pub(crate) fn causes(&mut self, case: &Case, rules: Rules, theirs: &Tree) -> Rules {
        rules.deviations().fold(rules, |needed, deviation| {
            let fewer = needed.without(deviation);
            if self.reproduces(case, fewer, theirs) { fewer } else { needed }
        })
    }
}

/// `rules` without any of `others`.
pub(crate) fn without_all(rules: Rules, others: Rules) -> Rules {
    others.deviations().fold(rules, Rules::without)
}
