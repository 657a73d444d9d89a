//! Making the corpus smaller without losing coverage.

use std::cmp::Reverse;

use ladle_records::{Case, Folder};

use crate::coverage::{Counts, Feature, Features, Meter};
use crate::error::Error;
use crate::judge::Judge;
use crate::settings::Settings;

/// The corpus before and after.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pruned {
    /// The cases that are left.
    pub kept: usize,
    /// The cases that were removed.
    pub removed: usize,
    /// The combinations of mode, rule and context that the corpus reaches, as it did before.
    pub features: usize,
}

/// Removes the cases of `folder`'s corpus that reach nothing that the rest do not.
pub fn prune(folder: &Folder) -> Result<Pruned, Error> {
    let corpus = folder.corpus()?.records;
    let mut judge = Judge::start(&Settings { against: Vec::new(), ..Settings::default() })?;
    let (mut reached, mut measured) = (Features::default(), Vec::<(&Case, Vec<Feature>)>::new());
    let (mut counts, mut tree) = (Counts::default(), Default::default());
    for case in &corpus {
        let (mut features, depth) = (Vec::new(), judge.ours.depth(true));
        // A case that fails gives no features, and stays.
        if judge
            .ours
            .parse(case, depth, &mut Meter::new(&mut counts, &reached, &mut features), &mut tree)
            .is_none()
        {
            measured.push((case, features));
        }
    }
    measured.sort_by_key(|(case, features)| (Reverse(features.len()), case.data.len()));
    let mut removed = 0;
    for (case, features) in &measured {
        if !reached.add(features) {
            folder.remove_case(case)?;
            removed += 1;
        }
    }
    Ok(Pruned { kept: corpus.len() - removed, removed, features: reached.count() })
}
