use std::cell::Cell;

use ladle_engines::EngineName;
use ladle_engines::linked::{Linked, TreeWriter};
use ladle_records::{Case, Contents, Folder, Kind};
use ladle_sources::artifact;

use super::{Runner, Target};
use crate::generate::{Entropy, generate};
use crate::run::TargetSettings;
use crate::settings::Settings;

thread_local!(static UNOBSERVED_CALLS: Cell<usize> = const { Cell::new(0) });

fn records_of(target: Target, against: EngineName, cases: &[Case]) -> Contents {
    let out = tempfile::tempdir().unwrap();
    let options = TargetSettings {
        settings: Settings { against: vec![against], jobs: 1, ..Settings::default() },
        out: out.path().into(),
        no_seeds: true,
        stop_on_new: false,
        batch: None,
        runs: None,
        examines_by_command: false,
    };
    let mut runner = Runner::start(target, options, |work| {
        UNOBSERVED_CALLS.set(UNOBSERVED_CALLS.get() + 1);
        work();
    })
    .unwrap();
    cases.iter().for_each(|case| runner.run(&artifact::encode(case)).unwrap());
    drop(runner);
    Folder::open(out.path()).unwrap().contents().unwrap()
}

#[test]
fn every_target_counts_each_case_once() {
    let (mut entropy, mut cases) = (Entropy::new(&[1]), vec![Case::default(); 40]);
    cases.iter_mut().for_each(|case| entropy.with(|source| generate(source, case)));
    // The second time, none is novel.
    let cases = [cases.clone(), cases].concat();
    use Target::*;
    for target in [Invariants, Differential, Fragments, Chunking, Tokenizer, Legacy] {
        let Contents { runs, .. } = records_of(target, EngineName::Html5ever, &cases);
        assert_eq!(runs[0].inputs, 80, "{target:?}");
        if matches!(target, Differential | Fragments) {
            let tally = &runs[0].engines["html5ever"];
            assert_eq!((tally.agreed + tally.known, tally.failed), (80, 0), "{target:?}");
        }
    }
}

#[test]
fn ordinary_cases_stay_out_of_the_harness_and_failures_reach_it() {
    fn parse(case: &Case, tree: &mut TreeWriter) -> Result<(), String> {
        assert!(!case.data.contains('!'), "too loud");
        if case.context.is_none() || case.data.is_empty() || case.data.contains(['<', '&']) {
            return Err("only text".into());
        }
        tree.text(&case.data.replace('q', "k"));
        Ok(())
    }
    let engine = EngineName::linked("mine", "false", Linked::new("1.2", parse)).unwrap();
    let texts = (0..1000).map(|number| number.to_string()).chain(["aqa", "a!a"].map(Into::into));
    let cases: Vec<Case> = texts.map(|text| Case::fragment(text, "div")).collect();
    let Contents { runs, findings, .. } = records_of(Target::Differential, engine, &cases);

    let tally = &runs[0].engines["mine"];
    assert_eq!((&*tally.version, tally.agreed, tally.failed), ("1.2", 1000, 2));
    assert!(UNOBSERVED_CALLS.get() < 50, "{}", UNOBSERVED_CALLS.get());
    for (kind, data) in [(Kind::Divergence, "q"), (Kind::Panic, "!")] {
        let mut found = findings.iter().filter(|finding| finding.against == "mine");
        assert!(found.any(|it| it.kind == kind && it.case.data == data), "{findings:#?}");
    }
}
