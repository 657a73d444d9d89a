use std::cell::Cell;
use std::fs;

use ladle_engines::EngineName;
use ladle_engines::linked::{Linked, TreeWriter};
use ladle_records::{Case, Contents, Folder, Kind, Subject, Verdict};
use ladle_sources::artifact;
use tempfile::TempDir;

use super::ending::NEW_BUGS;
use super::{Arguments, Hooks, Next, Runner, Target};
use crate::generate::{Entropy, generate};
use crate::run::TargetSettings;
use crate::settings::Settings;

thread_local!(static UNOBSERVED_CALLS: Cell<usize> = const { Cell::new(0) });

const HOOKS: Hooks = Hooks {
    unobserved: |work| {
        UNOBSERVED_CALLS.set(UNOBSERVED_CALLS.get() + 1);
        work();
    },
    reached: |_| Vec::new(),
    exit: |_| unreachable!("a runner only says what comes next"),
};

/// An output folder, which takes the artifacts too.
struct Night(TempDir);

impl Night {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn start(
        &self,
        target: Target,
        against: EngineName,
        change: fn(&mut TargetSettings),
    ) -> Runner {
        let mut options = TargetSettings {
            settings: Settings { against: vec![against], jobs: 1, ..Settings::default() },
            out: self.0.path().into(),
            no_seeds: true,
            stop_on_new: false,
            keeps_going: false,
            batch: None,
            runs: None,
            examines_by_command: false,
        };
        change(&mut options);
        let prefix = format!("-artifact_prefix={}/artifact-", self.0.path().display());
        Runner::start(target, options, Arguments::read([prefix.into()]), HOOKS).unwrap()
    }

    /// Runs every case, and gives the exit status.
    fn run(
        &self,
        target: Target,
        against: EngineName,
        change: fn(&mut TargetSettings),
        cases: &[Case],
    ) -> i32 {
        let mut runner = self.start(target, against, change);
        for case in cases {
            assert_eq!(runner.run(&artifact::encode(case)).unwrap(), Next::GoOn, "{case:?}");
        }
        runner.finish()
    }

    fn contents(&self) -> Contents {
        Folder::open(self.0.path()).unwrap().contents().unwrap()
    }

    fn artifacts(&self) -> Vec<String> {
        let files = fs::read_dir(self.0.path()).unwrap().map(Result::unwrap);
        let files =
            files.filter(|file| file.file_name().to_string_lossy().starts_with("artifact-crash-"));
        let mut all = Vec::from_iter(
            files.map(|file| artifact::decode(&fs::read(file.path()).unwrap()).data),
        );
        all.sort();
        all
    }

    fn triage_all(&self) {
        let contents = self.contents();
        let (bugs, folder) = (contents.bugs(), Folder::open(self.0.path()).unwrap());
        let subjects = Vec::from_iter(bugs.iter().map(Subject::Bug));
        folder.decide(&contents, &subjects, Verdict::TheirBug, None).unwrap();
    }
}

/// A parser of text in a fragment, which misreads `q` and panics on `!`.
fn mine() -> EngineName {
    fn parse(case: &Case, tree: &mut TreeWriter) -> Result<(), String> {
        assert!(!case.data.contains('!'), "too loud");
        if case.context.as_deref() != Some("div")
            || case.data.is_empty()
            || !case.data.bytes().all(|it| it.is_ascii_alphanumeric())
        {
            return Err("only text".into());
        }
        tree.text(&case.data.replace('q', "k"));
        Ok(())
    }
    EngineName::linked("mine", "false", Linked::new("1.2", parse)).unwrap()
}

fn texts(all: impl IntoIterator<Item = impl ToString>) -> Vec<Case> {
    all.into_iter().map(|text| Case::fragment(text.to_string(), "div")).collect()
}

