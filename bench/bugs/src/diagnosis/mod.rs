//! How well a run's list of bugs matches the bugs that a subject is known to have.

mod audit;
mod score;
mod suspects;
mod trial;

use std::path::Path;

use ladle_diff::known::known_differences;
use ladle_parser::{Deviation, Edition};

use crate::{Plan, Result, faults, history};
use score::Score;
use suspects::{Release, Switches};

/// How many planted faults are on at once.
const AT_ONCE: usize = 5;

/// Says whether the targets are met. Only the planted faults have any.
pub fn run(plan: &Plan, part: &str) -> Result<bool> {
    match (part, &plan.history) {
        ("planted", _) => planted(plan),
        ("deviations", _) => deviations(plan).map(|()| true),
        ("history", Some(path)) => releases(path, plan).map(|()| true),
        _ => Err("--diagnose takes planted, deviations, or history with its file".into()),
    }
}

fn planted(plan: &Plan) -> Result<bool> {
    let mut score = Score::default();
    for seed in plan.seed..plan.seed + plan.draws {
        let drawn = faults::draw(seed, AT_ONCE)?;
        let drawn = drawn.into_iter().map(|(index, name)| (index.to_string(), name.to_owned()));
        score.add(&mut Switches::new(drawn.collect())?, seed, plan)?;
    }
    println!("\n{score}");
    Ok(score.meets_targets())
}

fn deviations(plan: &Plan) -> Result<()> {
    let is_hand_written = |deviation: Deviation| {
        deviation.edits().is_empty() && !Edition::Of2023.rules().has(deviation)
    };
    let ids = known_differences().iter().map(|entry| &entry.id).filter(|id| plan.wants(id));
    let mut score = Score::default();
    for id in ids.filter(|id| Deviation::from_id(id).is_some_and(is_hand_written)) {
        score.add(&mut Switches::new(vec![(id.clone(), id.clone())])?, plan.seed, plan)?;
    }
    println!("\n{score}");
    Ok(())
}

fn releases(path: &Path, plan: &Plan) -> Result<()> {
    let mut score = Score::default();
    for bugs in history::bugs_by_release(path, plan)? {
        score.add(&mut Release(bugs), plan.seed, plan)?;
    }
    println!("\n{score}");
    Ok(())
}
