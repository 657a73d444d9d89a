//! `answers.txt` is fit to be committed, and outlasts what happens to a project.

use std::process::Stdio;

use crate::engine::{Condition, Effect, Fault, Parser};
use crate::project::{EARLY_TAG, FEW_RUNS, Project, Running, wait_until};

tests![
    it_is_sorted_and_the_same_for_any_number_of_jobs,
    a_block_that_an_upgrade_has_changed_is_recorded_anew,
    it_is_whole_after_a_kill,
    shards_that_share_a_store_record_what_one_run_would,
    a_shard_without_them_cannot_pass_a_regression_and_locks_in_a_fix,
    an_old_hang_needs_no_verdict_in_a_fresh_clone,
    an_answer_that_does_not_recur_is_not_recorded,
    a_baseline_records_nothing,
];

fn bug() -> Fault {
    Effect::Panic("oops at modes.c:40".into()).on(EARLY_TAG)
}

fn blocks(answers: &str) -> Vec<&str> {
    answers.lines().filter(|line| !line.starts_with('#')).collect()
}

fn it_is_sorted_and_the_same_for_any_number_of_jobs() {
    let [one, three] = [1, 3].map(|jobs| {
        let project = Project::new(Parser::from(bug()).can("shadow_roots"));
        project.run(&format!("fuzz --runs 512 --seed {jobs} --jobs {jobs}")).ends_with(1);
        project.answers()
    });
    assert_eq!(one, three);
    assert!(blocks(&one).len() > 4 && blocks(&one).is_sorted() && one.contains(':'), "{one}");
}

fn a_block_that_an_upgrade_has_changed_is_recorded_anew() {
    let project = Project::new(bug());
    project.settle(FEW_RUNS);
    let answers = project.answers();
    // An earlier release had other cases in these blocks, and the parser got them all right.
    let earlier = blocks(&answers).into_iter().map(|line| {
        let words = Vec::from_iter(line.split(' '));
        format!("{} {} 0123abcd\n", words[0], words[1])
    });
    project.write("ladle-out/answers.txt", &String::from_iter(earlier));
    project.run(FEW_RUNS).ends_with(0);
    assert_eq!(project.answers(), answers);
}

fn it_is_whole_after_a_kill() {
    let project = Project::new(Parser::default());
    project.diff("<p>", "").ends_with(0);
    let mut command = project.command("replay");
    let running = Running(command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap());
    wait_until("answers are recorded", || project.path("ladle-out/answers.txt").exists());
    drop(running);
    project.change(Effect::Refusal.on(EARLY_TAG));
    project.run(FEW_RUNS).ends_with(1);
}

fn shards_that_share_a_store_record_what_one_run_would() {
    let project = Project::new(bug());
    for shard in 0..2 {
        let words = format!("fuzz --runs 128 --seed 1 --shard {shard}/2 --store store");
        project.run(&format!("{words} --out shard{shard}"));
    }
    project.run("report --store store --out merged").ends_with(1);
    project.run(FEW_RUNS).ends_with(1);
    assert_eq!(project.read("merged/answers.txt"), project.answers());
}

fn a_shard_without_them_cannot_pass_a_regression_and_locks_in_a_fix() {
    let project = Project::new(bug());
    project.settle(FEW_RUNS);
    let campaign = |seed: u8| {
        project.run(&format!("fuzz --runs 256 --seed {seed} --store s{seed} --out shard{seed}"));
        project.run(&format!("report --store s{seed}"))
    };
    // The verdict on the old panic covers this one, and only the answers tell them apart.
    project.change(Parser::from(bug()).and(Effect::Panic("oops at modes.c:40".into()).on("<t")));
    assert_ne!(campaign(2).status, 0);
    project.mend();
    campaign(3);
    assert!(!project.answers().contains(':'), "{}", project.answers());
}

fn an_old_hang_needs_no_verdict_in_a_fresh_clone() {
    let (old, replay) = (Effect::HANG.on("<keygen"), "replay --timeout 300ms");
    let project = Project::new(old.clone());
    project.run(replay).ends_with(1);
    project.keep_only(&["answers.txt"]);
    project.run(replay).ends_with(0);
    project.change(Parser::from(old).and(Effect::HANG.on("<bgsound")));
    project.run(replay).ends_with(1);
}

fn an_answer_that_does_not_recur_is_not_recorded() {
    let pinned = ladle_diff::pinned::blocks()[0].cases.iter().map(|case| &case.data);
    // The corpus is asked first.
    let seeds = ladle_corpus::cases();
    let pinned = pinned.filter(|data| seeds.iter().all(|seed| !seed.data.contains(*data)));
    let longest = pinned.max_by_key(|data| data.len()).unwrap();
    let project = Project::new(Effect::Refusal.on(longest).when(Condition::Once));
    project.run(FEW_RUNS).ends_with(0);
    let answers = project.answers();
    assert_eq!((answers.matches(':').count(), answers.matches(":?").count()), (1, 1), "{answers}");
    project.run(FEW_RUNS).ends_with(0);
    assert!(!project.answers().contains(':'));
}

fn a_baseline_records_nothing() {
    let project = Project::new(Parser::default());
    project.set_baseline(Parser::default());
    project.run(FEW_RUNS).ends_with(0);
    assert!(!project.path("ladle-out/answers.txt").exists());
}