#[test]
fn every_target_counts_each_case_once() {
    let (mut entropy, mut cases) = (Entropy::new(&[1]), vec![Case::default(); 40]);
    cases.iter_mut().for_each(|case| entropy.with(|source| generate(source, case)));
    // The second time, none is novel.
    let cases = [cases.clone(), cases].concat();
    use Target::*;
    for target in [Invariants, Differential, Fragments, Chunking, Tokenizer, Legacy] {
        let night = Night::new();
        assert_eq!(night.run(target, EngineName::Html5ever, |_| {}, &cases), 0, "{target:?}");
        let runs = night.contents().runs;
        assert_eq!(runs[0].inputs, 80, "{target:?}");
        if matches!(target, Differential | Fragments) {
            let tally = &runs[0].engines["html5ever"];
            assert_eq!((tally.agreed + tally.known, tally.failed), (80, 0), "{target:?}");
        }
    }
}

#[test]
fn ordinary_cases_stay_out_of_the_harness_and_failures_reach_it() {
    let (night, cases) = (Night::new(), [texts(0..1000), texts(["aqa", "a!a"])].concat());
    night.run(Target::Differential, mine(), |options| options.runs = Some(2000), &cases);

    let Contents { runs, findings, .. } = night.contents();
    let tally = &runs[0].engines["mine"];
    assert_eq!((&*tally.version, tally.agreed, tally.failed), ("1.2", 1000, 2));
    assert!(UNOBSERVED_CALLS.get() < 50, "{}", UNOBSERVED_CALLS.get());
    for (kind, data) in [(Kind::Divergence, "q"), (Kind::Panic, "!")] {
        let mut found = findings.iter().filter(|finding| finding.against == "mine");
        assert!(found.any(|it| it.kind == kind && it.case.data == data), "{findings:#?}");
    }
}

#[test]
fn a_run_with_new_bugs_fails_with_an_artifact_for_each_until_they_have_verdicts() {
    let (night, cases) = (Night::new(), texts(["a", "aqa", "a!a", "qq", "b"]));
    assert_eq!(night.run(Target::Differential, mine(), |_| {}, &cases), NEW_BUGS);
    assert_eq!(night.artifacts(), ["!", "q"]);
    night.triage_all();
    assert_eq!(night.run(Target::Differential, mine(), |_| {}, &cases), 0);
}

#[test]
fn a_fault_that_does_not_recur_when_the_case_is_asked_again_fails_the_run() {
    thread_local!(static LATEST: Cell<u8> = const { Cell::new(0) });
    fn parse(case: &Case, tree: &mut TreeWriter) -> Result<(), String> {
        let first =
            case.data.bytes().next().filter(|_| case.context.is_some()).ok_or("only text")?;
        let pair = [LATEST.replace(first), first];
        assert!(pair != *b"ab", "stale state");
        tree.text(if pair == *b"cd" { "stale" } else { &case.data });
        Ok(())
    }
    for (kind, inputs) in [(Kind::Panic, ["a", "b"]), (Kind::Divergence, ["c", "d"])] {
        let engine = EngineName::linked("mine", "false", Linked::new("1", parse)).unwrap();
        let night = Night::new();
        assert_eq!(night.run(Target::Differential, engine, |_| {}, &texts(inputs)), NEW_BUGS);
        let findings = night.contents().findings;
        assert!(matches!(&findings[..], [one] if one.flaky && one.kind == kind), "{findings:#?}");
    }
}

#[test]
fn only_a_new_bug_stops_a_run_and_does_so_again_when_it_is_stored() {
    let (night, stops) = (Night::new(), |options: &mut TargetSettings| options.stop_on_new = true);
    let after_a_panic = || {
        let mut runner = night.start(Target::Differential, mine(), stops);
        runner.run(&artifact::encode(&texts(["a!a"])[0])).unwrap()
    };
    assert_eq!([after_a_panic(), after_a_panic()], [Next::Abort; 2]);
    night.triage_all();
    assert_eq!(after_a_panic(), Next::GoOn);
}

#[test]
fn a_target_asks_large_cases_and_other_comparisons_by_itself() {
    let night = Night::new();
    let compares = |options: &mut TargetSettings| options.settings.compare = vec!["serializer"];
    assert_eq!(night.run(Target::Differential, EngineName::Html5ever, compares, &texts(0..300)), 0);
    let run = &night.contents().runs[0];
    assert!(run.inputs > 300, "{run:?}");
    assert!(run.comparisons["html5ever"]["serializer"].tally.agreed > 0, "{run:?}");
}
