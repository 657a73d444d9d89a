//! The faults planted in our tokenizer and tree builder.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::sync::Mutex;
use std::time::Duration;

use ladle_planted::faults::NAMES;
use ladle_records::{Case, Finding};
use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

use crate::hunt::{Find, Hunt};
use crate::report::{Table, code};
use crate::subject::{self, Answer, NO_FAULT, agree, ours, planted, standard};
use crate::{Plan, Result, serve};

/// The faults that cannot change a tree, each with the kind of reason.
const UNOBSERVABLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/unobservable.json");

/// How long the fuzzer gets to refute such a label.
const CHALLENGE: Duration = Duration::from_secs(1);

/// A parser that gets this wrong would never be released, and would hide its other faults.
const ORDINARY_PAGE: &str = "<!DOCTYPE html>\n<html lang=en><head><title>A &amp; b</title></head>\n\
    <body><!-- c --><p class=\"d\">One <b>two</b><br></p><ul><li>e</li></ul>\n\
    <table><tr><td>f</td></tr></table></body></html>\n";

fn unobservable() -> Result<BTreeSet<String>> {
    let kinds: BTreeMap<String, String> = serde_json::from_slice(&fs::read(UNOBSERVABLE)?)?;
    let names: BTreeSet<String> = kinds.into_keys().collect();
    match names.iter().find(|name| !NAMES.contains(&name.as_str())) {
        Some(name) => Err(format!("unobservable.json names no fault with: {name}").into()),
        None => Ok(names),
    }
}

/// The indexes and names of `count` observable faults that leave an ordinary page alone.
pub fn draw(seed: u64, count: usize) -> Result<Vec<(usize, &'static str)>> {
    let (labels, page, mut drawn) = (unobservable()?, Case::new(ORDINARY_PAGE), Vec::new());
    for fault in shuffled(seed).into_iter().filter(|&fault| !labels.contains(NAMES[fault])) {
        if drawn.len() == count {
            break;
        }
        if agree(&ask(&fault.to_string(), &page, false)?, &ours(&page)) {
            drawn.push((fault, NAMES[fault]));
        }
    }
    Ok(drawn)
}

pub fn run(plan: &Plan) -> Result<Table> {
    let labels = unobservable()?;
    // With no fault on, any finding would be the fault of the planting.
    if let Some(find) = hunt(NO_FAULT, plan, CHALLENGE)? {
        return Err(format!("with no fault on, the copy differs on {:?}", find.case).into());
    }
    let drawn = plan.sample.min(NAMES.len());
    let table = Table::start(&format!("{drawn} of {} planted faults", NAMES.len()));
    let faults = sample(plan.seed, plan.sample).filter(|&fault| plan.wants(NAMES[fault]));
    let (left_out, observable): (Vec<_>, Vec<_>) =
        faults.partition(|&fault| labels.contains(NAMES[fault]));
    let (table, pool) =
        (Mutex::new(table), ThreadPoolBuilder::new().num_threads(plan.jobs).build()?);
    pool.install(|| {
        observable.iter().par_bridge().try_for_each(|&fault| -> Result<()> {
            let find = hunt(&fault.to_string(), plan, plan.limit)?;
            let plain = plan.baseline.as_ref().map(|log| log.first_for(&fault.to_string()));
            let plain = plain.transpose()?;
            table.lock().expect("a panic ends the benchmark").add(NAMES[fault], find, plain);
            Ok(())
        })?;
        let refutation = |&fault: &usize| -> Result<Option<String>> {
            let find = hunt(&fault.to_string(), plan, CHALLENGE)?;
            Ok(find.map(|it| format!("{} is not unobservable: {}", NAMES[fault], code(&it.case))))
        };
        let refuted: Vec<_> = left_out.par_iter().map(refutation).collect::<Result<_>>()?;
        let refuted = Vec::from_iter(refuted.into_iter().flatten());
        if refuted.is_empty() { Result::<()>::Ok(()) } else { Err(refuted.join("\n").into()) }
    })?;
    let (mut table, left_out) = (table.into_inner()?, left_out.len());
    table.note(format!("Left out as unobservable: {left_out}."));
    Ok(table)
}

/// The first finding that recurs in a new process and, for a real fault, not without it.
fn hunt(subject: &str, plan: &Plan, limit: Duration) -> Result<Option<Find>> {
    let shows = |Finding { case, check, .. }: &Finding| {
        let shadow_roots = check.as_deref() == Some(Finding::SHADOW_ROOTS);
        let expected = standard(case, shadow_roots, &[]);
        let answer =
            ask(subject, case, shadow_roots).expect("the hunt has started the same engine");
        !agree(&answer, &expected)
            && (subject == NO_FAULT || agree(&planted(case, shadow_roots), &expected))
    };
    Ok(Hunt { subject, like: None, plan, limit }.run(&[&shows])?.remove(0))
}

/// With a generous time limit, so that a busy machine does not pass for a hang.
fn ask(subject: &str, case: &Case, shadow_roots: bool) -> Result<Answer> {
    subject::ask(&mut *serve::start(subject)?, case, shadow_roots, Duration::from_secs(2))
}

fn sample(seed: u64, size: usize) -> impl Iterator<Item = usize> {
    shuffled(seed).into_iter().take(size).collect::<BTreeSet<_>>().into_iter()
}

/// By a hash of the name, so that a change to the parser changes little of a sample.
fn shuffled(seed: u64) -> Vec<usize> {
    let mut faults: Vec<usize> = (0..NAMES.len()).collect();
    faults.sort_by_cached_key(|&fault| {
        *blake3::hash(format!("{seed} {}", NAMES[fault]).as_bytes()).as_bytes()
    });
    faults
}
