//! Reproducing another engine's tree with our parser's deviations.

use ladle_parser::{Edition, Limits, Rules};
use ladle_records::Case;

use crate::engines::EngineName;
use crate::engines::ours::Ours;
use crate::markup::is_long;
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
            (EngineName::Command(_) | EngineName::Named { .. }, Some(like)) => like,
            _ => engine,
        };
        let known = match model {
            EngineName::Edition(edition) => vec![edition.rules()],
            EngineName::Command(_) | EngineName::Named { .. } => Vec::new(),
            _ => known::variants_of(&model.to_string()),
        };
        // Whatever a command is said to follow, another edition may be the true cause.
        let editions = Edition::ALL.iter().filter(|_| engine.command().is_some());
        let others = editions.map(|edition| edition.rules());
        let others = others.filter(|rules| !rules.is_living() && !known.contains(rules));
        let excusing = known.iter().map(|&rules| Self { rules, excuses: !settings.no_known });
        excusing.chain(others.map(|rules| Self { rules, excuses: false })).collect()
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
}

/// Accounts for the trees of each opponent.
pub(crate) struct Explainer {
    mimic: Mimic,
    /// For each opponent, what to try, in order.
    explanations: Vec<Vec<Explanation>>,
    /// For each opponent, all that it is known to do.
    known: Vec<Rules>,
}

impl Explainer {
    pub(crate) fn new(settings: &Settings) -> Self {
        let explanations: Vec<_> =
            settings.against.iter().map(|name| Explanation::all_for(name, settings)).collect();
        let known = explanations.iter().map(|all| match all[..] {
            [first, ..] if first.excuses || settings.no_known => first.rules,
            _ => Rules::default(),
        });
        Self { mimic: Mimic::new(settings.limits), known: known.collect(), explanations }
    }

    /// All that `opponent` is known to do.
    pub(crate) fn known_rules(&self, opponent: usize) -> Rules {
        self.known[opponent]
    }

    /// The deviations for which `opponent` is excused.
    pub(crate) fn excused(&self, opponent: usize) -> Rules {
        let excusing = self.explanations[opponent].iter().filter(|one| one.excuses);
        excusing.flat_map(|one| one.rules.deviations()).collect()
    }

    /// Our tree by the living standard, unless the parser refuses or panics.
    pub(crate) fn standard_tree(&mut self, case: &Case) -> Option<&Tree> {
        self.mimic.tree(case, Rules::default())
    }

    pub(crate) fn reproduces(&mut self, case: &Case, rules: Rules, theirs: &Tree) -> bool {
        self.mimic.reproduces(case, rules, theirs)
    }

    /// The first explanation for `opponent` that reproduces `theirs`.
    pub(crate) fn explain(
        &mut self,
        opponent: usize,
        case: &Case,
        theirs: &Tree,
    ) -> Option<Explanation> {
        let mut possible = self.explanations[opponent].iter().filter(|one| !one.rules.is_living());
        possible.find(|one| self.mimic.reproduces(case, one.rules, theirs)).copied()
    }

    /// The deviations in `rules` that `theirs` cannot do without.
    pub(crate) fn causes(&mut self, case: &Case, rules: Rules, theirs: &Tree) -> Rules {
        // Few are needed, so where each parse is costly, whole groups are dropped first.
        let (mut needed, mut size) =
            (rules, if is_long(case) { rules.deviations().count() } else { 1 });
        loop {
            size = size.div_ceil(2).max(1);
            let all: Vec<_> = needed.deviations().collect();
            for group in all.chunks(size) {
                let fewer = group.iter().copied().fold(needed, Rules::without);
                // Their tree is known not to be the standard's.
                if !fewer.is_living() && self.reproduces(case, fewer, theirs) {
                    needed = fewer;
                }
            }
            if size == 1 {
                return needed;
            }
        }
    }

    /// The causes of `theirs` that are not among the `settled` ones.
    pub(crate) fn unsettled_causes(
        &mut self,
        case: &Case,
        Explanation { rules, .. }: Explanation,
        settled: Rules,
        theirs: &Tree,
    ) -> Rules {
        let unsettled = without_all(rules, settled);
        // One parse rules out all of them, where naming the causes takes one for each.
        let rest = without_all(rules, unsettled);
        if unsettled.is_living() || (!rest.is_living() && self.reproduces(case, rest, theirs)) {
            return Rules::default();
        }
        without_all(self.causes(case, rules, theirs), settled)
    }
}

/// `rules` without any of `others`.
pub(crate) fn without_all(rules: Rules, others: Rules) -> Rules {
    others.deviations().fold(rules, Rules::without)
}
