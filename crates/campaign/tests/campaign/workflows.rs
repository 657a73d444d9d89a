//! What actionlint cannot know about the GitHub workflows.

const NIGHTLY: &str = include_str!("../../../../.github/workflows/nightly.yml");

#[test]
fn every_job_of_the_nightly_has_the_verdicts() {
    let jobs: Vec<&str> = NIGHTLY.split("    steps:").skip(1).collect();
    assert!(jobs.iter().any(|steps| steps.contains("ladle report")));
    for steps in jobs {
        // A checkout empties the folder, so it must come first.
        let first = steps.lines().find_map(|line| line.trim().strip_prefix("- ")).unwrap();
        assert!(first.starts_with("uses: actions/checkout@"), "{steps}");
    }
}
